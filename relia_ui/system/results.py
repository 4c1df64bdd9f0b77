"""Results as tables and charts, for the tabs and for the report."""

import math
from collections.abc import Sequence

from relia_core.formatting import rounded
from relia_core.scenes import Area, Axis, Chart, Mark, Note
from relia_core.systems import MEASURES, Importance, Stage, working
from relia_ui.system.answer import B10_LIFE, MTTF, listed
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.diagram import written_chance
from relia_ui.system.diagram.shapes import shortened
from relia_ui.system.scene import SystemView
from relia_ui.tables import Rounded, RoundedProbability

QUESTIONS = {
    "criticality": "What fraction of the system's failures would a perfect block prevent?",
    "birnbaum": "How likely is it that this block decides whether the system works?",
    "fussell_vesely": "In what fraction of the system's failures is the block part of a failed minimal cut set?",
    "risk_achievement_worth": "How many times as likely is system failure once the block has failed?",
    "risk_reduction_worth": "How many times less likely would system failure be with a perfect block?",
}
_MOST_BARS = 10


def importance(design: CachedDesign, t: float) -> Importance:
    return design.remember(("importance", t), lambda: design.system.importance(t))


def importance_rows(
    view: SystemView, t: float, rank_by: str, measures: Sequence[str]
) -> list[tuple[object, ...]]:
    """Tabulate the name, reliability and importance measures of each unit that has not failed, most important first."""
    design = view.current

    def rows() -> list[tuple[object, ...]]:
        columns, chances = [importance(design, t)[key] for key in measures], design.at(t).chances
        return [
            (
                name,
                RoundedProbability.of(*map(float, chances[name])),
                *(Rounded(column[name]) for column in columns),
            )
            for name in _ranked(view, t, rank_by)
        ]

    return design.remember(("importance rows", t, rank_by, *measures), rows)


def off_the_chart(view: SystemView, t: float, measure: str) -> str:
    """Write a caption that names the units whose importance is infinite, since the chart has no bar for them."""
    names = [name for name, value in importance(view.current, t)[measure].items() if value == math.inf]
    return (
        f"There is no bar for {listed(names)}, whose importance is infinite: the system cannot fail while "
        "such a block works." * bool(names)
    )


def importance_chart(view: SystemView, t: float, measure: str) -> Chart:
    values = importance(view.current, t)[measure]
    names = [name for name in _ranked(view, t, measure) if math.isfinite(values[name])][:_MOST_BARS]
    longest = max((values[name] for name in names), default=0.0) or 1.0
    marks: list[Mark] = []
    for row, name in enumerate(names):  # the bars lie flat, so that a long name fits in or beside its own
        value, words = values[name], f"{shortened(name, 30)}: {rounded(values[name])}"
        marks.append(Area([0, value], 0.4 - row, -0.4 - row, opacity=0.35))
        marks.append(Note(value if value < longest / 3 else 0, -row, words, "left"))
    across = Axis(MEASURES[measure], (0, 1.05 * longest))
    down = Axis("", (0.5 - max(len(names), 5), 0.5), hidden=True)
    return Chart(f"Importance of each block{view.when(t)}", across, down, marks, QUESTIONS[measure])


def stages(view: SystemView, t: float) -> list[Stage]:
    return view.current.remember(("working", t), lambda: working(view.current.system, t))


def comparison_rows(view: SystemView, pinned: CachedDesign, t: float) -> list[tuple[str, ...]]:
    """Tabulate the main results of the design on show beside those of the pinned design."""

    def column(design: CachedDesign) -> list[str]:
        lives = (design.system.mean, design.b10)
        return [
            written_chance(design.chance(t)),
            *("" if design.system.is_fixed else rounded(life, view.unit) for life in lives),
            f"{len(design.structure.blocks):,}",
            f"{len(design.single_points):,}",
        ]

    labels = (f"Reliability{view.when(t)}", MTTF, B10_LIFE, "Blocks", "Single points of failure")
    return [row for row in zip(labels, column(view.current), column(pinned), strict=True) if any(row[1:])]


def _ranked(view: SystemView, t: float, measure: str) -> list[str]:
    def rank() -> list[str]:
        found = importance(view.current, t)
        bound = found["criticality"]  # stands in for a Fussell-Vesely that is undefined
        values = {name: bound[name] if math.isnan(value) else value for name, value in found[measure].items()}
        known = {name: 0.0 if math.isnan(value) else float(f"{value:.10g}") for name, value in values.items()}
        return sorted((name for name in known if name not in view.failed), key=lambda name: -known[name])

    return view.current.remember(("ranked", t, measure), rank)
