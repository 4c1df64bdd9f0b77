"""Choosing the method for confidence bounds, and converting its answer from the working scale."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from types import ModuleType
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, as_array, as_number, as_probabilities
from relia_core.errors import ReliaError
from relia_core.fitting.bounds import (
    chi_square,
    fisher,
    likelihood_ratio,
    modified_root,
    pivotal,
    time_terminated,
)
from relia_core.fitting.bounds.quantities import PROBABILITIES, Quantity, over_points, quantity_named
from relia_core.fitting.bounds.regression import LineFit
from relia_core.fitting.no_estimate import NoEstimate
from relia_core.fitting.options import KINDS, SIDES, as_share, choose
from relia_core.fitting.parametric.location_scale.problem import LocationScaleProblem
from relia_core.fitting.parametric.problem import FitProblem, Vector
from relia_core.lifetimes.families.fit_model import Numbers

_METHODS: dict[str, ModuleType] = {
    "exact": chi_square,
    "calibrated": pivotal,
    "likelihood_ratio": likelihood_ratio,
    "fisher": fisher,
}
_BATCH = 100  # times or fractions bounded at once, which limits the memory that a long band needs
_LATE_START = (
    "An estimate lies outside its bounds because it puts the guaranteed life at the first failure, which is always "
    "later than the true one. The confidence bounds allow for that bias, so rely on them."
)


@dataclass(frozen=True, eq=False)
class Bounds:
    """A confidence interval, or a one-sided confidence bound. It unpacks as `lower, upper`.

    The numbers are floats, or arrays if the bounds were asked for at several times or fractions.

    Attributes:
        lower: The lower bound. If only an upper bound was asked for, it is the least possible value.
        upper: The upper bound. If only a lower bound was asked for, it is the greatest possible value.
        estimate: The point estimate.
        level: The confidence level.
        sides: `two`, `lower` or `upper`.
        kind: The method that was used, which is never `auto`.
        basis: A sentence on what the bounds rest on.

    >>> from relia_core import LifeData, fit
    >>> mttf = fit(LifeData.from_times([10, 20, 30]), "exponential").bounds("mean")
    >>> round(mttf.lower, 1), round(mttf.estimate, 1), round(mttf.upper, 1), mttf.kind
    (9.5, 20.0, 73.4, 'exact')
    """

    lower: Numbers
    upper: Numbers
    estimate: Numbers
    level: float
    sides: str
    kind: str
    basis: str

    def __iter__(self) -> Iterator[Numbers]:
        return iter((self.lower, self.upper))

    def __getitem__(self, index: int) -> Numbers:
        return (self.lower, self.upper)[index]

    def __len__(self) -> int:
        return 2


class _Plan(NamedTuple):
    """How some bounds will be found.

    Attributes:
        kind: The name of the method in `Bounds`.
        basis: A sentence on what the bounds rest on.
        interval: Gives the two bounds on the working scale, for a quantity at some times or fractions.
        holds_estimate: Whether a two-sided interval is stretched to reach the estimate. A method that corrects
            for bias can otherwise leave it out at a low confidence level.
    """

    kind: str
    basis: str
    interval: Callable[[Quantity, Array], tuple[Array, Array]]
    holds_estimate: bool = False


def bounds(
    problem: FitProblem,
    estimate: Vector | LineFit,
    name: str,
    at: ArrayLike | None,
    level: float,
    sides: str,
    kind: str,
    age: float | None,
) -> Bounds:
    """Find confidence bounds on a quantity. This does the work of `FitResult.bounds`, which is easier to call.

    Args:
        problem: The inputs to the fit.
        estimate: The parameter vector of maximum likelihood, or a rank regression.
        name: A parameter's name, `mean`, `quantile`, `reliability`, `unreliability` or `cumulative_hazard`.
        at: The fraction failed for a quantile, or the time for a probability.
        level: The confidence level.
        sides: `two`, `lower` or `upper`.
        kind: The method. `auto` takes the first that applies of chi-square, simulated (pivotal) and
            likelihood-ratio bounds, and adjusts them where they would not hold their confidence level.
        age: The age already survived, for a conditional probability.

    >>> from relia_core import LifeData, fit
    >>> result = fit(LifeData.from_times([10, 20, 30]), "exponential")
    >>> round(bounds(result.problem, result.point, "mean", None, 0.95, "lower", "auto", None).lower, 1)
    9.5
    """
    level, sides, tail = tail_of(level, sides)
    quantity = quantity_named(problem, str(name), None if age is None else checked_age(name, age))
    places = checked_at(name, at)
    asked = choose(kind, KINDS, "kind of bounds")
    line, point = (estimate, estimate.point) if isinstance(estimate, LineFit) else (None, estimate)
    if not (line and line.has_pivots):
        _require_likelihood(problem)
    plan = _plan_for_line(line, name, tail, asked) if line else _plan(problem, name, tail, asked)
    batches = np.array_split(places.ravel(), 1 + places.size // _BATCH)
    with np.errstate(all="ignore"):
        ends = np.concatenate([plan.interval(quantity, batch) for batch in batches], axis=1)
        centre = over_points(quantity, point, places.ravel())
        if plan.holds_estimate and sides == "two":
            ends = np.array([np.fmin(ends[0], centre), np.fmax(ends[1], centre)])
    found = as_bounds(quantity, ends, centre, places.shape, level, sides, plan.kind, plan.basis)
    outside = np.any((found.estimate < found.lower) | (found.estimate > found.upper))
    if problem.starts_at_first_failure and not line and outside:
        return replace(found, basis=f"{found.basis} {_LATE_START}")
    return found


def tail_of(level: float, sides: str) -> tuple[float, str, float]:
    """Check a confidence level and its sides, and give them with the probability that each bound leaves out."""
    level, sides = as_share(level, "The confidence level"), choose(sides, SIDES, "choice of sides")
    return level, sides, (1 - level) / 2 if sides == "two" else 1 - level


def as_bounds(
    quantity: Quantity,
    ends: Array,
    centre: Array,
    shape: tuple[int, ...],
    level: float,
    sides: str,
    kind: str,
    basis: str,
) -> Bounds:
    """Convert two rows of bounds and the estimates from the working scale, and keep the sides that were asked for."""
    with np.errstate(all="ignore"):
        lower, upper = quantity.outward(ends)
        least, most = quantity.outward(np.array([-np.inf, np.inf]))
        value = quantity.outward(centre)
    if least > most:
        lower, upper, least, most = upper, lower, most, least
    lower = np.full(lower.shape, least) if sides == "upper" else lower
    upper = np.full(upper.shape, most) if sides == "lower" else upper
    shaped = [np.reshape(v, shape) if shape else float(v[0]) for v in (lower, upper, value)]
    return Bounds(shaped[0], shaped[1], shaped[2], level, sides, kind, basis)


def kinds_that_apply(
    problem: FitProblem, name: str, tail: float, line: LineFit | None = None
) -> tuple[str, ...]:
    """The methods that can bound the named quantity, leaving out the probability `tail`."""
    if line:
        return tuple(kind for kind in KINDS if kind in ("auto", line.kind_for(kind, tail)))
    return tuple(kind for kind in KINDS if not _obstacle(problem, name, tail, kind))


def _plan(problem: FitProblem, name: str, tail: float, asked: str) -> _Plan:
    """The plan for a maximum-likelihood fit. A kind that is asked for by name is never adjusted."""

    def using(method: ModuleType, kind: str, tail: float = tail) -> _Plan:
        interval = partial(method.interval, problem, tail=tail)
        return _Plan(kind, method.basis(problem), interval, method in (modified_root, time_terminated))

    kind = _kind(problem, name, tail, asked)
    if asked != "auto" or kind == "calibrated":
        return using(_METHODS[kind], kind)
    if kind == "exact" and isinstance(problem, LocationScaleProblem):
        # Weibayes keeps its chi-square bounds, whose caution suits a shape that is only assumed.
        if problem.model.spread or chi_square.holds_its_level(problem):
            return using(chi_square, kind)
        if time_terminated.applies(problem, tail):
            return using(time_terminated, kind)
    if modified_root.applies(problem, tail):
        return using(modified_root, "likelihood_ratio")
    if kind == "likelihood_ratio" and likelihood_ratio.is_small(problem):
        plan = using(likelihood_ratio, kind, likelihood_ratio.widened(problem, tail))
        return plan._replace(basis=f"{plan.basis} The sample is small, so they are widened by Student's t.")
    return using(_METHODS[kind], kind)


def _plan_for_line(line: LineFit, name: str, tail: float, asked: str) -> _Plan:
    """The plan for a rank regression. A kind that only a likelihood has gives way to the line's own bounds."""
    kind = line.kind_for(asked, tail)
    if not line.has_pivots and (reason := fisher.obstacle(line.problem, name)):
        raise ReliaError(
            f"The line has no confidence bounds on {name}. "
            "They would need a standard error from the maximum-likelihood fit, "
            f"but there {reason}. Use maximum likelihood, with likelihood-ratio bounds."
        )
    basis = line.basis(kind)
    if asked not in ("auto", kind):
        basis = f"The {KINDS[asked]} bounds do not apply to this regression line. {basis}"
    return _Plan(kind, basis, partial(line.interval, kind, tail=tail), holds_estimate=True)


