"""Marking a student's typed answer to a practice problem."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from relia_core.errors import ReliaError
from relia_core.formatting import read_number
from relia_core.teaching.practice.problem import Problem

_BEFORE = re.compile(r"^.*[=≈]")
_UNIT = re.compile(r"(?i)\s*((per\s+|/\s*)?(hours?|hrs?|h)|failures?)?\.?\s*$")
_LONGEST = 100  # characters of an answer that are read
_NEAR = 3  # a wrong answer within this many tolerances is called close
_ROUNDING = 1e-9  # so that an answer exactly on the edge of the tolerance counts


@dataclass(frozen=True)
class Marking:
    """The result of marking one answer.

    Attributes:
        outcome: "right"; "mistake", for the result of a known mistake; "close"; "wrong"; or "unreadable".
        message: What to tell the student.
        mistake: A key of `MISTAKES` if the outcome is "mistake", and otherwise empty.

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
        typed: The answer, which may have a unit, a percent sign or a decimal comma.

    >>> drawn = Problem("", 0.95, "probability", {"F for R": 0.05}, "", [])
    >>> [mark(drawn, typed).outcome for typed in ("0,95", "95", "R = 95%", "5%", "0.951", "1", "soon")]
    ['right', 'right', 'right', 'mistake', 'close', 'wrong', 'unreadable']
    """
    try:
        values = _readings(typed, problem.unit == "probability")
    except ReliaError as refusal:
        return Marking("unreadable", f"Your answer could not be read, because {refusal}")

    def within(target: float, tolerances: float) -> bool:
        return any(
            abs(value - target) <= (tolerances + _ROUNDING) * problem.tolerance(target) for value in values
        )

    def rounds_to(target: float) -> bool:
        return any(_is_rounding(value, target) for value in values)

    if within(problem.answer, 1):
        return Marking("right", f"That is right. The answer is {problem.written(problem.answer)}.")
    named = [name for name, value in problem.mistakes.items() if within(value, 1)]
    if not named and (within(problem.answer, _NEAR) or rounds_to(problem.answer)):
        return Marking(
            "close",
            "That is close, but not close enough. Keep more digits in your working and in your answer.",
        )
    if named := named or [name for name, value in problem.mistakes.items() if rounds_to(value)]:
        return Marking("mistake", problem.told(named[0]), named[0])
    if problem.unit == "probability" and not any(0 <= value <= 1 for value in values):
        return Marking("wrong", "That cannot be right, because a probability lies between 0 and 1.")
    return Marking("wrong", "That is not the answer. Check each step, and try again.")


def _readings(typed: str, is_probability: bool) -> list[float]:
    """List the numbers that an answer could mean: "1,234" may be 1234 or 1.234, and a probability of "95" is 95%."""
    text = _UNIT.sub("", _BEFORE.sub("", typed[:_LONGEST]), count=1) or typed[:_LONGEST]
    values = [read_number(text)]
    if text.count(",") == 1 and "." not in text:
        values.append(read_number(text.replace(",", ".")))
    if is_probability and "%" not in text:
        values += [value / 100 for value in values if 1 < value <= 100]
    return values


def _is_rounding(value: float, target: float) -> bool:
    """Say whether a value is the target correctly rounded, to two or more significant figures."""
    digits = len(Decimal(f"{value:.12g}").normalize().as_tuple().digits)
    return digits >= 2 and f"{value:.{digits - 1}e}" == f"{target:.{digits - 1}e}"
