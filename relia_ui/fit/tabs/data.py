"""What came in, and how it was read."""

from collections.abc import Sequence

import streamlit as st

from relia_ui.fit import analyses, tables, widgets
from relia_ui.fit.data_input import reader_options
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.frame import TabView
from relia_ui.fit.options import Study

MOST_ROWS = 100


def rows(study: Study, stresses: Sequence[str] = ()) -> None:
    data = study.analysis.data
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.headline("These are the data as Relia read them.")
        widgets.csv_button("Download as CSV", "Data", lambda: tables.data_rows(data, stresses=stresses))
    widgets.table(tables.data_rows(data, MOST_ROWS, stresses), download=False)


def reading_view(dataset: Dataset) -> TabView:
    """The view of the file's first rows, with a box for each choice that the reader made."""

    def draw() -> None:
        if dataset.truth is not None:
            widgets.headline("These data are simulated, so there is no file to read.")
            return
        analyses.chooser(dataset)
        reader_options.reading_choices(dataset)
        reader_options.preview(dataset.reading)

    return TabView("Data", "How the file is read", draw, wide=True, applies=dataset.truth is None)
