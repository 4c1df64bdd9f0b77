"""Repair histories laid out with a column of ages for each machine, or with a row of ages for each."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.data.reader.kinds.observation_window import names_an_end
from relia_core.data.reader.kinds.survey import NEARLY_ALL, TableSurvey, names_units
from relia_core.data.reader.results import Answer, OpenQuestionError, ask, listed
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.grid import objects
from relia_core.data.reader.table.hints import counts_from_new, hints_at, names_gaps
from relia_core.data.reader.table.table import SourceTable
from relia_core.data.reader.table.vocabulary import tags, unit_of
from relia_core.errors import ReliaError

EVERY_CELL, _MACHINES = "every cell", "machine"  # the two columns into which the table is stacked
_FEWEST_STEPS = 4  # from one failure to the next; fewer could all rise by chance
_FEWEST_ACROSS = 3  # two columns of rising ages are more likely the ends of an interval
_MOST_CELLS = 100_000  # nobody keeps a larger history in this layout
_NUMBERING = re.compile(r"\d+(st|nd|rd|th)\b|[\W\d_]+|\b\w\b|(?<=_)\w$")


class WideHistory(NamedTuple):
    """The columns of ages, and the column that names the machines if each has a row and not a column."""

    ages: list[Column]
    names: Column | None

    @property
    def names_machines(self) -> bool:
        """Whether the headers speak of machines or repairs. If not, the ages may be the sorted lives of lots."""
        if self.names is not None:
            return names_units(self.names) > 0
        return all(names_units(c) > 0 or counts_from_new(c) or hints_at(c, "repair") for c in self.ages)


def find_wide_history(table: RoleTable) -> WideHistory | None:
    """Find columns that are headed alike, and whose ages rise down each column or along each row."""
    cells = table.cells
    if not cells.header_line or cells.lines.size * len(cells.columns) > _MOST_CELLS:
        return None
    cells = replace(cells, columns=tuple(c for c in cells.columns if c is not _end_column(table)))
    survey = TableSurvey(RoleTable(cells, table.options), most_columns=len(cells.columns))
    if len(survey.columns) < 2:
        return None
    first, *rest = survey.columns
    is_label = first.is_row_numbers or not (first.is_numeric or first.is_dates) or not _alike([first, *rest])
    ages = rest if is_label else survey.columns
    if len(ages) < 2 or not _alike(ages) or (is_label and survey.kinds(first) < survey.size):
        return None
    if not (all(column.is_numeric for column in ages) or all(column.is_dates for column in ages)):
        return None
    values = np.column_stack([survey.values(column) for column in ages])
    numbers_failures = not is_label or (
        names_units(first) <= 0 and (first.is_row_numbers or not first.is_numeric or _end_rows(first).any())
    )
    told = table.options.treat_as == "history" or table.options.repair_times is not None
    if numbers_failures and not _number_failures(ages):
        by_column = WideHistory(ages, None)
        if _rise(values.T) or (told and (by_column.names_machines or table.options.repair_times)):
            return by_column
    if told and is_label and names_units(first) > 0 and (_number_failures(ages) or _are_numbered(ages)):
        return WideHistory(ages, first)
    if (
        is_label
        and len(ages) >= _FEWEST_ACROSS
        and _rise(values)
        and (_number_failures(ages) or np.isnan(values).any())
    ):
        return WideHistory(ages, first)
    return None


def _end_column(table: RoleTable) -> Column | None:
    """Find a column that gives the end of observation, where each machine has one row."""
    if "as_of" in table.roles:
        return table.roles["as_of"]
    last, named = table.cells.columns[-1], table.options.end
    return last if (last.name == named if named else names_an_end(last)) else None


def _are_numbered(columns: list[Column]) -> bool:
    return all(str(place) in re.findall(r"\d+", column.header) for place, column in enumerate(columns, 1))


def _alike(columns: list[Column]) -> bool:
    """Tell whether headers differ only by a number or a letter, or all name machines, or all say nothing."""
    if any(column.tags & {"entry", "count"} or hints_at(column, "measurement") for column in columns):
        return False
    if len({_NUMBERING.sub("", column.header.lower()) for column in columns}) == 1:
        return True
    silent = len(columns) >= _FEWEST_ACROSS and not any(column.tags for column in columns)
    return silent or all(hints_at(column, "machine") for column in columns)


def _number_failures(columns: list[Column]) -> bool:
    """Tell whether the headers count the failures of a machine, as "1st failure" and "Repair 2" do."""
    return all(
        (c.tags & {"failed", "event"} or hints_at(c, "repair")) and names_units(c) <= 0 for c in columns
    )


def _rise(histories: Array) -> bool:
    """Tell whether the ages in each row of an array rise, allowing for a slip of typing."""
    steps = np.concatenate([np.diff(ages[~np.isnan(ages)]) for ages in histories])
    return bool(steps.size >= _FEWEST_STEPS and np.mean(steps > 0) >= NEARLY_ALL)


def ask_whose_ages(table: RoleTable, wide: WideHistory, error: ReliaError) -> OpenQuestionError:
    """Ask whether a wide table holds repair histories. Unless it names machines, the reader's own question stays."""
    way, rise = ("column", "down each column") if wide.names is None else ("row", "along each row")
    answers: list[tuple[str, dict[str, Any]]] = [
        (f"each {way} is one machine's history; analyse the repair history", {"treat_as": "history"}),
        (f"each {way} is one machine's history; fit the times between failures", {"treat_as": "repairs"}),
    ]
    if isinstance(error, OpenQuestionError) and not wide.names_machines:
        return OpenQuestionError(
            replace(error.question, answers=(*error.question.answers, *(Answer(*one) for one in answers)))
        )
    if len(wide.ages) == len(table.cells.columns) and not wide.ages[0].is_dates:
        answers.append(("every cell is the life of a separate unit", {"treat_as": "lives", "layout": "list"}))
    return ask(
        "treat_as",
        f"This looks like a repair history with a {way} for each machine: the times under "
        f"{listed([column.name for column in wide.ages], 3)} rise {rise}. How should the file be read?",
        [*answers, ("the rows are ordinary lives", {"treat_as": "lives"})],
    )


