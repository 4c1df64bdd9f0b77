"""Problems with fresh numbers, marked as they are typed."""

import streamlit as st

from relia_core.teaching.practice import RULE
from relia_ui import controls, layout
from relia_ui.course.attempt import ask, attempt_at
from relia_ui.course.paging import back_and_next
from relia_ui.course.problem_choice import choose_kinds, offered
from relia_ui.homework.panel import choose_seed, hand_out, opened_as_a_student

MOST_BUTTONS = 24

with layout.heading("Practice"):
    tabs = {"solve": "Solve problems", "class": "Set problems for a class"}
    if opened_as_a_student():
        tab = controls.choice("tab", tabs)
    else:
        tab = controls.choose("tab", "View", tabs, style="buttons", show_label=False)
    choices = st.popover("Problems") if layout.presenting() else None

with choices or st.container(horizontal=True, vertical_alignment="bottom"):
    kinds = choose_kinds()
    if tab == "solve":
        seed = choose_seed()

if tab == "class":
    hand_out(kinds)
else:
    attempts = {kind: attempt_at(kind, seed) for kind in kinds}
    labels = {kind: f"{place}{' ✓' * attempts[kind].is_right}" for place, kind in enumerate(kinds, 1)}
    if len(kinds) <= MOST_BUTTONS:
        kind = controls.choose("problem", "Problem", labels, style="buttons", show_label=False)
    else:
        kind = controls.choose("problem", "Problem", labels, width=110)
    with st.container(border=True, key="course-problem"):
        ask(attempts[kind])
        if attempts[kind].is_over and (experiment := offered()[kind].experiment) and not layout.presenting():
            layout.go_to("lab", "See it in the lab", {"experiment": experiment})
    with st.container(horizontal=True, vertical_alignment="center"):
        back_and_next("problem", kinds, kind, urge=attempts[kind].is_right)
        st.markdown(f"{sum(attempt.is_right for attempt in attempts.values())} of {len(kinds)} right")
    if not layout.presenting():
        st.caption(
            "You can type a number, such as 0.95, 95% or 0,95, or an expression, such as exp(-500/2000).",
            help=RULE,
        )
