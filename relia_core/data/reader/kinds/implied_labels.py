"""Labels that a table implies but gives no column: a block's heading, an ID's prefix, a label's stresses."""

import re
from dataclasses import replace

import numpy as np

from relia_core.arrays import Mask
from relia_core.data.reader.bad_rows import stray_rows
from relia_core.data.reader.results import quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.condition_labels import is_one_setting, settings_in
from relia_core.data.reader.table.grid import objects
from relia_core.data.reader.table.hints import hints_at
from relia_core.data.reader.table.vocabulary import key

PREFIX = "prefix"  # the header of a column of prefixes, whose name also says which IDs it came from
_SECTION = "section"  # the name of a column of the headings that stand on lines of their own
_MOST_LINES_LEFT_OUT = 200  # more are not headings
_DITTO = frozenset({'"', "''", "”", "〃", "ditto", "do", "idem", "same", "same as above", "as above", "同上"})
_LABEL_ROLES = {"group", "unit_id"}
_NOT_LABELS = {"failed", "event", "mode", "status", "censor", "censored", "running"}
_NOT_LABELS |= {"end", "upper", "truncation", "entry", "count", "plural"}
_LONG_BLOCKS = 0.7  # of the blocks have a row below their heading
_MOST_PREFIXES = 12  # more than this are part of the serial numbers, and not lots
_MOST_CONDITIONS = 60  # of a planned test
_FIRST_ROWS = 200  # a column of headings has a blank among these
_LONGEST_ID = 40  # characters
_NUMBER_LAST = re.compile(r"(.*?)\d+[a-z]?", re.IGNORECASE)
_NUMBER_FIRST = re.compile(r"\d+(\D+)")


def fill_block_labels(table: RoleTable) -> None:
    """Copy down each label that is written only at the top of its block of rows.

    Only unused columns, groups and the names of units are filled. A blank time or status has its own meaning.
    """
    fixed = {column for role, column in table.roles.items() if role not in _LABEL_ROLES}
    filled = {}
    for column in table.cells.columns:
        if column in fixed or column in table.also_used or not _may_head_blocks(column):
            continue
        whole = _with_lines_left_out(table, column)
        below = whole.blank | whole.rows_where(lambda text: key(text) in _DITTO)
        if _heads_blocks(whole, below):
            heading = np.maximum.accumulate(np.where(below, 0, np.arange(below.size)))
            cells = whole.cells[heading][np.isin(whole.lines, column.lines)]
            filled[column] = Column(column.name, column.header, cells, column.lines)
            table.notes.append(
                f"{quoted(column.name)} is written only at the top of each block of rows, so each value is taken "
                "to hold for the rows below it."
            )
    if filled:
        table.cells = replace(table.cells, columns=tuple(filled.get(c, c) for c in table.cells.columns))
        table.roles = {role: filled.get(column, column) for role, column in table.roles.items()}


def _may_head_blocks(column: Column) -> bool:
    """Judge a column by its header and a sample of its cells."""
    if column.tags & _NOT_LABELS or (hints_at(column, "outcome") and not hints_at(column, "condition")):
        return False
    first = column.take(np.arange(min(column.cells.size, _FIRST_ROWS)))
    return bool(first.blank.any()) or any(key(text) in _DITTO for text in first.texts)


def _with_lines_left_out(table: RoleTable, column: Column) -> Column:
    """Put back the lines that the user left out, since one of them may be the top of a block."""
    left_out = table.left_out
    other = next((c for c in left_out.columns if c.name == column.name), None) if left_out else None
    if left_out is None or other is None:
        return column
    other = other.take(~stray_rows(left_out))
    lines = np.append(column.lines, other.lines)
    order = np.argsort(lines, kind="stable")
    return Column(column.name, column.header, np.append(column.cells, other.cells)[order], lines[order])


def _heads_blocks(column: Column, below: Mask) -> bool:
    """Tell headings from a column with missing values: the first row has one, and each differs from the last."""
    tops = np.flatnonzero(~below)
    if below[0] or tops.size < 2 or 2 * tops.size > below.size:
        return False
    sizes = np.diff(tops, append=below.size)
    changes = np.diff(column.places[tops]) != 0
    if changes.all():
        return bool(np.mean(sizes > 1) >= _LONG_BLOCKS)
    return bool(changes.any() and sizes.min() > 2 and np.ptp(sizes) == 0)  # as when two stresses are crossed


def _id_prefixes(column: Column) -> Column | None:
    """Give what is left of IDs such as "HOT-01" without their running numbers, if that sorts them into a few lots."""
    if column.is_numeric or column.is_dates or 2 * len(set(column.sample)) <= len(column.sample):
        return None
    if column.tags & _NOT_LABELS or hints_at(column, "outcome"):
        return None
    sample = set(map(_prefix, column.sample))
    if None in sample or not 1 < len(sample) <= min(_MOST_PREFIXES, len(column.sample) / 2):
        return None
    prefixes = objects([_prefix(text) or "" for text in column.texts])
    return Column(f"{column.name} prefix", PREFIX, prefixes[column.places], column.lines)


def _prefix(text: str) -> str | None:
    found = len(text) <= _LONGEST_ID and (_NUMBER_LAST.fullmatch(text) or _NUMBER_FIRST.fullmatch(text))
    return found[1].strip(" -_/.#") if found else None


def _stresses(column: Column) -> list[Column]:
    """Give a column for each stress that varies in labels such as "85C/60%RH"."""
    if column.is_numeric or column.is_dates or not settings_in(list(dict.fromkeys(column.sample))[:2]):
        return []
    if len(column.texts) > _MOST_CONDITIONS or all(map(is_one_setting, column.texts)):
        return []
    return [
        Column(name, "stress", objects(values)[column.places], column.lines)
        for name, values in settings_in(list(column.texts)).items()
    ]


def _sections(table: RoleTable) -> Column | None:
    """Label each row by the heading above it, where the user has left out lines such as "Oven at 85 C"."""
    cells, left_out = table.cells, table.left_out
    if left_out is None or not table.excluded or len(table.excluded) > _MOST_LINES_LEFT_OUT:
        return None
    headings = {}
    for row in np.flatnonzero(~stray_rows(left_out)).tolist():
        texts = [text for text in left_out.row(row).values() if text]
        if len(texts) == 1 and any(map(str.isalpha, texts[0])):
            headings[int(left_out.lines[row])] = texts[0]
    if not headings or (min(headings) > cells.lines[0] and not cells.titles):
        return None
    labels = objects([cells.titles[-1] if cells.titles else "", *headings.values()])
    return Column(_SECTION, _SECTION, labels[np.searchsorted(list(headings), cells.lines)], cells.lines)


def implied_columns(table: RoleTable) -> list[Column]:
    """List the columns that the table implies but does not have: prefixes of IDs, headed sections and stresses."""
    names = {column.name.casefold() for column in table.cells.columns}
    found = [*map(_id_prefixes, table.unused), _sections(table)]
    found += [stress for column in table.unused for stress in _stresses(column)]
    return [column for column in found if column is not None and column.name.casefold() not in names]


def add_implied_group(table: RoleTable) -> None:
    """Add an implied column to the table, if the user gives its name as the group."""
    wanted = (table.options.group or "").strip().casefold()
    if wanted.endswith((PREFIX, _SECTION)):
        named = [column for column in implied_columns(table) if column.name.casefold() == wanted]
        table.cells = replace(table.cells, columns=(*table.cells.columns, *named))
