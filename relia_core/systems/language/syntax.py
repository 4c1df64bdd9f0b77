"""The syntax tree of a model. Every node records its place in the text, for messages and for edits."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from relia_core.errors import ReliaError
from relia_core.systems.language.units import Measure, Usage

PLAIN_NAME = r"[^\W\d]\w*"
NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
QUOTED = r'"[^"\n]*"'

# Plain equivalents of the characters that word processors put in. Each replaces exactly one character, so
# that positions in the text do not move.
_PLAIN = str.maketrans(
    dict.fromkeys("“”„‟«»", '"')
    | dict.fromkeys("\ufeff\u200b\u2060\u00a0\u202f", " ")
    | dict.fromkeys("\u2028\u2029\x85", "\n")
    | {"−": "-"}
)


class Span(NamedTuple):
    r"""A piece of a model's text, `text[start:end]`.

    Attributes:
        start: The position of its first character, counted from 0.
        end: The position just after its last character.
        text: The whole text of the model.

    >>> span = Span(10, 13, "a = 0.9\nb 0.8")
    >>> span.line, span.column
    (2, 3)
    """

    start: int
    end: int
    text: str

    @property
    def line(self) -> int:
        """The line on which the span starts, counted from 1."""
        return self.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        """The column at which the span starts, counted from 1."""
        return self.start - self.text.rfind("\n", 0, self.start)

    def __repr__(self) -> str:
        return f"Span({self.start}, {self.end})"


class ModelError(ReliaError):
    """A mistake in a model, with its place in the text. `line` and `column` give that place, counted from 1.

    Args:
        problem: What is wrong and how to put it right, without the place.
        span: The piece of text at fault.

    >>> from relia_core import System
    >>> try:
    ...     System.parse("system = series(0.9, 0.8")
    ... except ModelError as error:
    ...     print(error)
    Line 1, column 16: This bracket is never closed. Add a ')'.
    """

    def __init__(self, problem: str, span: Span) -> None:
        super().__init__(problem, span)
        self.problem, self.span, self.line, self.column = problem, span, span.line, span.column

    def __str__(self) -> str:
        return f"Line {self.line}, column {self.column}: {self.problem}"


class MissingUnitError(ModelError):
    """A number whose unit cannot be converted until the model gives its own unit, or a usage rate.

    `unit` is the number's unit, and `wanted` is the model's, or None if it has none.
    """

    def __init__(self, problem: str, span: Span, unit: str = "", wanted: str | None = None) -> None:
        super().__init__(problem, span)
        self.unit, self.wanted = unit, wanted


@dataclass(frozen=True)
class Notice:
    r"""A warning about something that a model is allowed to say, but that its author may not have meant.

    Attributes:
        message: The warning, without its place.
        span: The piece of text that it is about.

    >>> from relia_core import System
    >>> print(System.parse("spare = 0.8\nsystem = 0.9").notices[0])
    Line 1: spare is not part of the system.
    """

    message: str
    span: Span

    def __str__(self) -> str:
        return f"Line {self.span.line}: {self.message}"


@dataclass(eq=False, slots=True)
class Node:
    """A node of the syntax tree. Treat it as read-only: it is not frozen only because that slows a large model."""

    start: int
    end: int
    whole_text: str = field(repr=False)

    @property
    def span(self) -> Span:
        return Span(self.start, self.end, self.whole_text)


@dataclass(eq=False, slots=True)
class Number(Node):
    """A number. `written` keeps its digits as they were typed."""

    value: float
    written: str

    @property
    def digits(self) -> Span:
        """The span of the digits alone, without any brackets or unit."""
        found = re.compile(rf"#.*|({NUMBER})").finditer(self.whole_text, self.start, self.end)
        return Span(*next(match.span() for match in found if match[1]), self.whole_text)


@dataclass(eq=False, slots=True)
class Measured(Number):
    """A number with a unit, or a percentage. Its span covers both, and `value` is in the model's unit.

    A percentage's `written` is its exact fraction, such as 0.95 for 95%.
    """

    measure: Measure

    @property
    def source(self) -> str:
        """The number and its unit, as they were typed."""
        return self.whole_text[self.start : self.end].strip("() ")[:60]


@dataclass(eq=False, slots=True)
class Name(Node):
    """A word, or text in quotes. `text` is without the quotes."""

    text: str
    quoted: bool


@dataclass(eq=False, slots=True)
class Copies(Node):
    """`count * of`. Several factors, as in `2 * 3 * x`, are one count."""

    count: Number
    of: Expression


@dataclass(eq=False, slots=True)
class Option(Node):
    """`name=value`, inside a call."""

    name: Name
    value: Expression


@dataclass(eq=False, slots=True)
class Arrow(Node):
    """`source -> target: block`, inside a network."""

    source: Name
    target: Name
    two_way: bool
    block: Expression | None


@dataclass(eq=False, slots=True)
class Call(Node):
    """A group or a lifetime. Its arguments are sorted by kind, each kind in the order written."""

    function: Name
    arguments: tuple[Expression, ...]
    options: tuple[Option, ...]
    arrows: tuple[Arrow, ...]

    def option(self, name: str) -> Option | None:
        return next((option for option in self.options if option.name.text == name), None)

    @property
    def members(self) -> tuple[Expression, ...]:
        """The arguments that stand for blocks and groups."""
        match self.function.text:
            case "network":
                return tuple(arrow.block for arrow in self.arrows if arrow.block)
            case "k_of_n" | "load_sharing":
                return self.arguments if self.option("k") else self.arguments[1:]
            case "series" | "parallel" | "standby":
                return self.arguments
        return ()


Expression = Number | Name | Copies | Call


@dataclass(eq=False, slots=True)
class Definition(Node):
    """One line of a model, `name = value`."""

    name: Name
    value: Expression


@dataclass(frozen=True)
class Directives:
    """What the lines that start with @ say. `spans` has the places of `unit` and `mission`, if they are given."""

    unit: str | None = None
    mission: float | None = None
    usage: tuple[Usage, ...] = ()
    spans: dict[str, Span] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class ParsedModel:
    r"""A model's text together with its syntax tree. Make one with `parse_model`.

    Attributes:
        text: The text, exactly as it was given.
        definitions: The `name = value` lines by name, in the order in which they are written. Functions and
            parameters have their standard names, and numbers are in the model's unit.
        directives: What the lines that start with @ say.
        unconverted: The error for a number that is still in its own unit, because the directives do not say how
            to convert it. `System.parse` raises it.

    >>> from relia_core.systems import parse_model
    >>> model = parse_model("pump = 0.9  # from the maker\nsystem = parallel(2 * pump)")
    >>> list(model.definitions), [model.source(comment) for comment in model.comments]
    (['pump', 'system'], ['# from the maker'])
    """

    text: str
    definitions: dict[str, Definition]
    directives: Directives = field(default_factory=Directives)
    unconverted: MissingUnitError | None = None

    @property
    def unit(self) -> str | None:
        """The unit of life that `@unit` gives, by its standard name such as "hours", or None if there is none."""
        return self.directives.unit

    @property
    def mission(self) -> float | None:
        """The mission time that `@mission` gives, in the model's unit, or None if there is none."""
        return self.directives.mission

    @property
    def comments(self) -> tuple[Span, ...]:
        """The spans of the comments, each from its # to the last word on its line."""
        plain = plain_text(self.text)
        found = re.finditer(rf"{QUOTED}|(#(?:.*\S)?)", plain)
        return tuple(Span(*match.span(), plain) for match in found if match[1])

    def source(self, span: Span) -> str:
        """Return a piece of the text exactly as it was written.

        Args:
            span: The piece to return.
        """
        return self.text[span.start : span.end]

    def edited(self, *changes: tuple[Span, str]) -> str:
        """Return the text with some pieces replaced. The result is not checked.

        Args:
            *changes: Pairs of a span and the text to put in its place. The spans must not overlap.

        >>> from relia_core.systems import parse_model
        >>> model = parse_model("system = 0.9")
        >>> model.edited((model.definitions["system"].value.span, "0.95"))
        'system = 0.95'
        """
        text = self.text
        for span, replacement in sorted(changes, reverse=True):
            text = text[: span.start] + replacement + text[span.end :]
        return text


