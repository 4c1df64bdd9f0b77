"""A lesson to read: a column of text, with the way on to the next one."""

from collections.abc import Mapping

import streamlit as st

from relia_ui import layout
from relia_ui.escaping import for_markdown
from relia_ui.learn.blocks import LessonWriter
from relia_ui.learn.library import Listed


def show(listed: Listed, contents: Mapping[str, Listed]) -> None:
    writer = LessonWriter(listed.name, listed.file.path)
    with st.container(key=f"lesson-column-{listed.name}"):
        with st.container(horizontal=True, vertical_alignment="center", key="lesson-place"):
            st.markdown(f"Lesson {listed.place} of {len(contents)}", width="content")
            layout.go_to("", "Contents", icon="list")
        layout.heading(listed.title, for_markdown(listed.question))
        for place, section in enumerate(listed.lesson.sections):
            if section.title:
                st.header(for_markdown(section.title), anchor=False)
            writer.draw(section.blocks, f"s{place}")
        with st.container(horizontal=True, horizontal_alignment="distribute", key="lesson-neighbours"):
            _neighbours(listed, contents)


def _neighbours(listed: Listed, contents: Mapping[str, Listed]) -> None:
    for other in contents.values():
        if other.place == listed.place - 1:
            layout.go_to("learn", f"Previous: {other.title}", {"lesson": other.name}, icon="arrow_back")
        if other.place == listed.place + 1:
            layout.go_to("learn", f"Next: {other.title}", {"lesson": other.name})
    if listed.place == len(contents):
        layout.go_to("", "Back to the contents")
