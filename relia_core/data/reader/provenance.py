"""What a report needs in order to trace data back to their file: the asset IDs, and why each line was left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from relia_core.data.reader.kinds.survey import names_a_record, names_units
from relia_core.data.reader.messages import Wording
from relia_core.data.reader.options import COLUMN_OPTIONS, ReadOptions
from relia_core.data.reader.read import interpret, open_table
from relia_core.data.reader.source import Source
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.table import SourceTable

MOST_EXCLUDED = 1000  # lines that are traced; the reader gives causes for no more
_PASSES = 3  # some faults show only once others are out of the way
_NO_REASON = "Left out by the analyst, with no reason recorded."


class ExcludedLine(NamedTuple):
    """A line that is not in the data: its number, its cells by column, and the reason as a sentence."""

    line: int
    cells: Mapping[str, str]
    reason: str


@dataclass(frozen=True)
class Provenance:
    """Where rows came from.

    Attributes:
        asset_column: The name of the column that identifies each unit, or "" if there is none.
        assets: That column's cells, by line.
        excluded: The first lines that were left out.
        excluded_count: The number of lines that were left out.
    """

    asset_column: str = ""
    assets: Mapping[int, str] = field(default_factory=dict)
    excluded: Sequence[ExcludedLine] = ()
    excluded_count: int = 0


def provenance(
    source: Source,
    options: Mapping[str, Any],
    choices: Mapping[str, Any],
    lines: Sequence[int] = (),
    reasons: Mapping[int, str] | None = None,
) -> Provenance:
    """Find the asset IDs of some lines, and the reason why each excluded line is out.

    Args:
        source: The loaded file.
        options: The reading options that gave the data.
        choices: The `choices` of that reading, which say what each column was used for.
        lines: The lines whose asset IDs are wanted.
        reasons: The analyst's own reasons for leaving lines out, by line.

    >>> source = Source.from_text("serial,hours\\nA7,120\\nB2,-5\\nC9,300")
    >>> found = provenance(source, {"exclude": "3"}, {"time": "hours"}, [2, 4])
    >>> found.assets, found.excluded[0].reason
    ({2: 'A7', 4: 'C9'}, "'-5' under 'hours' is negative; a time is 0 or more.")
    """
    table = open_table(source, ReadOptions.checked(options))
    table.apply_edits()
    cells, left_out = table.cells, table.left_out
    column = _asset_column(cells, choices)
    rows = np.flatnonzero(np.isin(cells.lines, lines)).tolist()
    assets = {int(cells.lines[row]): column.text(row) for row in rows} if column else {}
    if left_out is None:
        return Provenance(column.name if column else "", assets)
    faults = _faults(source, options) if table.excluded else {}
    asked, excluded = set(table.excluded), []
    for row, line in enumerate(left_out.lines[:MOST_EXCLUDED].tolist()):
        known = [(reasons or {}).get(line, "").strip(), faults.get(line, "")]
        known.append("" if line in asked else "The sheet hides or filters out this row")
        reason = " ".join(text if text[-1] in ".!?" else f"{text}." for text in known if text)
        excluded.append(ExcludedLine(line, left_out.row(row), reason or _NO_REASON))
    return Provenance(column.name if column else "", assets, tuple(excluded), left_out.lines.size)


def _asset_column(cells: SourceTable, choices: Mapping[str, Any]) -> Column | None:
    """Choose the column that most surely names the units, or else one of codes that are all different."""
    if named := [column for column in cells.columns if column.name == choices.get("unit_id")]:
        return named[0]
    used = {choices.get(role) for role in COLUMN_OPTIONS}
    free = [] if choices.get("layout") == "list" else [c for c in cells.columns if c.name not in used]

    def sureness(column: Column) -> int:
        distinct = len(column.texts) == cells.lines.size and not (column.is_numeric or column.is_dates)
        coded = distinct and all(any(map(str.isdecimal, text)) for text in column.sample)
        return 2 * max(names_units(column), 0) + (coded or (names_a_record(column) and distinct))

    best = max(free, key=sureness, default=None)
    return best if best is not None and sureness(best) else None


def _faults(source: Source, options: Mapping[str, Any]) -> dict[int, str]:
    """Read the file with every line put back, and note what is wrong with those that cannot be read."""
    found: dict[int, str] = {}
    out: set[int] = set()
    for _ in range(_PASSES):
        reading = interpret(source, **{**options, "exclude": tuple(sorted(out)) or None})
        if not reading.bad_rows:
            break
        for row in reading.bad_rows:
            cause = Wording().of(row.cause)
            found.setdefault(row.line, cause[0].upper() + cause[1:])
        out.update(reading.bad_lines)
    return found
