"""A lesson in presenter mode: one slide at a time, with its place in the link."""

from collections.abc import Mapping

import streamlit as st

from relia_core.scenes import Control
from relia_core.teaching.lessons.parts import PredictionBlock
from relia_core.teaching.lessons.slides import slides_of
from relia_ui import controls, layout, url_state
from relia_ui.learn.blocks import LessonWriter
from relia_ui.learn.library import Listed
from relia_ui.predict import SKIPPED


def _slide_number(listed: Listed, count: int) -> int:
    slide = Control("slide", "The slide", 1, (1, count), whole=True, limits=(1, count))
    return int(controls.values([slide], listed.name)["slide"])


def show(listed: Listed, contents: Mapping[str, Listed]) -> None:
    slides, writer = slides_of(listed.lesson), LessonWriter(listed.name, listed.file.path)
    number = _slide_number(listed, len(slides))
    slide = slides[number - 1]
    # What Back and Next put in the link. On a prediction, they hide and show its answer before they move.
    back = ("slide", number - 1, listed.name) if number > 1 else None
    on = ("slide", number + 1, listed.name) if number < len(slides) else None
    moves: dict[str, tuple[str, object, str] | None] = {"Back": back, "Next": on}
    for block in slide.blocks:
        if isinstance(block, PredictionBlock):
            scope = writer.guess_scope(block)
            guess = controls.choice("guess", {**block.options, SKIPPED: ""}, "", scope)
            moves |= {"Back": ("guess", None, scope)} if guess else {"Next": ("guess", SKIPPED, scope)}
    with st.container(key="lecture", gap="xsmall"):
        with layout.heading(slide.title):
            st.space("stretch")
            st.markdown(f"{number} / {len(slides)}", width="content")
            for label, move in moves.items():
                save = url_state.settings().put
                st.button(label, key=f"{label}-slide", disabled=not move, on_click=save, args=move)
            following = [other for other in contents.values() if other.place == listed.place + 1]
            if following and not moves["Next"]:
                layout.go_to("learn", "Next lesson", {"lesson": following[0].name})
        with st.container(key=f"lecture-slide-{number}", gap="xsmall"):
            writer.draw(slide.blocks, "slide")
