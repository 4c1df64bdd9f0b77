"""A practice problem on the page: the student's answer, its marking, a hint, and then the solution."""

from dataclasses import dataclass, field
from typing import Any, Literal

import streamlit as st

from relia_core.scenes import Scene
from relia_core.teaching.practice import Marking, Problem, mark
from relia_ui import kept, layout
from relia_ui.course.problem_choice import drawn
from relia_ui.course.problem_figure import for_any_screen
from relia_ui.escaping import for_markdown
from relia_ui.live import show

_TONES: dict[str, Literal["success", "info"]] = {"right": "success", "close": "info", "unreadable": "info"}
_WORK = {
    "typed": str,
    "hinted": bool,
    "shown": bool,
    "is_right": bool,
    "draft": str,
}  # what the browser keeps
_NOT_COUNTED = (
    "It does not count as solved, since you had seen the solution. Try this problem with new numbers."
)


@dataclass
class Attempt:
    """A student's work on one problem.

    `is_right` says that the problem was solved: that a right answer was given before the solution was `shown`.
    `draft` is what was being typed before a reload: it stands in the box, and is not marked until it is checked.
    """

    problem: Problem
    key: str
    typed: str = ""
    hinted: bool = False
    shown: bool = False
    is_right: bool = False
    draft: str = ""

    @property
    def marking(self) -> Marking | None:
        return mark(self.problem, self.typed) if self.typed.strip() else None

    @property
    def is_over(self) -> bool:
        return self.shown or self.is_right

    def answer(self, typed: str) -> None:
        self.typed, self.draft = typed, ""
        if not self.is_over and (marking := self.marking):
            self.is_right = marking.outcome == "right"


@dataclass
class _Attempts:
    """A student's attempts, by key. A kept one stays a record until its problem is on the page."""

    opened: dict[str, Attempt] = field(default_factory=dict)
    stored: dict[str, dict[str, Any]] = field(default_factory=dict)


def _read(entries: kept.Entries) -> _Attempts:
    stored: dict[str, dict[str, Any]] = {}
    for name, entry in sorted(entries.items(), key=lambda item: "/draft/" in item[0]):
        key = name.rpartition("/")[2]
        if "/draft/" in name:
            untouched = kept.record(**{each: kind() for each, kind in _WORK.items()})
            stored[key] = stored.get(key, untouched) | {"draft": kept.shaped(entry, {"text": str})["text"]}
        else:
            stored[key] = kept.shaped(entry, _WORK)
    return _Attempts(stored=stored)


def _write(attempts: _Attempts) -> dict[str, kept.Entry]:
    """Each attempt is an entry of its own, so that work in two tabs adds up."""
    works = ((key, {name: getattr(each, name) for name in _WORK}) for key, each in attempts.opened.items())
    begun = {key: kept.record(**work) for key, work in works if any(work.values())}
    return {f"practice/{key}": work for key, work in (attempts.stored | begun).items()}


_PART = kept.KeptPart("practice", "attempts", "your practice", _read, _write)


def attempt_at(kind: str, seed: int) -> Attempt:
    attempts, key = kept.state_of(_PART), f"answer-{kind}-{seed}"
    if key not in attempts.opened:
        problem, work = drawn(kind, seed), attempts.stored.pop(key, {})
        attempts.opened[key] = Attempt(problem, key, **{name: work[name] for name in _WORK if name in work})
    return attempts.opened[key]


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
    st.session_state[key] = attempt.draft or attempt.typed
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            for_markdown(f"Your answer ({problem.unit})") if problem.unit else "Your answer",
            key=key,
            on_change=lambda: attempt.answer(st.session_state[key]),
            autocomplete="off",
            width=220,
        )
        st.button(  # leaving the box is what sends an answer, unless it was restored there
            "Check",
            type="primary",
            key=f"check-{key}",
            on_click=lambda: attempt.answer(attempt.draft or attempt.typed),
        )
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
