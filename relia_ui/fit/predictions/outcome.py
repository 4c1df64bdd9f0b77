"""What every decision starts from, and the form that its answer takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from relia_core.scenes import Chart
from relia_ui.fit.report_parts import Decision
from relia_ui.fit.tables import Summary

_EXTRAPOLATED = "This is extrapolated beyond the data."


@dataclass(frozen=True)
class Grounds:
    """The fit that decisions rest on, and how they are to be stated.

    Attributes:
        life: A fit, or an accelerated test's life at the use level.
        unit: The unit of time.
        level: The confidence level.
        sides: `two`, `lower` or `upper`, for prediction bounds.
        variable: The name that `life` has in the exported Python.
    """

    life: Any
    unit: str
    level: float = 0.9
    sides: str = "two"
    variable: str = "result"


@dataclass(frozen=True)
class DecisionOutcome:
    """One decision, worked out.

    Attributes:
        title: Its heading in a report.
        sentence: The answer.
        premise: The inputs in words, for a reader who cannot see the boxes.
        provisos: What the answer should never be quoted without.
        extrapolations: Warnings that it reaches beyond the data.
        notes: Everything to keep in mind, with the provisos and those warnings.
        chart: The picture of it, if there is anything to draw.
        tables: The numbers behind it.
        python: Lines that reproduce it.
        numbers: Its values for a program, by name.
    """

    title: str
    sentence: str
    premise: str
    provisos: Sequence[str]
    extrapolations: Sequence[str]
    notes: Sequence[str]
    chart: Chart | None
    tables: Sequence[Summary]
    python: Sequence[str]
    numbers: Mapping[str, Any]

    @property
    def for_report(self) -> Decision:
        said = (self.premise, self.sentence, *self.provisos, _EXTRAPOLATED * bool(self.extrapolations))
        notes = [note for note in self.notes if note not in self.provisos]
        charts = [self.chart] if self.chart else []
        return Decision(self.title, " ".join(filter(None, said)), self.tables, charts, notes, self.python)


class DecisionInputs(Protocol):
    """The inputs to one decision. They are hashable, so that its answer can be kept."""

    def answer(self, grounds: Grounds) -> DecisionOutcome: ...

    def __hash__(self) -> int: ...


def printing(name: str, made: str, imports: Sequence[str], *members: str) -> list[str]:
    """Python that makes a decision, and prints some of its members and its notes."""
    return [
        *(f"from relia_core.decisions import {one}" for one in imports),
        "",
        f"{name} = {made}",
        f"print({', '.join(f'{member!r}, {name}.{member}' for member in members)})",
        f"print(*{name}.notes, sep='\\n')",
    ]
