"""The Fit page for a repair history, and its views."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from relia_core.formatting import percent
from relia_core.repairable import repair_working
from relia_core.scenes import Chart, Control, Scene
from relia_ui import controls, layout
from relia_ui.fit import analyses, frame, options, takeaway, widgets
from relia_ui.fit.analysis import PLAIN_UNIT
from relia_ui.fit.data_input import reader_options, reading
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.option_labels import LABELS, with_labels
from relia_ui.fit.frame import TabView
from relia_ui.fit.repairs import charts, tables
from relia_ui.fit.repairs.report import repairs_report, repairs_snippet
from relia_ui.fit.repairs.study import RepairStudy, usual_horizon
from relia_ui.fit.tabs import data, working
from relia_ui.live import show as show_scene

_LEVELS = {str(level): percent(level) for level in sorted(options.LEVELS)}
_HEADINGS = {
    "no_end": "When did observation end?",
    "poor_fit": "The fit is in doubt.",
    "shape_disagrees": "The fit is in doubt.",
    "unlike_machines": "The machines differ.",
    "long_silence": "Is the record complete?",
    "clustered": "The repairs are not random.",
    "counted_by_period": "The ages are approximate.",
    "repairs_at_start": "Some repairs are left out.",
}
_ANSWERS = ("plot", "timelines", "duane")
_HEIGHT = widgets.HEIGHT - 50  # the verdict has its reason beside it


def show(dataset: Dataset) -> None:
    if not reading.settle(dataset):
        analyses.chooser(dataset)
        options.hold_link(dataset)
        return
    study = _linked_study(dataset)
    downloads = takeaway.Downloads(
        lambda: repairs_report(study, dataset.origin(None)),
        lambda: repairs_snippet(study, dataset.origin(None).loading),
        {
            "Estimates": partial(tables.estimates, study),
            "Mean cumulative function": partial(tables.mean_cumulative, study),
            "Machines": partial(tables.machines, study),
            "Repairs": partial(tables.repairs, study),
        },
    )
    fitted, from_new = not study.refusal, not study.history.start.all()
    views = {
        "plot": TabView("Answer", "Cumulative repairs", partial(_chart, study, charts.mean_cumulative)),
        "timelines": TabView("Answer", "Timelines", partial(_chart, study, charts.timelines)),
        "duane": TabView(
            "Answer", "Duane plot", partial(_chart, study, charts.duane), applies=fitted and from_new
        ),
        "trend": TabView("Checks", "Trend tests", partial(_tests, study)),
        "goodness": TabView("Checks", "Power law", partial(_power_law, study), applies=fitted),
        "calculator": TabView(
            "Predictions", "Repairs to expect", partial(_forecast, dataset, study), applies=fitted
        ),
        "working": TabView(
            "Working", "Step by step", lambda: working.steps(repair_working(study.fit)), applies=fitted
        ),
        "data": TabView("Data", "Machines and repairs", partial(_rows, study), wide=True),
        "reading": data.reading_view(dataset),
        "export": TabView("Report", "Report", partial(takeaway.show, dataset, downloads)),
    }
    panel, heading = partial(_panel, dataset, study, downloads), partial(_heading, study)
    frame.show(dataset, views, panel, heading)


def _linked_study(dataset: Dataset) -> RepairStudy:
    history = dataset.reading.require_history()
    unit = dataset.defaults.get("unit") or dataset.reading.time_unit or PLAIN_UNIT
    level = float(controls.choice("level", _LEVELS, str(options.LEVELS[0])))
    horizon = controls.values([_horizon(dataset, unit)], dataset.scope)["ahead"]
    return RepairStudy(history, unit, level, horizon, dataset.memo, horizon != usual_horizon(history))


def _horizon(dataset: Dataset, unit: str) -> Control:
    usual = usual_horizon(dataset.reading.require_history())
    return Control("ahead", "Further operating time", usual, (usual / 10, usual * 10), log=True, unit=unit)


def _heading(study: RepairStudy, view: str) -> None:
    if view in (*_ANSWERS, "trend"):
        widgets.verdict(study.verdict.headline, "" if layout.presenting() else study.verdict.reason)


def _cautions(study: RepairStudy) -> None:
    """These qualify the estimates and not the verdict, so they stand beside the estimates."""
    for caution in study.cautions:
        with st.container(key=f"fit-caution-{caution.code}", gap="xsmall"):
            widgets.caution(_HEADINGS[caution.code], "" if layout.presenting() else with_labels(caution.text))


def _panel(dataset: Dataset, study: RepairStudy, downloads: takeaway.Downloads) -> None:
    summary = tables.estimates(study)
    with st.container(key="fit-estimates", gap="xsmall"):
        if study.refusal:
            layout.say("info", study.refusal)
        else:
            widgets.headline("Power law (Crow-AMSAA)")
        if summary.rows:
            layout.table(summary.title, summary.columns, summary.rows)
    _cautions(study)
    if layout.presenting():
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        controls.choose("level", "Confidence level", _LEVELS, str(options.LEVELS[0]), width=130)
        if "as_of" in dataset.options or not study.history.end_known.all():
            reader_options.typed_choice(dataset, "as_of", LABELS["as_of"], "panel", 200)
    with st.container(horizontal=True, gap="xsmall"):
        takeaway.report_button(dataset, downloads)
        if study.has_no_trend and not study.refusal and study.history.period is None:
            st.button(
                "Fit the times between failures", on_click=dataset.read_with, args=({"treat_as": "repairs"},)
            )
    widgets.notes(summary.notes)


def _chart(study: RepairStudy, draw: Callable[[RepairStudy], Chart], height: int = _HEIGHT) -> None:
    show_scene("fit", Scene([draw(study)]), height=height)
    if draw is charts.mean_cumulative:
        widgets.notes(
            [study.uptime, "" if study.refusal else study.outlook, study.curve.bounds(study.level).basis]
        )


def _tests(study: RepairStudy) -> None:
    if (summary := tables.tests(study)).rows:
        widgets.table(summary, download=False)
    if study.history.period is None:
        _chart(study, charts.gaps, 260)


def _power_law(study: RepairStudy) -> None:
    widgets.headline(tables.goodness(study))
    widgets.table(tables.power_law(study))


def _forecast(dataset: Dataset, study: RepairStudy) -> None:
    controls.number(_horizon(dataset, study.unit), scope=dataset.scope, width=260)
    widgets.headline(study.outlook)
    _chart(study, charts.forecast, 240)
    widgets.table(tables.forecast(study))


def _rows(study: RepairStudy) -> None:
    widgets.headline(f"These are the data as Relia read them: {study.sample}.")
    for column, make in zip(st.columns([3, 2]), (tables.machines, tables.repairs), strict=True):
        with column:
            summary = make(study, data.MOST_ROWS)
            widgets.csv_button(f"Download the {summary.title.lower()}", summary.title, partial(make, study))
            widgets.table(summary, download=False)
