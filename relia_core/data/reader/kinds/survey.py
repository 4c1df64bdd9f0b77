"""A look at a table's values that asks no question and rejects no row, whether or not it could be read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from relia_core.arrays import Array, Integers, Mask
from relia_core.caching import cached_property
from relia_core.data.cautions import Caution, Offer
from relia_core.data.reader.columns.status_codes import read_states
from relia_core.data.reader.columns.status_words import State, is_status
from relia_core.data.reader.options import HISTORY_KINDS, NONE
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table import dates
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.grid import objects
from relia_core.data.reader.table.hints import hints_at, text_hints_at
from relia_core.data.reader.table.numbers import ColumnNumbers, decimal_mark, read_numbers
from relia_core.data.reader.table.vocabulary import TIME_TAGS, UNITS, header_words
from relia_core.errors import ReliaError

NEARLY_ALL = 0.9  # of the rows must keep to a pattern; the rest allow for slips of typing
AS_HISTORY = Offer("Analyse the repair history", {"treat_as": "history"})
AS_LIVES = Offer("These are ordinary lives, with one row for each unit", {"treat_as": "lives"})
_MOST_COLUMNS = 30  # enough to recognise a table by, and few enough to compare in pairs
_CROSSED = 0.8  # of all the pairs of a unit's number and a lot occur, where each lot numbers its units afresh
_LARGEST = 1e150  # the product of two larger numbers could overflow
# The status of a work order, which says nothing of whether the machine failed.
_OF_PAPERWORK = {"open", "closed", "complete", "completed", "done", "in progress", "approved", "pending"}
_COUNT_ROLES = ("count", "failures", "suspensions", "inspected")


@dataclass(frozen=True)
class Finding:
    """What a table was recognised as.

    Attributes:
        caution: What to tell the user.
        settles: Reading options that the table's structure settles, so that they need not be asked about.
    """

    caution: Caution
    settles: Mapping[str, Any] = field(default_factory=dict)


class TableSurvey:
    """The values of a table's columns, each read once, with whatever roles the reader has found so far.

    Args:
        table: The table, which is left as it is.
        most_rows: How many of the first rows to look at; all of them if it is None.
        most_columns: How many of the first columns to look at, besides those that have a role.
    """

    def __init__(
        self, table: RoleTable, most_rows: int | None = None, most_columns: int = _MOST_COLUMNS
    ) -> None:
        cells, roles = table.cells, table.roles
        kept = [c for place, c in enumerate(cells.columns) if place < most_columns or c in roles.values()]
        self.size = min(cells.lines.size, most_rows or cells.lines.size)
        seen = {c: c if self.size == cells.lines.size else c.take(np.arange(self.size)) for c in kept}
        self.columns = [column for column in seen.values() if column.sample]
        self.roles = {role: seen[column] for role, column in roles.items() if column in seen}
        self.options, self.titles = table.options, cells.titles
        self._scratch = replace(table, roles={}, choices=dict(table.choices), notes=[], faults=[])
        # The columns that say when the observation of repaired machines began and ended, and so time no event.
        repaired = table.options.treat_as in HISTORY_KINDS
        self.window_names = {roles[r].name for r in ("as_of", "observed_from") if repaired and r in roles}
        self.has_end = repaired and ("as_of" in roles or table.options.as_of not in (None, NONE))
        self._numbers: dict[Column, ColumnNumbers] = {}
        self._values: dict[Column, Array] = {}
        self._codes: dict[Column, Integers] = {}

    def values(self, column: Column) -> Array:
        """Give a column's numbers, or its dates as day numbers, with NaN for any other cell."""
        if column not in self._values:
            values = self._days(column) if column.is_dates else self.numbers(column).values
            self._values[column] = np.where(np.abs(values) < _LARGEST, values, np.nan)
        return self._values[column]

    def _days(self, column: Column) -> Array:
        try:
            order = self.options.day_order or dates.day_order([c for c in self.columns if c.is_dates])
        except ReliaError:
            order = None
        days = dates.read_dates(column, order)
        return np.where(dates.is_placeholder(days), np.nan, days)

    def marked_running(self, column: Column) -> Mask:
        """Find the cells that carry a mark of right-censoring, as 5800+ does."""
        return np.zeros(self.size, dtype=bool) if column.is_dates else self.numbers(column).after

    def numbers(self, column: Column) -> ColumnNumbers:
        """Read a column as numbers, with their marks and their unit."""
        if column not in self._numbers:
            self._numbers[column] = self._read_numbers(column)
        return self._numbers[column]

    def _read_numbers(self, column: Column) -> ColumnNumbers:
        column = without_percent_signs(column)
        try:
            mark = self.options.decimal or decimal_mark([column], self._scratch.cells.separator)
        except ReliaError:
            mark = self._scratch.choices.get("decimal")
        return read_numbers(column, mark)

    def codes(self, column: Column | None) -> Integers:
        """Number a column's distinct cells from 0, as they first appear. With no column, all rows are alike."""
        if column is None:
            return np.zeros(self.size, dtype=np.int64)
        if column not in self._codes:
            seen: dict[str, int] = {}
            numbers = [seen.setdefault(name, len(seen)) for name in column.keys]
            self._codes[column] = np.array(numbers, dtype=np.int64)[column.places]
        return self._codes[column]

    def kinds(self, column: Column | None) -> int:
        """Count a column's distinct cells."""
        return int(self.codes(column).max()) + 1

    @cached_property
    def numeric(self) -> list[Column]:
        """The columns of numbers that are not all the same."""
        columns = [c for c in self.columns if c.is_numeric or without_percent_signs(c).is_numeric]
        return [column for column in columns if len(set(column.sample)) > 1]

    @cached_property
    def clocks(self) -> list[Column]:
        """The columns that could hold the ages of the rows, the likeliest first."""
        time = self.roles.get("time")
        if time is not None and (self.options.time is not None or time.tags & TIME_TAGS):
            return [time] if time in self.numeric else []
        free = [c for c in self.numeric if c is time or c not in self.roles.values()]
        free = [c for c in free if not c.is_codes and not c.tags & {"covariate", "start", "entry"}]
        named = [column for column in free if column.tags & TIME_TAGS]
        named = named or [column for column in free if hints_at(column, "meter")]
        free = [c for c in free if not (c.tags or names_units(c) or names_a_record(c) or c.is_row_numbers)]
        # With nothing else to go by, "Hours at repair" is an age, and not the length of the repair.
        return named or free or [c for c in self.numeric if c.tags & TIME_TAGS and hints_at(c, "repair")]

    @cached_property
    def status(self) -> Column | None:
        """The status column, even if a question stopped the reader before it looked for one."""
        plain = (c for c in self.columns if self.options.status is None and c.categories and is_status(c))
        status = self.roles.get("status") or next((c for c in plain if c not in self.roles.values()), None)
        if status is not None and self.options.treat_as == "history" and self.options.status is None:
            return None if status.categories & _OF_PAPERWORK else status
        return status

    @cached_property
    def running(self) -> Mask | None:
        """Which rows the status marks as still running, or None if there is no status of known meaning."""
        if self.status is None:
            return None
        try:
            return np.asarray(read_states(self._scratch, self.status) == State.RUNNING)
        except ReliaError:
            return None

    @cached_property
    def counts(self) -> list[Column]:
        """The columns by which a row stands for several units."""
        columns = [self.roles[role] for role in _COUNT_ROLES if role in self.roles]
        columns += [c for c in self.numeric if c.tags & {"count", "inspected"} and not c.tags & TIME_TAGS]
        return [c for c in columns if is_whole(self.values(c)) and np.any(self.values(c) > 1)]

    def unit_columns(self, *besides: Column | None) -> list[Column]:
        """List the columns that could say which unit each row is about, the likeliest first."""
        if self.options.unit_id is not None:
            return [self.roles["unit_id"]] if "unit_id" in self.roles else []
        taken = [*besides, self.status, *(column for role, column in self.roles.items() if role != "group")]
        columns = [
            column
            for column in self.columns
            if column not in taken
            and not (column.is_dates or (column.categories and column.categories <= UNITS.keys()))
            and not (column.is_numeric and (column.tags & TIME_TAGS or not is_whole(self.values(column))))
            and (self.kinds(column) < self.size or (self.has_end and names_units(column) > 0))
            and column.blank.mean() <= 1 - NEARLY_ALL
        ]
        return sorted(columns, key=lambda column: (-names_units(column), -self.kinds(column)))

    def is_numbered_afresh(self, unit: Column) -> bool:
        """Tell whether the same numbers are given to different units in each lot or at each stress."""
        for other in self.columns:
            if other is not unit and (names_units(other) < 0 or other.tags & {"group"}):
                pairs = np.unique(self.codes(unit) * self.kinds(other) + self.codes(other)).size
                if pairs == self.size >= _CROSSED * self.kinds(unit) * self.kinds(other):
                    return True
        return False


