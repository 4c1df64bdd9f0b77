"""A probability density stored as a table, which keeps its relative accuracy in both tails and beside kinks.

Each spare of a standby group needs a convolution with the density that came before. Tabulating each result
keeps the cost proportional to the number of spares, where nested integrals would make it exponential.

The times at which the density is not smooth are called knots, and they cut the time axis into segments.
Within a segment, time is measured by z = ln(time since its start / time until its end). In the last segment,
which has no end, z = ln(time since its start). A power law at either end is then a straight line in z.

The table holds y = ln(CEILING - ln(probability per unit of z)), which is also nearly straight far out in a
light tail such as the Weibull's. The range of z is cut into a few dozen panels, and y is a Chebyshev series
on each.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from relia_core.arrays import Array, Integers, Mask
from relia_core.budget import checkpoint
from relia_core.caching import cached_property
from relia_core.numerics.log_quadrature import NOTHING, log_integrals
from relia_core.systems.limits import MOST_PANELS, TooMuchWork

_CEILING = 40.0  # above the logarithm of any density per unit of z, so that y is always defined
_NODES = chebyshev.chebpts1(16)  # the points of a panel at which the density is evaluated
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, 15)).T  # from values at the nodes to coefficients
_FIRST_EDGES = np.array([-640.0, -160, -40, -10, 0, 10, 40, 160, 640])  # the panels before any is halved
_LAST_Z = 700.0  # exp(700) is near the largest float
_SAME = 1e-13  # times that differ by less than this fraction differ by rounding, and are one knot
_HEIGHT_SERVES_AS_AREA = -1e12  # below this log density, a panel's width barely changes its log area
_LEAST_SLOPE, _MOST_SLOPE = 1e-3, 1e100  # a tail beyond the table must fall, so that its area is finite

# When a panel is accepted. Its depth is minus the largest log density in it.
_TOLERANCE = 1e-10  # three digits better than the seven that a standby group promises
_PEAK_TOLERANCE = 1e-3  # the loosest tolerance for a panel that might hide a peak
_WILD_ERROR = 1e-2  # a series this bad is fitting the cliff at which a density underflows
_DEPTH = 230  # full accuracy is kept down to densities of exp(-230), or 1e-100
_HURRIED_DEPTH = 60  # and only to 1e-26, once a quarter of the allowed panels have been tried
_NARROW_PANEL, _NEGLIGIBLE_LOG_AREA = 1e-4, -25  # a sliver with a probability below 1e-11 is not halved again
_BOTTOMLESS_DEPTH = 1e40  # a density of exp(-1e40) is zero for every purpose


class Times(NamedTuple):
    """Times given by their distances from the two ends of a segment.

    A time just after a knot would round to the knot itself, but its distance from the knot keeps all its
    digits.
    """

    start: Array
    end: Array
    since: Array
    until: Array

    @property
    def t(self) -> Array:
        return np.where(self.since <= self.until, self.start + self.since, self.end - self.until)

    def past(self, mark: Array, speed: float = 1.0) -> Array:
        """Calculate speed × t - mark, without losing digits when the result is near 0 at a knot."""
        early = self.since <= self.until
        knot, offset = np.where(early, self.start, self.end), np.where(early, self.since, -self.until)
        return gap(speed * knot, mark) + speed * offset


def gap(later: Array, earlier: Array) -> Array:
    """Subtract two knots, and return exactly 0 if they differ only by rounding."""
    return np.where(np.abs(later - earlier) < _SAME * later, 0.0, later - earlier)


def knots_among(times: Iterable[float]) -> Array:
    """Make a sorted array of knots: 0, the distinct finite times after it, and infinity."""
    knots = np.unique([0.0, *(t for t in times if 0 < t < np.inf), np.inf])
    return knots[np.append(True, gap(knots[1:], knots[:-1]) > 0)]


class DensityTable:
    """The table of a log density, whose total probability may be less than 1.

    `alive` says which segments hold any probability.
    """

    def __init__(self, log_density: Callable[[Times], Array], knots: Array) -> None:
        self.knots, self._lengths = knots, np.diff(knots)
        self._segments, self._lower, self._upper, series = self._tabulate(log_density)
        self._series, self._keys = np.ascontiguousarray(series.T), _key(self._segments, self._lower)
        every = np.arange(self._lengths.size)
        self._first = np.searchsorted(self._segments, every)
        self._last = np.searchsorted(self._segments, every, side="right") - 1
        self.alive: Mask = np.minimum.reduceat(series[:, 0], self._first) < np.log(-NOTHING) - 1
        self._slopes = (
            self._outer_slope(self._first, self._lower, 1),
            self._outer_slope(self._last, self._upper, -1),
        )

    @property
    def breaks(self) -> Array:
        """The finite knots that have some probability on one side or both."""
        return np.asarray(self.knots[:-1][self.alive | np.append(False, self.alive[:-1])])

    def times(self, t: Array) -> Times:
        """Express times by their distances from this table's knots."""
        segments = np.searchsorted(self.knots, t, side="right") - 1
        start, end = self.knots[segments], self.knots[segments + 1]
        return Times(start, end, t - start, end - t)

    def at(self, times: Times) -> Array:
        """Look up the log density, at times whose segments have none of this table's knots inside them."""
        return self.in_segments(*self._placed(times))

    def in_segments(self, segments: Integers, log_since: Array, log_until: Array) -> Array:
        """Look up the log density, given each time's segment and the logarithms of its distances from the ends."""
        z, log_stretch = self._z(segments, log_since, log_until)
        panels, inside = self._panels(segments, z)
        values = self._in_panels(panels, inside)
        if (z != inside).any():
            values -= np.abs(z - inside) * np.where(z < inside, *(s[segments] for s in self._slopes))
        return np.asarray(values - log_stretch)

    def log_chance(self, times: Times, before: bool) -> Array:
        """Calculate the logarithm of the area under the density before each time, or after it."""
        segments, log_since, log_until = self._placed(times)
        z = self._z(segments, log_since, log_until)[0]
        panels, inside = self._panels(segments, z)
        ends = (self._lower[panels], inside) if before else (inside, self._upper[panels])
        part = np.maximum(*(self._in_panels(panels, end) for end in ends))
        near = np.flatnonzero(part > _HEIGHT_SERVES_AS_AREA)
        part[near] = log_integrals(
            self._in_rows, panels[near], ends[0][near], ends[1][near], np.arange(near.size)
        )
        # Beyond the table the log density is a straight line, so the log of the remaining area has its slope.
        side = 0 if before else 1
        outside = np.where(z < inside if before else z > inside, np.abs(z - inside), 0.0)
        pieces = self._pieces[:, 2 * side][panels] - outside * self._slopes[side][segments]
        return np.asarray(np.logaddexp.reduce([self._running[side][panels], pieces, part]))

    @cached_property
    def log_total(self) -> float:
        """The logarithm of the whole area under the density."""
        return float(np.logaddexp.reduce(self._pieces.ravel()))

    @cached_property
    def _pieces(self) -> Array:
        """Three log areas for each panel: any tail beyond the table before it, the panel itself, and any tail after."""
        every = np.arange(self._lower.size)
        pieces = np.full((every.size, 3), NOTHING)
        pieces[:, 1] = log_integrals(self._in_rows, every, self._lower, self._upper, every)
        for side, (panels, edges) in enumerate([(self._first, self._lower), (self._last, self._upper)]):
            pieces[panels, 2 * side] = self._in_panels(panels, edges[panels]) - np.log(self._slopes[side])
        return pieces

    @cached_property
    def _running(self) -> tuple[Array, Array]:
        """For each panel, the log area of all the panels before it, and of all those after it."""
        areas = np.logaddexp.reduce(self._pieces, axis=1)
        before, after = (np.logaddexp.accumulate(np.append(NOTHING, a[:-1])) for a in (areas, areas[::-1]))
        return before, after[::-1]

    def _placed(self, times: Times) -> tuple[Integers, Array, Array]:
        """Find each time's segment in this table, and the logarithms of its distances from that segment's ends."""
        segments = np.searchsorted(self.knots, times.start * (1 + _SAME), side="right") - 1
        start, end = self.knots[segments], self.knots[segments + 1]
        until = np.where(end < np.inf, gap(end, times.end) + times.until, np.inf)
        return segments, np.log(gap(times.start, start) + times.since), np.log(until)

    def _z(self, segments: Integers, log_since: Array, log_until: Array) -> tuple[Array, Array]:
        """Calculate z, and the logarithm of dt/dz."""
        if self._lengths.size == 1:
            return log_since, log_since
        lengths = self._lengths[segments]
        z = log_since - np.where(lengths < np.inf, log_until, 0.0)
        return z, log_since + np.where(lengths < np.inf, log_until - np.log(lengths), 0.0)

    def _panels(self, segments: Integers, z: Array) -> tuple[Integers, Array]:
        inside = np.clip(z, _FIRST_EDGES[0], self._upper[self._last[segments]])
        return np.searchsorted(self._keys, _key(segments, inside), side="right") - 1, inside

    def _in_rows(self, panels: Integers, z: Array) -> Array:
        return self._in_panels(panels[:, None], z)

    def _in_panels(self, panels: Integers, z: Array) -> Array:
        """Calculate the log probability per unit of z, summing each Chebyshev series by Clenshaw's recurrence."""
        checkpoint()
        lower = self._lower.take(panels)
        twice = 4 * (z - lower) / (self._upper.take(panels) - lower) - 2
        newer, older = np.zeros(z.shape), np.zeros(z.shape)
        for terms in self._series[:0:-1]:
            np.subtract(terms.take(panels), older, out=older)
            older += twice * newer
            newer, older = older, newer
        return np.asarray(_CEILING - np.exp(self._series[0].take(panels) + twice / 2 * newer - older))

    def _outer_slope(self, panels: Integers, edges: Array, inward: int) -> Array:
        """Measure how fast the log density falls at an edge of the table, so that it can be extended in a line."""
        step = inward * (self._upper - self._lower)[panels] / 8
        rise = self._in_panels(panels, edges[panels] + step) - self._in_panels(panels, edges[panels])
        return np.asarray(np.clip(rise / np.abs(step), _LEAST_SLOPE, _MOST_SLOPE))

    def _tabulate(self, log_density: Callable[[Times], Array]) -> tuple[Integers, Array, Array, Array]:
        """Fit a Chebyshev series on each panel, and halve the panel until its series has converged."""
        count = self._lengths.size
        segments = np.repeat(np.arange(count), _FIRST_EDGES.size - 1)
        lower, upper = np.tile(_FIRST_EDGES[:-1], count), np.tile(_FIRST_EDGES[1:], count)
        upper[-1] = _LAST_Z
        done, tried = [], 0
        while segments.size:
            checkpoint()
            if (tried := tried + segments.size) > MOST_PANELS * (count + 2):
                raise TooMuchWork
            z = lower[:, None] + (upper - lower)[:, None] * (_NODES + 1) / 2
            times = self._times_at(np.repeat(segments, _NODES.size), z.ravel())
            stretch = self._z(np.repeat(segments, _NODES.size), np.log(times.since), np.log(times.until))[1]
            values = np.fmin(np.fmax(log_density(times) + stretch, NOTHING), _CEILING - 1).reshape(z.shape)
            y = np.log(_CEILING - values)
            series = y @ _TO_SERIES
            error = np.abs(series[:, -2:]).sum(axis=1)
            rough = error > _tolerance(values, y, z, times, hurried=tried > MOST_PANELS * (count + 2) / 4)
            wild = error > _WILD_ERROR  # these get a straight line, which cannot overshoot
            series[wild] = 0.0
            series[wild, 0], series[wild, 1] = (y[wild, -1] + y[wild, 0]) / 2, (y[wild, -1] - y[wild, 0]) / 2
            done.append([column[~rough] for column in (segments, lower, upper, series)])
            middle = (lower + upper)[rough] / 2
            segments, lower, upper = (
                np.tile(segments[rough], 2),
                np.append(lower[rough], middle),
                np.append(middle, upper[rough]),
            )
        segments, lower, upper, series = map(np.concatenate, zip(*done, strict=True))
        order = np.lexsort([lower, segments])
        return segments[order], lower[order], upper[order], series[order]

    def _times_at(self, segments: Integers, z: Array) -> Times:
        lengths = self._lengths[segments]
        since = np.where(lengths < np.inf, lengths / (1 + np.exp(-z)), np.exp(z))
        return Times(self.knots[segments], self.knots[segments + 1], since, lengths / (1 + np.exp(z)))


