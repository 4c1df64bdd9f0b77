"""Confidence bounds on a probability that a decision works out from a fit, by the fit's own method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.caching import Cache
from relia_core.fitting import FitResult
from relia_core.fitting.bounds import dispatch
from relia_core.fitting.bounds.quantities import Quantity, over_points
from relia_core.lifetimes.families.location_scale import Point

CumulativeHazard = Callable[[Array], Array]
# From H, and the numbers of some cases, to each case's probability and its complement. H takes times that have
# one more axis than the numbers, and that last axis is summed away.
Chances = Callable[[CumulativeHazard, Array], tuple[Array, Array]]
_REMEMBERED = 4  # simulated bounds and r* use the same parameter vectors again at every confidence level


@dataclass(frozen=True)
class Limits:
    """The confidence bounds on some probabilities, with the kind of method and a sentence on it."""

    lower: Array
    upper: Array
    kind: str
    basis: str


def limits_of(result: FitResult, chances: Chances, estimate: Array, kind: str) -> Callable[[float], Limits]:
    """Make a function that bounds some probabilities, leaving out a given tail probability on each side.

    Args:
        result: The fit.
        chances: Works out the probabilities. It is called at many parameter values, so it may be a little rough.
        estimate: The probabilities at the estimate, in full. The bounds are moved by the error of `chances` there.
        kind: The method, as for `FitResult.bounds`.
    """
    problem, line, cases = result.problem, result._line_fit, np.arange(float(estimate.size))
    quantity = _quantity(result, chances)
    with np.errstate(all="ignore"):
        error = _working(estimate, 1 - estimate) - over_points(quantity, result.point, cases)
    error = np.where(np.isfinite(error) & (estimate < 0.99), error, 0.0)
    if not (line and line.has_pivots):
        dispatch._require_likelihood(problem)

    def limits(tail: float) -> Limits:
        name = quantity.name
        plan = (
            dispatch._plan_for_line(line, name, tail, kind)
            if line
            else dispatch._plan(problem, name, tail, kind)
        )
        with np.errstate(all="ignore"):
            upper, lower = quantity.outward(np.array(plan.interval(quantity, cases)) + error)
        return Limits(np.nan_to_num(lower, nan=0.0), np.nan_to_num(upper, nan=1.0), plan.kind, plan.basis)

    return limits


def _working(chance: Array, rest: Array) -> Array:
    """The scale -ln(-ln(1 - p)), on which every probability of failure is bounded."""
    return np.asarray(-np.log(np.where(chance < 0.5, -np.log1p(-chance), -np.log(rest))))


def _quantity(result: FitResult, chances: Chances) -> Quantity:
    remembered: Cache[Array] = Cache(_REMEMBERED)

    def working(vector: Any, cases: Array) -> Array:
        columns = [np.asarray(column, dtype=float)[..., None] for column in vector]
        wider = Point(*columns) if isinstance(vector, Point) else tuple(columns)
        return remembered.get(
            tuple((part.shape, part.tobytes()) for part in (*columns, cases)),
            lambda: _working(*chances(lambda t: result.problem.cumulative_hazard(wider, t), cases)),
        )

    return Quantity("unreliability", working, lambda w: -np.expm1(-np.exp(-w)))
