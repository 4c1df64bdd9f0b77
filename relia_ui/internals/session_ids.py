"""Session ids that name their worker. Streamlit puts the id in an upload's address and in a reconnection."""

import uuid
from collections.abc import Callable
from functools import wraps
from typing import Any

from streamlit.runtime.app_session import AppSession


def name_sessions(rename: Callable[[str], str]) -> None:
    """From now on, a new session's random id is passed through `rename`."""
    start = AppSession.__init__

    @wraps(start)
    def start_renamed(session: AppSession, *given: Any, **named: Any) -> None:
        named["session_id_override"] = rename(str(uuid.uuid4()))
        start(session, *given, **named)

    AppSession.__init__ = start_renamed  # type: ignore[method-assign, assignment]
