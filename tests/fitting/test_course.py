"""Worked examples B, C and D of the course."""

import pytest
from pytest import approx

from relia_core import LifeData, fit
from relia_core.fitting import check_constant_hazard, fit_groups, probability_plot, verdict

B = LifeData.from_times([0, 1, 2, 3, 4, *range(5, 100, 5), 99, 100])
C = LifeData([100, 200, 300, 400, 500, 600], [100, 200, 300, 400, 500, 600], [7, 5, 3, 2, 1, 2])
PLACEBO = [1, 1, 2, 2, 3, 4, 4, 5, 5, 8, 8, 8, 8, 11, 11, 12, 12, 15, 17, 22, 23]
RELAPSED, IN_REMISSION = [6, 6, 6, 7, 10, 13, 16, 22, 23], [6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35]
D = LifeData(
    PLACEBO + RELAPSED + IN_REMISSION,
    PLACEBO + RELAPSED + [float("inf")] * 12,
    group=["placebo"] * 21 + ["6-MP"] * 21,
)


def test_b_estimates():
    assert fit(B, "exponential").params == approx({"rate": 26 / 1159})
    assert fit(B, "exponential", "rry", positions="hazen").params == approx({"rate": 0.0232115}, rel=1e-5)


def test_b_exact_interval():
    found = fit(B, "exponential").bounds("rate", level=0.95)
    assert found.kind == "exact"
    assert tuple(found) == approx((0.0146541, 0.0318420), rel=1e-5)


def test_b_coefficient_of_variation_and_shape_despite_the_zero():
    check = check_constant_hazard(B)
    assert check.coefficient_of_variation == approx(0.776, abs=5e-4)
    assert check.shape.lower < 1 < check.shape.upper


def test_c_by_maximum_likelihood():
    assert fit(C, "exponential2").params == approx({"rate": 20 / 3100, "location": 100})


def test_c_by_regression():
    result = fit(C, "exponential2", "rry", ties="highest")
    assert result.params == approx({"rate": 0.00539250, "location": 51.8205}, rel=1e-5)
    ranks = [0.32795, 0.57374, 0.72120, 0.81945, 0.86853, 0.96594]
    assert probability_plot(result).points.unreliability == approx(ranks, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "placebo", "treated"),
    [
        ("exponential2", {"rate": 0.130435, "location": 1}, {"rate": 0.0386266, "location": 6}),
        ("exponential", {"rate": 0.115385}, {"rate": 0.0250696}),
    ],
)
def test_d(name, placebo, treated):
    groups = fit_groups(D, name)
    assert groups.fits["placebo"].params == approx(placebo, rel=1e-5)
    assert groups.fits["6-MP"].params == approx(treated, rel=1e-5)
    assert groups.test.p_value < 0.001


def test_an_estimated_guaranteed_life_does_not_make_the_first_failures_look_early():
    treated = LifeData.from_times(RELAPSED, IN_REMISSION)
    found = verdict(fit(treated, "exponential2"))
    assert found.shape.estimate == pytest.approx(1.354, abs=5e-4)  # the plain Weibull shape of these data
    assert found.pattern == "too few failures"
