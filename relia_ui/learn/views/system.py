"""A lesson's view of a block diagram, in which a click fails a block."""

from dataclasses import replace
from functools import lru_cache

from relia_core import ReliaError
from relia_core.scenes import Control, Scene, Values
from relia_core.systems import ModelError, editing
from relia_core.systems.language.rewriting import declared
from relia_core.teaching.lessons.parts import LineError
from relia_core.teaching.lessons.settings import one_of
from relia_ui.controls import TIME_UNITS
from relia_ui.learn.views.stage import LessonView, ViewSettings
from relia_ui.system.cached_results import CachedDesign, cached_design_of
from relia_ui.system.curves import curves
from relia_ui.system.diagram import read_pick
from relia_ui.system.examples import example_models
from relia_ui.system.scene import SystemView
from relia_ui.system.url_state import names_text, read_names
from relia_ui.url_state import LONGEST_VALUE

design_of = lru_cache(maxsize=32)(cached_design_of)


def system_view(settings: ViewSettings) -> LessonView:
    view = settings.view
    link: dict[str, object]
    if view.model:
        text, title, time = view.model.strip("\n") + "\n", "Block diagram", None
        design, link = _written(view.model, view.line), {"model": text}
        unit = declared(text).unit or settings.choice("unit", TIME_UNITS, "hours")
        link |= {} if declared(text).unit else {"unit": unit}
    else:
        example = example_models()[settings.name(example_models(), "model")]
        design, link = design_of(example.text), {"example": example.key}
        title, time, unit = example.title, example.time, example.unit
    blocks = {name for name, part in design.structure.parts.items() if part.kind == "block"}
    named = read_names(settings.text("failed").replace(", ", ","))
    failed = frozenset(one_of(name, sorted(blocks), "block", settings.line("failed")) for name in named)
    shown = settings.choice(
        "show", ("diagram",) if design.system.is_fixed else ("diagram", "curves"), "diagram"
    )
    system = SystemView(design, unit, failed, click="fail")

    def over_time(values: Values) -> Scene:
        return replace(curves(system, values), headline=system.headline(values["t"]))

    def unsolved(values: Values) -> Scene:
        return replace(system.scene(values), headline=system.outcome())

    def picked(pick: str) -> str:
        _, place = read_pick(pick)
        if place is None or not editing.has_place(design.structure, place):
            return names_text(failed)
        return names_text((failed ^ {editing.part_at(design.structure, place).name}) & blocks)

    sliders = []
    if not design.system.is_fixed:
        usual = design.structure.model.mission or time or design.usual_time
        sliders = [
            Control("t", "Mission time", usual, (0, max(design.span[1], usual)), unit=unit, plays=True)
        ]
    link |= {"failed": names_text(failed)} if failed else {}
    diagram = system.scene if settings.flag("numbers", True) else unsolved
    draw = diagram if shown == "diagram" else over_time
    return LessonView(title, sliders, draw, "system", link, picked=picked if shown == "diagram" else None)


def _written(model: str, line: int) -> CachedDesign:
    if len(model) > LONGEST_VALUE // 3:  # the link to the System page holds it, percent-encoded
        raise ReliaError(
            "This model is too long to stand in a lesson. Save it in the folder 'models', and name it."
        )
    try:
        return design_of(model)
    except ModelError as slip:
        raise LineError(line + slip.line, slip.problem) from None
