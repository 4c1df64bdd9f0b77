"""The written part of a worked example's steps."""

import streamlit as st

from relia_core import ReliaError
from relia_core.teaching.examples import Example, PageLink, Solution
from relia_ui import layout
from relia_ui.course.example_inputs import Inputs
from relia_ui.escaping import for_markdown
from relia_ui.fit.data_input.handover import open_with


def solve(example: Example, given: Inputs) -> Solution | None:
    """Solve the example, or return None if its inputs are refused. The live view then shows the reason."""
    try:
        return example.solve(**given)
    except ReliaError:
        return None


def draw_step(place: int, solution: Solution | None, with_text: bool, key: str = "") -> None:
    """Write a step's title, and then its reasoning, formulas, results and table. `key` tells two examples apart."""
    step = solution.steps[place - 1] if solution else None
    st.subheader(for_markdown(f"{place}. {step.title}" if step else f"Step {place}"), anchor=False)
    with st.container(key=f"course-working-{place}{key}"):
        if step is None:
            st.markdown("The working will appear when the numbers have been corrected.")
            return
        if with_text or not (step.formulas or step.table):
            st.markdown(for_markdown(step.text))
        for formula in step.formulas:
            st.latex(formula)
        if step.answers:
            layout.readouts(step.answers)
        if step.table:
            layout.table(step.title, step.table.columns, step.table.rows)
        if step.note and with_text:
            st.caption(for_markdown(step.note))
        if step.slip and with_text:
            st.caption(f"**If your notes differ.** {for_markdown(step.slip)}")


def link_out(link: PageLink, title: str) -> None:
    if not link.data:
        layout.go_to(link.route, link.label, link.settings)
    elif st.button(for_markdown(link.label), type="tertiary", icon=":material/arrow_forward:"):
        open_with(link.data, title, link.settings)
