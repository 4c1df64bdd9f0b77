import math

import numpy as np
import pytest
from scipy import special, stats

from relia_core import Exponential, Gamma, LifeData, Lognormal, Normal, ReliaError, System, Weibull, fit
from relia_core.decisions import interference, overlap
from relia_core.lifetimes import FAMILIES

UNIFORM = FAMILIES["beta"](a=1, b=1, scale=1)


@pytest.mark.parametrize("z", [-6, 0, 3, 7.5, 30])
@pytest.mark.parametrize(("one", "other"), [(1, 1), (1e-6, 1), (1, 1e-6), (1e100, 3e100)])
def test_normals_narrow_and_wide(z, one, other):
    found = interference(Normal(mu=0, sigma=one), Normal(mu=z * math.hypot(one, other), sigma=other))
    assert found == pytest.approx(special.ndtr(-z), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("stress", "strength", "expected"),
    [
        (Weibull(eta=1, beta=0.3), Weibull(eta=1e50, beta=0.3), 1 / (1 + 1e15)),
        (Weibull(eta=1, beta=20), Weibull(eta=10, beta=20), 1 / (1 + 1e20)),
        (Lognormal(mu=0, sigma=3), Lognormal(mu=40, sigma=4), special.ndtr(-8)),
        (Gamma(shape=0.5, scale=1), Gamma(shape=30, scale=2), special.betainc(30, 0.5, 1 / 3)),
        (Exponential(mean=1), Exponential(mean=3, location=50), math.exp(-50) / 4),
        (UNIFORM, UNIFORM, 0.5),
        (UNIFORM, Exponential(mean=1, location=0.999), 0.001 + math.expm1(-0.001)),
        (UNIFORM, Exponential(mean=1, location=1), 0),
        (Exponential(mean=1, location=1), UNIFORM, 1),
        (Exponential(mean=1), FAMILIES["weibull_lfp"](p=0.2, eta=1, beta=1), 0.1),
        (Exponential(mean=1), System.parse("system = series(0.9, exponential(mean=1))"), 0.55),
        (3, Normal(mu=10, sigma=1), special.ndtr(-7)),
        (Normal(mu=0, sigma=1), 9.0, special.ndtr(-9)),
    ],
)
def test_closed_forms(stress, strength, expected):
    found = overlap(stress, strength)
    assert found.probability == pytest.approx(expected, rel=1e-8, abs=0)
    assert np.isfinite(found.curves()[0]).all()


def test_a_fitted_strength_has_bounds():
    """With both exponential, the probability is rate / (rate + 1), so the rate's chi-square bounds carry over."""
    found = overlap(Exponential(rate=1), fit(LifeData.from_times([100, 200, 300]), "exponential"))
    rates = stats.chi2.ppf([0.05, 0.95], 6) / 1200
    assert list(found.bounds) == pytest.approx(rates / (rates + 1), rel=1e-5)
    assert "where the data show nothing" in found.notes[0]


def test_bad_input():
    with pytest.raises(ReliaError, match="The stress is nan"):
        interference(math.nan, UNIFORM)
    with pytest.raises(ReliaError, match="not a lifetime"):
        interference(UNIFORM, "strong")
