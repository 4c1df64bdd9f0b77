"""The page that plans a test."""

import math
from urllib.parse import parse_qsl

import pytest

from tests.pages.harness import alerts, assert_sound, open_page, words
from tests.pages.test_fit import FIVE, upload


def test_a_plan_needs_no_fit():
    assert "Test for 2,303 hours in total" in words(open_page("plan"))  # -1000 ln 0.1


def test_a_plan_starts_from_the_fit_and_the_mission_asked_about():
    links = upload(FIVE, tab="calculator", at=5, fix_beta=2).get("page_link")
    (link,) = [link for link in links if link.proto.label.startswith("Plan")]
    said = words(open_page("plan", **dict(parse_qsl(link.proto.query_string)), missions=2))
    # The mean square of the times is 1,100, so the fitted H(t) is t^2 / 1100. Six units demonstrate 0.9.
    assert "Test 6 units for 10 hours each (2 times the mission)" in said
    assert "assumes a Weibull shape of 2." in said
    assert f"if the fit is right {100 * math.exp(-6 * 100 / 1100):.2f}%" in said


def test_an_exponential_fit_gives_the_chance_of_passing_a_timed_test():
    said = words(open_page("plan", fitted="exponential(rate=0.0002)", mttf=1000))
    assert f"if the fit is right {100 * 0.1**0.2:.1f}%" in said


def test_a_timed_test_says_that_it_does_not_suit_a_wearing_product():
    assert "Your fit does not" in words(open_page("plan", fitted="weibull(eta=90, beta=3)", plan="mttf"))


@pytest.mark.parametrize("plan", ["mttf", "units", "length"])
@pytest.mark.parametrize(
    "fitted",
    [
        "weibull_lfp(p=0.001, eta=10, beta=0.5)",
        "normal(mu=5, sigma=20)",
        "weibull(eta=100, beta=2, location=500)",
        "loglogistic(mu=3, sigma=2)",
    ],
)
def test_any_fit_can_start_a_plan(fitted, plan):
    app = open_page("plan", fitted=fitted, plan=plan)
    assert_sound(app)
    assert not alerts(app)


@pytest.mark.parametrize("fitted", ["series(0.9, 0.8)", "weibull(", "0.9", 'hazard("t")'])
def test_a_damaged_fit_in_a_link_is_named_and_the_plan_goes_on(fitted):
    app = open_page("plan", fitted=fitted)
    assert "'fitted' could not be used" in alerts(app)[0]
    assert "Test for 2,303 hours" in words(app)
