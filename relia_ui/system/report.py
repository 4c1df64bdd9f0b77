"""The report of a system, laid out for A4. It has the answer and the diagram first, and the model's text last."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from relia_core import ReliaError
from relia_core.formatting import counted
from relia_core.scenes import Values
from relia_core.systems import MEASURES, Part, Stage
from relia_core.systems.analysis.labels import written_count
from relia_core.systems.analysis.subsystems import SUBSYSTEM_MEASURES
from relia_ui.report import Cover, Report
from relia_ui.system import availability, results
from relia_ui.system.answer import listed, reliability_term
from relia_ui.system.assumptions import assumptions
from relia_ui.system.curves import curves
from relia_ui.system.diagram import Folds
from relia_ui.system.scene import SystemView
from relia_ui.system.state_diagram import state_diagram

_MOST_ROWS, _MOST_STAGES, _MOST_MODELS, _CUT_SETS = 50, 200, 20, 20
_SHORT = {"risk_achievement_worth": "RAW", "risk_reduction_worth": "RRW"}
_PAGE_WIDTH, _PAGE_HEIGHT = 680, 860  # pixels of room for the diagram
_UNDER_THE_ANSWER = 620  # pixels of room on the first page
_ROW_WIDTH = 1000  # pixels of the diagram, before it is shrunk to fit
_SMALLEST_SCALE = 0.55  # at which the diagram's names are about 6 points high
_CHART_HEIGHT = 240
_LONGEST_IN_STRIPS = 20  # letters of a name; a longer one needs a table whose cells can wrap
_MOST_OPEN_LEVELS = 8


def report(view: SystemView, t: float, working: bool = False, cover: Cover | None = None) -> str:
    view = replace(view, stale=False)
    document = Report("System reliability", cover).verdict(view.headline(t))
    for notice in view.design.system.notices[:_MOST_ROWS]:
        document.caution(str(notice))
    numbers = [found for found in view.readouts(t) if found.label != "Single points of failure"]
    document.table(
        "Results", ("Quantity", "Value"), [(n.label, f"{n.value} {n.unit}".strip()) for n in numbers]
    )
    if view.pinned and view.compares:
        document.table(
            "Comparison", ("", "This design", "Pinned design"), results.comparison_rows(view, view.pinned, t)
        )
    _diagram_and_assumptions(document, view, t)
    if view.current.system.paths.works:
        if view.design.system.is_repairable:
            _availability(document, view, t)
        _single_points(document, view, t)
        _cut_sets(document, view, t)
        _importance(document, view, t)
    if not view.design.system.is_fixed:
        document.heading("Curves")
        for chart in curves(view, Values({"t": t})).charts:
            document.chart(chart, _CHART_HEIGHT)
    if working:
        _working(document, view, t)
    document.heading("Model").code(view.design.text)
    if view.pinned:
        document.heading("Pinned design").code(view.pinned.text)
    return document.html()


def _when(view: SystemView, t: float) -> str:
    return view.when(t) + ", without repair" * view.design.system.is_repairable


def _diagram_and_assumptions(document: Report, view: SystemView, t: float) -> None:
    """Draw the diagram on one page, folding its inner groups if it would otherwise be too small to read.

    If it is too tall to stand under the answer, the assumptions come first and fill that page.
    """
    for folds in _more_and_more_folded(view):
        box = view.design.diagram(folds, _ROW_WIDTH)
        if min(_PAGE_WIDTH / box.width, _PAGE_HEIGHT / box.height) >= _SMALLEST_SCALE:
            break
    folded = " Some groups are folded to fit the page; the model at the end has them all." * (
        folds != view.folds
    )
    if is_tall := box.height * min(_PAGE_WIDTH / box.width, 1) > _UNDER_THE_ANSWER:
        _assumptions(document, view)
    document.picture(replace(view, folds=folds).picture(t, standalone=True, row_width=_ROW_WIDTH))
    document.note(f"The diagram shows each part's {reliability_term(view.design)}{view.when(t)}.{folded}")
    if not is_tall:
        _assumptions(document, view)


def _assumptions(document: Report, view: SystemView) -> None:
    document.heading("Assumptions")
    for sentence in assumptions(view.design.system, view.unit):
        document.paragraph(sentence)


def _more_and_more_folded(view: SystemView) -> Iterator[Folds]:
    yield view.folds
    levels: list[set[Part]] = [{view.design.structure.top}]
    seen = set(levels[0])
    while len(levels) <= _MOST_OPEN_LEVELS and levels[-1]:
        levels.append({member for group in levels[-1] for member in group.members if member.members} - seen)
        seen |= levels[-1]
    for depth in reversed(range(1, len(levels))):
        shallow = {group.name for level in levels[:depth] for group in level}
        yield Folds(closed=frozenset(view.design.structure.parts.keys() - shallow))


def _single_points(document: Report, view: SystemView, t: float) -> None:
    document.heading("Single points of failure")
    if not (rows := results.single_point_rows(view.current, t)):
        document.paragraph("There are none: the system survives the failure of any one block.")
        return
    document.paragraph(f"{'Each of these' if rows[1:] else 'This'} stops the system by failing alone.")
    table = (
        document.long_table if max(len(name) for name, _ in rows) <= _LONGEST_IN_STRIPS else document.table
    )
    table("Single points of failure", ("Block", f"Unreliability{_when(view, t)}"), rows)


def _cut_sets(document: Report, view: SystemView, t: float) -> None:
    document.heading(f"Leading cut sets{_when(view, t)}")
    try:
        count, rows = results.cut_set_count(view.current), results.leading_cuts(view.current, t, _CUT_SETS)
    except ReliaError as refusal:
        document.paragraph(str(refusal))
        return
    leading = f" These are the {len(rows)} most probable." * (len(rows) < count)
    document.paragraph(
        f"The system has {written_count(count, 'minimal cut set')}, and fails if every block of any one set "
        f"fails.{leading}"
    )
    if rows:
        document.table(
            "Leading cut sets",
            ("Blocks", "Probability", "Fraction of the unreliability"),
            [row[1:] for row in rows],
        )
        has_groups = any(part.is_unit and part.members for part in view.design.system.rows)
        overlap = "Several sets can fail at once, so the fractions may add up to more than 1."
        document.note(overlap + f" {results.UNITS_NOTE}" * has_groups)


def _importance(document: Report, view: SystemView, t: float) -> None:
    document.heading(f"Importance{_when(view, t)}").paragraph(results.most_to_gain(view, t))
    if results.has_subsystems(view.current):
        ranking = results.subsystems(view.current, t)
        rows = results.subsystem_rows(view.current, t, ranking, "criticality")
        _ranking(document, "subsystem", SUBSYSTEM_MEASURES, rows)
        document.note(results.subsystem_note(ranking))
    found = results.importance(view.current, t)
    measures = {
        key: title for key, title in MEASURES.items() if not all(map(math.isnan, found[key].values()))
    }
    _ranking(document, "block", measures, results.importance_rows(view, t, "criticality", list(measures)))
    document.note(
        "Criticality is the fraction of the system's failures that a perfect part would prevent. RAW is risk "
        f"achievement worth, and RRW risk reduction worth. {found.note()}".strip()
    )


def _ranking(document: Report, noun: str, measures: dict[str, str], rows: Sequence[Sequence[object]]) -> None:
    columns = (noun.capitalize(), "Reliability", *(_SHORT.get(key, title) for key, title in measures.items()))
    document.table(f"Importance of each {noun}", columns, rows[:_MOST_ROWS])
    if len(rows) > _MOST_ROWS:
        document.note(f"These are the {_MOST_ROWS} most critical of {counted(len(rows), noun)}.")


def _availability(document: Report, view: SystemView, t: float) -> None:
    system = view.current.system
    document.heading("Availability")
    try:
        figures = availability.steady_state(system, view.unit)
    except ReliaError as refusal:
        document.paragraph(availability.no_availability(refusal))
        return
    figures += [*results.means(view), *results.mission_figures(view, t)]
    document.paragraph(
        " ".join([availability.outage_sentence(system, view.unit), *system.availability_notes])
    )
    document.table("Availability", ("Quantity", "Value"), results.figure_rows(figures))
    refusals = availability.refusals_of(figures)
    try:
        document.chart(results.availability_chart(view, t), _CHART_HEIGHT)
    except ReliaError as refusal:
        refusals.append(availability.plain_refusal(refusal))
    for sentence in dict.fromkeys(refusals):
        document.note(sentence)
    if rows := results.downtime_rows(view):
        document.heading("Causes of downtime").table(
            "Causes of downtime", results.DOWNTIME_COLUMNS, rows[:_MOST_ROWS]
        )
        largest = f" These are the {_MOST_ROWS} largest of {len(rows):,}." * (len(rows) > _MOST_ROWS)
        document.note(results.DOWNTIME_NOTE + largest)


def _working(document: Report, view: SystemView, t: float) -> None:
    if view.design.system.is_repairable:
        with suppress(ReliaError):  # the section on availability has said why
            stages, steps = results.availability_stages(view)
            _markov_models(document, view, t)
            _stages(document.heading("Working: availability"), stages)
            for why, equation in steps:
                document.paragraph(why).code(equation.plain)
    else:
        _markov_models(document, view, t)
    _stages(document.heading(f"Working: {reliability_term(view.design)}"), results.stages(view, t))


def _markov_models(document: Report, view: SystemView, t: float) -> None:
    models = results.group_models(view, t)
    for model in models[:_MOST_MODELS]:
        document.heading(f"Working: the Markov model of {results.group_title(view, model)}")
        if picture := state_diagram(model):
            document.picture(picture)
        document.paragraph(model.why)
        for label, columns, rows in () if picture else results.state_tables(model):
            document.long_table(label, columns, rows)
        document.paragraph(f"{', '.join(symbol.plain for symbol in model.symbols)}. {model.equations_title}")
        document.code("\n".join(equation.plain for equation in (*model.equations, *model.results)))
    if len(models) > _MOST_MODELS:
        document.note(f"These are the first {_MOST_MODELS} of the {len(models):,} Markov models.")


def _stages(document: Report, stages: Sequence[Stage]) -> None:
    if len(stages) > _MOST_STAGES:
        document.paragraph(f"These are the last {_MOST_STAGES} of the {len(stages):,} stages.")
    for stage in stages[-_MOST_STAGES:]:
        document.paragraph(f"{listed(stage.names)}. {stage.why}").code(stage.equation.plain)
