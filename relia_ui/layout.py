"""The parts that every page is made of."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Literal

import streamlit as st

from relia_core import ReliaError
from relia_core.budget import OverBudget
from relia_core.scenes import Readout
from relia_ui import controls, url_state
from relia_ui.downloads import on_demand
from relia_ui.escaping import for_html, for_markdown
from relia_ui.internals.containers import Container
from relia_ui.paths import ROOT
from relia_ui.tables import Rows, table_csv, table_html


def presenting() -> bool:
    """Presenter mode: large type, thick lines, no prose, and one screen without scrolling."""
    return url_state.settings().get("present", False, url_state.read_flag)


def heading(title: str, purpose: str = "") -> Container:
    """The page's title and presenter switch, and a line on what the page is for.

    What is put in the returned container stands beside the title.
    """
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        bar = st.container(horizontal=True, vertical_alignment="center")
        bar.title(for_markdown(title), anchor=False, width="content")
        controls.toggle("present", "Presenter")
    if purpose and not presenting():
        with st.container(key="purpose"):
            prose(purpose)
    return bar


def prose(markdown: str) -> None:
    """Relia's own guidance, which a presenter gives aloud instead. Never users' text."""
    if not presenting():
        st.markdown(markdown)


def on_request(formula: str, why: str) -> None:
    """A presenter's switches for a formula (LaTeX) and a "Why" (Markdown). The live view makes room for them."""
    with st.container(horizontal=True, key="presenter-switches"):
        show_formula = bool(formula) and controls.toggle("show_formula", "Formula")
        show_why = bool(why) and controls.toggle("show_why", "Why")
    with st.container(gap=None, key="below-view"):
        if show_formula:
            st.latex(formula)
        if show_why:
            st.markdown(f"**Why.** {why}")


def say(kind: Literal["error", "warning", "info", "success"], message: object) -> None:
    """A message in plain text."""
    getattr(st, kind)(for_markdown(message))


@contextmanager
def refusals() -> Iterator[None]:
    """Show a refusal where it happens, and carry on with the rest of the page."""
    try:
        yield
    except (ReliaError, OverBudget) as refusal:
        say("error", refusal)


def readouts(numbers: Sequence[Readout]) -> None:
    """A row of key numbers, as the live view shows them."""
    items = "".join(
        f"<div><dt>{for_html(n.label)}</dt>"
        f'<dd title="{for_html(n.full)}">{for_html(n.value)}<small> {for_html(n.unit)}</small></dd></div>'
        for n in numbers
    )
    st.html(f'<dl class="relia-readouts">{items}</dl>')


def table(label: str, columns: Sequence[str], rows: Rows, download: str = "") -> None:
    """A table, with a button for its CSV if `download` names a file."""
    rows = list(rows)
    st.html(table_html(columns, rows, label))
    if download:
        st.download_button(
            "Download as CSV",
            on_demand(lambda: table_csv(columns, rows)),
            download,
            "text/csv",
            key=f"download-{download}",
            on_click="ignore",
        )


def go_to(
    route: str, label: str, query: Mapping[str, object] | None = None, icon: str = "arrow_forward"
) -> None:
    """A link to a page, with its settings filled in. It keeps the session, and so any uploaded data."""
    settings = {name: url_state.as_text(value) for name, value in (query or {}).items()}
    if presenting():  # or the page would add it to the address, a step in history that Back cannot pass
        settings["present"] = "1"
    page = ROOT / "pages" / f"{route or 'home'}.py"
    st.page_link(
        page, label=for_markdown(label), query_params=settings, icon=f":material/{icon}:" if icon else None
    )
