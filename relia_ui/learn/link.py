"""A lesson's link, which also holds settings for parts that are not yet on the screen."""

import re

import streamlit as st

from relia_ui import url_state
from relia_ui.learn.library import Listed

_OF_A_PART = re.compile(r"([vpq]\d{1,2})\.(\w+)")  # a view's, a prediction's or a practice block's


def take_up(listed: Listed) -> None:
    """Keep each part's settings until it is drawn. A link goes on naming even the first lesson, which may change."""
    page = url_state.settings()
    for name, text in list(page.unread.items()):
        if found := _OF_A_PART.fullmatch(name):
            page.put(found[2], text, f"{listed.name}#{found[1]}")
        elif name == "slide":
            page.put(name, text, listed.name)
    if "lesson" in st.query_params:  # adding it to a bare address would stand in the Back button's way
        page.shown["lesson"] = listed.name
