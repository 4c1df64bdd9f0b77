"""The Fit and System pages on a phone."""

import pytest
from playwright.sync_api import expect

from relia_ui.fit.frame import TABS as FIT_TABS
from relia_ui.system.tabs import TABS as SYSTEM_TABS
from tests.browser.actions import PHONE, fill, headline, overflow
from tests.browser.harness import settle
from tests.browser.test_fit import FIVE, estimate, upload

SMALLEST_TARGET = 32  # pixels, for a finger
_SIZES = """all => all.map((b) => [b.textContent, b.getBoundingClientRect()])
  .map(([text, box]) => [text, Math.min(box.width, box.height), box.right])"""


def tap(page, text):
    page.get_by_text(text, exact=True).locator("visible=true").first.tap()
    settle(page)


def assert_fits(page, where):
    """Nothing scrolls sideways, and each of the page's buttons is wholly on the screen and large enough to tap."""
    assert overflow(page)[1] == 0, where
    buttons = (
        page.get_by_test_id("stMain").locator("button[kind]:not([kind^=element])").locator("visible=true")
    )
    sizes = [size for size in buttons.evaluate_all(_SIZES) if size[0]]
    assert sizes, where
    width = PHONE["viewport"]["width"]
    assert not [text for text, least, right in sizes if least < SMALLEST_TARGET or right > width], where


def test_fit_opens_on_its_verdict_and_plot_and_every_tab_fits(visit):
    page = visit("/fit", **PHONE)
    expect(page.locator(".relia-fit-verdict")).to_be_in_viewport(ratio=1)
    expect(page.locator(".relia-frame")).to_be_in_viewport(ratio=0.6)
    for tab in FIT_TABS:
        tap(page, tab)
        assert_fits(page, tab)
        for view in page.locator(".st-key-fit-subtab button").all_inner_texts()[1:]:
            tap(page, view)
            assert_fits(page, view)


def test_a_file_is_fitted_and_its_options_are_changed(visit):
    page = visit("/fit", **PHONE)
    expect(page.get_by_test_id("stFileUploaderDropzone").locator("button")).to_be_in_viewport(ratio=1)
    upload(page, FIVE)
    expect(estimate(page, "Shape β")).to_have_text("2.294")
    page.get_by_text("More options").tap()
    settle(page)
    fill(page, "Fix the shape β at", "1")
    expect(estimate(page, "MTTF")).to_have_text("30")  # the mean of the five times
    assert_fits(page, "More options")


@pytest.mark.parametrize("opener", ["Type a table", "Simulate"])
def test_the_other_ways_to_give_data_fit(visit, opener):
    page = visit("/fit", **PHONE)
    tap(page, opener)
    assert_fits(page, opener)


def test_system_opens_on_its_answer_diagram_and_slider_and_every_tab_fits(visit):
    page = visit("/system", **PHONE)
    for part in (headline(page), page.locator(".relia-picture").first, page.get_by_role("slider").first):
        expect(part).to_be_in_viewport(ratio=0.99)
    assert page.locator(".relia-picture").first.evaluate("(box) => box.scrollWidth <= box.clientWidth")
    for label in (label for key, label in SYSTEM_TABS.items() if key != "availability"):
        tap(page, label)
        assert_fits(page, label)
    assert_fits(visit("/system?example=pumping_station&tab=availability", **PHONE), "Availability")
    page.get_by_role("button", name="Edit sensor[8]").tap()
    settle(page)
    expect(page.get_by_role("button", name="Add in series")).to_be_visible()
    assert_fits(page, "the editor")


def test_a_block_is_edited_and_failed_by_tapping(visit):
    page = visit("/system?example=series_parallel", **PHONE)
    page.get_by_role("button", name="Edit e", exact=True).tap()
    settle(page)
    fill(page, "Reliability", "0.5")
    expect(headline(page)).to_contain_text("0.4688")  # 0.99 × 0.9975 × 0.99952 × 0.95 × 0.5
    tap(page, "Click to fail")
    page.get_by_role("button", name="Fail a", exact=True).tap()
    settle(page)
    expect(headline(page)).to_contain_text("no path is left")
