"""Reading an accelerated test: life data in which the stresses' columns are sure to be covariates."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relia_core.data.life_data import NO_LINE, LifeData
from relia_core.data.reader.cell_checks import cells_checked
from relia_core.data.reader.description import NOT_USED
from relia_core.data.reader.kinds.implied_labels import PREFIX, fill_block_labels
from relia_core.data.reader.options import COLUMN_OPTIONS, ReadOptions
from relia_core.data.reader.read import interpret, open_table
from relia_core.data.reader.results import Reading, listed, quoted
from relia_core.data.reader.source import ColumnTable, File, Source
from relia_core.data.reader.table.condition_labels import stresses_named
from relia_core.data.reader.table.vocabulary import header_words
from relia_core.errors import ReliaError, did_you_mean

_MOST_NAMED = 30  # columns in one message
_LABEL_ROLES = ("group", "unit_id")  # a column with one of these roles can be a stress too


def read_accelerated_data(
    source: "File | ColumnTable | Source", stresses: Iterable[str], **options: Any
) -> LifeData:
    """Read life data as `read_life_data` does, and keep the named columns as covariates, whatever they hold.

    `read_life_data` keeps only the columns that it judges to be conditions.

    Args:
        source: The file, as for `read_life_data`.
        stresses: The names of the stresses' columns.
        options: Any of the fields of `ReadOptions`.

    >>> data = read_accelerated_data(b"hours,volts\\n120,12\\n300,12", ["volts"])
    >>> data.covariates["volts"].tolist()
    [12.0, 12.0]
    """
    loaded = source if isinstance(source, Source) else Source.from_file(source)
    return with_stresses(
        loaded, interpret(loaded, **options), [stresses] if isinstance(stresses, str) else stresses
    )


def stress_candidates(reading: Reading) -> tuple[str, ...]:
    """The names of the columns that could be stresses: the conditions, and then every other column that is free."""
    taken = _taken(reading)
    known = reading.data.covariates if reading.data else ()
    return tuple(dict.fromkeys([*known, *(name for name in reading.columns if name not in taken)]))


def with_stresses(source: Source, reading: Reading, stresses: Iterable[str]) -> LifeData:
    """Give a reading's data with each of the `stresses` among its covariates, under the name that was asked for."""
    data = reading.require_data()
    covariates = dict(data.covariates)
    for wanted in stresses:
        name = column_named(reading, wanted)
        values = covariates.pop(name) if name in covariates else _from_table(source, reading, data, name)
        covariates[wanted] = values
    return data.replace(covariates=covariates)


def column_named(reading: Reading, wanted: str) -> str:
    """Find a stress's column by its number or name, ignoring case and punctuation, or say why there is none."""
    free, taken = stress_candidates(reading), _taken(reading)
    if wanted not in (*free, *taken):
        wanted = {str(place): name for place, name in enumerate(reading.columns, 1)}.get(
            wanted.strip(), wanted
        )
    for same in (str, lambda name: name.strip().casefold(), header_words):
        found = [name for name in (*free, *taken) if same(name) == same(wanted)]
        if len(found) == 1 and found[0] in free:
            return found[0]
        if len(found) == 1:
            raise ReliaError(
                f"{quoted(found[0])} is being read as the {taken[found[0]].replace('_', ' ')} column, so it cannot "
                "be a stress too. Choose another column for one of the two."
            )
    others = f"Choose from {listed(free, _MOST_NAMED)}." if free else "Add a column with each row's stress."
    raise ReliaError(f"No column is named {quoted(wanted)}.{did_you_mean(wanted, free)} {others}")


def columns_behind(reading: Reading, stresses: Iterable[str]) -> list[str]:
    """Name the file's columns that the stresses come from: their own, or one of labels or of IDs with a prefix."""
    wanted = set(stresses)
    implied = wanted.difference(reading.columns)
    return [
        name
        for name, *cells in zip(reading.columns, *reading.preview.values(), strict=False)
        if name in wanted
        or f"{name} {PREFIX}" in implied
        or any(
            all(stress in stresses_named(cell) for cell in cells if cell) for stress in implied if any(cells)
        )
    ]


def notes_beside(notes: Iterable[str], stresses: Iterable[str]) -> tuple[str, ...]:
    """Correct a reading's notes, in which the stresses' columns are listed as not used.

    >>> notes_beside(["Not used: 'volts', 'rig'."], ["volts"]), notes_beside(["Not used: 'volts'."], ["volts"])
    (("Not used: 'rig'.",), ())
    """
    names = [re.escape(quoted(name)) for name in stresses]
    used = re.compile(rf"(?<=[:,]) (?:{'|'.join(names)})(?:,|(?=\.$| and ))")

    def corrected(note: str) -> str:
        if not (names and note.startswith(NOT_USED)):
            return note
        rest = re.sub(r",(?=\.$| and \d)", "", used.sub("", note))
        return "" if rest == f"{NOT_USED}." else rest

    return tuple(filter(None, map(corrected, notes)))


def _taken(reading: Reading) -> dict[str, str]:
    """The role of each column that gives the times, the status or the counts."""
    roles = (role for role in COLUMN_OPTIONS if role not in _LABEL_ROLES)
    return {reading.choices[role]: role for role in roles if reading.choices.get(role) in reading.columns}


def _from_table(source: Source, reading: Reading, data: LifeData, name: str) -> NDArray[Any]:
    """Look a column up by each row's line in the file."""
    if data.line is None or (data.line == NO_LINE).any():
        raise ReliaError(
            f"The file does not give {quoted(name)} for the units that it does not list. "
            "Add a row for the survivors at each stress, in place of the number on test."
        )
    if name == reading.choices.get("group") and data.group is not None:
        return np.where(data.group == "(blank)", "", data.group)
    table = open_table(source, ReadOptions.checked(reading.choices))
    table.apply_edits()
    with cells_checked(table):
        fill_block_labels(table)
        column = next((column for column in table.cells.columns if column.name == name), None)
        if column is None or not np.isin(data.line, column.lines).all():
            raise ReliaError(
                f"{quoted(name)} has no value for each unit. Give each unit a row, with its stress."
            )
        return table.values(column)[np.searchsorted(column.lines, data.line)]
