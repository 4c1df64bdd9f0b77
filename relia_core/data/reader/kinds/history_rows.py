"""What the rows of a repair history say besides their times: their kind, their count and their downtime."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.data.reader import limits
from relia_core.data.reader.columns.status_codes import read_states
from relia_core.data.reader.columns.status_words import truth_values
from relia_core.data.reader.kinds.history import History, is_effort
from relia_core.data.reader.kinds.survey import TableSurvey, is_whole
from relia_core.data.reader.messages import message
from relia_core.data.reader.options import DOWNTIME_UNITS, NONE
from relia_core.data.reader.results import ask, listed, quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.hints import hints_at
from relia_core.data.reader.table.units import conversion
from relia_core.data.reader.table.vocabulary import (
    COUNT_WORDS,
    TIME_TAGS,
    YES,
    header_words,
    is_age_at_repair,
    unit_of,
)
from relia_core.errors import ReliaError

_WATCH = r"(test|obs\w*|study|record\w*|data|log|history|period|follow up)"
_END = re.compile(
    rf"end|ended|ende|fim|fin|retired|scrapped|decommissioned|end of (the )?{_WATCH}|{_WATCH} end(ed)?"
)
_CENSORED = re.compile(r"(right )?censored|suspended|suspension|still running")
_PLANNED = re.compile(
    r"(pm|ppm|pdm|inspection|routine|wartung|inspektion|inspeccion|inspecao|calibration|lubrication)$"
    r"|(change ?over|set ?up|cleaning|(lunch|meal|tea|shift) (break|change)|lunch|no (orders?|material|operator))$"
    r"|(pr[ae]+vent|predictive|planned|planm|geplant|planifi|scheduled|programad)"
)
_CANCELLED = re.compile(r"cancell?ed|void|duplicate|rejected")
_MOST_KINDS = 12  # of work; a column with more describes the work, and does not sort it
_REPAIRS = {"repairs", "replacements", "breakdowns", "stoppages", "outages", "faults"}


def with_kinds_of_row(table: RoleTable, survey: TableSurvey, history: History) -> History:
    """Tell ends and planned work from failures by their words, wherever they stand in a machine's rows."""
    status = table.roles.get("status")
    if table.options.failed or table.options.running:
        return history
    unsettled = is_for_analysis(table) and history.marker is None and survey.running is None
    if unsettled and status is not None and (status.is_codes or truth_values(status) is not None):
        read_states(table, status)  # asks which code is a failure
    others = [
        c for c in table.unused if table.options.status is None and 0 < len(c.categories) <= _MOST_KINDS
    ]
    failed, ends = history.failed, history.ends
    for column in filter(None, [status, *others]):
        closing = _rows_saying(history, column, _END.fullmatch)
        censored = _rows_saying(history, column, _CENSORED.fullmatch)
        if not history.timing.gaps and np.bincount(history.machine, censored).max() == 1:
            closing |= censored
        excused = _not_failures(column)
        planned = column.rows_with(excused)[history.row]
        if closing.any() or planned.any():
            failed, ends = failed & ~closing & ~planned, (ends | closing) & ~planned
            table.also_used += (column,)
            if is_for_analysis(table):
                _reject_after_ends(table, history, closing)
            if planned.any():
                words = listed([column.spellings[name] for name in excused])
                table.notes.append(f"A row with {words} under {quoted(column.name)} is not a failure.")
    return replace(history, failed=failed, ends=ends)


def _not_failures(column: Column) -> list[str]:
    """List the cells that mark planned or cancelled work, as "PM" does, or "Yes" under "Planned"."""
    if _PLANNED.match(" ".join(header_words(column.header))):
        return sorted(column.categories & {*YES, "1", "x"})
    return sorted(name for name in column.categories if _PLANNED.match(name) or _CANCELLED.fullmatch(name))


def is_for_analysis(table: RoleTable) -> bool:
    """Tell whether the history is wanted for itself, which calls for more checks than its gaps do."""
    return table.options.treat_as == "history"


def rows_of(table: RoleTable, history: History, events: Mask) -> Mask:
    """Find the table's rows behind some events."""
    rows = np.zeros(table.cells.lines.size, dtype=bool)
    rows[history.row[events]] = True
    return rows


def _rows_saying(history: History, column: Column, says: Callable[[str], object]) -> Mask:
    return column.rows_with(set(filter(says, column.categories)))[history.row]


def _reject_after_ends(table: RoleTable, history: History, closing: Mask) -> None:
    ends = np.full(history.machine.max() + 1, np.inf)
    np.minimum.at(ends, history.machine[closing], history.age[closing])
    late = np.isfinite(history.age) & (history.age > ends[history.machine])
    table.reject(
        rows_of(table, history, late),
        history.timing.event,
        "is after the row that ends its machine's observation",
    )


