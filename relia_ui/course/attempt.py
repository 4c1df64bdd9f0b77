"""A practice problem on the page: the student's answer, its marking, a hint, and then the solution."""

from dataclasses import dataclass
from typing import Literal

import streamlit as st

from relia_core.scenes import Scene
from relia_core.teaching.practice import Marking, Problem, mark
from relia_ui import layout
from relia_ui.course.problem_choice import drawn
from relia_ui.course.problem_figure import for_any_screen
from relia_ui.escaping import for_markdown
from relia_ui.live import show

_TONES: dict[str, Literal["success", "info"]] = {"right": "success", "close": "info", "unreadable": "info"}
_NOT_COUNTED = (
    "It does not count as solved, since you had seen the solution. Try this problem with new numbers."
)


@dataclass
class Attempt:
    """A student's work on one problem. It lasts as long as the session.

    `is_right` says that the problem was solved: that a right answer was given before the solution was `shown`.
    """

    problem: Problem
    key: str
    typed: str = ""
    hinted: bool = False
    shown: bool = False
    is_right: bool = False

    @property
    def marking(self) -> Marking | None:
        return mark(self.problem, self.typed) if self.typed.strip() else None

    @property
    def is_over(self) -> bool:
        return self.shown or self.is_right

    def answer(self, typed: str) -> None:
        self.typed = typed
        if not self.is_over and (marking := self.marking):
            self.is_right = marking.outcome == "right"


def attempt_at(kind: str, seed: int) -> Attempt:
    attempts: dict[str, Attempt] = st.session_state.setdefault("attempts", {})
    key = f"answer-{kind}-{seed}"
    if key not in attempts:
        attempts[key] = Attempt(drawn(kind, seed), key)
    return attempts[key]


def ask(attempt: Attempt) -> None:
    """Set a problem. Anything to read stands beside the words if there is room, and otherwise under the question."""
    problem, key = attempt.problem, attempt.key
    has_exhibit = problem.table or problem.plot or problem.diagram
    with st.container(key=f"course-{'reading' if has_exhibit else 'asking'}-{key}"):
        with st.container(key=f"course-question-{key}"):
            st.markdown(for_markdown(problem.question))
        if has_exhibit:
            with st.container():
                _exhibit(problem, key)
        with st.container():
            _answer_box(attempt)
            _responses(attempt)


def _exhibit(problem: Problem, key: str) -> None:
    if pictures := "".join(for_any_screen(each) for each in (problem.plot, problem.diagram) if each):
        show(f"figure-{key}", Scene([], picture=pictures))
    if problem.table:
        layout.table("The problem's table", problem.table.columns, problem.table.rows)


def _answer_box(attempt: Attempt) -> None:
    problem, key = attempt.problem, attempt.key
    st.session_state[key] = attempt.typed
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            for_markdown(f"Your answer ({problem.unit})") if problem.unit else "Your answer",
            key=key,
            on_change=lambda: attempt.answer(st.session_state[key]),
            autocomplete="off",
            width=220,
        )
        st.button("Check", type="primary", key=f"check-{key}")  # leaving the box is what sends the answer
        if not attempt.is_over:
            label, next_help = ("Show the solution", "shown") if attempt.hinted else ("Hint", "hinted")
            st.button(label, key=f"more-help-{key}", on_click=setattr, args=(attempt, next_help, True))
    if problem.precision and not attempt.is_over:
        st.caption(for_markdown(problem.precision))


def _responses(attempt: Attempt) -> None:
    if marking := attempt.marking:
        if marking.outcome == "right" and not attempt.is_right:
            layout.say("info", f"{marking.message} {_NOT_COUNTED}")
        else:
            layout.say(_TONES.get(marking.outcome, "warning"), marking.message)
    if attempt.hinted:
        st.markdown(f"**Hint.** {for_markdown(attempt.problem.hint)}")
    if attempt.is_over:
        st.markdown("  \n".join(["**Solution.**", *map(for_markdown, attempt.problem.solution)]))
