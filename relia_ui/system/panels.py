"""The System page's live panels: the diagram under its slider, and the single screen of presenter mode."""

from dataclasses import replace
from functools import partial

import streamlit as st

from relia_core.scenes import Control, Scene, Values
from relia_ui.live import live
from relia_ui.system import tabs
from relia_ui.system.curves import curves
from relia_ui.system.editor import panel, text_box
from relia_ui.system.editor.canvas import canvas
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession


def diagram(session: SystemSession, view: SystemView, sliders: list[Control]) -> None:
    with st.container(key="system-view"):
        live(
            "system",
            sliders,
            view.drawing(SystemView.scene),
            on_pick=partial(panel.picked, session, view.click, view.failed),
            draw_moving=view.moving_scene,
        )
        canvas(session, view)


def presenter_view(
    session: SystemSession, view: SystemView, sliders: list[Control], t: float, tab: str
) -> None:
    """Show one tab at a time. The editor and the model's text appear only when they are needed."""

    def curves_with_answer(values: Values) -> Scene:
        return replace(curves(view, values), headline=view.headline(values["t"]))

    if session.mistake:
        text_box.model_text(session)
    if tab == "diagram":
        diagram(session, view, sliders)
        if session.selected and view.click == "edit":
            panel.editor(session, view.click)
    elif tab == "curves" and sliders:
        live("system-curves-live", sliders, curves_with_answer)
    else:
        tabs.show_tab(tab, session, view, t)
