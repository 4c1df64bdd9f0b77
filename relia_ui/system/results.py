"""Results as tables and charts, for the tabs and for the report."""

import math
from collections.abc import Sequence
from dataclasses import replace

from relia_core import ReliaError
from relia_core.formatting import counted, percent, rounded
from relia_core.scenes import Area, Axis, Chart, Mark, Note
from relia_core.systems import (
    Importance,
    MarkovModel,
    Stage,
    availability_working,
    frequency_working,
    markov_models,
    working,
)
from relia_core.systems.analysis.cut_sets import (
    common_cause_probability,
    count_minimal_sets,
    leading_cut_sets,
)
from relia_core.systems.analysis.labels import label_of, with_copies
from relia_core.systems.analysis.subsystems import (
    SUBSYSTEM_MEASURES,
    Subsystem,
    SubsystemRanking,
    rank_subsystems,
)
from relia_core.systems.workings.math_text import Math
from relia_ui.system import availability
from relia_ui.system.answer import B10_LIFE, MTTF, MTTF_WITHOUT_REPAIR, listed, spoken
from relia_ui.system.availability import DowntimeCause, RepairFigure
from relia_ui.system.cached_results import CachedDesign
from relia_ui.system.diagram import written_chance
from relia_ui.system.diagram.shapes import shortened
from relia_ui.system.scene import SystemView
from relia_ui.tables import Explained, Rounded, RoundedProbability

QUESTIONS = {
    "criticality": "What fraction of the system's failures would a perfect block prevent?",
    "birnbaum": "How likely is it that this block decides whether the system works?",
    "fussell_vesely": "In what fraction of the system's failures is the block part of a failed minimal cut set?",
    "risk_achievement_worth": "How many times as likely is system failure once the block has failed?",
    "risk_reduction_worth": "How many times less likely would system failure be with a perfect block?",
}
UNITS_NOTE = "A group with standby, load sharing or a common cause counts as one block."
DOWNTIME_COLUMNS = ("Cause of downtime", "Kind", "Fraction of downtime", "Fraction of failures")
DOWNTIME_NOTE = (
    "The fraction of downtime is what would be saved if the part never failed; these overlap where parts are "
    "redundant. The fraction of failures is how often the part is the one that brings the system down. A group's "
    "members depend on one another, so it counts as one block, whereas a subsystem includes parts that are also listed."
)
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


def block_values(view: SystemView, t: float, measure: str) -> list[tuple[str, float]]:
    values = importance(view.current, t)[measure]
    return [(name, values[name]) for name in _ranked(view, t, measure)]


def subsystems(design: CachedDesign, t: float, complete: bool = False) -> SubsystemRanking:
    return design.remember(("subsystems", t, complete), lambda: rank_subsystems(design.system, t, complete))


def has_subsystems(design: CachedDesign) -> bool:
    """Say whether there is a group to rank, other than those that already count as blocks."""
    return any(not part.is_unit for part in design.system.rows[:-1])


def subsystem_values(ranking: SubsystemRanking, measure: str) -> list[tuple[str, float]]:
    return [(with_copies(s.label, len(s.names)), getattr(s, measure)) for s in _in_order(ranking, measure)]


def subsystem_rows(
    design: CachedDesign, t: float, ranking: SubsystemRanking, rank_by: str
) -> list[tuple[object, ...]]:
    chances = design.at(t).chances
    return [
        (
            with_copies(each.label, len(each.names)) + " *" * each.shares_blocks,
            RoundedProbability.of(*map(float, chances[each.names[0]])),
            *(Rounded(getattr(each, key)) for key in SUBSYSTEM_MEASURES),
        )
        for each in _in_order(ranking, rank_by)
    ]


def subsystem_note(ranking: SubsystemRanking) -> str:
    sentences = [
        "A subsystem counts for at least as much as anything inside it, so the figures do not add up."
    ]
    if any(each.shares_blocks for each in ranking.subsystems):
        sentences.append(
            "A star marks one that shares blocks with the rest of the system. Making it perfect, or failing it, "
            "does the same to those blocks wherever they are used."
        )
    if ranking.left_out:
        sentences.append(
            f"The ranking leaves out {counted(ranking.left_out, 'subsystem')} with shared blocks, to save time."
        )
    return " ".join(sentences)


