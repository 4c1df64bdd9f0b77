"""The parts that the reports of life data, accelerated tests and repair histories share."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relia_core import LifeData, ReliaError
from relia_core.data import Caution
from relia_core.data.reader.provenance import Provenance
from relia_core.formatting import counted
from relia_core.scenes import Chart
from relia_ui.fit import tables
from relia_ui.fit.tables import Summary
from relia_ui.report import Cover, Report

MOST_ROWS = 100
_LONGEST_CELL, _MOST_CELLS = 30, 8


@dataclass(frozen=True)
class Origin:
    """Where data came from, and who is reporting on them.

    Attributes:
        name: The name of the file or the example.
        sentence: How the data were read.
        notes: What the reader assumed.
        loading: The lines of Python that read them again.
        cover: The report's title, author and comment.
        changes: A sentence for the first page on what was left out or changed, if anything was.
        trace: Finds the asset IDs of some lines of the file, and the lines that were left out.
    """

    name: str
    sentence: str
    notes: Sequence[str]
    loading: Sequence[str]
    cover: Cover = field(default_factory=Cover)
    changes: str = ""
    trace: Callable[[Sequence[int]], Provenance] = lambda _: Provenance()


@dataclass(frozen=True)
class Decision:
    """One decision in a report: its `sentence` goes on the first page, and the rest among the details."""

    title: str
    sentence: str
    summaries: Sequence[Summary] = ()
    charts: Sequence[Chart] = ()
    notes: Sequence[str] = ()
    python: Sequence[str] = ()


def changes_sentence(choices: Mapping[str, Any], others: Sequence[str] = ()) -> str:
    """Say in brief how the data differ from the file, given the reading's choices and any `others`."""
    left_out, corrected = len(choices.get("exclude", ())), len(choices.get("corrections", ()))
    said = [
        f"{counted(lines, 'line')} of the file {'was' if lines == 1 else 'were'} {done}."
        for lines, done in ((left_out, "left out"), (corrected, "corrected"))
        if lines
    ]
    hidden = ["The sheet's hidden rows were left out."] if choices.get("hidden_rows") == "omit" else []
    return " ".join([*said, *hidden, *others])


def cautions(report: Report, found: Iterable[Caution]) -> None:
    for caution in found:
        advice = [
            offer.label[0].lower() + offer.label[1:]
            for offer in caution.offers
            if offer.distribution or offer.split_by or offer.stress
        ]
        report.caution(caution.text + (f" What to do: {'; or '.join(advice)}." if advice else ""))


def end_first_page(report: Report, decided: Iterable[str]) -> None:
    """Close the first page with the decisions, a sentence or two each, and the lines to sign on."""
    report.heading("Decision")
    for sentence in decided:
        paragraph(report, [sentence])
    report.signatures()


def decision_details(report: Report, decisions: Iterable[Decision]) -> None:
    for decision in decisions:
        report.heading(decision.title).paragraph(decision.sentence)
        for summary in decision.summaries:
            table(report, summary)
        for chart in decision.charts:
            report.chart(chart, 230)
        report.note(" ".join(decision.notes))


def life_data(report: Report, origin: Origin, data: LifeData, stresses: Sequence[str] = ()) -> None:
    """List how the data were read, their rows with any asset IDs, and each line that was left out."""
    paragraph(report.heading("The data, and how they were read"), [origin.sentence, *origin.notes])
    shown, note = data, ""
    if len(data) > MOST_ROWS:  # the failures are the rows that a reviewer will want to look up
        shown = data.select(np.sort(np.argsort(data.right_censored, kind="stable")[:MOST_ROWS]))
        note = f"These are {MOST_ROWS} of the {len(data):,} rows, with failures chosen before censored units."
    lines = [] if shown.line is None else shown.line.tolist()
    found, summary = origin.trace(lines), tables.data_rows(shown, stresses=stresses)
    columns: list[Any] = list(summary.columns)
    rows = [list(row) for row in summary.rows]
    if "count" in columns and (shown.count == 1).all():
        place = columns.index("count")
        for row in (columns, *rows):
            del row[place]
    columns = [name if name in stresses else name.capitalize() for name in columns]
    if found.assets:
        columns.insert(1, found.asset_column[:_LONGEST_CELL])
        for row, line in zip(rows, lines, strict=True):
            row.insert(1, found.assets.get(line, ""))
    report.long_table("Data", columns, rows).note(" ".join([*summary.notes, note]).strip())
    excluded_lines(report, found)


def excluded_lines(report: Report, found: Provenance) -> None:
    if not found.excluded:
        return
    rows = [
        [str(line), " | ".join(cell[:_LONGEST_CELL] for cell in list(cells.values())[:_MOST_CELLS]), reason]
        for line, cells, reason in found.excluded
    ]
    report.heading(f"{counted(found.excluded_count, 'line')} left out")
    report.table("Lines left out", ["Line", "As written", "Reason"], rows)
    if found.excluded_count > len(rows):
        report.note(f"These are the first {len(rows):,}.")


def python(report: Report, code: str) -> None:
    report.heading("To reproduce this analysis in Python").code(code)


@contextmanager
def section(report: Report, heading: str) -> Iterator[None]:
    """Start a section. One that cannot be made says why, and the rest go on."""
    report.heading(heading)
    try:
        yield
    except ReliaError as refusal:
        report.paragraph(str(refusal))


def table(report: Report, summary: Summary) -> None:
    report.table(summary.title, summary.columns, summary.rows).note(" ".join(summary.notes))


def paragraph(report: Report, sentences: Iterable[str]) -> None:
    if text := " ".join(filter(None, sentences)):
        report.paragraph(text)


def examples_used(inputs: Sequence[str]) -> str:
    """Say which inputs to a decision still have the values that Relia began with, or give "" if none has."""
    if not inputs:
        return ""
    are = "is Relia's example value" if len(inputs) == 1 else "are Relia's example values"
    return f"The {' and the '.join(inputs)} {are}, left unchanged."
