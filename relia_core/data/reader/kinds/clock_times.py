"""Joining a log's dates to the times of day that stand in columns of their own."""

import re
from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.data.reader.results import quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table import dates
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.grid import objects
from relia_core.data.reader.table.hints import hints_at
from relia_core.data.reader.table.vocabulary import header_words

_CLOCK = re.compile(r"([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?( ?[ap]m)?", re.IGNORECASE)
_OF_THE_DAY = {"time", "from", "to", "of", "day", "zeit", "uhrzeit", "von", "bis", "hora", "heure"}
_ANY_DAY = "2000-01-01"


def join_clock_times(table: RoleTable) -> None:
    """Give each column of times of day the date to its left, and take those dates out of the table."""
    joined: dict[Column, Column] = {}
    moments: dict[Column, Array] = {}  # the last that were made from each column of dates
    date = None
    for column in table.cells.columns:
        if column.is_dates:
            date = column
        elif date is not None and date not in table.roles.values() and _is_time_of_day(column):
            order = table.choices["day_order"] = table.options.day_order or dates.day_order([date])
            days = np.floor(dates.read_dates(date, order)) + _fractions(column)
            if date in moments and (overnight := days < moments[date]).any():
                days = days + overnight
                table.notes.append(
                    f"Where {quoted(column.name)} is the earlier time, it is taken as on the next day."
                )
            moments[date], joined[column] = days, _with_moments(column, date, days)
            table.notes.append(
                f"The times of day under {quoted(column.name)} have their dates in {quoted(date.name)}."
            )
    if joined:
        columns = tuple(joined.get(column, column) for column in table.cells.columns if column not in moments)
        table.cells = replace(table.cells, columns=columns)


def _is_time_of_day(column: Column) -> bool:
    """Tell a time of day from a length such as 1:30, by its header."""
    words = set(header_words(column.header))
    says_when = column.tags & {"start", "end"} or hints_at(column, "restart") or hints_at(column, "opened")
    if hints_at(column, "duration") or not (says_when or words - {"failure"} <= _OF_THE_DAY):
        return False
    return 2 * sum(bool(_CLOCK.fullmatch(text)) for text in column.sample) > len(column.sample)


def _says_only_time(column: Column) -> bool:
    return set(header_words(column.header)) <= {"time", "zeit", "uhrzeit", "hora", "heure"}


def _fractions(column: Column) -> Array:
    midnight = dates.read_date(_ANY_DAY, None)
    clocks = (f"{_ANY_DAY} {text}" if _CLOCK.fullmatch(text) else "" for text in column.texts)
    return np.array([dates.read_date(text, None) - midnight for text in clocks])[column.places]


def _with_moments(column: Column, date: Column, days: Array) -> Column:
    """Write out each moment. A cell that cannot be joined stays as it is, and so is blank or a bad row."""
    half_second = 0.5 / 86_400
    texts = [
        column.text(row) if np.isnan(day) else dates.date_text(day + half_second).replace("T", " ")
        for row, day in enumerate(days.tolist())
    ]
    return Column(
        column.name, date.header if _says_only_time(column) else column.header, objects(texts), column.lines
    )
