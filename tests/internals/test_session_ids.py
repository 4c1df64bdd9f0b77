"""tests/serving/test_workers.py shows that the id reaches uploads and reconnections."""

import inspect

from streamlit.runtime.app_session import AppSession


def test_app_session_takes_a_session_id_override():
    assert "session_id_override" in inspect.signature(AppSession).parameters
