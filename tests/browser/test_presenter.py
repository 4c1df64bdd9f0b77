"""Presenter mode, on the screens of a lecture hall."""

import pytest
from playwright.sync_api import expect

from relia_core.teaching.lab import EXPERIMENTS
from tests.browser.actions import click, overflow, query, type_value
from tests.browser.harness import LECTURE_SCREEN, settle

SCREENS = [{"width": 1024, "height": 768}, {"width": 1366, "height": 650}, LECTURE_SCREEN]
LEAST_PLOT = """() => Math.min(...[...document.querySelectorAll(".relia-chart:not([hidden]) .nsewdrag")].map(
  (plot) => plot.getBoundingClientRect().height))"""
LEAST_TICK_GAP = """() => Math.min(...[...document.querySelectorAll(".xaxislayer-above")].flatMap((axis) => {
  const boxes = [...axis.querySelectorAll(".xtick text")].map((t) => t.getBoundingClientRect()).filter((b) => b.width);
  return boxes.slice(1).map((box, before) => box.left - boxes[before].right);
}))"""


def assert_fits_every_screen(page, name):
    for screen in SCREENS:
        page.set_viewport_size(screen)
        settle(page)
        assert overflow(page) == (0, 0), (name, screen)
        assert page.evaluate(LEAST_PLOT) >= 100, (name, screen)
        assert page.evaluate(LEAST_TICK_GAP) > 4, (name, screen)


def press(page, key):
    page.keyboard.press(key)
    settle(page)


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
def test_a_view_fits_a_projector(visit, path):
    page = visit(f"{path}&present=1")
    assert_fits_every_screen(page, path)
    assert page.evaluate("parseFloat(getComputedStyle(document.querySelector('.js-line')).strokeWidth)") >= 4
    assert (
        page.evaluate("parseFloat(getComputedStyle(document.querySelector('.relia-headline')).fontSize)") > 20
    )
    expect(page.locator(".st-key-purpose")).to_have_count(0)


def test_a_clicker_takes_the_lab_through_every_experiment_and_each_fits(visit):
    page = visit("/lab?present=1")
    for name in EXPERIMENTS:
        assert query(page).get("experiment", "scaling") == name
        assert_fits_every_screen(page, name)
        press(page, "PageDown")
        assert query(page)["guess"] == "skip"
        assert_fits_every_screen(page, f"{name}, revealed")
        press(page, "ArrowRight")
    type_value(page, "Tests", "30")
    assert query(page) == {"experiment": name, "guess": "skip", "tests": "30", "present": "1"}
    press(page, "PageUp")
    assert query(page)["experiment"] == list(EXPERIMENTS)[-2]


def test_the_question_stays_with_its_right_option_marked_and_the_why_can_be_shown(visit):
    page = visit("/memoryless?item=bearing&present=1", viewport=SCREENS[0])
    click(page, "Better than new")
    expect(page.locator("[class*='st-key-verdict-']")).to_contain_text("how does it compare with a new one?")
    expect(page.locator(".relia-right")).to_have_text("✓ Worse than new")
    expect(page.locator(".relia-wrong")).to_have_text("✗ Better than new")
    expect(page.get_by_text("Fatigue builds up")).to_have_count(0)
    click(page, "Why")
    click(page, "Formula")
    expect(page.get_by_text("Fatigue builds up")).to_be_in_viewport(ratio=1)
    expect(page.locator(".katex-display")).to_be_in_viewport(ratio=1)


def test_the_estimates_stand_beside_the_plot_on_a_small_projector(visit):
    page = visit("/fit?example=ball_bearings&present=1", viewport=SCREENS[0])
    expect(page.locator(".st-key-fit-estimates table")).to_be_in_viewport(ratio=1)
    assert page.evaluate(LEAST_PLOT) >= 200


def test_the_keys_are_left_alone_outside_presenter_mode(visit):
    page = visit("/lab")
    press(page, "PageDown")
    assert query(page) == {}