def _kind(problem: FitProblem, name: str, tail: float, kind: str) -> str:
    """The method to use: the best one for `auto`, and otherwise the one asked for, provided that it applies."""
    if kind == "auto":
        if not chi_square.obstacle(problem, name):
            return "exact"
        return "likelihood_ratio" if pivotal.obstacle(problem, tail, asked=False) else "calibrated"
    if reason := _obstacle(problem, name, tail, kind):
        instead = _kind(problem, name, tail, "auto")
        raise ReliaError(f"The {KINDS[kind]} bounds do not apply: {reason}. Use {KINDS[instead]} bounds.")
    return kind


def _obstacle(problem: FitProblem, name: str, tail: float, kind: str) -> str | None:
    if kind == "exact":
        return chi_square.obstacle(problem, name)
    if kind == "calibrated":
        return pivotal.obstacle(problem, tail)
    return fisher.obstacle(problem, name) if kind == "fisher" else None


def _require_likelihood(problem: FitProblem) -> None:
    """Refuse bounds if the likelihood has no maximum, which can happen even where rank regression finds a line."""
    try:
        _ = problem.best
    except NoEstimate as refusal:
        raise NoEstimate(
            f"Confidence bounds need a likelihood with a maximum, and there is none here. {refusal.reason} "
            "Fix a parameter, or fit a simpler distribution."
        ) from None


def checked_at(name: str, at: ArrayLike | None) -> Array:
    """Check the times or fractions at which bounds are wanted. A parameter or the mean needs none."""
    if name != "quantile" and name not in PROBABILITIES:
        if at is not None:
            raise ReliaError(
                f"Bounds on {name} take no 'at'. Leave it out, or ask for a quantile or reliability."
            )
        return np.array(0.0)
    if at is None:
        needed = (
            "a fraction failed, such as at=0.1 for B10" if name == "quantile" else "a time, such as at=1000"
        )
        raise ReliaError(f"Bounds on the {name} need {needed}.")
    if name == "quantile":
        return as_probabilities(at, "The fraction failed")
    times = as_array(at, "The time")
    if np.isinf(times).any():
        raise ReliaError("The time is infinite. Give a finite one.")
    return times


def checked_age(name: str, age: float) -> float:
    """Check the age already survived, which only a probability can have."""
    if name not in PROBABILITIES:
        raise ReliaError(f"Bounds on {name} take no age. Leave it out, or ask for the reliability.")
    if (age := as_number(age, "The age")) < 0:
        raise ReliaError(f"The age is {age:g}. Give an age of 0 or more.")
    return age
