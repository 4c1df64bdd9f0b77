"""The kinds of analysis that the Fit page does, and the choice among them."""

import streamlit as st

from relia_core.data.reader.options import REPAIR_OPTIONS
from relia_ui import controls, layout, url_state
from relia_ui.fit.data_input.datasets import Dataset

ANALYSES = {"lives": "Life data", "accelerated": "An accelerated test", "repairs": "A repair history"}


def chosen(dataset: Dataset) -> str:
    """The analysis that the link or the user has chosen for these data.

    A repair history is also a way to read the file, so the link and the reading option `treat_as` are kept in step:
    whichever of them has changed sets the other.
    """
    linked = controls.choice("analysis", ANALYSES, dataset.defaults.get("analysis"), dataset.scope)
    if dataset.truth is not None:
        return "lives"
    is_history = dataset.options.get("treat_as") == "history"
    if is_history != (linked == "repairs"):
        if linked == dataset.analysis:
            dataset.analysis = "repairs" if is_history else "lives"
            start(dataset, dataset.analysis)
            return chosen(dataset)
        dataset.read_with(dict.fromkeys(REPAIR_OPTIONS) | {"treat_as": None if is_history else "history"})
    dataset.analysis = linked
    return linked


def start(dataset: Dataset, analysis: str) -> None:
    """Switch to another analysis of the same data, on its first view. Call it from a callback."""
    url_state.settings().put("analysis", analysis, dataset.scope)
    url_state.settings().put("tab", None, dataset.scope)


def chooser(dataset: Dataset) -> None:
    """Let the user say what kind of data these are, whatever Relia took them for."""
    if dataset.truth is not None or layout.presenting():
        return
    st.session_state["fit-analysis"] = chosen(dataset)
    st.radio(
        "Analyse these data as",
        list(ANALYSES),
        format_func=ANALYSES.__getitem__,
        horizontal=True,
        key="fit-analysis",
        on_change=lambda: start(dataset, st.session_state["fit-analysis"]),
    )
