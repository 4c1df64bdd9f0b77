"""What started this run of the page: the browser's Back or Forward button, a widget, or something else.

Streamlit knows, but has no public way to ask. If a later version moves what is read here, both answers become
"no", and tests/internals/test_run_cause.py fails.
"""

from streamlit.runtime.scriptrunner_utils.script_run_context import get_script_run_ctx


def is_back_or_forward() -> bool:
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))


def is_widget() -> bool:
    """Say whether the browser sent a new value for any widget or component."""
    if (context := get_script_run_ctx()) is None:
        return False
    try:
        with context.session_state._lock:
            state = context.session_state._state
            return any(state._widget_changed(widget) for widget in list(state._new_widget_state))
    except AttributeError:
        return False
