"""The button that downloads the System page's report, with the choices of what goes in it."""

import streamlit as st

from relia_ui.downloads import on_demand
from relia_ui.report import Cover
from relia_ui.signing import cover_boxes
from relia_ui.system.report import report
from relia_ui.system.scene import SystemView

_WORKING = "system-report-working"


def report_button(view: SystemView, t: float) -> None:
    """The report is made only when it is asked for."""
    cover: Cover = st.session_state.setdefault("system-cover", Cover())
    working = st.session_state.get(_WORKING, False)
    st.download_button(
        "Download a report (.html)",
        on_demand(lambda: report(view, t, working, cover)),
        "system-report.html",
        "text/html",
        on_click="ignore",
        width="stretch",
    )
    with st.expander("What goes in the report"):
        st.checkbox("Include the working", key=_WORKING)
        cover_boxes(cover, "system")
