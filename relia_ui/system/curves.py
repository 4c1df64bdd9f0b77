"""Charts of a system's reliability and hazard rate over time, beside those of its parts and a pinned design."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import per, rounded
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Axis, Chart, Colour, Dash, Line, Mark, Points, Rule, Scene, Values
from relia_core.systems import Part
from relia_core.systems.analysis.crossover import first_crossing
from relia_core.systems.analysis.labels import label_of
from relia_core.teaching.plot_ranges import PROBABILITY, height, round_up, time_axis
from relia_ui.system.answer import reliability_term
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.diagram import written_chance
from relia_ui.system.scene import SystemView

_POINTS = 120
_STYLES: tuple[tuple[Colour, Dash], ...] = (  # like hues never share a pattern
    ("orange", "dash"),
    ("green", "dot"),
    ("purple", "dashdot"),
    ("sky", "dash"),
    ("gold", "solid"),
)


class _Curves(NamedTuple):
    reliability: Line
    hazard: Line
    tallest_hazard: float


def curves(view: SystemView, values: Values) -> Scene:
    t, design = values["t"], view.design
    usual = max(design.span[1], view.pinned.span[1] if view.pinned and not view.pinned.system.is_fixed else 0)
    end = values.hold("end", lambda: usual if t <= usual else round_up(t))
    wholes = [_whole(view.current, end, "System", "blue", 1.5)]
    if view.failed:
        wholes.append(_whole(design, end, "Before the failures", "sky", 1))
    if view.pinned:
        wholes.append(_whole(view.pinned, end, "Pinned design", "grey", 1.5))
    parts = design.remember(("parts", end), lambda: _part_lines(design, end))
    marker = Rule(x=t, drags="t")
    now: list[Mark] = [marker, Points([t], [view.current.chance(t).reliability], size=1.3)]
    crossing = [] if view.failed else _crossing(view, end)
    axis, top = time_axis((0, end), view.unit), max(whole.tallest_hazard for whole in wholes)
    reliability = [*parts, *(whole.reliability for whole in reversed(wholes)), *now, *crossing]
    hazard: list[Mark] = [*(whole.hazard for whole in reversed(wholes)), marker]
    rate = Axis(per(view.unit), (0, 1.08 * top or 1))
    answer = f"The {reliability_term(design)}{view.when(t)} is {written_chance(view.current.chance(t))}."
    charts = [
        Chart(
            "Reliability without repair"
            if design.system.is_repairable
            else "Reliability (survival function)",
            axis,
            PROBABILITY,
            reliability,
            answer,
            "Reliability",
        ),
        Chart(
            "Hazard rate without repair" if design.system.is_repairable else "Hazard rate (failure rate)",
            axis,
            rate,
            hazard,
            tab="Hazard rate",
        ),
    ]
    return Scene(charts, linked=True, lead=True)


def _times(end: float) -> Array:
    """Choose the times to draw. They are closer together at first, where a falling hazard rate changes quickly."""
    return end * np.linspace(0, 1, _POINTS) ** 1.5


def _whole(design: CachedDesign, end: float, name: str, ink: Colour, weight: float) -> _Curves:
    t, system = _times(end), design.system
    up, hazard = design.remember(
        ("curves", end), lambda: (system.reliability(t), np.asarray(system.hazard(t)))
    )
    tallest = design.remember(("tallest", end), lambda: height(system, "hazard", t, hazard))
    line = Line(t, up, name, ink, weight=weight)
    return _Curves(line, replace(line, y=hazard), tallest)


def _kinds_of_part(design: CachedDesign) -> list[Part]:
    """Choose the parts to draw: the stages that can be named, and then one of each kind of block, worst first."""
    structure, chances = design.structure, design.at(design.usual_time).chances
    stages = [
        part
        for part in structure.top.members
        if part.members and (part.is_unit or label_of(part) != part.name or part.definition)
    ]
    stages.sort(key=lambda stage: -chances[stage.name].unreliability)
    blocks = sorted(structure.blocks, key=lambda block: -chances[block.name].unreliability)
    kinds: dict[object, Part] = {}
    for part in (*stages[: len(_STYLES) - 2], *blocks):
        kinds.setdefault(part.expression, part)
    return [part for part in kinds.values() if part is not structure.top]


def _label(part: Part) -> str:
    return f"{label_of(part):.30}"


def _part_lines(design: CachedDesign, end: float) -> list[Line]:
    t = _times(end)
    return [
        Line(
            t,
            design.system.life_of(part.name).reliability(t),
            _label(part),
            *style,
            0.8,
        )
        for part, style in zip(_kinds_of_part(design), _STYLES, strict=False)
    ]


def _crossing(view: SystemView, end: float) -> list[Mark]:
    """Mark where the system's curve crosses the pinned design's or, if all its blocks are alike, one block's."""
    system, blocks = view.design.system, view.design.structure.blocks
    other: Lifetime
    if view.pinned:
        other, name = view.pinned.system, "the pinned design"
    elif view.design.remember("alike", lambda: all(block.lifetime == blocks[0].lifetime for block in blocks)):
        other, name = system.life_of(blocks[0].name), f"a single {_label(blocks[0])}"
    else:
        return []
    time = view.design.remember(("crossing", other, end), lambda: first_crossing(system, other, _times(end)))
    if time is None:
        return []
    words = f"Equal to {name} at {rounded(time, view.unit)}"
    return [Points([time], [other.reliability(time)], words, "purple", "diamond", 1.5)]
