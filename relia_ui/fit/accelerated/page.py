"""The Fit page for an accelerated test."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from relia_core import ReliaError
from relia_core.data.reader.stress_data import columns_behind, notes_beside
from relia_core.fitting import NoEstimate
from relia_core.fitting.accelerated.cautions import scale_doubts
from relia_ui import layout, url_state
from relia_ui.fit import analyses, cautions_panel, estimates_panel, frame, options, takeaway, widgets
from relia_ui.fit.accelerated import boxes, choices, tables, views
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.accelerated.report import snippet, stress_report
from relia_ui.fit.data_input import reading
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.frame import TabView
from relia_ui.fit.options import Study
from relia_ui.fit.predictions.outcome import Grounds
from relia_ui.fit.predictions.views import Predictions
from relia_ui.fit.report_parts import Origin
from relia_ui.fit.tabs import calculator, data

_ANSWERS = ("plot", "stress")


def show(dataset: Dataset) -> None:
    chosen = choices.stresses(dataset) if dataset.reading.data is not None else {}
    if not reading.settle(dataset, notes_beside(dataset.notes, columns_behind(dataset.reading, chosen))):
        options.hold_link(dataset)
        return
    analysis, reasons = _set_up(dataset, chosen)
    if analysis is None:
        if url_state.settings().get("tab", "", str, dataset.scope) == "reading":
            data.reading_view(dataset).draw()
        else:
            analyses.chooser(dataset)
        options.hold_link(dataset)
        return
    slips: list[str] = []
    if not analysis.refusal:
        given, slips = analysis.try_use(boxes.typed_use(dataset, analysis))
        analysis = replace(analysis, given=given)
    study = Study(dataset, None, analysis, tuple(slips))
    estimates_panel.amendments(study)
    if refused := analysis.refusal:
        _refusal(study, analysis, refused, reasons)
        options.hold_link(dataset)
        return
    at_use = replace(study, analysis=analysis.at_use)
    grounds = Grounds(analysis.use, analysis.unit, analysis.options.level, analysis.options.sides)
    predictions = Predictions.linked(grounds, analysis.use.data, dataset.scope, analysis.keep)
    downloads = _downloads(at_use, analysis, predictions)
    frame.show(
        dataset,
        _views(study, analysis, predictions, downloads),
        partial(_panel, study, analysis, reasons, downloads),
        partial(_heading, study, analysis),
    )


def _set_up(dataset: Dataset, chosen: Mapping[str, str]) -> tuple[StressAnalysis | None, dict[str, str]]:
    """Give the analysis and the reason for each proposed transform, or else ask for what is missing."""
    if not choices.numbered(dataset):
        layout.say(
            "error",
            "An accelerated test needs a column with each unit's stress, and these data have no other column.",
        )
        return None, {}
    rows = None
    with layout.refusals():
        rows = choices.data_with(dataset, tuple(chosen))
    if rows is None or not chosen:
        widgets.headline("Which columns hold the stresses, such as a temperature or a voltage?")
        boxes.stresses(dataset, {}, {})
        return None, {}
    proposals = {name: choices.proposal(dataset, rows, name) for name, law in chosen.items() if not law}
    for name, proposal in proposals.items():
        if proposal.must_confirm:
            boxes.ask_scale(dataset, name, proposal)
            return None, {}
    laws = tuple((name, law or proposals[name].transform) for name, law in chosen.items())
    analysis = StressAnalysis(
        rows, boxes.linked_options(dataset), options.linked_unit(dataset), dataset.memo, stresses=laws
    )
    return analysis, {name: proposal.reason for name, proposal in proposals.items()}


def _refusal(study: Study, analysis: StressAnalysis, refused: ReliaError, reasons: Mapping[str, str]) -> None:
    """Say why there is no fit, beside every box that could mend it."""
    dataset = study.dataset
    layout.say("error", refused.reason if isinstance(refused, NoEstimate) else refused)
    with st.container(horizontal=True, vertical_alignment="bottom", key="fit-questions"):
        boxes.stresses(dataset, dict(analysis.stresses), {})
        boxes.distribution(dataset)
    widgets.notes(reasons.values())
    data.reading_view(dataset).draw()


def _views(
    study: Study, analysis: StressAnalysis, predictions: Predictions, downloads: takeaway.Downloads
) -> dict[str, TabView]:
    def of_test(draw: Callable[[Study, StressAnalysis], None]) -> Callable[[], None]:
        return partial(draw, study, analysis)

    def calculate() -> None:
        calculator.calculator(replace(study, analysis=analysis.at_use))
        scaled = "The stepped estimate is of the test's times, each multiplied by its acceleration factor."
        others = [] if analysis.is_large else [analysis.test.comparison.sentence(analysis.use.conditions)]
        widgets.notes([scaled, *others])

    return {
        "plot": TabView("Answer", "Probability plot", of_test(views.plot)),
        "stress": TabView("Answer", "Life against stress", of_test(views.against_stress)),
        "goodness": TabView("Checks", "Assumptions", of_test(views.checks)),
        "residuals": TabView("Checks", "Residuals", of_test(views.residuals)),
        "compare": TabView("Checks", "Other distributions", of_test(views.compare)),
        "calculator": TabView("Predictions", "Life and reliability", calculate),
        **predictions.views(),
        "working": TabView("Working", "Step by step", of_test(views.working)),
        "data": TabView("Data", "Rows", partial(data.rows, study, list(dict(analysis.stresses))), wide=True),
        "reading": data.reading_view(study.dataset),
        "export": TabView("Report", "Report", partial(takeaway.show, study.dataset, downloads)),
    }


def _heading(study: Study, analysis: StressAnalysis, view: str) -> None:
    """The answer heads the plots, and any caution heads every view."""
    for doubt in scale_doubts(analysis.test):
        layout.say("warning", doubt)
    withheld = cautions_panel.show_cautions(study, view)
    if view in _ANSWERS:
        widgets.verdict(analysis.answer)
    said = [analysis.assumed_use] if view != "export" else []
    reach = analysis.use.extrapolation
    if reach.outside and view in (*_ANSWERS, "calculator"):
        said.append(reach.summary)
    if view == "plot" and not withheld:
        said.append(analysis.verdict)
    widgets.provisos(said)


def _panel(
    study: Study, analysis: StressAnalysis, reasons: Mapping[str, str], downloads: takeaway.Downloads
) -> None:
    dataset, test, use = study.dataset, analysis.test, analysis.use
    with st.container(horizontal=True, vertical_alignment="bottom", key="fit-use"):
        boxes.use_level(dataset, analysis)
        boxes.distribution(dataset)
    with st.container(gap="xsmall"):
        for slip in study.slips:
            layout.say("error", slip)
    summary = tables.estimates(analysis)
    with st.container(key="fit-estimates", gap="xsmall"):
        rows = list(summary.rows)
        if layout.presenting():  # the answer beside it gives the life, and the table must fit the screen
            rows = rows[: len(test.terms) + len(tables.spread_of(test))]
        widgets.headline(test.title if layout.presenting() else f"{test.title}, with lives at {use.label}")
        layout.table(summary.title, summary.columns, rows)
    if layout.presenting():
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        takeaway.report_button(dataset, downloads)
        estimates_panel.send_on(dataset.name, analysis.life, analysis.unit)
    box = st.expander("Stresses and their relationships", key="fit-stress-boxes", on_change="rerun")
    if box.open:
        with box:
            boxes.stresses(dataset, dict(analysis.stresses), reasons)
    boxes.more(dataset)
    notes = [note for note in test.notes if note not in scale_doubts(test)]
    widgets.notes([use.extrapolation.sentence, *notes, *summary.notes])


def _downloads(at_use: Study, analysis: StressAnalysis, predictions: Predictions) -> takeaway.Downloads:
    asked = at_use.asked()

    def origin() -> Origin:
        whole = at_use.dataset.origin(None)
        used = columns_behind(at_use.dataset.reading, dict(analysis.stresses))
        return replace(whole, notes=notes_beside(whole.notes, used))

    return takeaway.Downloads(
        lambda: stress_report(analysis, origin(), asked, predictions.decisions()),
        lambda: snippet(analysis, origin().loading, asked, predictions.python()),
        tables.downloads(analysis, asked),
        predictions.choices,
    )
