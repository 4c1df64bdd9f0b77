"""What came in, and what can be taken away."""

import streamlit as st

from relia_ui.fit import choices, parts, summaries
from relia_ui.fit.options import Study
from relia_ui.fit.snippet import snippet

MOST_ROWS = 100


def data(study: Study) -> None:
    dataset, rows = study.dataset, study.analysis.data
    if dataset.truth is None:
        choices.reading_choices(dataset)
        choices.preview(dataset.reading)
    st.caption("The data, as Relia understood them:")
    parts.table(summaries.data_rows(rows, MOST_ROWS), download=False)
    parts.csv_button("Download as CSV", "Data", lambda: summaries.data_rows(rows))


def export(study: Study) -> None:
    analysis, asked = study.analysis, study.asked()
    parts.headline("Tables, as CSV")
    with st.container(horizontal=True):
        for title, make in (
            ("Estimates", lambda: summaries.fit_summary(analysis)),
            ("Life and reliability", lambda: summaries.outlook(analysis, asked)),
            ("Plotting positions", lambda: summaries.points(analysis)),
            ("Data as read", lambda: summaries.data_rows(analysis.data)),
        ):
            parts.csv_button(title, title, make)
    loading = study.dataset.origin(study.group).loading
    code = analysis.keep(("snippet", *asked), lambda: snippet(analysis, loading, asked))
    parts.headline("Python that reproduces these numbers")
    st.code(code, wrap_lines=True)
    st.download_button("Download the script", code, "relia_fit.py", "text/x-python", on_click="ignore")
