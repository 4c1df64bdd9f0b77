"""Arithmetic on probabilities that keeps the digits of both R and F = 1 - R, however near to 0 either is.

A probability R is held as its cumulative hazard, H = -ln R. A float cannot tell R = 1 - 1e-20 from 1, but it
holds H = 1e-20 in full; and it cannot hold R = exp(-5000) at all, but H = 5000 is an ordinary number.
"""

import math
from collections.abc import Callable
from decimal import Decimal

import numpy as np

from relia_core.arrays import Array

TINY = 1e-280  # below this, a sum of products may have lost terms to underflow
# A limit is taken from two times just after t. The step is some hundreds of floats, or tiny if t is 0.
_RELATIVE_STEP, _LEAST_STEP = 1e-13, 1e-100
_SAME_RATE = 0.02  # two hazards that differ by less than this fraction have reached their limit


def complement(chance: float | str) -> float:
    """Subtract a probability from 1 in decimals, as it is written. In floats, a row of nines loses its digits.

    >>> complement(0.999999999999), 1 - 0.999999999999
    (1e-12, 9.999778782798785e-13)
    """
    return float(1 - Decimal(str(chance)))


def failed(cum_hazard: Array) -> Array:
    """Find the unreliability F = 1 - exp(-H) from the cumulative hazard.

    >>> math.isclose(failed(0.3), 1 - math.exp(-0.3))
    True
    >>> float(failed(1e-20)), 1 - math.exp(-1e-20)
    (1e-20, 0.0)
    """
    return -np.expm1(-cum_hazard)


def opposite(cum_hazard: Array) -> Array:
    """Turn H = -ln R into -ln F = -ln(1 - exp(-H)), for the opposite event. Doing so twice gives H back.

    Whichever of R and F is below a half is worked out first, as that one has all its digits.

    >>> math.isclose(opposite(0.3), -math.log(1 - math.exp(-0.3)))
    True
    >>> with np.errstate(all="ignore"):
    ...     math.isclose(opposite(opposite(np.array(100.0))), 100)
    True
    """
    return np.where(
        cum_hazard < math.log(2), -np.log(failed(cum_hazard)), 0.0 - np.log1p(-np.exp(-cum_hazard))
    )


def cum_hazard_from(up: Array, down: Array) -> Array:
    """Find H = -ln R from R and F together, using whichever of the two has the more digits.

    >>> cum_hazard_from(np.array([1.0]), np.array([1e-20])).tolist()
    [1e-20]
    """
    with np.errstate(all="ignore"):
        return np.where(down < 0.5, 0.0 - np.log1p(-down), -np.log(up))


def cum_hazard_of_sum(cum_hazards: Array, axis: int = 0) -> Array:
    """Add probabilities that are held as cumulative hazards: -ln(exp(-H1) + exp(-H2) + ...), along `axis`.

    The largest probability is factored out first, so the sum cannot underflow.

    >>> math.isclose(cum_hazard_of_sum(np.array([1.0, 2.0])), -math.log(math.exp(-1) + math.exp(-2)))
    True
    >>> math.isclose(cum_hazard_of_sum(np.array([5000.0, 5000.0])), 5000 - math.log(2))
    True
    """
    least = np.minimum(cum_hazards.min(axis=axis, keepdims=True), np.finfo(float).max)
    return np.asarray(least.squeeze(axis) - np.log(np.exp(least - cum_hazards).sum(axis=axis)))


def sum_of_others(values: Array) -> Array:
    """For each row, add up all the other rows. The total less the row would lose digits beside a huge row.

    >>> values = np.array([1.0, 2.0, 4.0])
    >>> sum_of_others(values).tolist(), (values.sum() - values).tolist()
    ([6.0, 5.0, 3.0], [6.0, 5.0, 3.0])
    """
    zero = np.zeros_like(values[:1])
    before = np.cumsum(np.concatenate([zero, values[:-1]]), axis=0)
    return before + np.cumsum(np.concatenate([zero, values[:0:-1]]), axis=0)[::-1]


def limit_from_the_right(hazard: Callable[[Array], Array], t: Array) -> Array:
    """Evaluate a hazard rate at the times `t`, taking its limit wherever it comes out as infinity times zero.

    The limit is 0 if the hazard falls as t is approached from the right, and infinite if it rises.

    >>> with np.errstate(all="ignore"):
    ...     limit_from_the_right(lambda t: 3 * t / t, np.array([0.0])).round(9).tolist()
    [3.0]
    """
    rate = hazard(t)
    if (unknown := np.isnan(rate)).any():
        step = np.maximum(_RELATIVE_STEP * t[unknown], _LEAST_STEP)
        near, further = hazard(t[unknown] + step), hazard(t[unknown] + 1000 * step)
        falling, steady = near < (1 - _SAME_RATE) * further, near <= (1 + _SAME_RATE) * further
        rate[unknown] = np.select([falling, steady], [0.0, near], np.inf)
    return rate
