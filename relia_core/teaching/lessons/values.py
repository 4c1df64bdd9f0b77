"""The numbers that a lesson computes: its named values, and the {{ formulas }} in its text."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from relia_core.errors import ReliaError
from relia_core.formatting import number, percent, rounded_probability
from relia_core.lifetimes import Lifetime
from relia_core.teaching.lessons.arithmetic import work_out
from relia_core.teaching.lessons.parts import LineError
from relia_core.teaching.lessons.settings import on_line

VALUE = re.compile(r"\{\{([^{}]{1,600})\}\}")
MOST_VALUES, MOST_LOOKED_UP = 600, 12  # formulas, and fits or models, in one lesson
MOST_CALLS, _INTEGRAL = 2000, 40  # of functions in one lesson, and how many an integral counts for
Value = Lifetime | float
# Given "fit" or "model", the words after it and the line: what it defines, by the endings of the names.
Lookup = Callable[[str, Sequence[str], int], Mapping[str, Value]]
_DEFINITION = re.compile(r"([^\W\d]\w{0,39})\s*=\s*(.+)")
_LOOKED_UP = re.compile(r"(fit|model)\s+(\w[\w\s-]*)")
_STYLE = re.compile(r"(?P<whole>whole)|percent(?: (?P<percent>[1-9]))?|(?P<figures>[1-9]) figures?")


@dataclass
class NamedValues:
    """A lesson's values so far. A name keeps its first meaning throughout the lesson.

    >>> values = NamedValues()
    >>> list(values.define(["fuse = exponential(mean=1000)", "t = 500  # hours"], 1))
    []
    >>> values.in_words("{{ reliability(fuse, t) }}, or {{ reliability(fuse, t) : percent 2 }}")
    '0.6065, or 61%'
    """

    lookup: Lookup | None = None
    names: dict[str, Value] = field(default_factory=dict)
    _worked: int = 0
    _calls: int = 0
    _looked_up: int = 0

    def define(self, lines: Sequence[str], first: int) -> Iterator[LineError]:
        """Take in some `name = formula` lines, of which the first stands on line `first`, and give their mistakes."""
        for line, text in enumerate(lines, first):
            if statement := text.partition("#")[0].strip():
                try:
                    with on_line(line):
                        self._define(statement, line)
                except LineError as slip:
                    yield slip

    def _define(self, statement: str, line: int) -> None:
        if not (found := _DEFINITION.fullmatch(statement)):
            raise ReliaError(
                f"'{statement:.40}' defines no value. Write a name, = and a formula, as in rate = 1 / 500."
            )
        name, formula = found.groups()
        if self.lookup and (source := _LOOKED_UP.fullmatch(formula)):
            self._looked_up += 1
            if self._looked_up > MOST_LOOKED_UP:
                raise ReliaError(
                    f"A lesson's values use at most {MOST_LOOKED_UP} fits and models. Remove some."
                )
            new = {
                name + end: value for end, value in self.lookup(source[1], source[2].split(), line).items()
            }
        else:
            new = {name: self._value(formula)}
        if taken := new.keys() & self.names.keys():
            raise ReliaError(f"'{min(taken)}' already has a value. Choose another name.")
        self.names |= new

    def _value(self, formula: str) -> Value:
        self._worked += 1
        if self._worked > MOST_VALUES:
            raise ReliaError(f"A lesson computes at most {MOST_VALUES} values. Split it into two lessons.")
        self._calls += formula.count("(") + _INTEGRAL * formula.count("mean_residual_life")
        if self._calls > MOST_CALLS:
            raise ReliaError(
                "This lesson's formulas are too much work. Name a result once, and use the name."
            )
        return work_out(" ".join(formula.split()), self.names)

    def _number(self, formula: str) -> float:
        value = self._value(formula)
        if isinstance(value, Lifetime):
            raise ReliaError(
                f"'{formula.strip():.40}' is a distribution. Ask for a number, such as its mean."
            )
        if not math.isfinite(value):
            raise ReliaError(f"'{formula.strip():.40}' is {number(value)}. Check its numbers.")
        return value

    def written(self, source: str) -> str:
        """Work out what stands between {{ and }}, and round it as usual or as it asks after a colon."""
        formula, has_style, asked = source.partition(":")
        value, style = self._number(formula), _STYLE.fullmatch(" ".join(asked.split()))
        if has_style and not style:
            raise ReliaError(
                f"'{asked.strip():.30}' is not a way to round. Use 'percent', 'percent 2', '3 figures' or 'whole'."
            )
        if not style:
            text = (
                number(value, 15) if value.is_integer() and abs(value) < 1e9 else rounded_probability(value)
            )
        elif style["whole"]:
            text = number(math.floor(value + 0.5), 15)
        elif style["figures"]:
            text = number(_to_figures(value, int(style["figures"])), int(style["figures"]))
        else:
            text = percent(value, int(style["percent"] or 3))
        return re.sub("^-", "−", text)

    def in_words(self, text: str) -> str:
        """Put the values into plain text."""
        return _complete(VALUE.sub(lambda found: self.written(found[1]), text))

    def in_latex(self, text: str) -> str:
        """Put the values into a formula, each as a group of its own."""

        def latex(found: re.Match[str]) -> str:
            written = self.written(found[1]).replace(",", "{,}").replace("−", "-").replace("%", r"\%")
            return "{" + re.sub(r"e(-?\d+)", r"\\times 10^{\1}", written) + "}"

        return VALUE.sub(latex, text)

    def in_setting(self, text: str) -> str:
        """Put the values into a view's setting or model, unrounded."""
        return _complete(VALUE.sub(lambda found: f"{self._number(found[1]):.15g}", text))


def _to_figures(value: float, figures: int) -> float:
    near = float(f"{value:.{figures - 1}e}")
    return near if math.isfinite(near) else value


def _complete(text: str) -> str:
    if "{{" in text or "}}" in text:
        raise ReliaError("A computed value is not complete. Write it like {{ 1 / rate }}.")
    return text
