"""The log-likelihood of ln T = x'b + sigma W, with exact derivatives, for many parameter vectors at once.

The parameters are theta = (gamma, tau) = (b / sigma, 1 / sigma), so that z = tau y - x'gamma is linear in them,
where y = ln t. The log-likelihood is then concave, truncation apart (Pratt, 1981).
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.budget import checkpoint
from relia_core.data import LifeData
from relia_core.fitting.parametric.location_scale.likelihood import CANCELLING
from relia_core.fitting.parametric.location_scale.terms import Terms, interval_terms, tails
from relia_core.lifetimes.families.standard_distributions import Standard

_BLOCK = 2**14  # rows are summed in blocks of this many, which keeps the work within the processor's cache
_MOST_CELLS = 2**17  # rows times parameter vectors that are worked on at once


class LogTimes(NamedTuple):
    """Each row on the scale of y = ln t: where it failed, and where it had to fail to be in the data.

    `units` is 0 for a row that says nothing, such as a unit that was withdrawn as it entered.
    """

    lower: Array
    upper: Array
    entry: Array | None
    limit: Array | None
    units: Array

    @classmethod
    def of(cls, data: LifeData) -> "LogTimes":
        lower, upper, entry, limit = data.lower, data.upper, data.entry, data.right_truncation
        lower = lower if entry is None else np.maximum(lower, entry)
        upper = upper if limit is None else np.minimum(upper, limit)
        certain = (lower == (0 if entry is None else entry)) & (
            upper == (math.inf if limit is None else limit)
        )
        with np.errstate(divide="ignore"):
            ages = [None if age is None else np.log(age) for age in (entry, limit)]
            return cls(np.log(lower), np.log(upper), ages[0], ages[1], np.where(certain, 0.0, data.count))

    @property
    def is_truncated(self) -> bool:
        return self.limit is not None or (self.entry is not None and bool((self.entry > -math.inf).any()))

    @property
    def failing(self) -> Mask:
        """The rows that are known to have failed."""
        return np.asarray((self.units > 0) & (self.upper < math.inf))

    @property
    def surviving(self) -> Mask:
        """The rows that are known to have survived for some time."""
        return np.asarray((self.units > 0) & (self.lower > -math.inf))

    @property
    def log_jacobian(self) -> float:
        """-Σ ln t over the timed failures, which turns a likelihood for ln T into one for T."""
        exact = (self.lower == self.upper) & (self.units > 0)
        return -float(self.lower[exact] @ self.units[exact])

    def less(self, shift: Array | float) -> "LogTimes":
        """The same rows with `shift` taken off every y."""
        entry, limit = (None if age is None else age - shift for age in (self.entry, self.limit))
        return LogTimes(self.lower - shift, self.upper - shift, entry, limit, self.units)


class StressSlopes(NamedTuple):
    """ln L, its gradient, and the observed information (minus the second derivatives), for each parameter vector."""

    value: Array
    gradient: Array
    information: Array


class _Block(NamedTuple):
    """Rows of one kind. z is theta times `design`. A block of intervals has widths in y, and no curve."""

    design: Array
    weight: Array
    curve: Callable[[Array], Terms] | None
    width: Array | None = None


class StressLikelihood:
    """ln L as a function of theta, without the constant -Σ ln t. Callers switch NumPy's warnings off.

    Args:
        standard: The distribution of W.
        times: The rows.
        x: The regression's columns along the first axis, with the intercept's.
    """

    def __init__(self, standard: Standard, times: LogTimes, x: Array) -> None:
        self._standard, self._x = standard, x
        exact = (times.lower == times.upper) & (times.units > 0)
        self._timed = float(times.units[exact].sum())
        self._blocks = [
            *self._of_kind(exact, times.lower, times.units, standard.log_density),
            *self._between(times.lower, times.upper, np.where(exact, 0.0, times.units)),
        ]
        if times.is_truncated:  # this takes off the logarithm of each unit's chance of being in the data
            always = np.full(exact.size, math.inf)
            entry, limit = (-always if times.entry is None else times.entry), times.limit
            self._blocks += self._between(entry, always if limit is None else limit, -times.units)

    def _between(self, lower: Array, upper: Array, weight: Array) -> Iterator[_Block]:
        """The blocks for ln(F(upper) - F(lower)), which is ln R or ln F where one end is open."""
        alive, failed = tails(self._standard, derivatives=True)
        starts, ends = (lower > -math.inf) & (weight != 0), (upper < math.inf) & (weight != 0)
        yield from self._of_kind(starts & ~ends, lower, weight, alive)
        yield from self._of_kind(ends & ~starts, upper, weight, failed)
        yield from self._of_kind(starts & ends, lower, weight, None, upper)

    def _of_kind(
        self,
        kind: Mask,
        y: Array,
        weight: Array,
        curve: Callable[[Array], Terms] | None,
        upper: Array | None = None,
    ) -> Iterator[_Block]:
        every = np.flatnonzero(kind)
        for start in range(0, every.size, _BLOCK):
            rows = every[start : start + _BLOCK]
            width = None if upper is None else upper[rows] - y[rows]
            yield _Block(np.vstack([-self._x[:, rows], y[rows]]), weight[rows], curve, width)

    def slopes(self, theta: Array) -> StressSlopes:
        """ln L and its derivatives for each row of `theta`. The value is nan where it cannot be worked out."""
        tau, size = theta[:, -1], theta.shape[1]
        total = StressSlopes(
            self._timed * np.log(tau), np.zeros(theta.shape), np.zeros((len(theta), size, size))
        )
        total.gradient[:, -1], total.information[:, -1, -1] = self._timed / tau, self._timed / tau**2
        for block in self._blocks:
            batch = max(_MOST_CELLS // block.weight.size, 1)
            for some in (slice(start, start + batch) for start in range(0, len(theta), batch)):
                checkpoint()
                part = (
                    self._intervals(block, theta[some])
                    if block.curve is None
                    else _points(block, theta[some])
                )
                if block.weight[0] < 0:
                    part.value[part.value > CANCELLING] = math.nan
                for whole, added in zip(total, part, strict=True):
                    whole[some] += added
        return total

    def _intervals(self, block: _Block, theta: Array) -> StressSlopes:
        """`interval_terms` differentiates in a and b, where a = x'dgamma - mu dtau and b = dtau / tau."""
        assert block.width is not None
        x, tau = -block.design[:-1], theta[:, -1:]
        mu = theta[:, :-1] @ x / tau
        terms = interval_terms(self._standard, theta @ block.design, tau * block.width, 0.0)
        value, a, b, aa, ab, bb = terms * block.weight
        mixed = ab / tau - mu * aa
        second = np.empty((len(theta), theta.shape[1], theta.shape[1]))
        second[:, :-1, :-1] = (aa[:, None] * x) @ x.T
        second[:, -1, :-1] = second[:, :-1, -1] = mixed @ x.T
        second[:, -1, -1] = ((bb / tau - mu * ab) / tau - mu * mixed).sum(axis=1)
        return StressSlopes(
            value.sum(axis=1), np.column_stack([a @ x.T, (b / tau - mu * a).sum(axis=1)]), -second
        )


def _points(block: _Block, theta: Array) -> StressSlopes:
    """The sums for rows whose term is a function of one z."""
    assert block.curve is not None
    design, weight = block.design, block.weight
    z = theta @ design
    value, first, second = block.curve(z)
    curvature = np.broadcast_to(second * weight, z.shape)
    return StressSlopes(
        value @ weight, (first * weight) @ design.T, -((curvature[:, None] * design) @ design.T)
    )
