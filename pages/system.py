"""A block diagram, its exact reliability, and what decides it."""

import streamlit as st

from relia_ui import controls, layout
from relia_ui.live import live
from relia_ui.system import link, source
from relia_ui.system.desk import current_desk
from relia_ui.system.scene import View

desk = current_desk()
example = link.follow_link(desk)
layout.heading("System reliability", example.shows if example else "")

slider = link.mission_time(desk)
view = View(desk.design, desk.version.unit, link.failed_blocks(desk), stale=bool(desk.mistake))
with st.container(key="system-view"):
    live("system", [slider] if slider else [], view.scene)
controls.choice("tab", dict.fromkeys(("curves", "importance", "working", "sets", "target"), ""))
source.model_text(desk)
link.fit_model_in_link(desk)
