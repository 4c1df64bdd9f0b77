"""Searching a hazard formula for its corners, and for times at which it is no hazard."""

import math
from collections.abc import Callable

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.errors import ReliaError
from relia_core.lifetimes.formula import Steps
from relia_core.lifetimes.formula_values import evaluate, switches
from relia_core.lifetimes.survey import REACH

_LADDER = np.exp(np.concatenate([np.arange(-REACH, -30), np.arange(-30, 30, 0.02), np.arange(30, REACH + 1)]))
_STEPS_AWAY = np.exp(-np.arange(1.0, 25))


def landmarks(steps: Steps, start: float) -> Array:
    """Spans that crowd round each c of a `t - c`, where a narrow bump could hide between other points."""
    centres = np.array(sorted({step.value - start for step in steps if step.operation == "t"}))
    return np.outer(centres[centres > 0], np.concatenate([1 - _STEPS_AWAY, [1], 1 + _STEPS_AWAY])).ravel()


def corners(steps: Steps, start: float) -> Array:
    """The spans at which an abs, min or max changes branch."""
    span = np.union1d(_LADDER, landmarks(steps, start))
    above = switches(steps, start, span) > 0
    row, cell = (index[:200] for index in np.nonzero(above[:, 1:] != above[:, :-1]))
    each = np.arange(row.size)

    def crossed(middle: Array) -> Mask:
        return np.asarray((switches(steps, start, middle)[row, each] > 0) != above[row, cell])

    found = _bisect(crossed, span[cell], span[cell + 1]) if row.size else np.empty(0)
    return np.unique(found[(found > 1e-100) & (found < 1e100)])


def valid_span(steps: Steps, start: float) -> float:
    """How long after the start the formula is a hazard: for ever, or up to a pole that ends every life."""

    def hazard(span: Array) -> Array:
        return evaluate(steps, start, span)

    span = np.union1d(_LADDER, landmarks(steps, start))
    span = np.union1d(span, _dips(hazard, span))
    values = hazard(span)
    rounding = 1e-13 * np.fmax.accumulate(np.where(np.isfinite(values), np.abs(values), 0))
    finite, infinite = np.isfinite(values), values == math.inf
    pole = infinite & np.append(False, finite[:-1]) & np.append(finite[1:], False)
    all_gone = np.logical_or.accumulate(infinite & np.logical_or.accumulate(finite))  # the hazard overflowed
    bad = (np.isnan(values) & ~all_gone) | (values < -rounding) | pole
    if not bad.any():
        return math.inf
    first = int(bad.argmax())
    good = np.flatnonzero(values[:first] >= 0)
    edge = 0.0
    if good.size:
        edge = _bisect(lambda x: ~(hazard(x) >= 0) | np.isinf(hazard(x)), span[good[-1:]], span[[first]])[0]
        gap = edge * np.array([1e-6, 1e-10])
        near, nearer = hazard(edge - gap) * gap
        if nearer > 0.99 * near > 0:  # grows at least as 1/gap, so its integral is infinite
            return float(edge)
    raise _refusal(values[first], start + (edge if edge > 1e-100 else 0.0))


def _refusal(value: float, t: float) -> ReliaError:
    if value == math.inf:
        fault = f"infinite at t = {t:.6g}. Cap it with min(..., 1000), or start after that time."
    elif value < 0:
        fault = (
            f"negative from t = {t:.6g}, and a failure rate cannot be. "
            "Check the signs and the start, or wrap the formula in max(0, ...)."
        )
    else:
        fault = (
            f"undefined from t = {t:.6g}: a root or logarithm of a negative number, or 0/0. "
            "Change the formula, or start later."
        )
    return ReliaError(f"The hazard is {fault}")


def _dips(hazard: Callable[[Array], Array], span: Array) -> Array:
    """The bottoms of the dips between the points, where the formula may be briefly negative."""
    values = hazard(span)
    dip = np.flatnonzero((values[1:-1] < values[:-2] * (1 - 1e-6)) & (values[1:-1] <= values[2:]))[:50]
    low, high = span[dip], span[dip + 2]
    for _ in range(8 if dip.size else 0):
        points = np.linspace(low, high, 21)
        best = np.clip(hazard(points.ravel()).reshape(points.shape).argmin(axis=0), 1, 19)
        low, high = (points[best + side, np.arange(dip.size)] for side in (-1, 1))
    return (low + high) / 2


def _bisect(crossed: Callable[[Array], Mask], low: Array, high: Array) -> Array:
    for _ in range(56):
        middle = (low + high) / 2
        past = crossed(middle)
        low, high = np.where(past, low, middle), np.where(past, middle, high)
    return high
