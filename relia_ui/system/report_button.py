"""The button that downloads the System page's report, with the choices of what goes in it."""

import streamlit as st

from relia_ui.system.report import report
from relia_ui.system.scene import SystemView


def report_button(view: SystemView, t: float) -> None:
    """The report is made only when it is asked for."""
    working = st.checkbox("Put the working in the report", key="system-report-working")
    st.download_button(
        "Download a report (.html)",
        lambda: report(view, t, working=working),
        "system-report.html",
        "text/html",
        on_click="ignore",
        width="stretch",
    )
