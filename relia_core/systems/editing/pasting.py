"""Reading rows that were copied from a spreadsheet, such as a parts list, as rows of the table of blocks."""

import csv
import io
import re
from contextlib import suppress
from typing import NamedTuple

from relia_core.errors import ReliaError
from relia_core.systems.editing.numbers import is_unit, number_text
from relia_core.systems.editing.table import COLUMNS, BlockRow

MOST_ROWS = 1000
_LINES_ABOVE = 6  # of titles and notes, that may come before the headings
_HEADINGS = {  # what a column gives, by the words that start its heading; of two names, the earlier kind is used
    "name": "(?:(?:block|part|item|component|equipment) )?name|block|component|equipment|tag|assembly|subsystem",
    "name 2": "(?:(?:part|item) )?description|device|module",
    "name 3": "(?:part|item)(?: number| no)?|ref(?:erence)?|designator|id",
    "distribution": "(?:life )?distribution|dist|family",
    "parameters": "parameters?|params",
    "mttr": "mttr|mean time to repair|(?:mean )?repair time",
    "quantity": "qty|quantity|count|copies|(?:number|no) off",
    "mtbf": "mtbf|mean time between failures?",
    "mttf": "mttf|mean time to failure|mean life",
    "rate": "(?:failure|hazard) rate(?: λ| lambda)?|lambda|λ|rate|fr|(?=fits?\\b|fpmh|failures? ?(?:per|/))",
    "eta": "(?:weibull )?(?:eta|η|characteristic life)",
    "beta": "(?:weibull )?(?:beta|β|slope)",
    "mu": "mu|μ",
    "sigma": "sigma|σ",
    "location": "threshold|guaranteed life",
    **{name: name for name in ("mean", "shape", "scale", "reliability", "unreliability")},
}
_CELLS = ("name", "name 2", "name 3", "distribution", "parameters", "mttr", "quantity")
_ONE_RATE = ("mtbf", "mttf", "mean", "rate")  # a list often gives several of these, which say the same
_RESULTS = ("reliability", "unreliability")
_TIMES_A_POWER = re.compile(r"(?:[x×*] ?)?(?:10 ?\^ ?|1?e)-0?(\d+) ?(?:/ ?|per )", re.IGNORECASE)
_NOTHING = ("", "-", "–", "—", "n/a", "na", "none")


class PastedRows(NamedTuple):
    """What some pasted text holds.

    Attributes:
        rows: The rows, as yet unchecked.
        unused: The headings of the columns that were left out.

    >>> PastedRows([], ["Price"]).unused
    ['Price']
    """

    rows: list[BlockRow]
    unused: list[str]


class _Column(NamedTuple):
    position: int
    unit: str


def read_pasted(text: str, present: list[BlockRow], first: int | None = None, column: int = 0) -> PastedRows:
    r"""Read cells that were copied from a spreadsheet, with or without their headings.

    A row with the name of a present block stands for that block, and keeps whatever the text does not give.
    Without headings, the cells are taken in the table's own order. A bare number is left without a
    distribution, since it could be a life, a rate or a reliability.

    Args:
        text: Rows of cells, with tabs, semicolons or commas between them.
        present: The table's rows.
        first: The position of the row that the text was pasted into, or None for the end of the table.
        column: The position of the column that it was pasted into.

    >>> read_pasted("Part\tQty\tMTBF (years)\nfan\t2\t4.5", []).rows[0][:3]
    ('2 * fan', '', 'mtbf=4.5 years')
    """
    lines, by_name = _cells(text), {row.block: row for row in present if row.block}
    for at, line in enumerate(lines[:_LINES_ABOVE]):
        if len(columns := _columns(line)) > 1 and not any(map(is_number, line)):
            rows = [_headed_row(cells, columns, by_name) for cells in lines[at + 1 :] if any(cells)]
            used = {found.position for found in columns.values()}
            return PastedRows(rows, [words for n, words in enumerate(line) if words and n not in used])
    if column and first is not None:
        below = [*present[first:], *[BlockRow()] * len(lines)]
        return PastedRows([_filled(row, column, cells) for row, cells in zip(below, lines, strict=False)], [])
    return PastedRows([_plain_row(cells, by_name) for cells in lines if any(cells)], [])


def is_number(cell: str) -> bool:
    with suppress(ReliaError):
        return bool(number_text(cell))
    return False