def names_units(column: Column) -> int:
    """Rate a header: 2 if it surely names single units, 1 if it may, 0 if it is silent, -1 if it does not.

    >>> headers = ("Pump No.", "Pump", "Xyz", "Pump type")
    >>> [names_units(Column(name, name, objects([]), np.arange(0))) for name in headers]
    [2, 1, 0, -1]
    """
    if header_words(column.header) == ["functional", "location"]:
        return 2
    if any(hints_at(column, hint) for hint in ("class", "place", "condition")) or "group" in column.tags:
        return -1
    if column.tags & {"mode", "type", "status", "state", "event", "failed", "censor", "censored", "count"}:
        return -1
    machine, identifier = hints_at(column, "machine"), hints_at(column, "identifier")
    if hints_at(column, "item"):  # under "Asset", a word such as "Pump" is a kind of asset
        return 1 if not identifier and column.sample and all(map(is_plain_word, column.sample)) else 2
    if (machine and identifier) or header_words(column.header) == ["id"]:
        return 2
    if "covariate" in column.tags or hints_at(column, "outcome"):
        return -1
    cells = set(column.sample)
    numbered = identifier and len(header_words(column.header)) > 1 and not names_a_record(column)
    return int(machine or numbered or (len(cells) > 1 and all(map(names_a_machine, cells))))


