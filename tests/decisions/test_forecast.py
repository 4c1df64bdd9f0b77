import math

import numpy as np
import pytest
from scipy import stats

from relia_core import Exponential, LifeData, ReliaError, System, Weibull, fit
from relia_core.decisions import Fleet, counts, forecast
from relia_core.fitting import simulate_life_data

TRUTH = Weibull(eta=1000, beta=2)
STAGGERED = simulate_life_data(TRUTH, 80, seed=1, withdrawal=Weibull(eta=700, beta=3))


def test_many_different_probabilities_give_the_poisson_binomial():
    p = np.random.default_rng(1).uniform(0, 0.9, 60)
    found = counts.sum_of_binomials(np.ones(60), p)(np.arange(61))
    assert found == pytest.approx(stats.poisson_binom.cdf(np.arange(61), p), abs=1e-12)


@pytest.mark.parametrize("p", [np.geomspace(1e-4, 0.05, 300), np.linspace(0.01, 0.99, 30), np.full(9, 0.97)])
def test_three_moments_come_close_to_the_poisson_binomial(p):
    count = np.arange(p.size + 1)
    found = counts.shifted_binomial_cdf(count, *counts.moments(np.ones(p.size), p))
    assert found == pytest.approx(stats.poisson_binom.cdf(count, p), abs=0.002)


@pytest.mark.parametrize("units", [1, 40, 10**6, 10**11])
def test_a_known_life_gives_binomial_bounds(units):
    found, p = forecast(TRUTH, 300, fleet=Fleet(units, 500)), -math.expm1(0.25 - 0.64)
    assert found.expected == pytest.approx(units * p)
    assert [found.lower, found.upper] == stats.binom.ppf([0.05, 0.95], units, p).tolist()


@pytest.mark.parametrize("failures", [0, 1, 4, 30])
def test_the_exponential_gives_nelsons_exact_bounds(failures):
    """Given their sum, the failures seen and those to come are binomial, in the ratio of the two exposures."""
    data = LifeData([500, 1000, 1001], [500, math.inf, math.inf], count=[failures, 10**6, 1])
    found = forecast(fit(data, "exponential"), 5000, kind="exact")
    upper = stats.nbinom.ppf(0.95, failures + 1, 1 / 6)
    lower = stats.nbinom.ppf(0.05, failures, 1 / 6) if failures else 0
    assert [found.lower, found.upper] == pytest.approx([lower, upper], abs=1)


def test_no_failures_give_only_a_bound():
    found = forecast(fit(LifeData.from_times(suspensions=[500] * 200), fixed={"beta": 2}), 500)
    assert (found.expected, found.lower) == (0, 0)
    assert found.upper == pytest.approx(stats.nbinom.ppf(0.95, 1, 1 / 4), abs=1)
    assert found.sentence().startswith("No unit has failed yet")


def test_for_a_huge_fleet_the_bounds_are_those_of_the_unreliability():
    result, units = fit(STAGGERED), 10**9
    found = forecast(result, 200, fleet=Fleet(units, 100))
    bounds = result.bounds("unreliability", 200, age=100)
    assert [found.lower / units, found.upper / units] == pytest.approx(list(bounds), rel=0.01)


def test_periods_add_up_and_have_their_own_bounds():
    found = forecast(fit(STAGGERED), 1200, periods=6)
    assert np.cumsum([period.expected for period in found.periods]) == pytest.approx(
        [p.total for p in found.periods]
    )
    whole = forecast(fit(STAGGERED), 400)
    assert found.periods[1][-3:] == pytest.approx((whole.expected, whole.lower, whole.upper))
    assert all(period.lower <= period.expected <= period.upper for period in found.periods)
    groups = found.age_groups(5)
    assert len(groups) <= 5
    assert sum(group.units for group in groups) == STAGGERED.counts["right_censored"]
    assert sum(group.expected for group in groups) == pytest.approx(found.expected)


def test_one_sided_bounds_are_the_ends_of_a_wider_interval():
    result = fit(STAGGERED)
    both, low, high = (
        forecast(result, 300),
        *(forecast(result, 300, 0.95, side) for side in ("lower", "upper")),
    )
    assert (low.lower, high.upper) == (both.lower, both.upper)
    assert (high.lower, low.upper) == (0, both.fleet.size)
    assert high.sentence().endswith(f"The 95% upper prediction bound is {high.upper}.")


def test_a_million_rows():
    data = simulate_life_data(TRUTH, 10**6, seed=2, withdrawal=Weibull(eta=400, beta=2))
    found, truth = forecast(fit(data), 100), forecast(TRUTH, 100, fleet=Fleet.still_running(data))
    assert found.lower < found.plug_in[0] < found.plug_in[1] < found.upper
    assert found.expected == pytest.approx(truth.expected, rel=0.01)
    assert found.upper - found.lower < 0.03 * found.expected


def test_a_short_horizon_keeps_its_digits():
    assert forecast(TRUTH, 1e-9, fleet=Fleet(1, 1000)).expected == pytest.approx(2e-12, rel=1e-6, abs=0)


def test_a_system_counts_units_that_are_dead_on_arrival():
    life = System.parse("system = series(0.9, exponential(mean=100))")
    assert forecast(life, 100, fleet=Fleet(10)).expected == pytest.approx(10 * (1 - 0.9 / math.e))


def test_what_must_be_said():
    assert (
        "No unit in the data is still running" in forecast(fit(LifeData.from_times([1, 2, 3])), 5).sentence()
    )
    assert not forecast(fit(STAGGERED), 100).notes
    assert "times the greatest age" in forecast(fit(STAGGERED), 5000).notes[0]
    doubtful = fit(LifeData.from_times([82, 91, 97, 104, 110, 123, 99999]))
    assert "outlier" in forecast(doubtful, 10, fleet=Fleet(5)).notes[0]


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: forecast(fit(STAGGERED), 0), "The horizon is 0"),
        (lambda: forecast(fit(STAGGERED), math.nan), "not a finite number"),
        (lambda: forecast(fit(STAGGERED), 1, level=90), "write 0.9"),
        (lambda: forecast(fit(STAGGERED), 1, periods=0), "number of periods"),
        (lambda: forecast(Exponential(rate=1), 1), "Say which units"),
        (lambda: forecast(STAGGERED, 1), "not a lifetime"),
        (lambda: forecast(TRUTH, 1, fleet=5), "Fleet"),
        (lambda: Fleet(2.5), "whole number"),
        (lambda: Fleet(0), "at least one"),
        (lambda: Fleet(5, -1), "age is -1"),
        (lambda: Fleet([1, 2], [1, 2, 3]), "one for each age"),
    ],
)
def test_bad_input(ask, message):
    with pytest.raises(ReliaError, match=message):
        ask()
