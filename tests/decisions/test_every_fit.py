"""Every decision works from every kind of fit, and does not depend on the unit of time."""

import math

import numpy as np
import pytest

from relia_core import LifeData, Normal, ReliaError, Weibull, WeibullMixture, fit
from relia_core.decisions import Fleet, best_replacement, forecast, overlap, spares_plan
from relia_core.fitting import MODELS, simulate_life_data
from relia_core.fitting.accelerated.example import small_test

WITHDRAWAL = Weibull(eta=900, beta=3)
PLAIN = simulate_life_data(Weibull(eta=800, beta=2.5, location=100), 40, seed=3, withdrawal=WITHDRAWAL)
MIXED = simulate_life_data(
    WeibullMixture(p=0.3, eta1=100, beta1=3, eta2=1000, beta2=4), 60, seed=1, stop_time=1000
)
TIMES = PLAIN.lower[PLAIN.failed]
FITS = {
    **{name: (MIXED if MODELS[name].simpler else PLAIN, {"distribution": name}) for name in MODELS},
    "rank regression": (PLAIN, {"method": "rrx"}),
    "fixed shape": (PLAIN, {"fixed": {"beta": 2}}),
    "intervals": (simulate_life_data(WITHDRAWAL, 40, seed=1, stop_time=800, check_every=200), {}),
    "late entry": (PLAIN.replace(entry=PLAIN.lower / 3), {}),
    "right truncation": (LifeData(TIMES, TIMES, right_truncation=1500), {}),
    "complete": (LifeData.from_times(TIMES[:6]), {}),
    "no failures": (LifeData.from_times(suspensions=[500] * 9), {"distribution": "exponential"}),
}


def answers(data, options, scale):
    times = {name: getattr(data, name) for name in ("lower", "upper", "entry", "right_truncation")}
    result = fit(data.replace(**{name: t * scale for name, t in times.items() if t is not None}), **options)
    ahead = forecast(result, 300 * scale, fleet=Fleet.still_running(result.data) or Fleet(50, 200 * scale))
    assert ahead.lower <= ahead.plug_in[0] <= ahead.expected <= ahead.plug_in[1] <= ahead.upper
    policy, plan = best_replacement(result, 1, 8), spares_plan(result, 10, 900 * scale, age=100 * scale)
    loaded = overlap(Normal(mu=300 * scale, sigma=40 * scale), result)
    if scale == 1:
        assert all(one.sentence() and isinstance(one.notes, tuple) for one in (ahead, policy, plan, loaded))
        assert loaded.bounds is None or loaded.bounds.lower < loaded.probability < loaded.bounds.upper
    return [ahead.expected, ahead.lower, ahead.upper, policy.age / scale, plan.spares, loaded.probability]


@pytest.mark.parametrize("name", FITS)
def test_the_unit_of_time_changes_nothing(name):
    found = answers(*FITS[name], 1)
    assert not np.isnan(found).any()
    if "location" not in MODELS[FITS[name][1].get("distribution", "weibull")].transforms:  # those are slow
        assert answers(*FITS[name], 2.0**-30) == pytest.approx(found, rel=1e-4)


def test_a_fit_with_every_parameter_fixed_has_no_error():
    ahead = forecast(fit(PLAIN, fixed={"eta": 1000, "beta": 1}), 100)
    assert (ahead.lower, ahead.upper) == ahead.plug_in
    assert ahead.expected == pytest.approx(ahead.fleet.size * -math.expm1(-0.1))


def test_the_life_at_a_use_level_carries_its_error_into_every_decision():
    use, units = small_test().at(celsius=60), 10**9
    ahead, bounds = forecast(use, 2000, fleet=Fleet(units, 1000)), use.bounds("unreliability", 2000, age=1000)
    assert [ahead.lower / units, ahead.upper / units] == pytest.approx(list(bounds), rel=0.02)
    late = forecast(use, 16_000, fleet=Fleet(1000), periods=4).periods[-1]
    assert late.lower < late.expected < late.upper < 700
    policy, plan, loaded = best_replacement(use, 1, 5), spares_plan(use, 50, 3000), overlap(3000, use)
    assert policy.age == best_replacement(use.distribution, 1, 5).age
    assert tuple(policy.shape) == tuple(use.bounds("beta"))
    assert plan.cautious_spares > plan.spares
    assert tuple(loaded.bounds) == pytest.approx(tuple(use.bounds("unreliability", 3000)), rel=1e-4)
    assert all("use level is extrapolated" in one.extrapolations[0] for one in (ahead, policy, plan, loaded))
    with pytest.raises(ReliaError, match="Say which units"):
        forecast(use, 100)
    with pytest.raises(ReliaError, match="life at the use level"):
        best_replacement(small_test(), 1, 5)
