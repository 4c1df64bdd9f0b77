"""Checks that hold for every lifetime. The references are SciPy's quadrature and plain differences."""

import math
import pickle
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

SHARES = np.array([0.001, 0.03, 0.2, 0.45, 0.7, 0.93, 0.999])


def inner_times(life):
    """Times at which units are failing, past any that are dead at the start."""
    dead = life.unreliability(life.support[0])
    return life.quantile(dead + (1 - life.never_fails - dead) * SHARES)


def area(function, life, lower, upper=math.inf):
    """The integral over time, taken in the logarithm of the distance from `lower`."""
    marks = [t for t in (*inner_times(life), *life.kinks, *life.support) if lower < t < upper]
    last = min(upper, life.support[1], float(life.design_life(max(1e-60, life.never_fails))))
    top = math.log(last - lower)
    edges = sorted({top, *(math.log(t - lower) for t in marks if t < last)})

    def in_logs(u):
        return function(np.minimum(lower + np.exp(u), last)) * np.exp(u)

    low, high = np.array(list(pairwise([edges[0] - 60, edges[0] - 3, *edges]))).T
    return integrate.tanhsinh(in_logs, low, high, rtol=1e-11, maxlevel=7).integral.sum()


def six_functions_agree(life, rel):
    t = inner_times(life)
    reliability, hazard = life.reliability(t), life.hazard(t)
    assert reliability + life.unreliability(t) == approx(1, rel=1e-12)
    assert np.exp(-life.cumulative_hazard(t)) == approx(reliability, rel=1e-12)
    assert life.pdf(t) == approx(hazard * reliability, rel=rel, abs=0)
    assert np.all(np.diff(reliability) < 0)
    for a, b in [(t[0], t[3]), (t[3], t[6])]:
        added = life.cumulative_hazard(b) - life.cumulative_hazard(a)
        assert area(life.hazard, life, a, b) == approx(added, rel=rel)


def quantiles_invert(life, rel):
    dead = life.unreliability(life.support[0])
    shares = dead + (1 - life.never_fails - dead) * SHARES
    assert life.unreliability(life.quantile(shares)) == approx(shares, rel=rel)
    assert life.design_life(1 - shares) == approx(life.quantile(shares), rel=rel)
    assert life.median == life.quantile(0.5)


def mean_residual_life_is_the_area_left(life, rel):
    t = inner_times(life)[[1, 5]]
    if life.mean == math.inf:
        assert np.all(life.mean_residual_life(t) == math.inf)
    else:
        expected = [area(life.reliability, life, age) / life.reliability(age) for age in t]
        assert life.mean_residual_life(t) == approx(expected, rel=rel)


def moments_are_integrals(life, rel):
    if life.mean == math.inf:
        assert life.std == life.moment(2) == math.inf
        assert math.isnan(life.skewness)
        return
    start = life.support[0] if life.support[0] > -math.inf else life.quantile(1e-30)
    mean = start + area(life.reliability, life, start)
    assert life.mean == approx(mean, rel=rel)
    assert life.moment(1) == approx(mean, rel=rel)

    def central(k):
        return (start - mean) ** k + area(
            lambda t: k * (t - mean) ** (k - 1) * life.reliability(t), life, start
        )

    if life.kurtosis < math.inf:
        variance = central(2)
        assert life.std**2 == approx(variance, rel=100 * rel)
        assert life.moment(2) == approx(variance + mean**2, rel=10 * rel)
        assert life.skewness == approx(central(3) / variance**1.5, rel=1e-5, abs=1e-5)
        assert life.kurtosis == approx(central(4) / variance**2, rel=1e-4)


def samples_follow_the_law(life, rel):
    draws = life.sample(2000, seed=1)
    assert np.array_equal(draws, life.sample(2000, seed=1))
    t = inner_times(life)
    counts = np.histogram(draws, [-np.inf, *t[1:-1] + 0.0, np.inf])[0]
    expected = 2000 * np.diff([0, *life.unreliability(t[1:-1]), 1])
    assert stats.chisquare(counts, expected).pvalue > 1e-4


def ageing_is_conditioning(life, rel):
    t = inner_times(life)
    age = max(t[2], 0.0)
    used, later = life.given_survival(age), t[t > age]
    assert used.reliability(later - age) == approx(life.reliability(later) / life.reliability(age), rel=rel)
    assert used.mean == approx(life.mean_residual_life(age), rel=rel)


def shapes_and_ends_are_kept(life, rel):
    t = inner_times(life)[:6].reshape(2, 3)
    for name in ("reliability", "unreliability", "pdf", "hazard", "cumulative_hazard", "mean_residual_life"):
        function = getattr(life, name)
        assert function(t).shape == (2, 3)
        assert isinstance(function(t[0, 1]), float)
        assert function(t[0, 1]) == approx(function(t)[0, 1], rel=rel)
        assert function([]).shape == (0,)
        assert not np.isnan(function([-math.inf, -1.0, 0.0, 1e-300, 1e300, math.inf])).any(), name
    assert life.reliability([-math.inf, math.inf]).tolist() == approx([1, life.never_fails])


def is_a_value(life, rel):
    with pytest.raises(AttributeError):
        life.mean = 1
    t = inner_times(life)
    assert pickle.loads(pickle.dumps(life)).reliability(t) == approx(life.reliability(t), rel=rel)


CHECKS = [
    six_functions_agree,
    quantiles_invert,
    mean_residual_life_is_the_area_left,
    moments_are_integrals,
    samples_follow_the_law,
    ageing_is_conditioning,
    shapes_and_ends_are_kept,
    is_a_value,
]


def time_unit_does_not_matter(life, scaled, factor, rel=1e-8):
    """`scaled` is `life` with every time multiplied by `factor`."""
    t = inner_times(life)
    assert scaled.reliability(t * factor) == approx(life.reliability(t), rel=rel)
    assert scaled.hazard(t * factor) * factor == approx(life.hazard(t), rel=rel, abs=0)
    assert scaled.mean_residual_life(t * factor) / factor == approx(life.mean_residual_life(t), rel=rel)
    assert scaled.median / factor == approx(life.median, rel=rel)
    assert scaled.mean / factor == approx(life.mean, rel=rel)
    assert scaled.std / factor == approx(life.std, rel=100 * rel)
