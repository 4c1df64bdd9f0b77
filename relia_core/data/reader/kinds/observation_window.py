"""When the observation of repaired machines began and ended, from the options or from columns that say so."""

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np

from relia_core.arrays import Array
from relia_core.data.reader.bad_rows import require_no_bad_rows
from relia_core.data.reader.kinds.history import History, origins
from relia_core.data.reader.kinds.survey import NEARLY_ALL, TableSurvey, names_units
from relia_core.data.reader.messages import OptionName, message
from relia_core.data.reader.options import NONE
from relia_core.data.reader.results import quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table import dates
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.grid import looks_like_date, looks_like_number
from relia_core.data.reader.table.hints import hints_at
from relia_core.data.reader.table.vocabulary import TIME_TAGS, header_words, unit_of
from relia_core.errors import ReliaError
from relia_core.formatting import read_number

_ROWS_SURVEYED = 3000
_ENDING = re.compile(
    r"\b(end|ende|fim|fin|final|until|till|retired|now|today|observed|observation|censor\w*"
    r"|as (of|at)|last (seen|reading|observed|known)|(extract|export|cut ?off) date)\b"
)
_SO_FAR = re.compile(r"\b(current|latest|total)\b")
_BEGINNING = re.compile(r"\b(from|since|start\w*|beg[aiu]n\w*)\b")


def names_an_end(column: Column) -> bool:
    """Tell whether a header, such as "Observed until", could give the end of each machine's observation."""
    words = " ".join(header_words(column.header))
    if (
        column.tags & {"covariate", "count", "plural", "entry"}
        or hints_at(column, "claim")
        or column.is_codes
    ):
        return False
    so_far = _SO_FAR.search(words) and (
        column.tags & TIME_TAGS or hints_at(column, "meter") or column.is_dates
    )
    return bool(
        (so_far or _ENDING.search(words))
        and not _BEGINNING.search(words)
        and (column.is_dates or column.is_numeric)
    )


def settle_window(table: RoleTable) -> None:
    """Find the column of ends before it is taken for something else, and move `start` and `end` to their meaning.

    For a history, these two may be a date or an age for all the machines, or columns that stand beside `time`.
    """
    for loose, exact in (("end", "as_of"), ("start", "observed_from")):
        given = getattr(table.options, loose)
        if given is None or given.lower() == NONE:
            continue
        column = _named(table, given, by_number=True)
        is_value = column is None and (looks_like_number(given) or looks_like_date(given))
        alone = loose == "end" and table.options.start is None
        if is_value or (column is not None and (table.options.time or alone) and _is_fixed(table, column)):
            if getattr(table.options, exact) is not None:
                said = "{one} and {other} say the same thing. Leave out one of them."
                raise ReliaError(message(said, one=OptionName(loose), other=OptionName(exact)))
            moved: dict[str, Any] = {loose: None, exact: column.name if column else given}
            table.options = replace(table.options, **moved)
    for role in ("as_of", "observed_from"):
        given = getattr(table.options, role)
        if given is not None and (column := _named(table, given)) is not None:
            table.roles[role] = column
        table.choices[role] = given
    if table.options.as_of is None and table.options.end is None:
        ends = [c for c in table.unused if names_an_end(c) and c.name != table.options.time]
        table.take_first("as_of", [column for column in ends if _is_fixed(table, column)])


def _named(table: RoleTable, given: str, by_number: bool = False) -> Column | None:
    try:
        column = table.cells.find(given, "as_of")
    except ReliaError:
        return None
    return column if by_number or not given.isdecimal() else None


def _is_fixed(table: RoleTable, column: Column) -> bool:
    """Tell whether a column has one value for each machine, or for them all."""
    survey = TableSurvey(RoleTable(table.cells, replace(table.options, unit_id=None)), _ROWS_SURVEYED)
    seen = {one.name: one for one in survey.columns}
    if column.name not in seen:
        return False
    own, unit_id = seen[column.name], table.options.unit_id
    named = _named(table, unit_id, by_number=True) if unit_id else None
    units = [c for c in survey.unit_columns(own) if names_units(c) > 0 or not c.is_numeric]
    if named is not None and named.name in seen:
        units = [seen[named.name]]
    return any(_one_value_each(survey, own, unit) for unit in (*units[:1], None))


def _one_value_each(survey: TableSurvey, column: Column, unit: Column | None) -> bool:
    machine, values = survey.codes(unit), survey.values(column)
    known = ~np.isnan(values)
    if not known.any() or survey.kinds(unit) == survey.size:
        return False
    latest = np.full(survey.kinds(unit), -np.inf)
    np.maximum.at(latest, machine[known], values[known])
    differing = np.count_nonzero((values != latest[machine])[known])
    return bool(differing <= (1 - NEARLY_ALL) * (survey.size - survey.kinds(unit)))


