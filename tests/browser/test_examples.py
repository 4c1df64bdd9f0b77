"""The worked examples and practice on a phone and on a projector."""

import pytest
from playwright.sync_api import expect

from relia_core.teaching.examples import EXAMPLES
from tests.browser.actions import PHONE, click, fill, overflow, query
from tests.browser.harness import settle

PICTURE, SLIDER = ".relia-frame, .relia-diagram", ".relia-slider input[type=range]"
READABLE = 150  # pixels of height, for a plot with its axes


def every_step(page):
    """Open each step of each example in turn, scrolled to the top."""
    for letter, example in EXAMPLES.items():
        page.get_by_role("combobox", name="Example").fill(
            f"{letter}. "
        )  # the menu draws only the rows in view
        page.get_by_role("option", name=f"{letter}. {example.title}", exact=True).click()
        settle(page)
        for place, step in enumerate(example.solve().steps, 1):
            if place > 1:
                click(page, "Next")
            page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
            yield f"{letter}{place}", step


def first(page, selector):
    return page.locator(selector).locator("visible=true").first


def on_screen(page, element):
    box, screen = element.bounding_box(), page.viewport_size
    return (
        0 <= box["x"] <= box["x"] + box["width"] <= screen["width"]
        and 0 <= box["y"] <= box["y"] + box["height"] <= screen["height"]
    )


def test_every_step_opens_on_a_phone_with_a_picture_and_a_slider(visit):
    page, faults = visit("/examples", **PHONE), []
    for name, step in every_step(page):
        picture = first(page, PICTURE)
        checks = {
            "picture": on_screen(page, picture),
            "readable": step.diagram or picture.bounding_box()["height"] >= READABLE,
            "slider": on_screen(page, first(page, SLIDER)),
            "sideways": overflow(page)[1] == 0,
        }
        faults += [(name, check) for check, passed in checks.items() if not passed]
    assert not faults


def test_on_a_phone_the_chart_stays_in_view_and_the_working_follows_the_slider(visit):
    page = visit("/examples?example=H", **PHONE)
    click(page, "More sliders")
    page.locator(SLIDER).last.evaluate("slider => slider.scrollIntoView({block: 'center'})")
    assert on_screen(page, first(page, PICTURE)) and on_screen(page, page.locator(SLIDER).last)
    page.get_by_role("slider", name="Guaranteed life").press("PageUp")
    settle(page)
    assert on_screen(page, first(page, PICTURE))
    location = int(query(page)["location"])
    assert location > 200
    expect(page.locator(".st-key-course-working-1 .relia-readouts")).to_contain_text(f"{location + 1000:,}")


@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1366, 650)])
def test_every_formula_is_typeset_and_every_step_fits_a_projector(visit, width, height):
    page, faults = visit("/examples?present=1&show_why=1", viewport={"width": width, "height": height}), []
    too_wide = "all => all.filter(formula => formula.scrollWidth > formula.clientWidth + 2).length"
    for name, step in every_step(page):
        expect(page.locator(".katex-display")).to_have_count(len(step.formulas))
        working = page.locator('[class*="st-key-course-working"]')
        checks = {
            "fits": overflow(page) == (0, 0),
            "formulas": page.locator(".katex-display").evaluate_all(too_wide) == 0,
            "working": working.evaluate("box => box.scrollHeight <= box.clientHeight + 2"),
            "readable": step.diagram or first(page, PICTURE).bounding_box()["height"] >= READABLE,
        }
        faults += [(name, check) for check, passed in checks.items() if not passed]
    assert not faults


def test_changed_data_open_on_the_fit_page(visit):
    page = visit("/examples?example=B")
    fill(page, "Failure times", "10 20 50")
    click(page, "Open on the Fit page")
    expect(page.get_by_role("heading", name="Fit life data")).to_be_visible()
    expect(page.get_by_text("0.0375").first).to_be_visible()


def test_practice_opens_on_a_phone_with_its_question_and_answer_box(visit):
    page = visit("/practice?problem=unlike", **PHONE)
    assert on_screen(page, page.get_by_role("textbox", name="Your answer")) and overflow(page)[1] == 0