def _key(segments: Integers, z: Array) -> Array:
    """Combine a segment and a value of z into one number that increases with time, for a binary search."""
    return segments * (4 * _LAST_Z) + z


def _tolerance(values: Array, y: Array, z: Array, times: Times, hurried: bool) -> Array:
    """Decide the error in y that each panel may have: ten digits where they matter and rounding allows them."""
    depth, width = -values.max(axis=1), z[:, -1] - z[:, 0]
    nearness = np.fmax(times.start / times.since, times.end / times.until).reshape(z.shape).min(axis=1)
    rounding = 1e-14 * (1 + np.abs(z[:, 0])) * np.minimum(np.ptp(y, axis=1), 1.0) / width
    # Allow for the rounding of z, of a time very near a knot, and of a very large logarithm.
    tolerance = _TOLERANCE + rounding + np.minimum(1e-14 * nearness, 1e-4) + np.clip(1e-19 * depth, 0.0, 1e-3)
    # Relax the tolerance where the density is too small to affect a result.
    lost = values < NOTHING / 10
    unseen = (values[:, -1] > values[:, 0]) | lost.any(axis=1) | hurried
    tolerance *= np.where(
        unseen, np.exp(np.clip((depth - (_HURRIED_DEPTH if hurried else _DEPTH)) / 8, 0, 50)), 1.0
    )
    # Keep it tight enough that a narrow peak between two nodes is still found.
    beside_best = np.clip(values.argmax(axis=1)[:, None] + [-1, 1], 0, _NODES.size - 1)
    may_hide_peak = ~lost.any(axis=1) | np.take_along_axis(lost, beside_best, axis=1).any(axis=1)
    tolerance = np.where(may_hide_peak, np.minimum(tolerance, _PEAK_TOLERANCE), tolerance)
    slight = (width < _NARROW_PANEL) & (np.log(width) - depth < _NEGLIGIBLE_LOG_AREA)
    return np.where(slight | (depth > _BOTTOMLESS_DEPTH), np.inf, tolerance)
