"""The results below the diagram. Only the open tab is worked out."""

import streamlit as st

from relia_core.scenes import Control
from relia_ui import controls, layout
from relia_ui.escaping import for_markdown
from relia_ui.live import live
from relia_ui.system import results
from relia_ui.system.availability_tab import availability_tab
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.curves import curves
from relia_ui.system.importance_tab import importance_tab
from relia_ui.system.long_results import asked
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession
from relia_ui.system.sets_tab import sets_tab
from relia_ui.system.target import target_tab
from relia_ui.system.url_state import mission_time
from relia_ui.system.working_tab import working_tab

TABS = {
    "availability": "Availability",
    "curves": "Curves",
    "importance": "Importance",
    "working": "Working",
    "sets": "Cut and path sets",
    "target": "Reach a target",
}
_QUICK_SETS = 24  # blocks; for a larger model, the user must press a button


def presenter_menu(design: CachedDesign) -> str:
    """Show presenter mode's menu of tabs. Everything must fit one screen, so the diagram is a tab too."""
    first = {"diagram": "Diagram"}
    tabs = first | _offered(design, controls.choice("tab", first | TABS, scope="present"))
    return controls.choose("tab", "Show", tabs, scope="present", width=210, show_label=False)


def tab_buttons(view: SystemView) -> str:
    system = view.design.system
    usual = "availability" if system.is_repairable else "working" if system.is_fixed else "curves"
    tabs = _offered(view.design, controls.choice("tab", TABS, usual))
    return controls.choose("tab", "Results", tabs, usual, style="buttons", show_label=False)


def _offered(design: CachedDesign, chosen: str) -> dict[str, str]:
    """A model with no repair has no Availability tab, unless the user is already on it."""
    has_it = design.system.is_repairable or chosen == "availability"
    return {key: title for key, title in TABS.items() if has_it or key != "availability"}


def show_tab(tab: str, session: SystemSession, view: SystemView, t: float) -> None:
    if view.failed and tab in ("sets", "target"):
        st.caption("These results are for the intact design, and ignore the blocks that you have failed.")
    if layout.presenting():
        st.markdown(f"**{for_markdown(view.headline(t))}**")
    with layout.refusals():
        if tab == "availability":
            availability_tab(view, t)
        elif tab == "curves":
            _curves(view, mission_time(session), t)
        elif tab == "importance":
            importance_tab(session, view, t)
        elif tab == "working":
            working_tab(view, t)
        elif tab == "sets" and asked(session, "List the minimal sets", _QUICK_SETS):
            sets_tab(view, t)
        elif tab == "target":
            target_tab(session, view, t)


def _curves(view: SystemView, slider: Control | None, t: float) -> None:
    """The curves have the mission time as a control of their own, so that its line can be dragged."""
    if slider is None:
        st.markdown(
            "Every block has a fixed reliability, so nothing changes with time. "
            "To see curves, give a block a life distribution, such as the Weibull."
        )
    else:
        with st.container(key="system-over-time"):
            live("system-curves", [slider], view.drawing(curves), height=330)
    if view.pinned and view.compares:
        layout.table(
            "Comparison", ("", "This design", "Pinned design"), results.comparison_rows(view, view.pinned, t)
        )
