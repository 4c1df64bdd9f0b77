"""The log-likelihood of a location-scale model, with exact derivatives, for many parameter values at once.

It equals the textbook likelihood in `parametric/likelihood.py`, written in z = (y - mu) / sigma. Derivatives
are taken in a and b, where z moves to (1 + b) z - a. In those coordinates the log-likelihood is concave,
truncation apart, and does not depend on the time unit.
"""

import math
from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.caching import cached_property
from relia_core.fitting.censored_sample import Rows, Sample
from relia_core.fitting.parametric.location_scale.terms import (
    BY_A,
    BY_AA,
    BY_B,
    BY_BB,
    VALUE,
    Terms,
    interval_terms,
    tails,
)
from relia_core.lifetimes.families.fit_model import Numbers
from relia_core.lifetimes.families.location_scale import LocationScaleModel, Point

__all__ = ["BY_A", "BY_AA", "VALUE", "Likelihood", "log_likelihood", "weighted_sum"]

CANCELLING = 1e10  # once the terms for truncation are this large, subtracting them leaves too few digits
_ORDINARY_TERM = 1e3  # allowed for each unit on top of CANCELLING, so that a large sample is not taken for it


class Likelihood:
    """ln L as a function of mu and the spread, at one guaranteed life. Callers switch NumPy's warnings off.

    Its rows are those of a `Sample`, with y in place of the time.
    """

    def __init__(self, model: LocationScaleModel, sample: Sample, location: float = 0.0) -> None:
        def in_y(rows: Rows) -> Rows:
            return Rows(model.y(rows.time), rows.weight) if rows.time.size else rows

        def widths(starts: Rows, ends: Rows) -> Array:
            gap = ends.time - starts.time
            return np.log1p(gap / starts.time) if model.logarithmic and gap.size else gap

        self.model, self.rows = model, sample.size
        if model.logarithmic and sample.failed.time.ndim == 1:
            sample = sample.since(location)
        self.is_truncated = sample.is_truncated
        self.failed, self.right_censored = in_y(sample.failed), in_y(sample.right_censored)
        self.left_censored, self._right_truncated = in_y(sample.left_censored), in_y(sample.right_truncated)
        self.interval_starts, self.interval_ends = in_y(sample.interval_starts), in_y(sample.interval_ends)
        self._widths = widths(sample.interval_starts, sample.interval_ends)
        self._windows = in_y(sample.window_starts)
        self._window_widths = widths(sample.window_starts, sample.window_ends)
        self._entered_at_start, self._left_truncated = _net_entries(
            self.interval_starts, in_y(sample.left_truncated)
        )
        self._at_origin = 0.0
        self._log_jacobian: Numbers = 0.0
        if model.logarithmic:
            origin = self.failed.time == -math.inf  # only the exponential has a density there: its rate
            if origin.any():
                self._at_origin = self.failed.weight[origin].sum()
                self.failed = Rows(self.failed.time[~origin], self.failed.weight[~origin])
            self._log_jacobian = -weighted_sum(self.failed.time, self.failed.weight)  # dy/dt = 1/t
        self._timed = self.failed.weight.sum(axis=-1)
        self.failures = (
            self._timed + self._at_origin + self.left_censored.weight.sum() + self.interval_ends.weight.sum()
        )

    def slopes(self, mu: Numbers, spread: Numbers) -> Array:
        """ln L and its five derivatives, along the first axis."""
        return self._total(mu, spread, derivatives=True)

    def value(self, mu: Numbers, spread: Numbers) -> Array:
        """ln L alone; -inf where it cannot be worked out."""
        value = self._total(mu, spread, derivatives=False)[VALUE]
        return np.where(np.isnan(value), -np.inf, value)

    def _total(self, mu: Numbers, spread: Numbers, derivatives: bool) -> Array:
        """The sum over the rows of their terms of ln L, followed by its derivatives if they are wanted."""
        checkpoint()
        mu, spread = np.broadcast_arrays(np.asarray(mu, dtype=float), np.asarray(spread, dtype=float))
        standard, sigma = self.model.standard_and_sigma(spread[..., None])
        alive, failed = tails(standard, derivatives)

        def summed(rows: Rows, curve: Callable[[Array], Terms]) -> Array:
            z = (rows.time - mu[..., None]) / sigma
            terms = curve(z)
            return (
                _sums(terms, z, rows.weight)
                if derivatives
                else weighted_sum(np.asarray(terms[0]), rows.weight)[None]
            )

        def between(starts: Rows, widths: Array, entered: Numbers) -> Array:
            z = (starts.time - mu[..., None]) / sigma
            return weighted_sum(
                interval_terms(standard, z, widths / sigma, entered, derivatives), starts.weight
            )

        total = np.zeros((6 if derivatives else 1, *mu.shape))
        # Failures at known times add ln f, and censored units add ln R, ln F or ln(F(upper) - F(lower)).
        for rows, curve in (
            (self.failed, standard.log_density),
            (self.right_censored, alive),
            (self.left_censored, failed),
        ):
            if rows.time.size:
                total += summed(rows, curve)
        if self.interval_starts.time.size:
            total += between(self.interval_starts, self._widths, self._entered_at_start)
        # Truncation takes off the logarithm of each unit's chance of being in the data.
        if (rows := self._left_truncated).time.size:
            total -= _unless_cancelling(summed(rows, alive), rows)
        if (rows := self._right_truncated).time.size:
            total -= _unless_cancelling(summed(rows, failed), rows)
        if (rows := self._windows).time.size:
            total -= _unless_cancelling(between(rows, self._window_widths, 0.0), rows)
        # The density of t is the density of z times (dy/dt) / sigma. So each timed failure adds ln(1 + b).
        total[VALUE] += self._log_jacobian - (self._timed * np.log(spread) if self.model.standard else 0.0)
        if self._at_origin:
            total[VALUE] -= self._at_origin * mu
        if derivatives:
            total[BY_A] -= self._at_origin
            total[BY_B] += self._timed
            total[BY_BB] -= self._timed
        return total

    @property
    def is_one_sample(self) -> bool:
        """Whether this is the likelihood of one sample, and not of many simulated ones."""
        return self.failed.time.ndim == 1

    @cached_property
    def _typical(self) -> Rows:
        """One y for each row."""
        kinds = [
            rows
            for rows in (self.failed, self.right_censored, self.left_censored, self.interval_ends)
            if rows.time.size
        ]
        return Rows(*(np.concatenate(column, axis=-1) for column in zip(*kinds, strict=True)))

    @cached_property
    def span(self) -> Array:
        """The range of y."""
        y = self._typical.time
        return np.asarray(
            y.max(axis=-1) - np.minimum(y.min(axis=-1), self.interval_starts.time.min(initial=math.inf))
        )

    @property
    def landmarks(self) -> Array:
        """The quartiles and the maximum of y, which serve as further starting values for mu."""
        return np.quantile(self._typical.time, [0.25, 0.5, 0.75, 1])

    def first_mu(self, spread: Numbers) -> Array:
        """A start for mu: the estimate that a Weibull of this shape would have."""
        y, weight = self._typical
        sigma = np.asarray(spread if self.model.standard else 1.0)
        top = y.max(axis=-1)
        exposure = weighted_sum(np.exp((y - top[..., None]) / sigma[..., None]), weight)
        mu = top + sigma * np.log(exposure / self.failures)
        return np.asarray(mu if self.model.standard else mu - np.log(spread))


