"""Published accelerated tests: every figure in tests/reference/stress.json."""

import math

import numpy as np
import pytest

from relia_core import fit_accelerated
from relia_core.fitting.accelerated import BOLTZMANN, NoFiniteSlope
from tests.fitting.accelerated.cases import CASES, fitted, published

FITTED = [name for name, case in CASES.items() if "b" in case["expected"]]


def close(expected):
    return pytest.approx(np.array(expected), rel=1e-6, abs=0)


def bounded(expected):
    return pytest.approx(np.array(expected), rel=1e-4, abs=0)


def ends(bounds):
    return np.transpose(list(bounds))


@pytest.mark.parametrize("name", FITTED)
def test_estimates_and_their_covariance(name):
    test, expected = fitted(name), CASES[name]["expected"]
    assert test.coefficients == close(expected["b"])
    assert [test.sigma, test.log_likelihood] == close([expected["sigma"], expected["loglik"]])
    *errors, of_sigma = test.standard_errors.values()
    assert [*errors, of_sigma / test.sigma] == close([*expected["se_b"], expected["se_ln_sigma"]])
    scale = np.array([*errors, of_sigma])
    wanted = np.array(expected["covariance_b_ln_sigma"])
    correlation = wanted / np.sqrt(np.outer(np.diag(wanted), np.diag(wanted)))
    assert test.covariance / np.outer(scale, scale) == pytest.approx(correlation, abs=1e-6)
    form, intercept = expected["published_form"], test.coefficients[0]
    assert [math.exp(intercept), math.exp(-intercept), of_sigma] == close(
        [form["exp_b0"], form["exp_minus_b0"], form["se_sigma"]]
    )
    if "activation_energy_ev" in expected:
        energy = test.bounds("activation_energy").estimate
        assert [energy, energy / BOLTZMANN] == close(
            [expected["activation_energy_ev"], expected["arrhenius_B_kelvin"]]
        )


@pytest.mark.parametrize("name", FITTED)
def test_bounds_on_the_parameters(name):
    test, expected = fitted(name), CASES[name]["expected"]
    *names, _ = test.params
    assert np.array([ends(test.bounds(b, 0.95, kind="fisher")) for b in names]) == bounded(
        expected["b_fisher95"]
    )
    assert ends(test.bounds("sigma", 0.95, kind="fisher")) == bounded(expected["sigma_fisher95"])
    slopes = [ends(test.bounds(stress.name, 0.95, kind="likelihood_ratio")) for stress in test.stresses]
    assert np.array(slopes) == bounded(expected["slope_lr95"])
    if "shape" in expected:
        shape = test.bounds("beta", 0.95, kind="fisher")
        assert shape.estimate == close(expected["shape"])
        assert ends(shape) == bounded(expected["shape_fisher95"])
    if name == "insulating_fluid":
        assert ends(test.bounds("exponent", 0.95, kind="likelihood_ratio")) == bounded(
            -np.flip(expected["slope_lr95"][0])
        )


@pytest.mark.parametrize("name", FITTED)
def test_life_at_the_use_level(name):
    test, expected, (_, stresses, conditions) = fitted(name), CASES[name]["expected"], published(name)
    use, lives = test.at(**conditions), expected["use_quantiles"]
    fractions = [life["p"] for life in lives]
    assert use.distribution.quantile(fractions) == close([life["time"] for life in lives])
    for kind, key in (("fisher", "fisher95"), ("likelihood_ratio", "lr95")):
        assert ends(use.bounds("quantile", fractions, 0.95, kind=kind)) == bounded(
            [life[key] for life in lives]
        )
    failed = expected["use_unreliability"]
    assert use.unreliability(failed["time"]) == close(failed["F"])
    assert ends(use.bounds("unreliability", failed["time"], 0.95, kind="fisher")) == bounded(
        failed["fisher95"]
    )
    for *values, factor in expected["acceleration_factors"]:
        level = dict(zip(stresses, values, strict=True))
        assert test.acceleration_factor(conditions, level, kind="fisher").estimate == close(factor)


@pytest.mark.parametrize("name", FITTED)
def test_common_shape(name):
    test, expected = fitted(name), CASES[name]["expected"]["common_shape_test"]
    found = test.common_shape_test
    compared = [list(level.conditions.values()) for level in test.levels if level.label in found.levels]
    assert (compared, found.degrees) == (expected["levels"], expected["df"])
    assert [*found.log_likelihoods, found.statistic, found.chi_square_p_value] == close(
        [expected[key] for key in ("loglik_common_sigma", "loglik_separate", "statistic", "p")]
    )
    assert found.p_value >= found.chi_square_p_value


def test_failures_at_one_level_give_only_a_lower_bound():
    data, stresses, _ = published("one_failing_level")
    expected = CASES["one_failing_level"]["expected"]
    with pytest.raises(
        NoFiniteSlope, match=r'only one level of "celsius", 170 °C \(row 2.*no finite slope'
    ) as caught:
        fit_accelerated(data, "lognormal", stresses)
    slope = caught.value.slope
    assert slope.log_likelihood == close(expected["loglik_supremum"])
    assert slope.bound(0.975) == bounded(expected["slope_lr95"][0][0])
    assert "activation energy is above 0.7882 eV, with 97.5% confidence" in slope.sentence(0.975)
