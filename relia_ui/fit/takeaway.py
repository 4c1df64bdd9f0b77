"""The Report tab: the report with its title, author and comment, and the tables and Python behind it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import PurePath

import streamlit as st

from relia_ui import signing
from relia_ui.downloads import on_demand
from relia_ui.fit import widgets
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.tables import Summary

_MOST_REASONS = 12  # rows that get a box each; more share one


@dataclass(frozen=True)
class Downloads:
    """How to make an analysis's report, its Python and its tables. Each is made only when it is wanted.

    `choices` draws any boxes that choose what goes into the report.
    """

    report: Callable[[], str]
    script: Callable[[], str]
    tables: Mapping[str, Callable[[], Summary]]
    choices: Callable[[], None] | None = None


def show(dataset: Dataset, downloads: Downloads) -> None:
    widgets.headline("The report opens offline and prints on A4. Its first page stands alone, ready to sign.")
    signing.cover_boxes(dataset.cover, "fit")
    _reasons(dataset)
    if downloads.choices:
        downloads.choices()
    report_button(dataset, downloads, "fit-signed-report")
    widgets.headline("Tables, as CSV")
    with st.container(horizontal=True, gap="xsmall"):
        for title, make in downloads.tables.items():
            widgets.csv_button(title, title, make)
    code = downloads.script()
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.headline("Python that reproduces these numbers")
        st.download_button("Download the script", code, "relia_fit.py", "text/x-python", on_click="ignore")
    st.code(code, wrap_lines=True)


def report_button(dataset: Dataset, downloads: Downloads, key: str = "fit-report") -> None:
    """The button that downloads the report. The panel leaves its own out while the Report tab shows one."""
    if key == "fit-report" and st.session_state.get("fit-tab") == "Report":
        return
    stem = re.sub(r"\W+", "_", PurePath(dataset.name).stem).strip("_").lower()[:60] or "fit"
    st.download_button(
        "Download report",
        on_demand(downloads.report),
        f"{stem}_report.html",
        "text/html",
        key=key,
        on_click="ignore",
        type="primary",
    )


def _reasons(dataset: Dataset) -> None:
    """Ask why each line was left out, since a reviewer will."""
    lines = tuple(dataset.reading.choices.get("exclude", ()))
    asked = {f"Why was line {line} left out?": (line,) for line in lines[:_MOST_REASONS]}
    if len(lines) > _MOST_REASONS:
        asked = {f"Why were {len(lines):,} lines left out?": lines}
    for label, about in asked.items():
        key = f"fit-reason-{about[0]}"
        st.session_state[key] = dataset.reasons.get(about[0], "")
        st.text_input(label, key=key, max_chars=300, on_change=partial(_keep_reason, dataset, about, key))


def _keep_reason(dataset: Dataset, lines: tuple[int, ...], key: str) -> None:
    dataset.reasons.update(dict.fromkeys(lines, st.session_state[key]))
