"""The syntax tree of a model. Every node knows its place in the text, so an edit can be a splice."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from relia_core.errors import ReliaError

PLAIN_NAME = r"[^\W\d]\w*"


class Span(NamedTuple):
    """`text[start:end]`, with the line and column of its start, both counted from 1."""

    start: int
    end: int
    line: int
    column: int

    def through(self, last: Span) -> Span:
        return Span(self.start, last.end, self.line, self.column)


class ModelError(ReliaError):
    """A refusal of a model. `problem` is the message without its place."""

    def __init__(self, problem: str, span: Span) -> None:
        super().__init__(problem, span)
        self.problem, self.span, self.line, self.column = problem, span, span.line, span.column

    def __str__(self) -> str:
        return f"Line {self.line}, column {self.column}: {self.problem}"


@dataclass(frozen=True)
class Notice:
    """Something that is allowed, but may not be what was meant."""

    message: str
    span: Span

    def __str__(self) -> str:
        return f"Line {self.span.line}: {self.message}"


@dataclass(frozen=True, eq=False)
class Number:
    value: float
    span: Span


@dataclass(frozen=True, eq=False)
class Name:
    """A word, or text in quotes. `text` is without the quotes."""

    text: str
    quoted: bool
    span: Span


@dataclass(frozen=True, eq=False)
class Copies:
    """`count * of`. Several factors, as in `2 * 3 * x`, are one count."""

    count: Number
    of: Expression
    span: Span


@dataclass(frozen=True, eq=False)
class Option:
    """`name=value`, inside a call."""

    name: Name
    value: Expression
    span: Span


@dataclass(frozen=True, eq=False)
class Arrow:
    """`source -> target: block`, inside a network."""

    source: Name
    target: Name
    two_way: bool
    block: Expression | None
    span: Span


@dataclass(frozen=True, eq=False)
class Call:
    """A group or a lifetime. Its arguments are sorted by kind, each kind in the order written."""

    function: Name
    arguments: tuple[Expression, ...]
    options: tuple[Option, ...]
    arrows: tuple[Arrow, ...]
    span: Span

    def option(self, name: str) -> Option | None:
        return next((option for option in self.options if option.name.text == name), None)

    @property
    def members(self) -> tuple[Expression, ...]:
        """The arguments that stand for blocks and groups."""
        match self.function.text:
            case "network":
                return tuple(arrow.block for arrow in self.arrows if arrow.block)
            case "k_of_n":
                return self.arguments if self.option("k") else self.arguments[1:]
            case "series" | "parallel" | "standby":
                return self.arguments
        return ()


Expression = Number | Name | Copies | Call


@dataclass(frozen=True, eq=False)
class Definition:
    name: Name
    value: Expression
    span: Span


@dataclass(frozen=True, eq=False)
class Model:
    """The text exactly as it was given, its definitions by name in the order written, and its comments."""

    text: str
    definitions: dict[str, Definition]
    comments: tuple[Span, ...]

    def source(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def edited(self, *changes: tuple[Span, str]) -> str:
        """The text with each span replaced. The spans must not overlap."""
        text = self.text
        for span, replacement in sorted(changes, reverse=True):
            text = text[: span.start] + replacement + text[span.end :]
        return text


def walk(expression: Expression, into_copies: bool = True) -> Iterator[Expression]:
    """An expression and all that stands for a block or a group inside it, in the order written."""
    waiting = [expression]
    while waiting:
        yield (found := waiting.pop())
        if isinstance(found, Call):
            waiting.extend(reversed(found.members))
        elif isinstance(found, Copies) and into_copies:
            waiting.append(found.of)


def written(name: str) -> str:
    """A name as the language writes it.

    >>> print(written("pump"), written("feed pump"))
    pump "feed pump"
    """
    return name if re.fullmatch(PLAIN_NAME, name) else f'"{name}"'