def stack_wide_history(table: RoleTable) -> None:
    """If the table is a wide history, rewrite it with a row for each failure."""
    options, cells = table.options, table.cells
    if (
        options.time not in (None, EVERY_CELL)
        or options.start
        or (options.end and _end_column(table) is None)
        or options.unit_id not in (None, _MACHINES)
    ):
        return
    if (wide := find_wide_history(table)) is None:
        return
    filled = ~np.column_stack([column.blank for column in wide.ages])
    if (end := _end_column(table)) is not None and wide.names is None:
        return
    if wide.names is not None and (end is not None or options.as_of is not None):
        filled[:, 0] |= ~filled.any(axis=1)  # a machine that never failed keeps one blank cell
    row, place = np.nonzero(filled)
    ages = np.column_stack([column.cells for column in wide.ages])[filled]
    names = objects([c.name for c in wide.ages])[place] if wide.names is None else wide.names.cells[row]
    lines, dated = cells.lines[row], wide.ages[0].is_dates
    columns: tuple[Column, ...] = (
        Column(EVERY_CELL, "failure date" if dated else _header(table, wide), ages, lines),
        Column(_MACHINES, "machine id", names, lines),
    )
    if end is not None:
        table.roles["as_of"] = Column(end.name, end.header, end.cells[row], lines)
    elif "as_of" not in table.roles and wide.names is None and (closing := _end_row(cells, wide)) is not None:
        table.roles["status"] = Column(
            "kind", "status", objects(["Failure", "End"])[closing[row].astype(int)], lines
        )
    columns += tuple(table.roles.values())
    table.cells = replace(cells, columns=columns, lines=lines, misaligned=cells.misaligned[row])
    table.options, table.left_out = (
        replace(options, layout=None, time=None, end=None, unit_id=_MACHINES),
        None,
    )
    table.time_unit = unit_of(wide.ages[0].header)
    way = "column" if wide.names is None else "row"
    table.notes.append(f"Each {way} holds the failures of one machine.")


def _header(table: RoleTable, wide: WideHistory) -> str:
    """Head the stacked times as ages if they rise, and otherwise leave their meaning open."""
    if all(map(names_gaps, wide.ages)):
        return "time between failures"
    survey = TableSurvey(table)
    values = np.column_stack([survey.values(column) for column in wide.ages])
    return "cumulative time" if _rise(values.T if wide.names is None else values) else "time"


def _end_rows(labels: Column) -> Mask:
    return labels.rows_where(lambda text: "end" in tags(text))


def _end_row(cells: SourceTable, wide: WideHistory) -> Mask | None:
    """Find the row that is labelled as the end of observation, where each machine has a column."""
    labels = cells.columns[0]
    rows = _end_rows(labels)
    return rows if labels not in wide.ages and rows.sum() == 1 else None
