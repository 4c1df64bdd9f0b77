"""Open pages carry on after their session has expired, and after the server has been killed and started again."""

import math

import pytest
from playwright.sync_api import expect

from relia_core.teaching.practice import draw_problem
from tests.browser.actions import MTTF, PHONE, click, fill, headline, query, readouts
from tests.browser.harness import settle
from tests.browser.restarts import AWAY, RestartableServer, await_return, go_offline, note_socket, reload
from tests.browser.test_fit import FIVE, estimate, upload
from tests.browser.test_kept import PAIR, model_text, open_model


@pytest.fixture(scope="module")
def mortal():
    server = RestartableServer()
    server.start()
    yield server
    server.kill()
    assert "Traceback" not in server.logged


def drag_shape(page):
    box = page.get_by_role("slider", name="Shape").bounding_box()
    page.mouse.click(box["x"] + 0.8 * box["width"], box["y"] + box["height"] / 2)


def assert_curves_agree_with_box(page):
    beta = float(page.get_by_label("Shape β, typed").input_value())
    assert beta != 1.5 and float(query(page)["beta"]) == beta
    assert float(readouts(page)[MTTF].replace(",", "")) == pytest.approx(
        1000 * math.gamma(1 + 1 / beta), rel=1e-3
    )


def test_a_locked_phone_keeps_its_score_and_its_first_tap_counts(visit, mortal):
    page = visit(f"{mortal.url}/practice?kinds=used_fuse,guaranteed&seed=7", **PHONE)
    note_socket(page)
    box = page.get_by_role("textbox", name="Your answer")
    box.fill(f"{draw_problem('used_fuse', 7).answer:.6g}")
    click(page, "Check")
    go_offline(page)
    page.context.set_offline(False)
    page.get_by_role("button", name="Next").click(timeout=90_000)
    expect(box).to_have_value("")
    settle(page)
    expect(page.get_by_text("1 of 2 right")).to_be_visible()


def test_a_click_on_the_diagram_during_a_short_absence_is_made_once(visit):
    page = visit("/system?model=a+%3D+0.9%0Asystem+%3D+a")
    note_socket(page)
    click(page, "Click to fail")
    go_offline(page)
    page.locator(".relia-picture [data-pick]").first.click()
    page.context.set_offline(False)
    await_return(page)
    assert query(page)["failed"] == "a"


def test_every_page_carries_on_after_a_restart(visit, mortal):
    explorer, fit, system = (visit(f"{mortal.url}/{route}") for route in ("explorer", "fit", "system"))
    upload(fit, FIVE + b"-5\n")
    click(fit, "Leave out line 7")
    click(fit, "Report")
    fill(fit, "Why was line 7 left out?", "A slip of the pen")
    open_model(system, PAIR)
    model_text(system).fill(PAIR.replace("0.8", "0.7"))

    mortal.kill()
    for page in (explorer, fit, system):
        expect(page.get_by_text(AWAY)).to_be_visible()
    explorer.get_by_role("slider", name="Shape").press("PageUp")
    mortal.start()

    await_return(explorer)
    assert_curves_agree_with_box(explorer)
    moved = query(explorer)
    drag_shape(explorer)
    settle(explorer)
    assert query(explorer) != moved
    assert_curves_agree_with_box(explorer)

    await_return(fit)
    expect(fit.get_by_role("textbox", name="Why was line 7")).to_have_value("A slip of the pen")
    click(fit, "Answer")
    expect(estimate(fit, "Shape β")).to_have_text("2.294")

    await_return(system)
    expect(headline(system)).to_contain_text("0.63")
    reload(system)
    click(system, "Undo")
    expect(headline(system)).to_contain_text("0.72")
