"""What a problem gives the student to read besides its words: a table, a plot or a block diagram."""

from collections.abc import Sequence
from dataclasses import dataclass

from relia_core.scenes import Chart


@dataclass(frozen=True)
class ProblemTable:
    """A table of plain text.

    Attributes:
        columns: The headings of the columns.
        rows: The cells, already written as they are to be shown.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class ProblemPlot:
    """A plot from which values are read by eye.

    Attributes:
        chart: Its lines and points. Both axes have a range and ticks, and a tick with no label is a finer grid line.
        description: The plot in words, for someone who cannot see it. It is enough to solve the problem from,
            and does not state the answer.
    """

    chart: Chart
    description: str


@dataclass(frozen=True)
class ProblemDiagram:
    """A reliability block diagram.

    Attributes:
        model: The system, in the model language.
        description: The diagram in words, for someone who cannot see it.
    """

    model: str
    description: str