def log_likelihood(model: LocationScaleModel, sample: Sample, point: Point) -> float:
    """ln L at any parameters. It is -inf if the data could not have happened under them."""
    if model.logarithmic and sample.first_failure < point.location:
        return -math.inf
    with np.errstate(all="ignore"):
        return float(Likelihood(model, sample, point.location).value(point.mu, point.spread))


def weighted_sum(values: Array, weight: Array) -> Array:
    """The sum of values times weights along the last axis. Unlike a matrix product, this starts no threads."""
    return np.asarray(np.einsum("...i,...i->...", values, weight))


def _unless_cancelling(sums: Array, rows: Rows) -> Array:
    """The sums for truncated rows, or nan if they are so large that subtracting them would leave only rounding."""
    return np.where(-sums[VALUE] < CANCELLING + _ORDINARY_TERM * rows.weight.sum(), sums, np.nan)


def _sums(curve: Terms, z: Array, weight: Array) -> Array:
    """The weighted sum of `row_terms`, without holding every row's six terms at once."""
    value, first, second = curve
    first, second = np.asarray(first * weight), np.broadcast_to(second * weight, z.shape)
    second_z = second * z
    return np.array(
        [
            weighted_sum(np.asarray(value), weight),
            -first.sum(axis=-1),
            weighted_sum(first, z),
            second.sum(axis=-1),
            -second_z.sum(axis=-1),
            weighted_sum(second_z, z),
        ]
    )


def _net_entries(starts: Rows, entered: Rows) -> tuple[Array, Rows]:
    """Cancel entries against intervals that start at the same age, since their ln R terms are equal and opposite.

    Returns the fraction of each interval's units that is cancelled, and the entries that are left.
    """
    if not (starts.time.size and entered.time.size):
        return np.zeros(starts.time.size), entered
    times, index = np.unique(np.append(starts.time, entered.time), return_inverse=True)
    interval, entry = index[: starts.time.size], index[starts.time.size :]
    opening, entering = (
        np.bincount(interval, starts.weight, times.size),
        np.bincount(entry, entered.weight, times.size),
    )
    left = np.maximum(entering - opening, 0.0)
    return np.minimum(entering[interval] / opening[interval], 1.0), Rows(times[left > 0], left[left > 0])
