"""The fit and its bounds against an independent optimiser and exact theory, and what must not affect them."""

import math

import numpy as np
import pytest
from scipy import special, stats

from relia_core import Competing, LifeData, fit_accelerated
from tests.fitting.accelerated.cases import W, fitted, log_likelihood, maximum, published, simulated

STRESSES = {"volts": "log", "lot": "factor"}
USE = {"volts": 1.2, "lot": "A"}


def columns(data):
    """x, measured from the use level, so that the intercept is mu there."""
    return np.array([np.log(data.covariates["volts"] / USE["volts"]), data.covariates["lot"] == "B"])


@pytest.mark.parametrize("kind", ["mixed", "one-shot", "truncated"])
@pytest.mark.parametrize("distribution", W)
def test_the_estimate_is_an_independent_optimisers(distribution, kind):
    data = simulated(distribution, kind)
    x, shaped = columns(data), distribution != "exponential"

    def height(v):
        return log_likelihood(data, distribution, v[0] + v[1:3] @ x, math.exp(v[3]) if shaped else 1)

    best, peak = maximum(height, [7.5, -2, 0.5, 0])
    test = fit_accelerated(data, distribution, STRESSES)
    assert test.log_likelihood == pytest.approx(peak, abs=1e-7)
    assert [test.at(USE).point.mu, *test.coefficients[1:], math.log(test.sigma)] == pytest.approx(
        best, abs=1e-4
    )


def mu_for(quantity, distribution, value, sigma):
    """The mu at which a quantity has this value."""
    w = W[distribution]
    if quantity == "quantile":
        return math.log(value) - sigma * w.ppf(0.1)
    if quantity == "reliability":
        return math.log(900) - sigma * w.isf(value)
    if quantity == "mean":
        return math.log(value) - (sigma**2 / 2 if distribution == "lognormal" else special.gammaln(1 + sigma))
    return sigma * math.log((1400 ** (1 / sigma) - 500 ** (1 / sigma)) / value)  # the Weibull's H from 500 on


@pytest.mark.parametrize(
    ("distribution", "kind", "quantity", "at"),
    [
        ("weibull", "truncated", "quantile", 0.1),
        ("weibull", "mixed", "cumulative_hazard", 900),
        ("weibull", "one-shot", "mean", None),
        ("lognormal", "mixed", "mean", None),
        ("loglogistic", "one-shot", "reliability", 900),
    ],
)
def test_the_profile_likelihood_has_dropped_by_the_right_amount_at_each_bound(
    distribution, kind, quantity, at
):
    data = simulated(distribution, kind)
    x, test = columns(data), fit_accelerated(data, distribution, STRESSES)
    age = 500 if quantity == "cumulative_hazard" else None
    found = test.at(USE).bounds(quantity, at, kind="likelihood_ratio", age=age)
    assert found.lower < found.estimate < found.upper
    for value in found:

        def height(v, value=value):
            sigma = math.exp(v[2])
            return log_likelihood(
                data, distribution, mu_for(quantity, distribution, value, sigma) + v[:2] @ x, sigma
            )

        _, profile = maximum(height, [*test.coefficients[1:], math.log(test.sigma)])
        assert 2 * (test.log_likelihood - profile) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-4)


def test_default_bounds_are_nearly_the_exact_ones_of_a_complete_lognormal_test():
    """Twelve units and three coefficients, where plain likelihood-ratio bounds are far too narrow."""
    test, use = fitted("temperature_voltage_12"), published("temperature_voltage_12")[2]
    units, degrees = 12, 9
    error = test.standard_errors["b1"] * math.sqrt(units / degrees)
    assert test.bounds("b1").upper - test.coefficients[1] == pytest.approx(
        stats.t.ppf(0.95, degrees) * error, rel=0.03
    )
    exact = test.sigma * np.sqrt(units / stats.chi2.ppf([0.95, 0.05], degrees))
    assert list(test.bounds("sigma")) == pytest.approx(exact, rel=0.02)
    life, s = test.at(use), test.sigma * math.sqrt(units / degrees)
    leverage = life.standard_errors["mu"] / test.sigma
    factors = stats.nct.ppf([0.95, 0.05], degrees, stats.norm.isf(0.01) / leverage) * leverage
    assert np.log(list(life.bounds("quantile", 0.01))) == pytest.approx(life.point.mu - factors * s, abs=0.03)