def names_a_machine(text: str) -> bool:
    """Tell whether a text names one machine by its number.

    >>> [names_a_machine(text) for text in ("Bus 14", "Compressor K-101", "Pump", "Pump type 2")]
    [True, True, False, False]
    """
    doubted = any(text_hints_at(text, hint) for hint in ("class", "condition", "specimen"))
    return text_hints_at(text, "machine") and any(map(str.isdecimal, text)) and not doubted


def is_plain_word(text: str) -> bool:
    """Tell whether a label has no number in it, and so more likely names a make than one machine."""
    return len(text) > 1 and text.replace(" ", "").isalpha()


def names_a_record(column: Column) -> bool:
    """Tell whether a header such as "Work order no" numbers the records and not the units."""
    return hints_at(column, "record") or hints_at(column, "trade") or hints_at(column, "claim")


def without_percent_signs(column: Column) -> Column:
    """Give a column of cells such as 99% as plain numbers, and any other column as it is."""
    if not column.sample or not column.sample[0].endswith("%"):
        return column
    cells = objects([text.removesuffix("%").strip() for text in column.texts])[column.places]
    return Column(column.name, column.header, cells, column.lines)


def is_whole(values: Array) -> bool:
    """Tell whether all the known values are whole numbers."""
    return not np.any(values % 1 > 0)


def same_unit(codes: Integers) -> Mask:
    """Find the rows that are about the same unit as the row before. The rows must be sorted by unit."""
    return np.append(False, codes[1:] == codes[:-1])
