import math

import numpy as np
import pytest
from scipy import integrate

from relia_core import (
    Exponential,
    HazardModel,
    LifeData,
    Loglogistic,
    Lognormal,
    Normal,
    ReliaError,
    System,
    Weibull,
    WeibullMixture,
    fit,
)
from relia_core.decisions import best_replacement
from relia_core.lifetimes import FAMILIES

TWO_HUMPS = WeibullMixture(p=0.15, eta1=200, beta1=8, eta2=1500, beta2=6)
LIVES = {
    "the first of two minima": (TWO_HUMPS, 40),
    "the second of two minima": (TWO_HUMPS, 5),
    "bathtub": (System.parse("system = series(weibull(eta=9000, beta=0.7), weibull(eta=1000, beta=5))"), 8),
    "lognormal": (Lognormal(mu=6.5, sigma=0.4), 10),
    "whole line": (Normal(mu=800, sigma=400), 10),
    "used": (Weibull(eta=1000, beta=3).given_survival(200), 10),
    "formula": (HazardModel("1e-4 + 3e-9 * t^2"), 10),
    "dead on arrival": (System.parse("system = series(0.98, weibull(eta=1000, beta=3))"), 10),
}


@pytest.mark.parametrize("name", LIVES)
def test_it_finds_the_least_cost_on_a_fine_grid(name):
    life, cost = LIVES[name]
    t = np.linspace(0, 3000, 60_001)
    alive = life.reliability(t) / (life.reliability(0) if life.support[0] < 0 else 1)
    rates = (alive + cost * (1 - alive))[1:] / integrate.cumulative_trapezoid(alive, t)
    found = best_replacement(life, 1, cost)
    assert found.age == pytest.approx(t[1 + rates.argmin()], abs=0.05)
    assert found.cost_rate == pytest.approx(rates.min(), rel=1e-6)
    assert found.cost_rate_at([500, math.inf]) == pytest.approx([rates[9999], found.run_to_failure_cost_rate])
    assert found.curve()[1].min() == pytest.approx(found.cost_rate)


@pytest.mark.parametrize("beta", [0.5, 1])
def test_a_guaranteed_life_can_be_the_best_age(beta):
    found = best_replacement(Weibull(eta=300, beta=beta, location=1000), 1, 10)
    assert (found.age, found.fraction_failing_first) == (1000, 0)
    assert found.cost_rate == pytest.approx(1e-3, rel=1e-9)


@pytest.mark.parametrize(("eta", "beta", "ratio"), [(1e-200, 2, 1e-16), (1e200, 3, 1e-15), (1, 400, 1e-9)])
def test_a_cheap_replacement_follows_the_short_formula(eta, beta, ratio):
    found = best_replacement(Weibull(eta=eta, beta=beta), ratio, 1)
    assert found.age == pytest.approx(eta * (ratio / (beta - 1)) ** (1 / beta), rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("life", "costs", "reason"),
    [
        (Exponential(mean=10), (1, 1e9), "does not rise enough"),
        (Lognormal(mu=0, sigma=1.2), (1, 5), "does not rise enough"),
        (Loglogistic(mu=0, sigma=1.5), (1, 5), "mean life is infinite"),
        (FAMILIES["weibull_lfp"](p=0.3, eta=10, beta=3), (1, 5), "never fail"),
        (Weibull(eta=1, beta=5), (5, 5), "no more than a planned"),
        (Weibull(eta=1, beta=5), (9, 5), "no more than a planned"),
    ],
)
def test_when_it_never_pays_it_says_why(life, costs, reason):
    found = best_replacement(life, *costs)
    assert (found.age, found.saving, found.cost_rate) == (math.inf, 0, costs[1] / life.mean)
    assert reason in found.notes[0]
    assert np.isfinite(found.curve()).all()


def test_a_tiny_saving_is_called_tiny():
    assert "hardly worth it" in best_replacement(Weibull(eta=1000, beta=1.2), 1, 3).sentence()


def test_a_fit_says_whether_its_data_show_wear_out():
    clear = best_replacement(fit(LifeData.from_times([82, 91, 97, 104, 110, 123])), 1, 5)
    assert clear.sentence().startswith("Replace each unit")
    assert "do show wear-out" in clear.notes[-1]
    unclear = best_replacement(fit(LifeData.from_times([30, 70, 90], [100] * 60)), 1, 5)
    assert unclear.sentence().startswith("The data do not show wear-out")
    assert "times the greatest age in the data" in unclear.notes[0]


def test_an_age_that_rests_on_a_fitted_guaranteed_life_says_so():
    found = best_replacement(fit(LifeData.from_times([500, 520, 560, 700, 900]), "exponential2"), 1, 5)
    assert found.age == 500
    assert "fitted guaranteed life" in found.provisos[-1]


def test_no_failures_use_the_weibayes_bound():
    found = best_replacement(fit(LifeData.from_times(suspensions=[500] * 10), fixed={"beta": 2}), 1, 5)
    bound = Weibull(eta=500 * math.sqrt(10 / math.log(10)), beta=2)
    assert found.age == pytest.approx(best_replacement(bound, 1, 5).age)
    assert "lower confidence bound" in found.notes[0]


@pytest.mark.parametrize("bad", [-1, 0, math.nan, math.inf, "5"])
def test_a_bad_cost_is_named(bad):
    with pytest.raises(ReliaError, match="The cost of a planned replacement is"):
        best_replacement(Weibull(eta=1, beta=2), bad, 5)
    with pytest.raises(ReliaError, match="The cost of a failure is"):
        best_replacement(Weibull(eta=1, beta=2), 1, bad)
