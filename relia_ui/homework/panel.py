"""The Practice page's class tab: the ways in which an instructor hands out the chosen problems."""

from collections.abc import Mapping, Sequence
from functools import partial
from urllib.parse import urlencode, urlsplit

import streamlit as st

from relia_core.formatting import counted
from relia_core.scenes import SEED
from relia_core.teaching.practice import draw_problem
from relia_core.teaching.practice.kinds import Kind
from relia_ui import controls, layout, url_state
from relia_ui.course.problem_choice import offered
from relia_ui.downloads import on_demand
from relia_ui.escaping import for_markdown
from relia_ui.homework.assignment import TITLE, Assignment, check_length, new_secret, read_secret, read_title
from relia_ui.homework.exports import HANDOUTS
from relia_ui.vote.address import is_loopback

_WAYS = {"link": "Practice link", "moodle": "Moodle", "canvas": "Canvas", "sheets": "Sheets"}
_PURPOSES = {
    "moodle": "A question bank with {problems}, each in many variants. Moodle draws one variant for each "
    "student, marks it, and explains the usual mistakes.",
    "canvas": "A quiz with {problems}, each in many variants. Canvas draws one variant for each student and "
    "marks it.",
    "sheets": "Sheets to print, with {problems}, in versions that have different numbers. The answer key is a "
    "separate file.",
}
_STEPS = {
    "moodle": "1. In Moodle, open **Question bank**, then **Import**. Choose **Moodle XML format** and this file.\n"
    "2. In your quiz, choose **Add**, then **a random question**, once for each problem's category.",
    "canvas": "1. In Canvas, open the course's **Settings**, then **Import Course Content**. Choose "
    "**QTI .zip file** and this package.\n2. Find it under **Quizzes**, preview it, set its dates and publish it.",
    "sheets": "Open each file in a browser and print it. A sheet and its key carry the same version and code.",
}
_ONLY_HERE = (
    "\n\n**This link works only on your own computer.** For one that students can open, start Relia with "
    "`--host 0.0.0.0`, and open this page at the address that it prints for others."
)


def class_link(page: str, kinds: Sequence[str], seed: int) -> str:
    """Write a class link. It lists the kinds, not the lessons, so that a kind added later does not join the set."""
    query = urlencode({"seed": seed, "kinds": ",".join(kinds)}, safe=",")
    return urlsplit(page)._replace(query=query, fragment="").geturl()


def opened_as_a_student() -> bool:
    """Whether the page was reached by a class link. The class tab holds no key to it, and would only distract."""
    if url_state.settings().followed:
        st.session_state["class-link"] = "kinds" in st.query_params and "tab" not in st.query_params
    return bool(st.session_state.get("class-link"))


def choose_seed() -> int:
    """The seed of practice problems. Homework's numbers never depend on it."""
    seed = int(controls.number(SEED, width=110))
    st.button("New numbers", on_click=url_state.settings().put, args=("seed", seed % int(SEED.limits[1]) + 1))
    return seed


def hand_out(names: Sequence[str]) -> None:
    known = offered()
    kinds = {name: known[name] for name in names}
    way = controls.choose("way", "How will you hand them out?", _WAYS, style="buttons")
    with st.container(border=True):
        if way == "link":
            seed = _practice_link(names)
        else:
            seed = int(controls.values([SEED])["seed"])
            _files(way, kinds, seed)
    numbers = "" if way == "link" else ", with sample numbers"
    with st.expander(f"See the {counted(len(kinds), 'problem')}{numbers}"), layout.refusals():
        lines = (f"{place}. {_preview(kinds, name, seed)}" for place, name in enumerate(kinds, 1))
        st.markdown("\n".join(lines))


def _practice_link(names: Sequence[str]) -> int:
    page = st.context.url or "/practice"
    layout.prose(
        f"This link gives everyone the same **{counted(len(names), 'problem')}**, and marks each answer at once. "
        "Students can open the hints and solutions, and you do not see their marks. For graded work, choose one "
        "of the other ways." + _ONLY_HERE * is_loopback(urlsplit(page).hostname or ""),
    )
    link = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = choose_seed()
    link.code(class_link(page, names, seed), language=None, wrap_lines=True)
    return seed


def _files(way: str, kinds: Mapping[str, Kind], seed: int) -> None:
    handout, page = HANDOUTS[way], url_state.settings()
    if not page.get("secret", "", read_secret):
        page.put("secret", new_secret())
    secret = page.get("secret", "", read_secret)
    layout.prose(_PURPOSES[way].format(problems=f"**{counted(len(kinds), 'problem')}**"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=300):
            title = controls.text("title", "Title", TITLE)
        count = int(controls.number(handout.count, width=130))
        st.button("New numbers", on_click=lambda: page.put("secret", new_secret()))
    with layout.refusals():
        handout.check_size(len(kinds), count)
        for name in kinds:  # a download that fails cannot say why, so a sample is tried first
            check_length(name, draw_problem(name, seed, kinds))
        assignment = Assignment(kinds, secret, read_title(title))
        with st.container(horizontal=True):
            for file in handout.files:
                st.download_button(
                    f"Download the {file.title}",
                    on_demand(partial(file.make, assignment, count)),
                    file.name(assignment),
                    file.media_type,
                    on_click="ignore",
                    type="primary" if file is handout.files[0] else "secondary",
                    icon=":material/download:",
                )
    layout.prose(_STEPS[way])
    st.caption(
        "The numbers come from a secret in this page's address. Bookmark the address to make the same files "
        "again, and do not give it to students."
    )


def _preview(kinds: Mapping[str, Kind], name: str, seed: int) -> str:
    problem = draw_problem(name, seed, kinds)
    parts = {"a plot": problem.plot, "a diagram": problem.diagram, "a table": problem.table}
    shown = " and ".join(words for words, part in parts.items() if part)
    title, question = (for_markdown(" ".join(text.split())) for text in (kinds[name].title, problem.question))
    return f"**{title}**{f' (with {shown})' * bool(shown)}. {question}"
