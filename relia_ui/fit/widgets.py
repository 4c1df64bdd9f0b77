"""Small pieces that the page's tabs share."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import streamlit as st

from relia_core.fitting.options import Progress
from relia_ui import layout
from relia_ui.downloads import on_demand
from relia_ui.escaping import for_html, for_markdown
from relia_ui.fit.tables import Summary
from relia_ui.tables import table_csv

HEIGHT = 410  # of the charts, so that the whole answer fits a lecture screen


def notes(sentences: Iterable[str]) -> None:
    if not layout.presenting() and (text := " ".join(sentences)):
        st.caption(for_markdown(text))


def verdict(sentence: str, reason: str = "") -> None:
    """Show the answer, and any reason for it in lighter type."""
    lighter = (
        f' <span style="font-weight: 400; font-size: 0.95rem">{for_html(reason)}</span>' if reason else ""
    )
    st.html(f'<p class="relia-fit-verdict" role="status">{for_html(sentence)}{lighter}</p>')


def caution(heading: str, text: str) -> None:
    st.html(f'<p class="relia-fit-caution" role="status"><b>{heading}</b> {for_html(text)}</p>')


def provisos(sentences: Iterable[str]) -> None:
    """Show what the answer above should not be read without."""
    if not layout.presenting() and (text := " ".join(filter(None, sentences))):
        st.html(f'<p class="relia-fit-caution">{for_html(text)}</p>')


def headline(sentence: str) -> None:
    st.markdown(f"**{for_markdown(sentence)}**")


def table(summary: Summary, download: bool = True) -> None:
    layout.table(summary.title, summary.columns, summary.rows)
    notes(summary.notes)
    if download and not layout.presenting():
        csv_button("Download as CSV", summary.title, lambda: summary)


def csv_button(label: str, title: str, make: Callable[[], Summary]) -> None:
    """The table is made on the click."""

    def content() -> bytes:
        summary = make()
        return table_csv(summary.columns, summary.rows)

    name = f"{title.lower().replace(' ', '-')}.csv"
    st.download_button(
        label, on_demand(content), name, "text/csv", key=f"fit-download-{name}", on_click="ignore"
    )


@contextmanager
def progress(text: str) -> Iterator[Progress]:
    """A bar that stands while the work lasts."""
    bar = st.progress(0.0, text)
    try:
        yield lambda done: bar.progress(done, text)
    finally:
        bar.empty()