def _cells(text: str) -> list[list[str]]:
    delimiter = next((sign for sign in "\t;" if sign in text), ",")
    try:
        lines = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter=delimiter))
    except csv.Error:
        raise ReliaError("The pasted text is not a table. Copy some cells from a spreadsheet.") from None
    if len(lines) > MOST_ROWS + 1:
        raise ReliaError(f"{len(lines):,} rows were pasted. Paste at most {MOST_ROWS:,} at a time.")
    if delimiter == "," and not any(re.search(r"[^\W\d_e]", line[0]) for line in lines if line):
        lines = [[",".join(line)] for line in lines]  # one column of numbers, which hold the commas
    return [[" ".join(cell.split()) for cell in line] for line in lines]


def _columns(headings: list[str]) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    for position, heading in enumerate(headings):
        for role, pattern in _HEADINGS.items():
            found = re.fullmatch(rf"(?:{pattern})(?:\.|\b)(.*)", heading.replace("_", " "), re.IGNORECASE)
            if found and (unit := _unit(found[1], pattern)) is not None:
                columns.setdefault(role, _Column(position, unit))
                break
    if named := [columns.pop(role) for role in _CELLS if role.startswith("name") and role in columns]:
        columns["name"] = named[0]
    if columns and "name" not in columns and 0 not in {found.position for found in columns.values()}:
        columns["name"] = _Column(0, "")
    return columns


def _unit(rest: str, pattern: str) -> str | None:
    """Read the end of a heading as a unit. Unknown words in brackets are kept, to be refused in each cell."""
    words = re.sub(r"[()\[\]]", " ", rest).strip(" ,:")
    words = re.sub(rf"^(?:(?:{pattern})\b ?,? ?)?(?:in )?", "", " ".join(words.split()), flags=re.IGNORECASE)
    words = _TIMES_A_POWER.sub(
        r"per 1e\1 ", words.replace("10⁻⁶", "10^-6").replace("10⁻⁹", "10^-9").replace("10⁶", "10^6")
    )
    return words if not words or is_unit(words) or re.search(r"[(\[]", rest) else None


def _headed_row(cells: list[str], columns: dict[str, _Column], present: dict[str, BlockRow]) -> BlockRow:
    given = {}
    for role, (position, unit) in columns.items():
        cell = cells[position] if position < len(cells) else ""
        has_unit = is_number(cell) and " " in number_text(cell)
        if cell.lower() not in _NOTHING or (cell and role == "name"):
            takes_unit = (
                unit and not has_unit and role not in ("name", "distribution", "parameters", "quantity")
            )
            given[role] = f"{cell.removesuffix(unit)} {unit}" if takes_unit else cell
    for repeat in [role for role in given if role in _ONE_RATE][1:]:
        del given[repeat]
    if given.keys() - {*_CELLS, *_RESULTS}:  # a reliability beside a life was worked out from it
        given = {role: cell for role, cell in given.items() if role not in _RESULTS}
    name, quantity = given.get("name", ""), re.sub(r"[.,]00?$", "", given.get("quantity", "1"))
    old = present.get(name, BlockRow())
    named = [f"{role}={value}" for role, value in given.items() if role not in _CELLS]
    parameters = ", ".join([*filter(None, [given.get("parameters")]), *named])
    return BlockRow(
        name
        if quantity == "1" and not (old.block and "quantity" in given)
        else f"{quantity.replace(' ', '')} * {name}",
        given.get("distribution", "" if parameters else old.distribution),
        parameters or old.parameters,
        given.get("mttr", "" if "mttr" in columns else old.mttr),
        old.block,
    )


def _plain_row(cells: list[str], present: dict[str, BlockRow]) -> BlockRow:
    name, *rest = cells
    if rest and (is_number(rest[0]) or "=" in rest[0]):
        rest = ["", "; ".join(filter(None, rest))]
    return _filled(present.get(name, BlockRow()), 0, [name, *rest])


def _filled(row: BlockRow, column: int, cells: list[str]) -> BlockRow:
    """Fill a row from a column onwards. Cells that there is no column for stay in the last, to be seen."""
    last = len(COLUMNS) - 1
    filled = [*row[:column], *cells, *row[column + len(cells) : last + 1]]
    return BlockRow(filled[0], filled[1], filled[2], "; ".join(filter(None, filled[last:])), row.block)