def with_window(table: RoleTable, survey: TableSurvey, history: History) -> History:
    """Add each machine's start and end of observation, and reject the events that lie outside them."""
    timing = history.timing
    if table.is_open("observed_from") and timing.state is None and not timing.gaps:
        starts = [
            c for c in table.unused if c.tags & {"start", "entry"} or _BEGINNING.search(c.header.lower())
        ]
        table.take_first("observed_from", [c for c in starts if _opens_records(survey, history, c)])
    since, until = (_limits(table, survey, history, role) for role in ("observed_from", "as_of"))
    late, early = np.zeros((2, survey.size), dtype=bool)
    known = np.isfinite(history.age)
    beyond = np.where(known, history.age, np.nan) - until
    late[history.row] = beyond >= 1 if timing.event.is_dates else beyond > 0  # a date takes in its whole day
    early[history.row] = np.where(known, history.age, until) < since
    ending = "the as-of date" if timing.event.is_dates else "the end of observation"
    table.reject(late, timing.event, f"is after {ending}{_source(table, 'as_of')}")
    table.reject(early, timing.event, f"is before the start of observation{_source(table, 'observed_from')}")
    require_no_bad_rows(table)
    return replace(history, since=since, until=until)


def _source(table: RoleTable, role: str) -> str:
    if role in table.roles:
        return f", which is under {quoted(table.roles[role].name)}"
    return f", {quoted(getattr(table.options, role) or '')}"


def _opens_records(survey: TableSurvey, history: History, column: Column) -> bool:
    """Tell whether a column gives each machine one start, or starts each row where the last one stopped."""
    if not _is_like(column, history.timing.event) or (
        column.is_codes and not column.tags & {"start", "entry"}
    ):
        return False
    values, events = (survey.values(c)[history.row] for c in (column, history.timing.event))
    follows = (values == np.roll(values, 1)) | (values == np.roll(events, 1))
    return bool(
        history.later.any() and follows[history.later].mean() >= NEARLY_ALL and not np.all(values > events)
    )


def _is_like(column: Column, event: Column) -> bool:
    if column.is_dates or event.is_dates:
        return column.is_dates and event.is_dates
    units = {unit_of(column.header), unit_of(event.header)} - {None}
    return column.is_numeric and len(units) < 2


def _limits(table: RoleTable, survey: TableSurvey, history: History, role: str) -> Array:
    """Give the start or the end for each event's machine, on the clock of the ages, or NaN if there is none."""
    timing, given, column = history.timing, getattr(table.options, role), table.roles.get(role)
    if column is not None and not _is_like(column, timing.event):
        if given is not None:
            said = "{option} names {name}, which is not in the unit of {event}. Give another column, or one value."
            names = {"name": quoted(column.name), "event": quoted(timing.event.name)}
            raise ReliaError(message(said, option=OptionName(role), **names))
        del table.roles[role]
        column = None
    if column is not None:
        values = survey.values(column)
        table.reject(
            np.isnan(values) & ~column.blank, column, f"is not a {'date' if column.is_dates else 'number'}"
        )
        table.reject(values < 0, column, "is negative; a time is 0 or more")
    elif given is None or given.lower() == NONE:
        return np.full(history.row.size, math.nan)
    else:
        values = np.full(survey.size, _value(table, role, given, timing.event.is_dates))
    values = (values - origins(survey, timing, history.unit))[history.row]
    outermost = np.fmax if role == "as_of" else np.fmin
    by_machine = outermost.reduceat(values, np.flatnonzero(~history.later))
    return np.asarray(np.maximum(by_machine, 0.0)[np.cumsum(~history.later) - 1])


def _value(table: RoleTable, role: str, given: str, dated: bool) -> float:
    order = table.choices.get("day_order")
    try:
        value = dates.read_date(given, order) if dated else read_number(given)
    except ReliaError:
        value = math.nan
    if not value >= 0 or (dated and order is None and value != dates.read_date(given, "month-first")):
        what = "end" if role == "as_of" else "start"
        remedy = "a date as 2024-01-31" if dated else "a number of 0 or more, as the file holds ages"
        said = "The {what} of observation, {option}, is {given}. Give {remedy}."
        raise ReliaError(
            message(said, what=what, option=OptionName(role), given=quoted(given), remedy=remedy)
        )
    return value
