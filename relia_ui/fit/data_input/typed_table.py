"""A table in which to type life data, and its text for the reader."""

import csv
import io
from typing import Any

import streamlit as st

Row = dict[str, Any]

_EARLIER = "last seen working"
_BLANK: Row = {"time": "", "status": "failed", "count": 1, _EARLIER: "", "failure mode": "", "group": ""}
_FIRST_ROWS = 6


def editor(kept: list[Row]) -> list[Row]:
    """Draw the table, starting from the rows that were typed before, and give its rows."""
    if (
        "fit-table" not in st.session_state
    ):  # the editor keeps its changes against the rows that it began with
        st.session_state["fit-table-start"] = kept or [dict(_BLANK) for _ in range(_FIRST_ROWS)]
    st.caption(
        "Type a time in each row; the other columns are optional. If a failure was only found at an inspection, "
        f"give the inspection before it under “{_EARLIER}” (interval censoring)."
    )
    rows: list[Row] = st.data_editor(
        st.session_state["fit-table-start"],
        key="fit-table",
        num_rows="dynamic",
        width=820,
        column_config={
            "status": st.column_config.SelectboxColumn(options=["failed", "running"], default="failed"),
            "count": st.column_config.NumberColumn(min_value=0, step=1, default=1),
        },
    )
    return rows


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