def most_to_gain(view: SystemView, t: float) -> str:
    """Say what fraction of the system's failures the weakest subsystem and the weakest block account for."""
    moment, found = view.current.at(t), importance(view.current, t)["criticality"]
    if not moment.weakest or math.isnan(of_block := found[moment.weakest[0]]):
        return ""
    several = "any one of " * (len(moment.weakest) > 1)
    block = f"{several}{spoken(view.current, moment.weakest)}"
    if not (subsystem := moment.weakest_subsystem):
        return f"Making {block} perfect would prevent {percent(of_block)} of the system's failures."
    return (
        f"Making {'one ' * (len(subsystem.names) > 1)}{shortened(subsystem.label, 60)} perfect would prevent "
        f"{percent(subsystem.criticality)} of the system's failures. The most that one block can prevent is "
        f"{percent(of_block)}, with {block}."
    )


def off_the_chart(values: Sequence[tuple[str, float]], noun: str) -> str:
    """Write a caption that names the parts whose importance is infinite, since the chart has no bar for them."""
    names = [name for name, value in values if value == math.inf]
    return (
        f"There is no bar for {listed(names)}, whose importance is infinite: the system cannot fail while "
        f"such a {noun} works." * bool(names)
    )


def ranking_chart(title: str, measure: str, values: Sequence[tuple[str, float]], caption: str) -> Chart:
    """Draw the first few values as bars, which lie flat so that a long name fits in or beside its own."""
    drawn = [(name, value) for name, value in values if math.isfinite(value)][:_MOST_BARS]
    longest = max((value for _, value in drawn), default=0.0) or 1.0
    marks: list[Mark] = []
    for row, (name, value) in enumerate(drawn):
        marks.append(Area([0, value], 0.4 - row, -0.4 - row, opacity=0.35))
        marks.append(
            Note(
                value if value < longest / 3 else 0, -row, f"{shortened(name, 30)}: {rounded(value)}", "left"
            )
        )
    down = Axis("", (0.5 - max(len(drawn), 5), 0.5), hidden=True)
    return Chart(title, Axis(measure, (0, 1.05 * longest)), down, marks, caption)


def single_point_rows(design: CachedDesign, t: float) -> list[tuple[str, Rounded]]:
    """Tabulate every single point of failure with its unreliability, the likeliest to fail first."""
    chances, parts = design.at(t).chances, design.structure.parts
    rows = [
        (
            label,
            Rounded(
                common_cause_probability(parts[name], t)
                if parts[name].members
                else chances[name].unreliability
            ),
        )
        for name, label in zip(design.single_points, design.single_point_labels, strict=True)
    ]
    return sorted(rows, key=lambda row: -row[1])


def cut_set_count(design: CachedDesign) -> int:
    return design.remember("cut set count", lambda: count_minimal_sets(design.system))


def leading_cuts(design: CachedDesign, t: float, most: int) -> list[tuple[object, ...]]:
    """Tabulate the most probable cut sets: size, blocks, probability, and fraction of the system's unreliability."""
    cuts = design.remember(("leading cuts", t, most), lambda: leading_cut_sets(design.system, t, most))
    whole = float(design.chance(t).unreliability) or math.nan
    return [
        (len(names), ", ".join(sorted(names)), Rounded(chance), Rounded(chance / whole))
        for names, chance in cuts
    ]


def means(view: SystemView) -> list[RepairFigure]:
    return view.current.remember(
        ("means", view.unit), lambda: availability.four_means(view.current.system, view.unit)
    )


def mission_figures(view: SystemView, t: float) -> list[RepairFigure]:
    design, unit = view.current, view.unit
    return design.remember(
        ("mission", unit, t), lambda: availability.over_the_mission(design.system, unit, t)
    )


class _Written(Rounded):
    """A result that is already written out with its unit. Hovering gives its other digits."""

    written = ""

    @property
    def text(self) -> str:
        return self.written


def figure_rows(figures: Sequence[RepairFigure]) -> list[tuple[str, object]]:
    def value(figure: RepairFigure) -> object:
        if figure.value is None:
            return figure.text
        made = _Written(figure.value)
        made.written = figure.text.replace(" ", "\N{NO-BREAK SPACE}")
        return made

    return [(Explained.of(figure.label, figure.meaning), value(figure)) for figure in figures]


def availability_chart(view: SystemView, t: float) -> Chart:
    design, unit = view.current, view.unit
    return design.remember(
        ("availability", unit, t), lambda: availability.availability_chart(design.system, unit, t)
    )


def downtime_rows(view: SystemView) -> list[tuple[object, ...]]:
    return [
        (
            with_copies(cause.label, len(cause.names)),
            "subsystem" if cause.is_subsystem else "group" if cause.is_group else "block",
            Rounded(cause.downtime),
            Rounded(cause.failures),
        )
        for cause in _causes(view.current)
    ]


