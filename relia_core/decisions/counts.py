"""The distribution of the number that fail among independent units, each with its own probability."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array
from relia_core.budget import checkpoint

_MOST_GROUPS = 512  # of units with the same probability; more are merged with their neighbours
_LARGE_VARIANCE = 1e4  # past this, three moments give the probabilities to about 1e-6
_DEVIATIONS, _MARGIN = 12, 30  # a count further from its mean than so many deviations and units is left out
_NEARLY_CERTAIN = 1e-12  # keeps a binomial's probability clear of 0 and 1
_ROUNDING = 1e-12  # a probability this near to a confidence level has reached it


@dataclass(frozen=True, eq=False)
class CountTable:
    """The distribution of a count.

    Attributes:
        first: The least count that has a probability worth keeping.
        mass: The probability of that count, and of each one after it.
    """

    first: int
    mass: Array

    def cdf(self, count: ArrayLike) -> Array:
        """The probability of at most this count."""
        total = np.clip(np.append(0.0, np.cumsum(self.mass)), 0.0, 1.0)
        return np.asarray(total[np.clip(np.floor(count) - self.first + 1, 0, self.mass.size).astype(int)])


def sum_of_binomials(units: Array, probability: Array) -> Callable[[ArrayLike], Array]:
    """The distribution function of the number of failures, where each group of units has its own probability.

    >>> sum_of_binomials(np.array([1.0, 1.0]), np.array([0.5, 0.1]))([0, 1, 2]).round(9).tolist()
    [0.45, 0.95, 1.0]
    """
    mean, variance, third = moments(units, probability)
    if variance > _LARGE_VARIANCE:
        return lambda count: shifted_binomial_cdf(np.floor(count), mean, variance, third)
    if units.size > _MOST_GROUPS:
        angle = np.arcsin(np.sqrt(probability))
        _, group = np.unique(np.round(_MOST_GROUPS * angle / (angle.max() or 1.0)), return_inverse=True)
        units, expected = (np.bincount(group, part).astype(float) for part in (units, units * probability))
        probability = expected / units
    first, mass, reach = 0, np.ones(1), int(_DEVIATIONS * math.sqrt(variance) + _MARGIN)
    for one in map(_binomial, units, probability):
        checkpoint()
        mass = np.convolve(mass, one.mass)
        start = max(int(mass.argmax()) - reach, 0)
        first, mass = first + one.first + start, mass[start : start + 2 * reach + 1]
    return CountTable(first, mass).cdf


def moments(units: Array, probability: Array) -> tuple[Array, Array, Array]:
    """The count's mean, variance and third central moment. The groups run along the last axis."""
    variance = units * probability * (1 - probability)
    return (units * probability).sum(-1), variance.sum(-1), (variance * (1 - 2 * probability)).sum(-1)


def shifted_binomial_cdf(count: ArrayLike, mean: Array, variance: Array, third: Array) -> Array:
    """P(at most `count`), from the binomial that has these three moments once it is shifted.

    That is exact if every unit has the same probability, and close if they differ.
    """
    with np.errstate(all="ignore"):
        p = np.clip((1 - third / variance) / 2, _NEARLY_CERTAIN, 1 - _NEARLY_CERTAIN)
        size = variance / (p * (1 - p))
        seen = np.asarray(count) - (mean - size * p)
        inside = special.betaincc(seen + 1, size - seen, p)
    inside = np.where(seen <= -1, 0.0, np.where(seen >= size, 1.0, inside))
    return np.where(variance > _NEARLY_CERTAIN, inside, np.asarray(count) >= np.round(mean))


def least_count(cdf: Callable[[Array], Array], level: ArrayLike, most: ArrayLike) -> Array:
    """For each level, the least count from 0 to `most` at which the distribution function reaches it."""
    level, high = np.broadcast_arrays(np.asarray(level), np.asarray(most, dtype=float))
    low = np.full(high.shape, -1.0)
    while (high - low > 1).any():
        checkpoint()
        middle = np.ceil((low + high) / 2)
        reached = (cdf(middle) >= level - _ROUNDING) | (middle == high)
        low, high = np.where(reached, low, middle), np.where(reached, middle, high)
    return high


def _binomial(units: float, p: float) -> CountTable:
    """Each probability comes from the one before it, as factorials of a large fleet would lose their digits."""
    if not 0 < p < 1:
        return CountTable(int(units * p), np.ones(1))
    reach = _DEVIATIONS * math.sqrt(units * p * (1 - p)) + _MARGIN
    first = max(int(units * p - reach), 0)
    count = np.arange(first, min(int(units * p + reach), units))
    logs = np.append(0.0, np.cumsum(np.log((units - count) / (count + 1)) + special.logit(p)))
    return CountTable(first, special.softmax(logs))
