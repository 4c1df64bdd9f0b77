"""Marking a student's typed answer to a practice problem."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from relia_core.errors import ReliaError
from relia_core.formatting import number
from relia_core.teaching.practice.problem import Problem
from relia_core.teaching.practice.typed import TypedValue, readings

CLOSE = "That is close, but not close enough. Keep more digits in your working and in your answer."
CLOSE_ON_A_PLOT = (
    "That is close, but not close enough. Read the plot again, and keep more digits in your working."
)
WRONG = "That is not the answer. Check each step, and try again."
_COUNTS = ("failures",)  # units in which the nearest whole number will do, even if it has one figure
NEAR = 3  # a wrong answer within this many tolerances is called close
_ROUNDING = 1e-9  # so that an answer exactly on the edge of the tolerance counts


@dataclass(frozen=True)
class Marking:
    """The result of marking one answer.

    Attributes:
        outcome: "right"; "mistake", for the result of a known mistake; "close"; "wrong"; or "unreadable".
        message: What to tell the student.
        mistake: A key of the problem's `mistakes` if the outcome is "mistake", and otherwise empty.

    >>> marking = mark(Problem("", 0.95, "probability", {"F for R": 0.05}, "", []), "0.05")
    >>> marking.outcome, marking.mistake
    ('mistake', 'F for R')
    """

    outcome: Literal["right", "mistake", "close", "wrong", "unreadable"]
    message: str
    mistake: str = ""


def mark(problem: Problem, typed: str) -> Marking:
    """Mark a typed answer. If it can be read in two ways, the student gets the benefit of the doubt.

    Args:
        problem: The problem that was set.
        typed: The answer, which may have a unit, a percent sign or a decimal comma, or be an expression.

    >>> drawn = Problem("", 0.95, "probability", {"F for R": 0.05}, "", [])
    >>> [mark(drawn, typed).outcome for typed in ("0,95", "95", "R = 95%", "5%", "0.951", "1", "soon")]
    ['right', 'right', 'right', 'mistake', 'close', 'wrong', 'unreadable']
    >>> [mark(drawn, typed).outcome for typed in ("1 - 0.5 * 0.1", "exp(-1/20)")]
    ['right', 'close']
    """
    try:
        found = readings(typed, problem.unit)
    except ReliaError as refusal:
        return Marking("unreadable", f"Your answer could not be read. {refusal}")

    def within(target: float, tolerances: float) -> bool:
        reach = tolerances * problem.tolerance(target) + _ROUNDING * abs(target)
        return any(abs(each.value - target) <= reach for each in found)

    def rounds_to(target: float) -> bool:
        inexact = (
            each.value for each in found if problem.margin != 0 or each.value % 1
        )  # a count is no rounding
        return any(_is_rounding(value, target) for value in inexact)

    exact = problem.written(problem.answer)
    if within(problem.answer, 1):
        return Marking("right", f"That is right. The answer is {exact}.")
    if any(_is_rightly_rounded(problem, each) for each in found):
        return Marking("right", f"That is right. With more digits, the answer is {exact}.")
    named = [name for name, value in problem.mistakes.items() if within(value, 1)]
    if not named and (within(problem.answer, NEAR) or rounds_to(problem.answer)):
        return Marking("close", CLOSE_ON_A_PLOT if problem.plot else CLOSE)
    if named := named or [name for name, value in problem.mistakes.items() if rounds_to(value)]:
        return Marking("mistake", problem.told(named[0]), named[0])
    if problem.unit == "probability" and not any(0 <= each.value <= 1 for each in found):
        return Marking("wrong", "That cannot be right, because a probability lies between 0 and 1.")
    if problem.unit == "probability" and problem.answer > 0.5 and any(each.value == 1 for each in found):
        return Marking(
            "wrong", "A probability of 1 would mean certainty. Keep the digits that follow the nines."
        )
    if any(character in typed for character in "(^"):
        return Marking(
            "wrong", f"That comes to {number(found[0].value, 4)}, which is not the answer. Check each step."
        )
    return Marking("wrong", WRONG)


def roundings(problem: Problem) -> list[float]:
    """List the rounded answers that are marked right although they lie outside the tolerance.

    Args:
        problem: The problem that was set.

    >>> roundings(Problem("", 0.99752, "probability", {}, "", []))
    [0.998]
    """
    near = (TypedValue(float(round(problem.answer, places)), 10.0**-places) for places in range(16))
    right = {each.value for each in near if _is_rightly_rounded(problem, each)}
    return sorted(value for value in right if abs(value - problem.answer) > problem.tolerance(problem.answer))


def _is_rightly_rounded(problem: Problem, typed: TypedValue) -> bool:
    """Say whether the answer, and no mistake, gives this number when it is rounded at the last digit typed."""

    def gives(target: float) -> bool:
        return abs(typed.value - target) <= typed.step * (0.5 + _ROUNDING)

    is_count = problem.unit in _COUNTS and math.isclose(typed.step, 1)
    return (
        problem.margin != 0
        and typed.figures >= (1 if is_count else 2)
        and not (problem.unit == "probability" and typed.value >= 1)
        and gives(problem.answer)
        and not any(
            gives(v) or abs(typed.value - v) <= problem.tolerance(v) for v in problem.mistakes.values()
        )
    )


def _is_rounding(value: float, target: float) -> bool:
    """Say whether a value is the target correctly rounded, to two or more significant figures."""
    digits = len(Decimal(f"{value:.12g}").normalize().as_tuple().digits)
    return digits >= 2 and f"{value:.{digits - 1}e}" == f"{target:.{digits - 1}e}"
