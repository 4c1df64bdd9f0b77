"""Drawing the blocks of a lesson, in its column or on a slide."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count, groupby

import streamlit as st

from relia_core import ReliaError
from relia_core.teaching import predictions
from relia_core.teaching.lessons.parts import (
    CourseSlip,
    LessonBlock,
    LineError,
    Markup,
    PracticeBlock,
    PredictionBlock,
    ReadingBlock,
    RevealBlock,
    ViewReference,
)
from relia_ui import controls, layout
from relia_ui.learn.fragments import by_itself
from relia_ui.learn.markdown import markdown_of
from relia_ui.learn.practice import draw_practice
from relia_ui.learn.view import draw_view, scope_of
from relia_ui.learn.views import stage_of
from relia_ui.predict import predict, verdict


@dataclass(frozen=True)
class LessonWriter:
    """Draws the blocks of the lesson that has this name in links, and this file."""

    name: str
    file: str

    def guess_scope(self, block: PredictionBlock) -> str:
        return f"{self.name}#p{block.number}"

    def draw(self, blocks: Sequence[LessonBlock], key: str, inside: bool = False) -> None:
        """`key` tells this run of blocks from the page's others. Those `inside` another run again with it."""
        places = count()
        for is_prose, run in groupby(_opened(blocks), lambda block: isinstance(block, Markup)):
            if is_prose:
                with st.container(key=f"lesson-words-{key}-{next(places)}"):
                    st.markdown(markdown_of(block for block in run if isinstance(block, Markup)))
                continue
            for block in run:
                self._block(block, inside)

    def _block(self, block: LessonBlock, inside: bool) -> None:
        if isinstance(block, ViewReference):
            key, draw = f"lesson-view-{block.number}", partial(self._view, block, plays=inside)
        elif isinstance(block, PredictionBlock):
            key, draw = f"lesson-prediction-{block.number}", partial(self._prediction, block)
        elif isinstance(block, RevealBlock):
            key, draw = f"lesson-hidden-{block.number}", partial(self._reveal, block)
        elif isinstance(block, PracticeBlock):
            key, draw = f"lesson-practice-{block.number}", partial(draw_practice, self.name, block)
        else:
            if isinstance(block, CourseSlip):
                _say_slip(block)
            return
        if inside or layout.presenting():  # a slide is small, and its buttons depend on all of it
            with st.container(key=key):
                draw()
        else:
            by_itself(f"{key}-{self.name}", draw)

    def _view(self, view: ViewReference, plays: bool) -> None:
        try:
            draw_view(self.name, view, plays)
        except LineError as slip:
            _say_slip(CourseSlip(self.file, slip.line, str(slip)))

    def _prediction(self, block: PredictionBlock) -> None:
        scope = self.guess_scope(block)
        with st.container(gap="xsmall", key=f"lesson-asked-{block.number}"):
            guess = predict(block.question, block.options, scope)
            if guess:
                verdict(block.question, guess, block.options, block.answer, scope, self._departures(block))
        if guess:
            self.draw(block.blocks, f"p{block.number}", inside=True)
        elif block.set_up:
            with st.container(key=f"lesson-view-set-up-{block.number}"):
                self._view(block.set_up, plays=False)

    def _departures(self, block: PredictionBlock) -> str:
        """Say which numbers the answer was for, once the sliders of the view that shows it have left them."""
        view = next((each for each in block.blocks if isinstance(each, ViewReference)), None)
        try:
            stage = stage_of(view) if view else None
        except ReliaError:  # the view says why
            stage = None
        if not (view and stage):
            return ""
        is_borrowed = block.set_up is not None and block.set_up.line == block.line
        names = {control.name for control in stage.stated}
        stated = stage.stated if is_borrowed else [c for c in stage.controls if c.name in names]
        asked = {control.name: control.default for control in stated}
        return predictions.departures(
            stated, asked, controls.values(stage.controls, scope_of(self.name, view))
        )

    def _reveal(self, block: RevealBlock) -> None:
        prompt = markdown_of([block.prompt])
        if layout.presenting():
            with st.container(key=f"lesson-words-prompt-{block.number}"):
                st.markdown(prompt)
            return
        hidden = st.expander(prompt, key=f"hidden-{self.name}-{block.number}", on_change="rerun")
        if hidden.open:
            with hidden:
                self.draw(block.blocks, f"r{block.number}", inside=True)


def _opened(blocks: Sequence[LessonBlock]) -> list[LessonBlock]:
    """The blocks, with those of any passage for readers in its place."""
    return [
        each for block in blocks for each in (block.blocks if isinstance(block, ReadingBlock) else [block])
    ]


def _say_slip(slip: CourseSlip) -> None:
    layout.say("warning", f"This part cannot be shown. {slip.file}, line {slip.line}: {slip.message}")
