"""A lesson's practice: its problems, one at a time, and the link to more of them."""

import streamlit as st

from relia_core.scenes import SEED
from relia_core.teaching.lessons.parts import PracticeBlock
from relia_ui import controls, layout, url_state
from relia_ui.course.attempt import ask, attempt_at


def draw_practice(lesson: str, block: PracticeBlock) -> None:
    scope, page = f"{lesson}#q{block.number}", url_state.settings()
    seed = int(page.get("seed", float(block.seed), SEED.read, scope))
    if block.in_place:
        attempts = {kind: attempt_at(kind, seed) for kind in block.kinds}
        labels = {
            kind: f"Problem {at}{' ✓' * attempts[kind].is_right}" for at, kind in enumerate(attempts, 1)
        }
        kind = block.kinds[0]
        if len(labels) > 1:
            kind = controls.choose(
                "problem", "Problem", labels, style="buttons", scope=scope, show_label=False
            )
        with st.container(border=True, key=f"lesson-words-problem-q{block.number}"):
            ask(attempts[kind])
    with st.container(horizontal=True, vertical_alignment="center"):
        if block.in_place:
            fresh = ("seed", seed % int(SEED.limits[1]) + 1, scope)
            st.button("New numbers", key=f"fresh-{scope}", on_click=page.put, args=fresh)
        layout.go_to("practice", "Open on the Practice page", {"kinds": ",".join(block.kinds), "seed": seed})
