import functools
import math

import numpy as np
import pytest
from scipy import signal, special, stats

from relia_core import Exponential, Gamma, LifeData, Lognormal, Normal, ReliaError, System, Weibull, fit
from relia_core.decisions import spares_needed, spares_plan


def gamma_counts(shape, time, most):
    """A sum of k gamma lives is a gamma of k times the shape."""
    return -np.diff(np.append(1, special.gammainc(shape * np.arange(1, most + 2), time)))


@pytest.mark.parametrize("shape", [0.3, 1, 2, 20, 400])
@pytest.mark.parametrize(("units", "lives"), [(1, 0.9), (7, 3), (64, 40), (1, 1000)])
def test_gamma_lives_match_their_closed_form(shape, units, lives):
    one = gamma_counts(shape, shape * lives, int(lives * 1.3) + 150)
    total = np.ones(1)
    for _ in range(units):
        total = signal.convolve(total, one)
    plan = spares_plan(Gamma(shape=shape, scale=5), units, 5 * shape * lives)
    error = np.abs(plan.probability_with(np.arange(total.size)) - total.cumsum()).max()
    assert error < max(2 * plan.accuracy, 1e-8) < 1e-4
    assert plan.spares == np.searchsorted(total.cumsum(), 0.95)
    assert plan.mean_demand == pytest.approx(units * (one @ np.arange(one.size)), rel=1e-6)


@pytest.mark.parametrize(("units", "time"), [(10**6, 3.0), (10**9, 1e-8), (10**9, 2.0), (3, 5e4)])
def test_large_fleets_and_long_times_of_a_disguised_exponential_are_poisson(units, time):
    plan = spares_plan(Gamma(shape=1, scale=1), units, time, 0.99, age=0.5)
    assert plan.method == "renewal"
    assert plan.spares == pytest.approx(stats.poisson.ppf(0.99, units * time), abs=units * time * 1e-9)


@pytest.mark.parametrize(
    ("life", "time", "ages"),
    [
        (Weibull(eta=100, beta=0.3), 500, [0, 40]),
        (Weibull(eta=100, beta=20), 290, [0, 90]),
        (Weibull(eta=50, beta=0.7, location=30), 200, [10, 60]),
        (Lognormal(mu=3, sigma=2), 1000, [0, 500]),
        (Normal(mu=100, sigma=80), 300, [0, 100]),
        (System.parse("system = series(0.8, parallel(2 * weibull(eta=100, beta=2)))"), 250, [0, 50]),
    ],
    ids=repr,
)
def test_used_units_match_a_simulation(life, time, ages):
    random, runs, demand = np.random.default_rng(1), 20_000, 0
    new = life.given_survival(0) if life.support[0] < 0 else life
    for age in ages:
        clock = (life.given_survival(age) if age else new).sample(runs, random)
        while (due := clock <= time).any():
            demand = demand + due
            clock[due] += new.sample(int(due.sum()), random)
    plan, stocks = spares_plan(life, 1, time, age=ages), np.arange(demand.max())
    assert plan.probability_with(stocks) == pytest.approx(np.bincount(demand).cumsum()[:-1] / runs, abs=0.012)
    assert plan.accuracy < 1e-5


@pytest.mark.parametrize("time", [4999.0, 5000.0, 5000.002, 5400.0])
def test_a_very_narrow_life(time):
    plan = spares_plan(Normal(mu=1000, sigma=1e-3), 1, time)
    assert plan.probability_with(4) == pytest.approx(special.ndtr((5000 - time) / math.sqrt(5e-6)), abs=1e-6)


def test_no_failure_is_possible_within_a_guaranteed_life():
    plan = spares_plan(Exponential(mean=10, location=100), 50, 99)
    assert (plan.spares, plan.mean_demand, plan.probability_enough) == (0, 0, 1)


def test_many_ages_are_grouped_with_little_loss():
    life, ages = Weibull(eta=1000, beta=3), np.linspace(0, 1200, 400)
    plan, p = spares_plan(life, 1, 20, age=ages), 1 - life.reliability(ages + 20) / life.reliability(ages)
    assert plan.spares == np.searchsorted(
        functools.reduce(np.convolve, zip(1 - p, p, strict=True)).cumsum(), 0.95
    )
    assert plan.mean_demand == pytest.approx(p.sum(), rel=1e-3)


def test_a_fit_also_gives_the_stock_at_its_lower_bound():
    plan = spares_plan(fit(LifeData.from_times([100, 200, 300]), "exponential"), 10, 1000)
    assert plan.spares == stats.poisson.ppf(0.95, 50)
    assert plan.cautious_spares == stats.poisson.ppf(0.95, 10_000 * stats.chi2.ppf(0.95, 6) / 1200)
    none = spares_plan(fit(LifeData.from_times(suspensions=[1000]), "exponential"), 10, 1000)
    assert none.mean_demand == pytest.approx(10 * math.log(20))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"units": -1}, "number of units is -1"),
        ({"time": 0}, "The time is 0"),
        ({"time": 1e12}, "same unit"),
        ({"confidence": 95}, "write 0.95"),
        ({"age": -3}, "age is -3"),
        ({"life": 5}, "not a lifetime"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ReliaError, match=message):
        spares_needed(**({"life": Weibull(eta=1, beta=2), "units": 1, "time": 1} | change))
