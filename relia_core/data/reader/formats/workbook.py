"""Workbooks (xlsx, xlsb, xls, ods) to rows of cells."""

import io
import marshal
import re
import sys
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from relia_core.budget import seconds_for_child, working_on
from relia_core.child_process import run_child
from relia_core.data.reader import limits
from relia_core.data.reader.table.grid import Grid, MergedArea, objects
from relia_core.errors import ReliaError

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = (
    "The file is damaged, is protected by a password, or is an archive and not a workbook. "
    "Open it in a spreadsheet program and save it again as xlsx or CSV."
)
_XLSB = (
    "In an xlsb file, error cells are read as blanks, and merged cells and hidden rows are not noticed. "
    "If it has any, save it as xlsx."
)
_TOO_LARGE = (
    f"The workbook spans more than {limits.CELLS:,} cells or needs more than "
    f"{limits.WORKBOOK_MEMORY >> 30} GB of memory, which are the limits. "
    "Look for a stray cell far from the table, or save the sheet as CSV."
)


class TooManyCells(ReliaError):
    """A workbook spans more cells than its reader was to take."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_EXCEL))


def read_sheets(content: bytes, most_cells: int | None = None) -> tuple[dict[str, Grid], frozenset[str]]:
    """Give a workbook's sheets by name, and the names of the hidden ones."""
    if content.startswith(_ZIP):
        _require_small_unpacked(content)
    sheets = marshal.loads(_parse_in_child_process(content, most_cells or limits.CELLS))
    if sheets is None:
        raise TooManyCells(_TOO_LARGE)
    grids = {sheet["name"]: _grid(sheet) for sheet in sheets}
    if not grids:
        raise ReliaError("The workbook has no sheet of cells. Save the table as xlsx or CSV.")
    return grids, frozenset(sheet["name"] for sheet in sheets if not sheet["shows"])


def _grid(sheet: dict[str, Any]) -> Grid:
    cells, lines = objects(sheet["cells"]), np.array(sheet["lines"], dtype=np.int64)
    return Grid(
        cells,
        np.full(lines.size, cells.size // max(lines.size, 1)),
        lines,
        merged=tuple(MergedArea(*area) for area in sheet["merged"]),
        hidden=np.array(sheet["hidden"], dtype=np.int64),
        notes=(_XLSB,) if sheet["form"] == "xlsb" else (),
    )


def _require_small_unpacked(content: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size <= limits.UNPACKED_BYTES:
                _require_true_sizes(archive)
    except (zipfile.BadZipFile, zlib.error, ValueError, OSError, EOFError, RuntimeError, OverflowError):
        raise ReliaError(_DAMAGED) from None
    limits.require_size(size, limits.UNPACKED_BYTES, " when unpacked")


def _require_true_sizes(archive: zipfile.ZipFile) -> None:
    """Test the archive's checksums, which fail for a member that is damaged or that understates its size."""
    methods = {member.compress_type for member in archive.infolist()}
    if methods - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED} or archive.testzip() is not None:
        raise zipfile.BadZipFile


def _parse_in_child_process(content: bytes, most_cells: int) -> bytes:
    script = Path(__file__).with_name("workbook_process.py")
    caps = limits.WORKBOOK_MEMORY, seconds_for_child(limits.WORKBOOK_SECONDS), most_cells
    with working_on("opening the workbook", "Save the sheet as CSV"):
        done = run_child([sys.executable, "-P", str(script), *map(str, caps)], content, timeout=caps[1])
    if done.status and done.seconds > limits.WORKBOOK_SECONDS - 1:
        raise ReliaError(
            f"The workbook takes more than {limits.WORKBOOK_SECONDS} seconds to open, which is the limit. "
            "Save the sheet as CSV."
        )
    if b"ModuleNotFoundError" in done.errors:
        raise ReliaError("Reading workbooks needs python-calamine. Install it, or save the sheet as CSV.")
    if done.status:
        raise ReliaError(_TOO_LARGE if re.search(rb"(?i)memory|limit exceeded", done.errors) else _DAMAGED)
    return done.output
