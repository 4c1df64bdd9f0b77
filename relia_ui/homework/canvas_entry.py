"""What a student types in Canvas, whose Classic Quizzes round every typed number to four decimal places.

That would turn a failure rate of 0.00004 into 0, and a reliability of 0.99996 into 1. So a question whose
answer needs more places asks for a percentage, or for the answer multiplied by a power of a thousand.
"""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal

from relia_core.teaching.practice import Problem
from relia_ui.homework.answers import exact, mistaken_answers, plain, right_answers, to_step

_STEP = Decimal("0.0001")
_NARROWEST = 0.001  # a tolerance of ten steps, so that the rounding widens it by a tenth at most
_PERCENT = 2
_WORDS = {3: "1,000", 6: "1,000,000"}


def power_of_ten(problems: Sequence[Problem]) -> int:
    """The power by which answers are multiplied. One serves all of a kind's variants, so it is no clue."""
    needed = min((p.tolerance(p.answer) or abs(p.answer) or 1) for p in problems)
    power = 0
    while needed * 10.0**power < _NARROWEST:
        power = _PERCENT if not power and problems[0].unit == "probability" else power // 3 * 3 + 3
    return power


def instruction(power: int) -> str:
    """
    >>> instruction(3)
    'Canvas keeps only four decimal places, so multiply your answer by 1,000: for 0.001234, enter 1.234.'
    """
    if not power:
        return ""
    if power == _PERCENT:
        return "Canvas keeps only four decimal places, so give a percentage: for 0.12345, enter 12.345."
    factor, example = _WORDS.get(power, f"10^{power}"), f"{Decimal('1.234').scaleb(-power):f}"
    return f"Canvas keeps only four decimal places, so multiply your answer by {factor}: for {example}, enter 1.234."


def entry(problem: Problem, power: int) -> str:
    """The answer as a student would enter it."""
    return plain(to_step(exact(problem.answer).scaleb(power), _STEP))


def accepted_ranges(problem: Problem, power: int) -> list[tuple[Decimal, Decimal]]:
    """The ends of each range of right answers, as Canvas will have rounded them."""
    right, ranges = right_answers(problem), []
    for low, high in (band.ends for band in right):
        low, high = low.scaleb(power), high.scaleb(power)
        ranges.append((to_step(low, _STEP, ROUND_HALF_DOWN), to_step(high, _STEP, ROUND_HALF_UP)))
    # A student who forgets to multiply is still right, if enough digits survive and no mistake looks the same.
    low, high = right[0].ends
    low, high = to_step(low, _STEP, ROUND_CEILING), to_step(high, _STEP, ROUND_FLOOR)
    mistakes = (band.times(10.0**power) for band in mistaken_answers(problem).values())
    if power and low <= high and not any(right[0].meets(band) for band in mistakes):
        ranges.append((low, high))
    return list(dict.fromkeys(ranges))
