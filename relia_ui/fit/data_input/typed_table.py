"""A table in which to type life data, and its text for the reader."""

import csv
import io
import secrets
from typing import Any

import streamlit as st

Row = dict[str, Any]

_EARLIER = "last seen working"
_BLANK: Row = {"time": "", "status": "failed", "count": 1, _EARLIER: "", "failure mode": "", "group": ""}
_FIRST_ROWS = 6
ROW_SHAPE = {name: (int, float, None) if name == "count" else (str, None) for name in _BLANK}


def editor(kept: list[Row]) -> list[Row]:
    """Draw the table, starting from the rows that were typed before, and give its rows."""
    key = st.session_state.get("fit-table-key", "fit-table")
    if key not in st.session_state:  # the editor keeps its changes against the rows that it began with
        st.session_state["fit-table-start"] = kept or [dict(_BLANK) for _ in range(_FIRST_ROWS)]
    st.caption(
        "Type a time in each row; the other columns are optional. If a failure was only found at an inspection, "
        f"give the inspection before it under “{_EARLIER}” (interval censoring)."
    )
    rows: list[Row] = st.data_editor(
        st.session_state["fit-table-start"],
        key=key,
        num_rows="dynamic",
        width=820,
        column_config={
            "status": st.column_config.SelectboxColumn(options=["failed", "running"], default="failed"),
            "count": st.column_config.NumberColumn(min_value=0, step=1, default=1),
        },
    )
    return rows


def filled(rows: list[Row]) -> list[Row]:
    """Give the rows with None in each empty cell, or no rows if nothing has been typed."""
    if all(row == _BLANK for row in rows):
        return []
    return [{name: cell if (cell := row.get(name)) == cell else None for name in _BLANK} for row in rows]


def restored(rows: list[Row]) -> list[Row]:
    """Start a new editor on kept rows. One that outlasted its session would add its rows to them a second time."""
    st.session_state["fit-table-key"] = f"fit-table-{secrets.token_hex(4)}"
    return filled(rows)


def as_csv(rows: list[Row]) -> str:
    """Write a typed table as text. A row in which nothing was typed is a blank line."""
    typed = [
        {name: "" if (cell := row.get(name)) is None or cell != cell else cell for name in _BLANK}
        for row in rows
    ]
    labels = [name for name in ("failure mode", "group") if any(row[name] for row in typed)]
    intervals = any(row[_EARLIER] for row in typed)
    lines = [[*(("lower", "upper") if intervals else ("time",)), "status", "count", *labels]]
    for row in typed:
        times = _ends(row) if intervals else (row["time"],)
        lines.append(
            [] if row == _BLANK else [*times, row["status"], row["count"], *(row[name] for name in labels)]
        )
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(lines)
    return output.getvalue()


def _ends(row: Row) -> tuple[str, str]:
    """The ages between which a unit failed. A failure with no time is marked, or it would count as running."""
    if row["status"] == "running":
        return row["time"] or row[_EARLIER], ""
    return row[_EARLIER] or row["time"], row["time"] or "no time"
