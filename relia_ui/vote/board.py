"""Putting the presenter's side of a vote beside a prediction. From there on, the browser talks to the routes."""

import hashlib
from collections.abc import Callable, Mapping

import streamlit as st

from relia_ui import scripts


def offer_vote(question: str, options: Mapping[str, str], scope: str, reveal: Callable[[], None]) -> None:
    """The button that opens a vote. The board calls `reveal` when the presenter asks for the answer."""
    _mount("ask", scope, {"question": question, "options": list(options.values()), "right": None}, reveal)


def settle_vote(question: str, options: Mapping[str, str], right: str, scope: str) -> None:
    """If the class was voting on this question, tell the phones the answer, and say how the class did."""
    data = {"question": question, "options": list(options.values()), "right": list(options).index(right)}
    _mount("answer", scope, data, lambda: None)


def _mount(part: str, scope: str, data: Mapping[str, object], reveal: Callable[[], None]) -> None:
    key = f"{part}-{hashlib.sha256(scope.encode()).hexdigest()[:12]}"  # a component's key cannot be any text
    with st.container(width="content", key=f"class-vote-{key}"):
        scripts.mount("vote", f"vote-{key}", data, on_reveal_change=reveal)
