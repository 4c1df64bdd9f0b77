"""What the tabs do about results that are long to show or slow to work out."""

from collections.abc import Sequence

import streamlit as st

from relia_ui import layout
from relia_ui.downloads import on_demand
from relia_ui.system.session import SystemSession
from relia_ui.tables import table_csv

MOST_ROWS = 100


def long_table(label: str, columns: Sequence[str], rows: Sequence[Sequence[object]], file: str) -> None:
    layout.table(label, columns, rows[:MOST_ROWS])
    csv_button(columns, rows, file)


def csv_button(columns: Sequence[str], rows: Sequence[Sequence[object]], file: str) -> None:
    if not layout.presenting():
        words = f"Download all {len(rows):,} as CSV" if len(rows) > MOST_ROWS else "Download as CSV"
        st.download_button(
            words, on_demand(lambda: table_csv(columns, rows)), file, "text/csv", key=file, on_click="ignore"
        )


def asked(session: SystemSession, label: str, quick: int = 0) -> bool:
    """Say whether to do work that may take seconds. Past `quick` blocks, show a button and wait until it is pressed."""
    if len(session.design.structure.blocks) <= quick or label in session.asked:
        return True
    st.button(
        label,
        on_click=session.asked.add,
        args=(label,),
        help="For a model of this size it may take some seconds.",
    )
    return False
