"""Relia's marking, restated as the ranges of numbers that another system can test an answer against."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from relia_core.teaching.practice import Problem, roundings

_LONGEST_PLAIN = 30  # digits
_EXTRA_PLACES = 3  # a range is written to within a thousandth or two of its tolerance


@dataclass(frozen=True)
class Band:
    """The numbers within `margin` of `value`."""

    value: float
    margin: float = 0.0

    @property
    def ends(self) -> tuple[Decimal, Decimal]:
        value, margin = exact(self.value), exact(self.margin)
        return value - margin, value + margin

    def times(self, factor: float) -> "Band":
        return Band(self.value * factor, self.margin * factor)

    def meets(self, other: "Band") -> bool:
        return abs(self.value - other.value) <= self.margin + other.margin

    def written(self) -> tuple[str, str]:
        """The value, rounded, and a margin about it that still takes in the whole band.

        >>> Band(0.951229424, 0.000487706).written(), Band(31).written()
        (('0.9512294', '0.0004878'), ('31', '0'))
        """
        value, margin = exact(self.value), exact(self.margin)
        if not margin:
            return plain(value), "0"
        step = Decimal(1).scaleb(margin.adjusted() - _EXTRA_PLACES)
        middle = to_step(value, step)
        return plain(middle), plain(to_step(margin + abs(middle - value), step, ROUND_CEILING))


def right_answers(problem: Problem) -> list[Band]:
    """The tolerance about the answer, and then each rightly rounded answer that lies outside it."""
    return [Band(problem.answer, problem.tolerance(problem.answer)), *map(Band, roundings(problem))]


def mistaken_answers(problem: Problem) -> dict[str, Band]:
    return {
        name: Band(value, problem.tolerance(value))
        for name, value in problem.mistakes.items()
        if math.isfinite(value)
    }


def exact(value: float) -> Decimal:
    """A number without the digits that are only the rounding error of binary arithmetic."""
    return Decimal(f"{value:.15g}")


def to_step(value: Decimal, step: Decimal, rounding: str | None = None) -> Decimal:
    return (value / step).to_integral_value(rounding) * step


def plain(value: Decimal) -> str:
    """With no grouping or trailing zeros, and with an exponent only for a number too long to store without one.

    >>> [plain(Decimal(text)) for text in ("1.20e3", "-0.0", "4e-7", "2.5e300")]
    ['1200', '0', '0.0000004', '2.5e+300']
    """
    value = value.normalize()
    return f"{value:{'f' if abs(value.adjusted()) < _LONGEST_PLAIN else 'e'}}" if value else "0"
