"""Parts of a lesson that run again by themselves, so that a slider or an answer leaves the rest of it alone."""

from collections.abc import Callable

import streamlit as st

from relia_ui import kept, layout, progress, url_state


def by_itself(key: str, draw: Callable[[], None]) -> None:
    """Draw a part in a container with this key. When only it runs, it writes the link as the page would have."""
    is_whole_page = True

    @st.fragment
    def part() -> None:
        with layout.refusals(), progress.request():
            draw()
        if not is_whole_page:
            for notice in url_state.close_page(complete=False):
                layout.say("warning", notice)
            kept.offer_changes()

    with st.container(key=key):
        part()
    is_whole_page = False
