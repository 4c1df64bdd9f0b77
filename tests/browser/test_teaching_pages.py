"""The course's examples, reproduced on the explorer and the memoryless page."""

import csv

from playwright.sync_api import expect
from pytest import approx

from tests.browser.actions import (
    MTTF,
    click,
    fill,
    headline,
    open_from_menu,
    readouts,
    select,
    type_value,
)
from tests.browser.harness import settle


def test_example_a_and_its_table(visit):
    page = visit("/explorer")
    click(page, "Examples")
    click(page, "Example A: an MTTF of 56.3")
    click(page, "Table")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert [float(rows[row]["Time (hours)"]) for row in (0, -1)] == [0, 100]
    assert float(rows[-1]["Hazard (per hour)"]) == approx(0.017762, abs=5e-7)


def test_example_e_and_a_slip_in_the_formula(visit):
    page = visit("/explorer?family=hazard&t=50")
    expect(headline(page)).to_contain_text("0.7023")
    assert readouts(page)[MTTF] == "55.28"
    type_value(page, "Survive to time t", "60")
    click(page, "More sliders")
    type_value(page, "Age so far (for conditional reliability)", "50")
    expect(headline(page)).to_contain_text("0.426.")
    fill(page, "Hazard rate h(t)", "0.1 + x")
    expect(page.locator(".relia-refusal")).to_contain_text("position 7: unknown name 'x'")
    expect(page.get_by_role("textbox", name="Hazard rate h(t)")).to_have_value("0.1 + x")
    fill(page, "Hazard rate h(t)", "exp(-t)")
    expect(page.get_by_test_id("stAlert")).to_contain_text("36.8% of units never fail")


def test_example_h(visit):
    page = visit("/explorer")
    select(page, "Distribution", "Exponential")
    click(page, "More sliders")
    type_value(page, "Guaranteed life (location) t₀", "200")
    expected = {
        MTTF: "1,200",
        "Median life": "893.1",
        "B5 life (design life at 95% reliability)": "251.3",
        "B10 life (design life at 90% reliability)": "305.4",
    }
    assert readouts(page).items() >= (expected | {"Standard deviation": "1,000"}).items()
    expect(page.locator(".relia-legend").first).to_contain_text("Two-parameter exponential")


def test_example_j_is_predicted_then_revealed(visit):
    page = visit("/memoryless")
    assert readouts(page) == {}
    click(page, "Worse than new")
    expect(headline(page)).to_contain_text("As good as new")
    assert list(readouts(page).values())[:2] == ["1", "1"]
    click(page, "Candle")
    click(page, "Worse than new")
    expect(page.locator("[class*='st-key-verdict-']")).to_contain_text("Right")
    assert (
        readouts(page).items()
        >= {f"{MTTF} of a new one": "5", "Mean residual life of the used one": "1.028"}.items()
    )


def test_a_larger_sample_stays_in_the_picture(visit):
    page = visit("/lab?experiment=chi_square&guess=skip")
    end = "document.querySelector('.js-plotly-plot').layout.xaxis.range[1]"
    box = page.get_by_role("slider", name="Failures").bounding_box()
    page.mouse.move(box["x"] + box["width"] - 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.wait_for_function(f"{end} > 280")  # chi-square with 240 degrees of freedom
    page.mouse.up()
    settle(page)
    assert page.evaluate(end) > 280


def test_a_right_prediction_stays_right_when_the_item_is_changed(visit):
    page = visit("/memoryless?item=bearing")
    click(page, "Worse than new")
    type_value(page, "Shape β", "1")
    expect(headline(page)).to_contain_text("As good as new")
    expect(page.locator("[class*='st-key-verdict-']")).to_contain_text("Right")
    expect(page.locator("[class*='st-key-verdict-']")).to_contain_text("This answer is for Shape β = 2.5.")
    expect(page.locator(".st-key-course-reasons")).to_contain_text("own numbers, with Shape β = 2.5.")


def test_back_leaves_a_lesson_that_a_presenter_opened_from_home_or_the_menu(visit):
    page = visit("/?present=1")
    click(page, "1. The reliability functions")
    expect(page.locator(".st-key-lecture")).to_be_visible()
    page.go_back()
    settle(page)
    expect(page.get_by_role("heading", name="A first course in reliability")).to_be_visible()
    page = visit("/")
    open_from_menu(page, "Learn")
    page.go_back()
    settle(page)
    expect(page.get_by_role("heading", name="A first course in reliability")).to_be_visible()


def test_a_picture_on_home_opens_its_page(visit):
    page = visit("/")
    box = page.locator(".st-key-home-cards img").nth(3).bounding_box()
    page.mouse.click(box["x"] + 40, box["y"] + 40)
    settle(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("System reliability")
