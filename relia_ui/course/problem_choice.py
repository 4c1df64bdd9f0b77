"""Which problems are on show: whole lessons, single kinds, or the fixed set that a link's topics name."""

from collections.abc import Callable, Collection, Mapping
from functools import lru_cache

import streamlit as st

from relia_core import ReliaError
from relia_core.errors import did_you_mean
from relia_core.formatting import counted
from relia_core.teaching.practice import (
    KINDS,
    LESSONS,
    TOPICS,
    Kind,
    Problem,
    draw_problem,
    kinds_in,
    kinds_of_lessons,
)
from relia_core.teaching.practice.problem_file import read_problem
from relia_ui import open_course, url_state

_OWN = "own"  # in a link's lessons, the problems of the instructor's folder


def offered() -> dict[str, Kind]:
    """Relia's kinds of problem, and those in the course's folder that can be used."""
    files = open_course.shelf("problems")
    theirs = {name: _read(file.text) for name, (file, _) in files.items() if name not in KINDS}
    return {**KINDS, **{name: kind for name, kind in theirs.items() if kind}}


@lru_cache(maxsize=256)
def _read(text: str) -> Kind | None:
    return read_problem(text)[0]


def drawn(kind: str, seed: int) -> Problem:
    return draw_problem(kind, seed, offered())


def choose_kinds() -> list[str]:
    """Draw the menus of lessons and of single kinds. A choice in either replaces what the link gave."""
    page, known = url_state.settings(), offered()
    groups = {_OWN: "This course's own problems"} if len(known) > len(KINDS) else {}
    groups |= {str(lesson): f"{lesson}. {title}" for lesson, title in LESSONS.items()}
    none: list[str] = []
    topics, kinds = page.get("topics", none, _names_in(TOPICS)), page.get("kinds", none, _names_in(known))
    lessons = page.get("lessons", none, _names_in(groups))
    chosen = kinds or _of_groups(lessons, known) or kinds_in(topics)

    def save(name: str) -> None:
        for other in ("topics", "lessons", "kinds", "problem"):
            page.put(other, None)
        page.put(name, ",".join(st.session_state[f"practice-{name}"]) or None)

    st.session_state["practice-lessons"], st.session_state["practice-kinds"] = (
        [] if kinds else lessons,
        chosen,
    )
    st.multiselect(
        "Lessons",
        list(groups),
        format_func=groups.__getitem__,
        key="practice-lessons",
        on_change=save,
        args=("lessons",),
        placeholder=counted(len(chosen), "chosen problem") if chosen else "A mixed set, until you choose",
        width=380,
        wrap=True,
    )
    with st.popover("Kinds", key="practice-single-kinds"):
        st.multiselect(
            "Single kinds of problem, by lesson",
            _of_groups(groups, known),
            format_func=lambda name: f"{known[name].lesson or 'Own'}. {known[name].title}",
            key="practice-kinds",
            on_change=save,
            args=("kinds",),
            placeholder="Choose, or type to search",
            width=340,
            wrap=True,
        )
    if _OWN in groups and not chosen:
        st.button(groups[_OWN], type="tertiary", icon=":material/arrow_forward:", on_click=_open_own)
    return chosen or kinds_in(TOPICS)


def _open_own() -> None:
    url_state.settings().put("lessons", _OWN)
    url_state.settings().put("problem", None)


def _of_groups(groups: Collection[str], known: Mapping[str, Kind]) -> list[str]:
    return kinds_of_lessons((0 if group == _OWN else int(group) for group in groups), known)


def _names_in(known: Collection[str]) -> Callable[[str], list[str]]:
    def read(text: str) -> list[str]:
        names = list(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))
        for name in names:
            if name not in known:
                raise ReliaError(f"'{name:.30}' is not one of its choices.{did_you_mean(name[:30], known)}")
        return names

    return read
