"""A live view in a lesson: its caption, its charts and sliders, and the link to its own page."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from relia_core import ReliaError
from relia_core.teaching.lessons.parts import ViewReference
from relia_core.teaching.lessons.slides import steps_of
from relia_ui import controls, layout, url_state
from relia_ui.course.solution import draw_step
from relia_ui.escaping import for_markdown
from relia_ui.learn.views import stage_of
from relia_ui.learn.views.stage import LessonView
from relia_ui.live import Shared, live

_HEIGHT, _WHOLE_WIDTH, _TWO_ROWS = 300, 400, 440  # pixels
_LINKS = {
    "lab": "Open in the lab",
    "examples": "Open the worked example",
    "explorer": "Open in the explorer",
    "memoryless": "Open the full demonstration",
    "fit": "Open on the Fit page",
    "system": "Open on the System page",
}


def scope_of(lesson: str, view: ViewReference) -> str:
    return f"{lesson}#v{view.number}"


def draw_view(lesson: str, view: ViewReference, plays: bool = False) -> None:
    """If it `plays`, a simulation builds up as the view appears. Others may be out of sight, and would only be slow."""
    scope, stage = scope_of(lesson, view), stage_of(view)
    if stage.picked:
        stage = _as_clicked(view, scope)
    if view.kind == "example":
        stage = _example(view, scope, stage)
    else:
        _caption(stage)
        if layout.presenting():  # the view takes the rest of the screen
            _cautions(stage)
        _live(stage, scope, plays)
    if not layout.presenting():
        _cautions(stage)
        layout.go_to(
            stage.route, _LINKS[stage.route], {**stage.link, **controls.values(stage.controls, scope)}
        )


def _caption(stage: LessonView) -> None:
    if stage.caption:
        st.markdown(f"**Try it.** {for_markdown(stage.caption)}")


def _cautions(stage: LessonView) -> None:
    for caution in stage.cautions():
        st.caption(f"**Caution.** {for_markdown(caution)}")


def _live(stage: LessonView, scope: str, plays: bool) -> None:
    def on_pick(pick: str) -> None:
        if stage.picked:
            url_state.settings().put("failed", stage.picked(pick), scope)

    sliders = [c if plays or layout.presenting() else replace(c, opens_playing=False) for c in stage.controls]
    height = _TWO_ROWS if stage.is_tall else _HEIGHT if sliders else _WHOLE_WIDTH
    live(
        scope.replace("#", "-"),
        sliders,
        Shared(stage.draw, stage.draw),  # a stage is made once, so its drawing names itself
        scope=scope,
        title=stage.title,
        height=height,
        on_pick=on_pick,
    )


def _as_clicked(view: ViewReference, scope: str) -> LessonView:
    """A block diagram, with the blocks that the reader has failed."""

    def read(text: str) -> str:
        stage_of(view.with_setting("failed", text))
        return text

    written = str(stage_of(view).link.get("failed", ""))
    return stage_of(view.with_setting("failed", url_state.settings().get("failed", written, read, scope)))


def _example(view: ViewReference, scope: str, whole: LessonView) -> LessonView:
    """The problem, and one step at a time with its working. Returns the stage of the step on show."""
    presenting, steps = layout.presenting(), {step: f"Step {step}" for step in steps_of(view)}
    values: Mapping[str, float] = controls.values(whole.controls, scope)
    try:
        solution = whole.solve(values) if whole.solve else None
    except ReliaError:  # the live view gives the reason
        solution = None
    with st.container(key=f"lesson-words-problem-{view.number}"):
        st.markdown(f"**Problem.** {for_markdown(solution.problem)}" if solution else "")
        if not presenting:
            _caption(whole)
    step = next(iter(steps))
    if len(steps) > 1:
        step = controls.choose("step", "Step", steps, style="buttons", scope=scope, show_label=False)
    stage = stage_of(view.with_setting("step", step))
    with st.container(key=f"course-step-v{view.number}"):
        draw_step(int(step), solution, with_text=not presenting, key=f"-v{view.number}")
        _live(stage, scope, plays=False)
    return stage
