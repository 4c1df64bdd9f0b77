"""Results as tables and charts, for the tabs and for the report."""

import math

from relia_core.formatting import duration
from relia_core.scenes import Axis, Bars, Chart
from relia_core.systems import MEASURES, Stage, working
from relia_ui.system.design import Design
from relia_ui.system.diagram import written_chance
from relia_ui.system.diagram.shapes import shortened
from relia_ui.system.scene import View

IMPORTANCE_COLUMNS = ("Block", "Reliability", *MEASURES.values())
QUESTIONS = {
    "criticality": "What share of the system's failures would a perfect block prevent?",
    "birnbaum": "How often does the block decide whether the system works?",
    "fussell_vesely": "In what share of the system's failures does the block take part?",
    "risk_achievement_worth": "How many times as likely is failure once the block has failed?",
    "risk_reduction_worth": "How many times less likely would failure be with a perfect block?",
}
_MOST_BARS = 10


def importance_rows(view: View, t: float, measure: str = "criticality") -> list[tuple[object, ...]]:
    """The units that have not failed, the most important first."""
    design = view.current

    def rows() -> list[tuple[object, ...]]:
        values, chances = _importance(design, t), design.at(t).chances
        return [
            (name, written_chance(chances[name]), *(values[key][name] for key in MEASURES))
            for name in _ranked(view, t, measure)
        ]

    return design.remember(("importance rows", t, measure), rows)


def importance_chart(view: View, t: float, measure: str) -> Chart:
    values = _importance(view.current, t)[measure]
    names = [name for name in _ranked(view, t, measure) if math.isfinite(values[name])][:_MOST_BARS]
    places = list(range(len(names)))
    axis = Axis("Block", (-0.6, max(len(names), 4) - 0.4), ticks=list(enumerate(map(shortened, names))))
    bars = Bars(places, [values[name] for name in names], 0.6, colour="blue")
    return Chart(QUESTIONS[measure], axis, Axis(MEASURES[measure], from_zero=True), [bars] if names else [])


def stages(view: View, t: float) -> list[Stage]:
    return view.current.remember(("working", t), lambda: working(view.current.system, t))


def comparison_rows(view: View, pinned: Design, t: float) -> list[tuple[str, ...]]:
    """The design on show beside the pinned one."""

    def column(design: Design) -> list[str]:
        lives = (design.system.mean, design.b10)
        return [
            written_chance(design.chance(t)),
            *("" if design.system.is_fixed else duration(life, view.unit) for life in lives),
            f"{len(design.structure.blocks):,}",
            f"{len(design.single_points):,}",
        ]

    labels = (f"Reliability{view.when(t)}", "MTTF", "B10 life", "Blocks", "Single points of failure")
    return [row for row in zip(labels, column(view.current), column(pinned), strict=True) if any(row[1:])]


def _importance(design: Design, t: float) -> dict[str, dict[str, float]]:
    return design.remember(("importance", t), lambda: design.system.importance(t))


def _ranked(view: View, t: float, measure: str) -> list[str]:
    def rank() -> list[str]:
        values = _importance(view.current, t)[measure]
        known = {name: 0.0 if math.isnan(value) else float(f"{value:.10g}") for name, value in values.items()}
        return sorted((name for name in known if name not in view.failed), key=lambda name: -known[name])

    return view.current.remember(("ranked", t, measure), rank)
