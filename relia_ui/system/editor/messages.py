"""Putting a part of the editor's script on the page, and taking its messages."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from relia_ui import scripts

Message = Mapping[str, Any]  # as the browser sent it, and so not to be trusted


def mount(role: str, data: Mapping[str, object], act: Callable[[Message], None] | None = None) -> None:
    """Show the "canvas", the "lines" or the "table". `act` is called once for each message that it sends."""
    key = f"system-{role}"

    def on_event() -> None:
        message = st.session_state[key].get("event")
        if isinstance(message, Mapping) and text_in(message, "id") != st.session_state.get(f"{key}-answered"):
            st.session_state[f"{key}-answered"] = text_in(message, "id")
            if act:
                act(message)

    answers = st.session_state.get(f"{key}-answered")
    scripts.mount("editor", key, {"role": role, "answers": answers, **data}, on_event_change=on_event)


def text_in(message: Message, name: str) -> str:
    """Read one field of a message. Anything but text counts as empty."""
    return value if isinstance(value := message.get(name), str) else ""
