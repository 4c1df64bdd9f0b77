"""Finding the rows that are not data, and reporting every row that cannot be read."""

from statistics import mode

import numpy as np

from relia_core.arrays import Integers, Mask
from relia_core.data.reader.messages import Message
from relia_core.data.reader.results import BadRow, BadRowsError, quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.grid import looks_like_number, objects
from relia_core.data.reader.table.table import SourceTable
from relia_core.data.reader.table.vocabulary import HEADER_WORDS, UNITS, header_words

_CLOSING_ROWS = 8  # totals and averages stand at the foot of a table, so only these last rows are searched
_MOST_DETAILED = 1000  # bad rows given with their cells and cause; the rest are given only by their lines


def set_stray_rows_aside(table: RoleTable) -> None:
    """Take out the rows that are not data, so that the rest can be read and all bad rows be listed together."""
    _reject_stray_rows(table)
    rows = _rejected(table)
    if 2 * rows.size >= table.cells.lines.size or rows.size > _MOST_DETAILED:  # the rest are no guide
        require_no_bad_rows(table)
    table.strays, table.faults = tuple(_bad_row(table, row) for row in rows), []
    if table.strays:
        table.cells = table.cells.without(tuple(row.line for row in table.strays))
        table.roles = {role: table.cells.find(column.name, role) for role, column in table.roles.items()}


def _reject_stray_rows(table: RoleTable) -> None:
    """Reject the rows that do not match the header, that repeat it, or that are totals."""
    cells = table.cells
    cause = "it has more cells than the header; a comma in a number or a note may need quotes"
    if cells.separator == "space":
        cause = "its cells do not match the header's; write NA for a missing one, and quote any with a space"
    if table.options.layout != "list":
        table.reject(cells.misaligned, None, cause)
    table.reject(_repeated_headers(cells), None, "it repeats the header")
    summaries = np.zeros(cells.lines.size, dtype=bool)
    for row in range(max(1, cells.lines.size - _CLOSING_ROWS), cells.lines.size):
        summaries[row] = _is_summary(cells, row)
    table.reject(summaries, None, "it is a total or an average, not a unit")


def stray_rows(cells: SourceTable) -> Mask:
    """Find the rows that stand for no unit: totals, and repeats of the header."""
    return _repeated_headers(cells) | np.array([_is_summary(cells, row) for row in range(cells.lines.size)])


def reject_other_units(table: RoleTable) -> None:
    """Where a column gives each row's unit of time, reject the rows that are not in the commonest unit."""
    for column in table.unused:
        if column.categories and column.categories <= UNITS.keys() and "start" not in table.roles:
            units = objects([UNITS.get(name) for name in column.keys])[column.places]
            usual = table.time_unit = mode(filter(None, units))
            other = (units != usual) & ~column.blank
            table.reject(other, column, f"is not the unit of the other rows; convert the time to {usual}")


def require_no_bad_rows(table: RoleTable) -> None:
    """Raise `BadRowsError` if any row has been rejected. Each row is reported with its first fault."""
    if table.faults or table.strays:
        rows = _rejected(table)
        lines = {*table.cells.lines[rows].tolist(), *(row.line for row in table.strays)}
        detailed = [*(_bad_row(table, row) for row in rows[:_MOST_DETAILED]), *table.strays]
        detailed.sort(key=lambda row: row.line)
        every_line = lines.issuperset(table.cells.lines.tolist())
        raise BadRowsError(tuple(detailed[:_MOST_DETAILED]), tuple(sorted(lines)), every_line)


def _rejected(table: RoleTable) -> Integers:
    return np.flatnonzero(np.logical_or.reduce([fault.rows for fault in table.faults]))


def _bad_row(table: RoleTable, row: int) -> BadRow:
    _, column, cause = next(fault for fault in table.faults if fault.rows[row])
    line, cells, name = int(table.cells.lines[row]), table.cells.row(row), column.name if column else None
    if column is not None and table.as_written and column not in table.as_written.columns:
        cells, name = _as_written(table, table.as_written, row, column)
    if name is not None:
        cell = quoted(cells[name]) if cells[name] else "the blank cell"
        cause = Message(f"{cell} under {quoted(name)} ", cause)
    elif column is not None:  # a column that the reader made from several of the file's
        cause = Message(f"its {column.name} ", cause)
    return BadRow(line, cells, cause, name)


def _as_written(
    table: RoleTable, written: SourceTable, row: int, column: Column
) -> tuple[dict[str, str], str | None]:
    """Find the file's own row and column behind a cell of a list or an end of a range.

    The user corrects the file as it was written, so a bad row must be shown that way.
    """
    lines = table.cells.lines
    along = row - int(np.searchsorted(lines, lines[row]))
    first, last = np.searchsorted(written.lines, [lines[row], lines[row] + 1]).tolist()
    if last - first > 1:  # one long line, which is a single column already
        return {written.columns[0].name: column.text(row)}, written.columns[0].name
    cells = written.row(first)
    if table.choices.get("layout") == "list":
        return cells, [name for name, text in cells.items() if text][along]
    return cells, column.name.rpartition(" (")[0] or None


def _repeated_headers(cells: SourceTable) -> Mask:
    named = [column for column in cells.columns if column.header]
    rows = np.arange(cells.lines.size if named else 0)
    for column in named:
        rows = rows[column.cells[rows] == column.header]
    return np.isin(np.arange(cells.lines.size), rows)


def _is_summary(cells: SourceTable, row: int) -> bool:
    """Tell whether a row is a total: numbers beside one label, such as "Total", that no other row has."""
    filled = [column for column in cells.columns if column.text(row)]
    worded = [column for column in filled if not looks_like_number(column.text(row))]
    if len(worded) != 1:
        return False
    column, words = worded[0], header_words(worded[0].text(row))
    if (
        len(words) > 2
        or HEADER_WORDS["summary"].isdisjoint(words)
        or column.sample.count(column.text(row)) > 1
    ):
        return False
    return len(filled) < len(cells.columns) or not column.tags & {"mode", "group", "covariate"}