def with_counts(table: RoleTable, survey: TableSurvey, history: History) -> History:
    """Add the number of repairs in each row, if a column gives it or its running total."""
    if table.is_open("count"):
        free = [c for c in survey.numeric if c in table.unused or c is table.roles.get("status")]
        table.take_first("count", [c for c in free if _counts_repairs(survey, history, c)])
    if (column := table.roles.get("count")) is None:
        return history
    if column is table.roles.get("status"):
        del table.roles["status"]
        history = replace(history, marker=None, failed=~history.starts, ends=np.zeros_like(history.ends))
    values = survey.values(column)[history.row]
    if "cumulative" in column.tags:
        values = values - np.where(history.later, np.roll(values, 1), 0.0)
    wrong = history.failed & ~((values >= 0) & (values % 1 == 0))
    table.reject(rows_of(table, history, wrong), column, "does not give a whole number of repairs, 0 or more")
    several = rows_of(table, history, history.ends & (values > 1))
    table.reject(
        several, column, "ends several machines at once; give each machine a name and a row of its own"
    )
    count = np.where(history.failed & ~wrong, values, 0.0)
    if count.sum() > limits.ROWS:
        said = "{name} adds up to more than {most} repairs, which is the limit. Check {count}."
        raise ReliaError(message(said, name=quoted(column.name), most=f"{limits.ROWS:,}"))
    return replace(history, failed=count > 0, count=count.astype(np.int64))


def _counts_repairs(survey: TableSurvey, history: History, column: Column) -> bool:
    words, values = set(header_words(column.header)), survey.values(column)[history.row]
    named = "plural" in column.tags or words & _REPAIRS or ("count" in column.tags and words <= COUNT_WORDS)
    if not named or column.tags & TIME_TAGS or not is_whole(values):
        return False
    numbers_rows = history.later.any() and np.all(np.diff(values)[history.later[1:]] == 1)
    return not numbers_rows and bool(np.any(values > 1) or ("plural" in column.tags and np.any(values == 0)))


def with_downtime(table: RoleTable, survey: TableSurvey, history: History) -> History:
    """Add how long each repair took. On the calendar that time comes out of the age; a meter has left it out."""
    timing = history.timing
    if timing.restart is not None and "downtime" not in table.roles:
        return _from_restarts(survey, history, timing.restart)
    if table.options.downtime == NONE:
        return replace(history, timing=replace(timing, downtime=None), downtime=np.zeros(history.row.size))
    table.take_first(
        "downtime", [timing.downtime] if timing.downtime else _downtime_columns(table, survey, history)
    )
    if (column := table.roles.get("downtime")) is None:
        return history
    if column.is_dates:
        if not timing.event.is_dates:
            raise ReliaError(
                message("{downtime} holds dates, but the failures have ages. Give a column of durations.")
            )
        return _from_restarts(survey, replace(history, timing=replace(timing, restart=column)), column)
    lengths = _lengths(table, survey, history, column)
    if lengths is None:
        del table.roles["downtime"]
        return history
    if not timing.event.is_dates:
        return replace(history, repair_time=lengths)
    timing = replace(timing, restart=None, downtime=column)
    return replace(history, timing=timing, downtime=np.nan_to_num(lengths), repair_time=lengths)


def _from_restarts(survey: TableSurvey, history: History, restart: Column) -> History:
    lengths = (survey.values(restart) - survey.values(history.timing.event))[history.row]
    return replace(history, downtime=np.nan_to_num(lengths), repair_time=lengths)


def _downtime_columns(table: RoleTable, survey: TableSurvey, history: History) -> list[Column]:
    """List the columns of times at which the machine ran again, and then those of the lengths of its stoppages."""
    event = history.timing.event
    restarts = [
        c
        for c in table.unused
        if c.is_dates
        and event.is_dates
        and (hints_at(c, "restart") or hints_at(c, "repair") or "end" in c.tags)
        if np.mean((survey.values(c) >= survey.values(event)) | c.blank) > 1 / 2
    ]
    lengths = [
        c
        for c in table.unused
        if c.is_numeric
        and (hints_at(c, "downtime") or hints_at(c, "duration"))
        and not is_age_at_repair(c.header)
        if not (hints_at(c, "total") or c.tags & {"number", "count", "name", "type"} or is_effort(c))
        if c.tags & TIME_TAGS or not hints_at(c, "repair")
    ]
    return restarts + lengths


def _lengths(table: RoleTable, survey: TableSurvey, history: History, column: Column) -> Array | None:
    """Read downtimes in the unit of the ages, or give None with a note if that cannot be done."""
    numbers, event = survey.numbers(column), history.timing.event
    said = table.options.downtime_unit or numbers.unit or unit_of(column.header)
    said = said or ("minutes" if "unit" in column.tags else None)
    wanted = table.time_unit or unit_of(event.header)
    if said is None and wanted in DOWNTIME_UNITS and is_for_analysis(table):
        answers = [(unit, {"downtime_unit": unit}) for unit in ("hours", "minutes", "days")]
        text = f"In what unit is the downtime under {quoted(column.name)}?"
        raise ask("downtime_unit", text, [*answers, ("do not use that column", {"downtime": NONE})])
    same = table.options.downtime is not None and not (said and wanted) and not event.is_dates
    factor = 1.0 if same else conversion(said or "", wanted)
    if np.isnan(factor):
        if is_for_analysis(table):
            table.notes.append(
                f"{quoted(column.name)} gives no MTTR or availability, because it cannot be put into the unit of "
                f"{quoted(event.name)}. If both are times, name their units in the headers."
            )
        return None
    table.reject(~np.isfinite(numbers.values) & ~numbers.blank, column, "is not a length of time")
    table.reject(numbers.values < 0, column, "makes the downtime negative")
    return np.asarray(np.where(np.isfinite(numbers.values), numbers.values, np.nan)[history.row] * factor)