@pytest.mark.parametrize(("time", "stress"), [(1e-12, 1e9), (1e15, 1e-9)])
@pytest.mark.parametrize("transform", ["log", "linear"])
def test_neither_the_time_unit_nor_the_scale_of_a_stress_matters(transform, time, stress):
    data = published("insulating_fluid")[0]
    volts = data.covariates["kilovolts"]
    other = LifeData(
        data.lower * time, data.upper * time, data.count, covariates={"kilovolts": volts * stress}
    )
    first, second = (fit_accelerated(one, "weibull", {"kilovolts": transform}) for one in (data, other))
    for kind in ("auto", "fisher"):
        wanted = np.array(list(first.at(kilovolts=20).bounds("quantile", 0.1, kind=kind))) * time
        assert list(second.at(kilovolts=20 * stress).bounds("quantile", 0.1, kind=kind)) == pytest.approx(
            wanted, rel=1e-6, abs=0
        )
        slope = np.array(list(first.bounds("b1", kind=kind))) / (stress if transform == "linear" else 1)
        assert list(second.bounds("b1", kind=kind)) == pytest.approx(slope, rel=1e-6, abs=0)
    assert second.stress_law_test.statistic == pytest.approx(first.stress_law_test.statistic, rel=1e-6)


def test_the_three_temperature_scales_agree():
    data = published("device_a")[0]
    celsius = data.covariates["celsius"]
    data = data.replace(covariates={"k": celsius + 273.15, "f": [f"{1.8 * c + 32:g} °F" for c in celsius]})
    for stress, transform, use in (("k", "arrhenius_kelvin", 283.15), ("f", "arrhenius_fahrenheit", "50 °F")):
        test = fit_accelerated(data, "lognormal", {stress: transform})
        assert test.at({stress: use}).median == pytest.approx(211952.96801, rel=1e-6)


def test_a_very_steep_shape_is_found():
    test = fit_accelerated(simulated(sigma=1e-4, units=120), "weibull", STRESSES)
    assert [*test.coefficients, 1e4 * test.sigma] == pytest.approx([8, -2, 0.5, 1], rel=0.2)
    assert test.bounds("exponent").lower == pytest.approx(2, abs=1e-3)


def test_a_band_is_its_points_and_a_one_sided_bound_is_one_end():
    use = fitted("device_a").at(celsius=10)
    times = np.array([[0, 5e3], [3e4, 1e6]])
    band = use.bounds("reliability", times, 0.8)
    assert (band.lower[0, 0], band.upper[0, 0]) == (1, 1)
    assert list(use.bounds("reliability", 3e4, 0.9, "lower")) == pytest.approx(
        [band.lower[1, 0], 1], rel=1e-6
    )
    assert use.bounds("quantile", 1 - band.lower[1, 0], 0.8).lower == pytest.approx(3e4, rel=1e-3)
    assert band.kind == "likelihood_ratio"


def test_bounds_on_an_acceleration_factor_follow_those_on_the_exponent():
    test = fitted("insulating_fluid")
    factor = test.acceleration_factor({"kilovolts": 20}, {"kilovolts": 30}, 0.95, kind="likelihood_ratio")
    assert list(factor) == pytest.approx([1.5**14.617443416, 1.5**21.003649067], rel=1e-4)
    assert list(test.acceleration_factor({"kilovolts": 30}, test.levels[2])) == [1, 1]


def test_a_loglogistics_mean_has_no_upper_bound_where_sigma_may_reach_one():
    for sigma in (0.9, 1.25):
        test = fit_accelerated(simulated("loglogistic", sigma=sigma, seed=3), "loglogistic", STRESSES)
        spread, mean = test.bounds("sigma", 0.99), test.at(USE).bounds("mean", level=0.99)
        assert spread.lower < 1 < spread.upper
        assert 0 < mean.lower < mean.upper == math.inf


def test_the_use_level_life_is_a_lifetime_with_standard_errors():
    use = fitted("insulating_fluid").at(kilovolts=20)
    assert Competing(use, use).reliability(1000) == pytest.approx((1 - 0.023290762341) ** 2)
    x = np.array([1, math.log(20)])
    of_mu = math.sqrt(x @ np.array([[31.581697716, -9.0265483824], [-9.0265483824, 2.5819176956]]) @ x)
    wanted = {"eta": use.params["eta"] * of_mu, "beta": 0.77655513634 * 0.088011181401}
    assert use.standard_errors == pytest.approx(wanted, rel=1e-5)
    assert use.title == "Weibull at 20 kV"


def test_a_long_table_gives_what_its_counts_give():
    data = simulated(kind="mixed")
    short = fit_accelerated(data.replace(count=data.count * 700), "weibull", STRESSES)
    long = fit_accelerated(data.select(np.tile(np.arange(len(data)), 700)), "weibull", STRESSES)
    assert long.params == pytest.approx(short.params, rel=1e-9)
    assert long.at(USE).bounds("mean").kind == "fisher"
