"""Confidence bounds on a probability that a decision works out from a fit, by the fit's own method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from relia_core.arrays import Array, Mask
from relia_core.caching import Cache
from relia_core.decisions.basis import Estimated
from relia_core.fitting import FitResult
from relia_core.fitting.accelerated import LifeAtStress
from relia_core.fitting.accelerated.intervals import bounds_on
from relia_core.fitting.bounds import dispatch
from relia_core.fitting.bounds.quantities import Quantity, over_points
from relia_core.lifetimes.families.location_scale import Point

CumulativeHazard = Callable[[Array], Array]
# From H, and the numbers of some cases, to each case's probability and its complement. H takes times that have
# one more axis than the numbers, and that last axis is summed away.
Chances = Callable[[CumulativeHazard, Array], tuple[Array, Array]]
_NEARLY_ALL = 0.99  # a probability above this has too few digits left in its complement to correct by
_LEAST_LEVEL = 1e-3  # a one-sided 50% bound is the end of a two-sided interval of almost no confidence
_REMEMBERED = 4  # simulated bounds and r* use the same parameter vectors again at every confidence level


@dataclass(frozen=True)
class Limits:
    """The confidence bounds on some probabilities, with the kind of method and a sentence on it."""

    lower: Array
    upper: Array
    kind: str
    basis: str


def limits_of(
    result: Estimated, chances: Chances, estimate: Array, kind: str, peaked: Mask | bool = False
) -> Callable[[float], Limits]:
    """Make a function that bounds some probabilities, leaving out a given tail probability on each side.

    Args:
        result: The fit.
        chances: Works out the probabilities. It is called at many parameter values, so it may be a little rough.
        estimate: The probabilities at the estimate, in full. The bounds are moved by the error of `chances` there.
        kind: The method, as for `FitResult.bounds`.
        peaked: Which of them first rise and then fall as life grows, like that of failing in one later period.
    """
    quantity, cases = _quantity(result, chances), np.arange(float(estimate.size))
    with np.errstate(all="ignore"):
        error = _working(estimate, 1 - estimate) - over_points(quantity, result.point, cases)
    error = np.where(np.isfinite(error) & (estimate < _NEARLY_ALL), error, 0.0)

    def limits(tail: float) -> Limits:
        with np.errstate(all="ignore"):
            ends, used, basis = (
                _of_fit(result, quantity, cases, tail, kind)
                if isinstance(result, FitResult)
                else _at_use_level(result, quantity, cases, tail, kind, peaked)
            )
            upper, lower = -np.expm1(-np.exp(-(ends + error)))
        return Limits(np.nan_to_num(lower, nan=0.0), np.nan_to_num(upper, nan=1.0), used, basis)

    return limits


def _of_fit(
    result: FitResult, quantity: Quantity, cases: Array, tail: float, kind: str
) -> tuple[Array, str, str]:
    problem, line = result.problem, result._line_fit
    if not (line and line.has_pivots):
        dispatch._require_likelihood(problem)
    if line:
        plan = dispatch._plan_for_line(line, quantity.name, tail, kind)
    else:
        plan = dispatch._plan(problem, quantity.name, tail, kind)
    return np.array(plan.interval(quantity, cases)), plan.kind, plan.basis


def _at_use_level(
    use: LifeAtStress, quantity: Quantity, cases: Array, tail: float, kind: str, peaked: Mask | bool
) -> tuple[Array, str, str]:
    level = max(abs(1 - 2 * tail), _LEAST_LEVEL)
    found = bounds_on(use.test.problem.regression, quantity, use._x, cases, level, "two", kind)
    ends = np.array(tuple(found))
    if (
        lost := peaked & ~np.isfinite(ends)
    ).any():  # the search can circle on the ridge of such a probability
        values = over_points(quantity, _within_errors(use, -special.ndtri((1 - level) / 2)), cases)
        ends = np.where(lost, [values.min(axis=0), values.max(axis=0)], ends)
    return ends[:: 1 if tail < 0.5 else -1], found.kind, found.basis


def _within_errors(use: LifeAtStress, radius: float) -> Point:
    """Parameters that fill the Fisher matrix ellipse in mu and ln sigma, out to so many standard errors."""
    mu, sigma, _ = use.point
    covariance = use.test.problem.regression.covariance(use._x[:, None]) / np.outer([1, sigma], [1, sigma])
    variances, axes = np.linalg.eigh(covariance)
    disc = np.outer(np.linspace(0.25, 1, 4), np.exp(2j * np.pi * np.arange(96) / 96)).ravel()
    along, wider = radius * (axes * np.sqrt(np.maximum(variances, 0))) @ np.array([disc.real, disc.imag])
    return Point(mu + along, sigma * np.exp(wider))


def _working(chance: Array, rest: Array) -> Array:
    """The scale -ln(-ln(1 - p)), on which every probability of failure is bounded."""
    return np.asarray(-np.log(np.where(chance < 0.5, -np.log1p(-chance), -np.log(rest))))


def _quantity(result: Estimated, chances: Chances) -> Quantity:
    source = result.problem if isinstance(result, FitResult) else result.model
    remembered: Cache[Array] = Cache(_REMEMBERED)

    def working(vector: Any, cases: Array) -> Array:
        columns = [np.asarray(column, dtype=float)[..., None] for column in vector]
        wider: Any = Point(*columns) if isinstance(vector, Point) else tuple(columns)
        return remembered.get(
            tuple((part.shape, part.tobytes()) for part in (*columns, cases)),
            lambda: _working(*chances(lambda t: source.cumulative_hazard(wider, t), cases)),
        )

    return Quantity("unreliability", working, np.positive)
