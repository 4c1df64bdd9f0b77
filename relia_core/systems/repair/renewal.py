"""The point availability of one repairable block with any life: an alternating renewal process.

A block is up at t if its first life lasts, or if a repair ends at some earlier time s and the new life lasts.
Repairs end at the rate μ U(s), so the unavailability U solves the renewal equation

    U(t) + μ × the integral from 0 to t of U(s) R(t - s) ds = F(t).

It is solved by collocation. U is a polynomial on each of a row of panels, and satisfies the equation at the panel's
Radau points, which keeps a panel stable even when it spans many repairs. A panel is shortened until the last
coefficients of its polynomial are negligible. Inside this module, time is counted in mean repair times from the
end of the guaranteed life.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.lifetimes import Lifetime
from relia_core.numerics.quadrature import NODES, WEIGHTS, refine
from relia_core.systems.limits import MOST_RENEWAL_PANELS, TooMuchWork

_TERMS = 14  # of each polynomial
_RADAU = np.sort(legendre.legroots([0] * (_TERMS - 1) + [-1, 1]).real)  # on (-1, 1]
_AT_RADAU = legendre.legvander(_RADAU, _TERMS - 1)
_TOLERANCE = 1e-9  # on a polynomial's last two coefficients, as a fraction of U
_TROUGH = 0.01  # where U has fallen below this fraction of its peak, the tolerance stops falling with it
_ROUNDING = 3e-15  # of F, from which the integral is subtracted
_TOO_SOON = 1e-9  # before this time, the chance of a finished repair changes none of U's first nine digits
_UNSEEN = 1e-30  # a smaller F is taken for U as it stands
_ALL_FAILED = 42.0  # past this cumulative hazard, R adds nothing to the integral
_LATEST = 1e40
_USUAL_STRETCHES = 150


class _Solution(NamedTuple):
    """The panels that have been solved so far."""

    edges: Array
    coefficients: Array  # Legendre's, with a column for each panel
    errors: Array  # the error that each panel was allowed
    width: float  # to try next
    peak: float
    settled: bool  # whether U has reached its steady state
    tried: int


class Renewal:
    """The unavailability over time of a block with this life and this repair rate, to seven digits.

    For an exponential life it agrees with λ / (λ + μ) × (1 - exp(-(λ + μ) t)):

    >>> from relia_core import Exponential
    >>> block = Renewal(Exponential(rate=0.1), 0.2)
    >>> round(float(block.unavailability(np.array([4.0]))[0]), 8), round((1 - math.exp(-0.3 * 4)) / 3, 8)
    (0.23293526, 0.23293526)
    """

    def __init__(self, life: Lifetime, repair_rate: float) -> None:
        self.life, self.repair_rate, self.start = life, repair_rate, max(life.support[0], 0.0)
        self.cycle = 1 + repair_rate * mean_up_time(life)
        self.first = max(self._scaled(life.inverse_cumulative_hazard(_UNSEEN)), _TOO_SOON)
        self.marks = np.array([self._scaled(t) for t in (*life.kinks, life.support[1])])
        self.ages = self._smooth_stretches()
        self.longest = self.ages[-1] if self._survives(self.ages[-1:])[0] < 1e-17 else math.inf
        coefficients = np.zeros((_TERMS, 1))
        coefficients[0] = self._failed(np.array([self.first / 2]))
        self._solution = _Solution(
            np.array([0.0, self.first]), coefficients, np.zeros(1), self.first / 2, 0.0, False, 0
        )

    def unavailability(self, t: Array) -> Array:
        """Calculate U at finite times of 0 or more. It raises `TooMuchWork` if seven digits are out of reach."""
        with np.errstate(all="ignore"):
            since = self.repair_rate * (t - self.start)
            solution = self._solution  # threads share it, so it is replaced and never changed
            while not solution.settled and solution.edges[-1] < since.max(initial=0.0):
                solution = self._solution = self._extended(solution)
            down = np.where(since <= self.first, self.life.unreliability(t), 1 / self.cycle)
        solved = (self.first < since) & (since <= solution.edges[-1])
        values = _evaluated(solution, since[solved, None])[:, 0]
        noise = solution.errors[np.searchsorted(solution.edges, since[solved]) - 1]
        down[solved] = np.where(values > noise, np.minimum(values, 1.0), 0.0)
        return down

    @property
    def work(self) -> int:
        """The number of panels that have been tried. One counts as several if R needs very many stretches."""
        return self._solution.tried * (1 + self.ages.size // _USUAL_STRETCHES)

    def _scaled(self, t: float) -> float:
        return self.repair_rate * (t - self.start)

    def _failed(self, since: Array) -> Array:
        life, span = self.life, since / self.repair_rate
        if life.support[0] < 0 or life.support[1] < math.inf:
            return np.asarray(life.unreliability(self.start + span))
        return -np.expm1(-life._cumulative_hazard_since_start(span))

    def _survives(self, age: Array) -> Array:
        return np.asarray(self.life.reliability(age / self.repair_rate))

    def _smooth_stretches(self) -> Array:
        """Cut the ages into stretches on each of which R is as good as a polynomial."""
        life, start = self.life, self.repair_rate * self.start
        last = min(self._scaled(life.inverse_cumulative_hazard(_ALL_FAILED)), _LATEST)
        seeds = np.append(_TOO_SOON * 4.0 ** np.arange(82), self.marks)
        seeds = seeds[
            (seeds < last) & ((self._failed(np.minimum(seeds, _LATEST)) > 1e-12) | np.isin(seeds, self.marks))
        ]
        edges = np.unique([0.0, *(start + np.array([0.0, *seeds, max(last, 0.0)]))])
        return refine(self._survives, edges, floor=1e-12, tolerance=1e-11)[0]

    def _extended(self, solution: _Solution) -> _Solution:
        """Try one more panel, and return the solution with that panel, or with a shorter one to try."""
        checkpoint()
        left = solution.edges[-1]
        right = min(left + solution.width, self.marks[self.marks > left].min(initial=math.inf))
        if self.work >= MOST_RENEWAL_PANELS or not left < right < _LATEST:
            raise TooMuchWork
        width = right - left
        points = left + width * (_RADAU + 1) / 2
        failed = self._failed(points)
        coefficients = np.linalg.solve(
            _AT_RADAU + self._within(points - left, width), failed - self._before(solution, points)
        )
        values = _AT_RADAU @ coefficients
        allowed = _TOLERANCE * max(np.abs(values).mean(), _TROUGH * solution.peak)
        rounding = _ROUNDING * (failed[-1] + right * np.ptp(failed) / width)  # the times are rounded too
        allowed += rounding / (1 + min(width / _TERMS**2, self.cycle - 1))
        error = np.abs(coefficients[-2:]).sum() / allowed if allowed else 0.0
        factor = float(np.clip(0.8 * (error + 1e-30) ** (-1 / 10), 0.2, 2.5))
        if not error <= 1:
            return solution._replace(width=width * factor, tried=solution.tried + 1)
        near = _TOLERANCE * (1 / self.cycle or _TROUGH * solution.peak)
        past_a_cycle = width > 2 * self.cycle or (self.cycle == math.inf and left > self.ages[-1])
        return _Solution(
            np.append(solution.edges, right),
            np.column_stack([solution.coefficients, coefficients]),
            np.append(solution.errors, allowed),
            min(max(width * factor, solution.width * (right < left + solution.width)), 2 * right),
            max(solution.peak, values.max()),
            bool(past_a_cycle and np.abs(values - 1 / self.cycle).max() < near),
            solution.tried + 1,
        )

    def _before(self, solution: _Solution, points: Array) -> Array:
        """Integrate U(s) R(t - s) over the solved panels, for each of these times t."""
        recent = max(
            np.searchsorted(solution.edges, points[0] - self.longest) - 1, 0
        )  # older lives have all ended
        ends = points[:, None] - solution.edges[recent:]
        cuts = np.clip(np.hstack([ends, np.tile(self.ages, (points.size, 1))]), ends[:, -1:], ends[:, :1])
        rows, ages, weighted = self._pieces(cuts)
        areas = (_evaluated(solution, points[rows, None] - ages) * weighted).sum(axis=1)
        return np.asarray(np.bincount(rows, areas, _TERMS), dtype=float)

    def _within(self, offsets: Array, width: float) -> Array:
        """Integrate each Legendre polynomial times R(t - s) over the new panel, up to each time t in it."""
        cuts = np.minimum(np.append(self.ages, math.inf), offsets[:, None])
        rows, ages, weighted = self._pieces(cuts)
        basis = legendre.legvander(2 * (offsets[rows, None] - ages) / width - 1, _TERMS - 1)
        return np.asarray((rows == np.arange(_TERMS)[:, None]) @ np.einsum("pn,pnt->pt", weighted, basis))

    def _pieces(self, cuts: Array) -> tuple[Integers, Array, Array]:
        """Lay Gauss nodes between each row's cuts. Return each piece's row, its ages, and R there times the weights."""
        cuts = np.sort(cuts, axis=1)
        widths = np.diff(cuts, axis=1)
        rows, columns = np.nonzero(widths)
        half = widths[rows, columns, None] / 2
        ages = cuts[rows, columns, None] + half * (NODES + 1)
        return rows, ages, self._survives(ages) * half * WEIGHTS


def _evaluated(solution: _Solution, times: Array) -> Array:
    """Evaluate U at a table of times, each row of which lies within one panel."""
    edges = solution.edges
    panels = np.clip(np.searchsorted(edges, times[:, times.shape[1] // 2]) - 1, 0, edges.size - 2)[:, None]
    places = np.clip(2 * (times - edges[panels]) / np.diff(edges)[panels] - 1, -1.0, 1.0)
    return np.asarray(legendre.legval(places, solution.coefficients[:, panels], tensor=False))


def mean_up_time(life: Lifetime) -> float:
    """Find a block's mean life, counting a negative life as a failure at time 0."""
    if life.support[0] >= 0:
        return life.mean
    return (alive := float(life.reliability(0.0))) and alive * float(life.mean_residual_life(0.0))


@lru_cache(maxsize=128)
def renewal_of(life: Lifetime, repair_rate: float) -> Renewal:
    """Return the renewal process of a block, with whatever has been solved of it already."""
    with np.errstate(all="ignore"):
        return Renewal(life, repair_rate)
