"""The log-likelihood of any mix of rows, with its derivatives.

A failure contributes ln f, a suspension ln R, a left-censored row ln F, an interval ln(F(upper) - F(lower)),
and late entry -ln R(entry) (Meeker and Escobar, Statistical Methods for Reliability Data, chapters 2 and 11).
"""

import math
from functools import cached_property

import numpy as np

from relia_core.arrays import Array
from relia_core.fitting.models import Model, Point
from relia_core.fitting.sample import Rows, Sample
from relia_core.fitting.standard import Curve, Numbers, Standard

NARROW = 1e-4  # an interval this narrow in z is its width times the density at its middle


class Likelihood:
    """As a function of mu and spread, at one guaranteed life. Callers switch NumPy's warnings off."""

    def __init__(self, model: Model, sample: Sample, location: float = 0.0) -> None:
        self.model = model
        self._at_origin = 0.0
        self._constant: Numbers = 0.0
        if model.logarithmic and sample.failed.time.ndim == 1:
            sample = sample.since(location)
        self.failed, self.running, self.found, self.opened, self.closed, self.entered = (
            Rows(model.y(rows.time), rows.weight)
            for rows in (
                sample.failed,
                sample.running,
                sample.found,
                sample.opened,
                sample.closed,
                sample.entered,
            )
        )
        self._widths = sample.closed.time - sample.opened.time
        if model.logarithmic:
            self._widths = np.log1p(self._widths / sample.opened.time)
            origin = self.failed.time == -math.inf  # only the exponential has a density there: its rate
            if origin.any():
                self._at_origin = self.failed.weight[origin].sum()
                self.failed = Rows(self.failed.time[~origin], self.failed.weight[~origin])
            self._constant = -weighted_sum(self.failed.time, self.failed.weight)
        self._exact = self.failed.weight.sum(axis=-1)
        self.failures = self._exact + self._at_origin + self.found.weight.sum() + self.closed.weight.sum()

    def slopes(self, mu: Numbers, spread: Numbers) -> Array:
        """The log-likelihood L, then L_a, L_b, L_aa, L_ab and L_bb, where z moves to (1 + b) z - a.

        In these coordinates the log-likelihood is concave (late entry apart) and free of the time unit.
        """
        mu, spread = np.broadcast_arrays(np.asarray(mu, dtype=float), np.asarray(spread, dtype=float))
        standard, sigma = self.model.standard_and_sigma(spread[..., None])
        total = np.zeros((6, *mu.shape))
        for rows, curve, sign in (
            (self.failed, standard.log_density, 1),
            (self.running, standard.suspended, 1),
            (self.found, standard.found_failed, 1),
            (self.entered, standard.suspended, -1),
        ):
            if rows.time.size:
                z = (rows.time - mu[..., None]) / sigma
                total += sign * _sums(curve(z), z, rows.weight)
        if self.opened.time.size:
            start = (self.opened.time - mu[..., None]) / sigma
            total += weighted_sum(_interval_terms(standard, start, self._widths / sigma), self.opened.weight)
        log_sigma = np.log(spread) if self.model.standard else 0.0
        total[0] += (
            self._constant - self._exact * log_sigma - (self._at_origin * mu if self._at_origin else 0)
        )
        total[1] -= self._at_origin
        total[2] += self._exact
        total[5] -= self._exact
        return total

    def value(self, mu: Numbers, spread: Numbers) -> Array:
        value = self.slopes(mu, spread)[0]
        return np.where(np.isnan(value), -np.inf, value)

    @cached_property
    def _typical(self) -> Rows:
        """One y for each row."""
        kinds = [rows for rows in (self.failed, self.running, self.found, self.closed) if rows.time.size]
        return Rows(*(np.concatenate(column, axis=-1) for column in zip(*kinds, strict=True)))

    @cached_property
    def span(self) -> Array:
        """The range of y."""
        y = self._typical.time
        return np.asarray(y.max(axis=-1) - np.minimum(y.min(axis=-1), self.opened.time.min(initial=math.inf)))

    def first_mu(self, spread: Numbers) -> Array:
        """A start for mu: the estimate that a Weibull of this shape would have."""
        y, weight = self._typical
        sigma = np.asarray(spread if self.model.standard else 1.0)
        top = y.max(axis=-1)
        exposure = weighted_sum(np.exp((y - top[..., None]) / sigma[..., None]), weight)
        mu = top + sigma * np.log(exposure / self.failures)
        return np.asarray(mu if self.model.standard else mu - np.log(spread))


def log_likelihood(model: Model, sample: Sample, point: Point) -> float:
    """At any parameters, even those under which the data could not have happened."""
    if model.logarithmic and sample.first_failure < point.location:
        return -math.inf
    with np.errstate(all="ignore"):
        return float(Likelihood(model, sample, point.location).value(point.mu, point.spread))


def weighted_sum(values: Array, weight: Array) -> Array:
    """Along the last axis. Unlike a matrix product, this starts no threads."""
    return np.asarray(np.einsum("...i,...i->...", values, weight))


def _sums(curve: Curve, z: Array, weight: Array) -> Array:
    value, first, second = curve
    first, second = first * weight, np.broadcast_to(second * weight, z.shape)
    leaning = second * z
    return np.array(
        [
            weighted_sum(value, weight),
            -first.sum(axis=-1),
            weighted_sum(first, z),
            second.sum(axis=-1),
            -leaning.sum(axis=-1),
            weighted_sum(leaning, z),
        ]
    )


def _interval_terms(standard: Standard, start: Array, width: Array) -> Array:
    end = start + width
    alive, failed = standard.log_reliability(start), standard.log_unreliability(end)
    value = np.where(  # the difference is taken in the nearer tail
        alive < failed,
        alive + np.log(-np.expm1(standard.log_reliability(end) - alive)),
        failed + np.log(-np.expm1(standard.log_unreliability(start) - failed)),
    )
    (low, low_slope, _), (high, high_slope, _) = standard.log_density(start), standard.log_density(end)
    low, high = np.exp(low - value), np.exp(high - value)
    by_a, by_b = low - high, high * end - low * start
    low, high = low * low_slope, high * high_slope
    by_ab = low * start - high * end - by_a * by_b
    terms = np.array(
        [value, by_a, by_b, high - low - by_a**2, by_ab, high * end**2 - low * start**2 - by_b**2]
    )
    narrow = width * (1 / standard.width + np.abs(low_slope)) < NARROW
    if not narrow.any():
        return terms
    z = start + width / 2
    density, first, second = standard.log_density(z)
    limits = (density + np.log(width), -first, first * z + 1, second, -second * z, second * z * z - 1)
    return np.where(narrow, np.array(np.broadcast_arrays(*limits)), terms)
