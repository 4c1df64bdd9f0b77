"""The course's examples, reproduced on the explorer and the memoryless page."""

import csv

import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.browser.actions import click, fill, headline, overflow, readouts, select, type_value
from tests.browser.harness import settle

LEAST_TICK_GAP = """() => Math.min(...[...document.querySelectorAll(".xaxislayer-above")].flatMap((axis) => {
  const boxes = [...axis.querySelectorAll(".xtick text")].map((t) => t.getBoundingClientRect()).filter((b) => b.width);
  return boxes.slice(1).map((box, before) => box.left - boxes[before].right);
}))"""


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
    expect(headline(page)).to_contain_text("0.702343")
    assert readouts(page)["MTTF"] == "55.2828"
    type_value(page, "Survive to", "60")
    type_value(page, "Given survival to", "50")
    expect(headline(page)).to_contain_text("0.425993")
    fill(page, "Hazard h(t)", "0.1 + x")
    expect(page.locator(".relia-refusal")).to_contain_text("position 7: unknown name 'x'")
    expect(page.get_by_role("textbox", name="Hazard h(t)")).to_have_value("0.1 + x")
    fill(page, "Hazard h(t)", "exp(-t)")
    expect(page.get_by_test_id("stAlert")).to_contain_text("36.8% of units never fail")


def test_example_h(visit):
    page = visit("/explorer")
    select(page, "Life", "Exponential")
    type_value(page, "Guaranteed life t₀", "200")
    expected = {
        "MTTF": "1,200",
        "Median": "893.147",
        "95% design life": "251.293",
        "90% design life": "305.361",
    }
    assert readouts(page).items() >= (expected | {"Std deviation": "1,000"}).items()


def test_example_j_is_predicted_then_revealed(visit):
    page = visit("/memoryless")
    assert readouts(page) == {}
    click(page, "Worse than new")
    expect(headline(page)).to_contain_text("As good as new")
    assert readouts(page)["Mean residual life, used"] == readouts(page)["MTTF, new"] == "1"
    click(page, "Candle")
    click(page, "Worse than new")
    expect(page.locator(".st-key-verdict")).to_contain_text("Right")
    assert (readouts(page)["Mean residual life, used"], readouts(page)["MTTF, new"]) == ("1.028", "5")


@pytest.mark.parametrize(
    "path",
    [
        "/explorer?ask=between",
        "/explorer?family=hazard",
        "/explorer?family=bathtub&ask=between&sample=1",
        "/explorer?pins=lognormal~mu=6~sigma=1|exponential~rate=0.001",
        "/memoryless?item=guaranteed",
        "/memoryless?item=candle&guess=skip",
    ],
)
def test_presenter_mode_fits_a_projector(visit, path):
    page = visit(f"{path}&present=1")
    assert overflow(page) == (0, 0)
    assert page.evaluate(LEAST_TICK_GAP) > 4
    assert page.evaluate("parseFloat(getComputedStyle(document.querySelector('.js-line')).strokeWidth)") >= 4
    assert (
        page.evaluate("parseFloat(getComputedStyle(document.querySelector('.relia-headline')).fontSize)") > 20
    )
    expect(page.get_by_text("Drag a slider")).to_have_count(0)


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
    expect(page.locator(".st-key-verdict")).to_contain_text("Right")


def test_back_leaves_a_page_that_a_presenter_opened_from_home(visit):
    page = visit("/?present=1")
    click(page, "Try an experiment")
    page.go_back()
    expect(page.get_by_role("heading", name="A path through the course")).to_be_visible()