def walk(expression: Expression, into_copies: bool = True) -> Iterator[Expression]:
    """Yield an expression, and every expression for a block or group inside it, in the order written."""
    waiting = [expression]
    while waiting:
        yield (found := waiting.pop())
        if isinstance(found, Call):
            waiting.extend(reversed(found.members))
        elif isinstance(found, Copies) and into_copies:
            waiting.append(found.of)


def every_expression(expression: Expression) -> Iterator[Expression]:
    """Yield an expression and all that are inside it, including parameters and counts of members."""
    waiting = [expression]
    while waiting:
        yield (found := waiting.pop())
        if isinstance(found, Call):
            waiting += (option.value for option in reversed(found.options))
            waiting += (arrow.block for arrow in reversed(found.arrows) if arrow.block)
            waiting += reversed(found.arguments)
        elif isinstance(found, Copies):
            waiting.append(found.of)


def plain_text(text: str) -> str:
    """Replace curly quotes, special spaces and unusual line ends by plain ones, keeping the text's length."""
    return re.sub(r"\r(?!\n)", "\n", text if text.isascii() else text.translate(_PLAIN))


def written(name: str) -> str:
    """Write a name as the language needs it, in quotes unless it is a plain word.

    >>> print(written("pump"), written("feed pump"))
    pump "feed pump"
    """
    return name if re.fullmatch(PLAIN_NAME, name) else f'"{name}"'
