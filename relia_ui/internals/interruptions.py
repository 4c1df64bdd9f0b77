"""Whether a run of the page is still wanted.

Streamlit ends an unwanted run only when that run next calls Streamlit, and it lets a fragment's run finish even when
the fragment's input has changed again.
"""

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner_utils.script_requests import ScriptRequestType
from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState, get_script_run_ctx


def session_id() -> str | None:
    """Give the session whose page this thread is running, if it is running one."""
    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else None


def is_connected(session: str) -> bool:
    return not runtime.exists() or runtime.get_instance().is_active_session(session)


def stop_if_unwanted() -> None:
    """Raise Streamlit's own exception for ending a run, if the tab has closed or the input has changed."""
    if (context := get_script_run_ctx(suppress_warning=True)) is None:
        return
    context.yield_check()
    requests, fragment = context.script_requests, ThreadState.get().fragment_id
    if (
        requests is not None
        and requests._state is ScriptRequestType.RERUN
        and fragment in requests._rerun_data.fragment_id_queue
        and fragment in (context.fragment_ids_this_run or ())
    ):
        st.rerun(scope="fragment")  # it merges with the request that is waiting, and does not wait