def downtime_chart(view: SystemView) -> Chart | None:
    """Draw the downtime due to each block, or group that acts as one. With only one there is nothing to compare."""
    values = [
        (with_copies(c.label, len(c.names)), c.downtime) for c in _causes(view.current) if not c.is_subsystem
    ]
    chart = ranking_chart(
        "Causes of downtime", "Fraction of the downtime", values, "What would a perfect part save?"
    )
    return replace(chart, tab="Causes") if values[1:] else None


def _causes(design: CachedDesign) -> list[DowntimeCause]:
    return design.remember("downtime causes", lambda: availability.downtime_causes(design.system))


def stages(view: SystemView, t: float) -> list[Stage]:
    return view.current.remember(("working", t), lambda: working(view.current.system, t))


def availability_stages(view: SystemView) -> tuple[list[Stage], list[tuple[str, Math]]]:
    """Write out the steady-state availability, and then the failure frequency and the mean times."""
    system = view.current.system
    return view.current.remember(
        "availability working", lambda: (availability_working(system), frequency_working(system))
    )


def group_models(view: SystemView, t: float) -> list[MarkovModel]:
    return view.current.remember(("markov", t), lambda: markov_models(view.current.system, t))


def group_title(view: SystemView, model: MarkovModel) -> str:
    parts = view.design.structure.parts
    return listed(list(dict.fromkeys(label_of(parts[name]) for name in model.names)), longest=80)


def state_tables(model: MarkovModel) -> list[tuple[str, tuple[str, ...], list[tuple[object, ...]]]]:
    """Tabulate the states and transitions of a chain that is too large to draw."""
    states: list[tuple[object, ...]] = [
        (at, state.label, "up" if state.up else "down") for at, state in enumerate(model.states)
    ]
    arrows: list[tuple[object, ...]] = [
        (arrow.source, arrow.target, arrow.symbol) for arrow in model.transitions
    ]
    return [
        ("States", ("State", "Members", "Group"), states),
        ("Transitions", ("From", "To", "Rate"), arrows),
    ]


def comparison_rows(view: SystemView, pinned: CachedDesign, t: float) -> list[tuple[str, ...]]:
    """Tabulate the main results of the design on show beside those of the pinned design."""

    repaired = view.current.system.is_repairable or pinned.system.is_repairable

    def column(design: CachedDesign) -> list[str]:
        lives = (design.system.mean, design.b10)
        return [
            *(_availability_texts(design, view.unit, t) if repaired else ()),
            written_chance(design.chance(t)),
            *("" if design.system.is_fixed else rounded(life, view.unit) for life in lives),
            f"{len(design.structure.blocks):,}",
            f"{len(design.single_points):,}",
        ]

    lives = [f"Reliability{view.when(t)}", MTTF, B10_LIFE]
    if repaired:
        without = [
            f"Reliability without repair{view.when(t)}",
            MTTF_WITHOUT_REPAIR,
            "B10 life without repair",
        ]
        lives = ["Steady-state availability", "Downtime a year", f"Availability{view.when(t)}", *without]
    labels = (*lives, "Blocks", "Single points of failure")
    return [row for row in zip(labels, column(view.current), column(pinned), strict=True) if any(row[1:])]


def _availability_texts(design: CachedDesign, unit: str, t: float) -> tuple[str, str, str]:
    point = availability.over_the_mission(design.system, unit, t, with_first_failure=False)[0].text
    if not design.system.is_repairable:
        return "not repaired", "", point
    try:
        texts = {figure.key: figure.text for figure in availability.steady_state(design.system, unit)}
    except ReliaError:
        return availability.NOT_AVAILABLE, "", point
    return texts["steady_state"], texts.get("downtime_hours_a_year", ""), point


def _in_order(ranking: SubsystemRanking, measure: str) -> list[Subsystem]:
    return sorted(ranking.subsystems, key=lambda each: -_comparable(getattr(each, measure)))


def _comparable(value: float) -> float:
    """Round a measure, so that parts which differ only by rounding error keep the model's order."""
    return 0.0 if math.isnan(value) else float(f"{value:.10g}")


def _ranked(view: SystemView, t: float, measure: str) -> list[str]:
    def rank() -> list[str]:
        found = importance(view.current, t)
        bound = found["criticality"]  # stands in for a Fussell-Vesely that is undefined
        values = {name: bound[name] if math.isnan(value) else value for name, value in found[measure].items()}
        known = {name: _comparable(value) for name, value in values.items()}
        return sorted((name for name in known if name not in view.failed), key=lambda name: -known[name])

    return view.current.remember(("ranked", t, measure), rank)
