"""The frame that every analysis on the Fit page shares: its tabs, the views under each, and the panel beside them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import streamlit as st

from relia_ui import controls, layout, url_state
from relia_ui.fit.data_input.datasets import Dataset

TABS = ("Answer", "Checks", "Predictions", "Working", "Data", "Report")


@dataclass(frozen=True)
class TabView:
    """One thing to look at. Its key is the link's `tab`.

    Attributes:
        tab: The one of `TABS` under which it stands.
        label: Its name among that tab's views.
        draw: Works it out and shows it. Only the open view is drawn.
        wide: Whether it has no use for the panel of estimates.
        applies: Whether it is offered for these data. A link opens it either way.
    """

    tab: str
    label: str
    draw: Callable[[], None]
    wide: bool = False
    applies: bool = True


def show(
    dataset: Dataset,
    views: Mapping[str, TabView],
    panel: Callable[[], None],
    heading: Callable[[str], None],
) -> None:
    """Show the open view, with the `panel` of estimates beside it and the `heading` above it.

    `heading` is given the view's key, and shows the verdict or the cautions.
    """
    first = dataset.defaults.get("tab", "")
    labels = {key: view.label for key, view in views.items()}
    name = controls.choice("tab", labels, first if first in views else None, dataset.scope)
    _navigation(views, name, dataset.scope)
    if views[name].wide:
        with layout.refusals():
            views[name].draw()
        return
    with st.container(horizontal=True, gap="medium", key="fit-body"):
        with st.container(key="fit-view"):
            above = st.container(key="fit-verdict", gap="xsmall")
            with layout.refusals():
                views[name].draw()
        with st.container(key="fit-panel"):
            panel()
    with above, layout.refusals():  # last, so that the numbers never wait for the check
        heading(name)


def _navigation(views: Mapping[str, TabView], name: str, scope: str) -> None:
    """A tab opens the first of its views. The others are listed beside the tabs."""
    page, offered = url_state.settings(), {k: view for k, view in views.items() if view.applies or k == name}
    under = {tab: [key for key, view in offered.items() if view.tab == tab] for tab in TABS}
    st.session_state["fit-tab"], siblings = views[name].tab, under[views[name].tab]
    with st.container(horizontal=True, vertical_alignment="center", key="fit-tabs"):
        st.segmented_control(
            "Tab",
            [tab for tab in TABS if under[tab]],
            required=True,
            wrap=True,
            key="fit-tab",
            on_change=lambda: page.put("tab", under[st.session_state["fit-tab"]][0], scope),
            label_visibility="collapsed",
        )
        if len(siblings) > 1:
            st.session_state["fit-subtab"] = name
            st.pills(
                "View",
                siblings,
                format_func=lambda key: views[key].label,
                required=True,
                wrap=True,
                key="fit-subtab",
                on_change=lambda: page.put("tab", st.session_state["fit-subtab"], scope),
                label_visibility="collapsed",
            )
