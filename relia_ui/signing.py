"""The boxes for a report's title, author and comment. They are the user's own words, so they stay out of links."""

from functools import partial

import streamlit as st

from relia_ui.report import Cover


def cover_boxes(cover: Cover, place: str) -> None:
    """Draw the boxes, and keep what is typed in `cover`. The author is remembered for the next report."""
    cover.author = cover.author or st.session_state.get("report-author", "")
    keys = {name: f"{place}-report-{name}" for name in ("title", "author", "comment")}
    for name, key in keys.items():
        st.session_state[key] = getattr(cover, name)
    keep = {name: partial(_keep, cover, name, key) for name, key in keys.items()}
    with st.container(horizontal=True):
        st.text_input("Title", key=keys["title"], on_change=keep["title"])
        st.text_input("Author", key=keys["author"], on_change=keep["author"])
    st.text_area("Comment", key=keys["comment"], on_change=keep["comment"], height=80)


def _keep(cover: Cover, name: str, key: str) -> None:
    setattr(cover, name, st.session_state[key])
    if name == "author":
        st.session_state["report-author"] = cover.author
