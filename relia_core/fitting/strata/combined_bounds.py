"""Confidence bounds on the life of a unit that is exposed to several failure modes, by the delta method."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from relia_core.arrays import Array, as_array, as_probabilities
from relia_core.budget import checkpoint
from relia_core.errors import ReliaError
from relia_core.fitting.bounds import Bounds
from relia_core.fitting.bounds.fisher import FEW_FAILURES
from relia_core.fitting.bounds.quantities import PROBABILITIES, over_points, quantity_named
from relia_core.fitting.diagnostics.answer_range import check_question
from relia_core.fitting.options import SIDES, as_share, choose
from relia_core.fitting.parametric.problem import NUDGE
from relia_core.fitting.result import FitResult
from relia_core.lifetimes import Lifetime

# The MTTF's slopes are integrated over the times at which H has these values, which cover all but 1e-8 of lives.
_HAZARDS = np.geomspace(1e-8, 40, 400)


def combined_bounds(
    fits: Sequence[FitResult], life: Lifetime, quantity: str, at: ArrayLike | None, level: float, sides: str
) -> Bounds:
    """Do the work of `ModeFits.bounds`, for the `life` that the modes' `fits` make in series."""
    quantity = check_question(quantity, at)
    level, sides = as_share(level, "The confidence level"), choose(sides, SIDES, "choice of sides")
    if any(result.method != "mle" for result in fits):
        raise ReliaError("The combined life has bounds only when the modes are fitted by maximum likelihood.")
    z = special.ndtri((1 + level) / 2 if sides == "two" else level)
    with np.errstate(all="ignore"):
        value, error = _with_error(fits, life, quantity, 0.0 if at is None else at)
        ends = np.array([value * np.exp(-z * error), value * np.exp(z * error)])
        least, most = np.zeros(value.shape), np.full(value.shape, np.inf)
        numbers = np.array([*np.where(np.isnan(ends), [least, most], ends), value, least, most])
        if quantity in PROBABILITIES:
            numbers = PROBABILITIES[quantity](-numbers)
    lower, upper, value, least, most = numbers[[1, 0, 2, 4, 3]] if quantity == "reliability" else numbers
    shown = (least if sides == "upper" else lower, most if sides == "lower" else upper, value)
    lower, upper, estimate = (part if part.ndim else float(part) for part in shown)
    return Bounds(lower, upper, estimate, level, sides, "fisher", _basis(fits))


def _with_error(
    fits: Sequence[FitResult], life: Lifetime, quantity: str, at: ArrayLike
) -> tuple[Array, Array]:
    """The MTTF, a quantile or H, and the standard error of its logarithm; nan if there is none."""
    if quantity == "mean":  # the MTTF is the integral of R, so it changes by minus the integral of R dH
        t = np.asarray(life.inverse_cumulative_hazard(_HAZARDS))
        weight = np.exp(-_HAZARDS) * _HAZARDS / life.hazard(t)
        changes = np.trapezoid(_changes(fits, t) * np.where(t > 0, weight, 0.0), np.log(_HAZARDS))
        return np.array(life.mean), np.linalg.norm(changes) / np.where(life.mean < np.inf, life.mean, np.nan)
    if quantity == "quantile":  # the time at which H has a given value moves by dH / h
        t = np.asarray(life.quantile(as_probabilities(at, "The fraction failed")))
        return t, np.linalg.norm(_changes(fits, t), axis=0) / (t * life.hazard(t))
    t = as_array(at, "The time")
    cumulative = np.asarray(life.cumulative_hazard(t))
    error = np.linalg.norm(_changes(fits, t), axis=0) / cumulative
    unsure = any("location" in result.estimated for result in fits)  # of the age before which nothing fails
    return cumulative, np.where((cumulative == 0) & ((t <= 0) | (not unsure)), 0.0, error)


def _changes(fits: Sequence[FitResult], t: Array) -> Array:
    """The change in H(t) for one standard error of each independent part of the estimates, along the first axis."""
    changes = [np.zeros((1, t.size))]
    for problem in (result.problem for result in fits if result.estimated):
        checkpoint()
        hazard = quantity_named(problem, "cumulative_hazard")
        ahead, behind = hazard.outward(over_points(hazard, problem.nudged, t.ravel()))
        changes.append((ahead - behind) / (2 * NUDGE))
    return np.concatenate(changes).reshape(-1, *t.shape)


def _basis(fits: Sequence[FitResult]) -> str:
    text = "The combined life has Fisher matrix bounds, which add the variances of the modes' cumulative hazards."
    if any(result.problem.on_edge for result in fits):
        return f"{text} They take an estimate at the end of its range as known, so they are too narrow."
    few = min(result.problem.sample.failures for result in fits) < FEW_FAILURES
    return f"{text} With so few failures by a mode they tend to be too narrow." if few else text
