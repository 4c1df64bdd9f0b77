"""Moving through a list of experiments, steps or problems."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import streamlit as st

from relia_ui import controls, links


@contextmanager
def title_bar(title: str) -> Iterator[None]:
    """The page's heading, with room in the same row for what chooses its content."""
    with st.container(horizontal=True, vertical_alignment="center", key="heading"):
        st.title(title, anchor=False, width="content")
        yield
        st.space("stretch")
        controls.toggle("present", "Presenter")


def back_and_next(name: str, order: Sequence[str], current: str, scope: str = "", urge: bool = False) -> None:
    """Buttons that move a linked setting along `order`. With `urge`, Next stands out."""
    place, save = order.index(current), links.settings().put
    for label, to in (("Back", place - 1), ("Next", place + 1)):
        st.button(
            label,
            key=f"{label}-{name}",
            type="primary" if urge and to > place else "secondary",
            disabled=not 0 <= to < len(order),
            on_click=save,
            args=(name, order[to % len(order)], scope),
        )
