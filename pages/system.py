"""A block diagram, its exact reliability, and what decides it."""

import streamlit as st

from relia_ui import layout
from relia_ui.escaping import for_markdown
from relia_ui.system import panels, tabs, toolbar, units, url_state
from relia_ui.system.editor import actions, panel, source, text_box
from relia_ui.system.kept_session import current_session
from relia_ui.system.scene import SystemView

session, presenting = current_session(), layout.presenting()
example = url_state.follow_link(session)
failed, slider = url_state.failed_blocks(session), url_state.mission_time(session)
layout.heading(
    "System reliability",
    "In a reliability block diagram, the system works while enough blocks work to join *in* to *out*. "
    + (for_markdown(example.shows) if example else ""),
)

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="system-toolbar"):
    toolbar.model_buttons(session)
    tab = tabs.presenter_menu(session.design) if presenting else "diagram"
    click = toolbar.click_switch(failed)
    toolbar.pin_button(session)
    t = url_state.time_of(session, slider)
    view = SystemView(
        session.design,
        session.version.unit,
        failed,
        session.pinned,
        session.folds,
        session.selected,
        click,
        bool(session.mistake),
        actions.selected_link(session),
    )
    if not presenting:
        toolbar.file_menu(session, view, t)
        units.unit_menu(session)
messages, sliders = st.container(key="system-messages"), [slider] if slider else []

if not session.has_been_valid:  # a link with a mistake in it: there is no picture to keep
    url_state.keep_unread()
    text_box.model_text(session)
elif presenting:
    panels.presenter_view(session, view, sliders, t, tab)
else:
    panels.diagram(session, view, sliders)
    panel.editor(session, click)
    results, text = st.columns([1, 1] if source.shows_table(session) else [8, 5], gap="medium")
    with results:
        tabs.show_tab(tabs.tab_buttons(view), session, view, t)
    with text:
        source.model_source(session, view, t)
with messages:
    url_state.finish(session)
