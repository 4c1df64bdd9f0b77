"""A practice problem on the page: the student's answer, its marking, a hint, and then the solution."""

from dataclasses import dataclass
from typing import Literal

import streamlit as st

from relia_core.teaching.practice import Marking, Problem, draw_problem, mark
from relia_ui import layout
from relia_ui.escaping import for_markdown

_TONES: dict[str, Literal["success", "info"]] = {"right": "success", "close": "info", "unreadable": "info"}


@dataclass
class Attempt:
    """A student's work on one problem. It lasts as long as the session."""

    problem: Problem
    key: str
    typed: str = ""
    hinted: bool = False
    shown: bool = False

    @property
    def marking(self) -> Marking | None:
        return mark(self.problem, self.typed) if self.typed.strip() else None

    @property
    def is_right(self) -> bool:
        return (marking := self.marking) is not None and marking.outcome == "right"

    @property
    def is_over(self) -> bool:
        return self.shown or self.is_right


def attempt_at(kind: str, seed: int) -> Attempt:
    attempts: dict[str, Attempt] = st.session_state.setdefault("attempts", {})
    key = f"answer-{kind}-{seed}"
    return attempts.setdefault(key, Attempt(draw_problem(kind, seed), key))


def ask(attempt: Attempt) -> None:
    problem, key = attempt.problem, attempt.key
    with st.container(key=f"course-question-{key}"):
        st.markdown(for_markdown(problem.question))
    st.session_state[key] = attempt.typed
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            f"Your answer ({problem.unit})" if problem.unit else "Your answer",
            key=key,
            on_change=lambda: setattr(attempt, "typed", st.session_state[key]),
            autocomplete="off",
            width=280,
        )
        st.button("Check", type="primary", key=f"check-{key}")  # leaving the box is what sends the answer
        if not attempt.is_over:
            label, next_help = ("Show the solution", "shown") if attempt.hinted else ("Hint", "hinted")
            st.button(label, key=f"more-help-{key}", on_click=setattr, args=(attempt, next_help, True))
    if marking := attempt.marking:
        layout.say(_TONES.get(marking.outcome, "warning"), marking.message)
    if attempt.hinted:
        st.markdown(f"**Hint.** {for_markdown(problem.hint)}")
    if attempt.is_over:
        st.markdown("  \n".join(["**Solution.**", *map(for_markdown, problem.solution)]))
