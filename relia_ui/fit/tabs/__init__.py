"""The Fit page for life data, and its views."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from relia_ui import plan
from relia_ui.fit import cautions_panel, estimates_panel, frame, options, tables, takeaway
from relia_ui.fit.data_input import reading
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.frame import TabView
from relia_ui.fit.options import Study
from relia_ui.fit.predictions.outcome import Grounds
from relia_ui.fit.predictions.views import Predictions
from relia_ui.fit.python_snippet import snippet
from relia_ui.fit.report import fit_report
from relia_ui.fit.tabs import (
    calculator,
    compare_and_goodness,
    data,
    groups_and_modes,
    histogram,
    plots,
    working,
)


def show(dataset: Dataset) -> None:
    if not reading.settle(dataset):
        options.hold_link(dataset)
        return
    study = options.linked_study(dataset)
    if cautions_panel.asks_what_the_file_is(study):
        options.hold_link(dataset)
        return
    estimates_panel.amendments(study)
    predictions = _predictions(study)
    downloads = _downloads(study, predictions)
    frame.show(
        dataset,
        _views(study, predictions, downloads),
        partial(estimates_panel.panel, study, downloads),
        partial(cautions_panel.show, study),
    )


def _views(study: Study, predictions: Predictions, downloads: takeaway.Downloads) -> dict[str, TabView]:
    def of_fit(draw: Callable[[Study], None]) -> Callable[[], None]:
        return partial(_needing_a_fit, study, draw)

    def of_data(draw: Callable[[Study], None]) -> Callable[[], None]:
        return partial(draw, study)

    analysis = study.analysis
    groups, modes = study.whole.data.group is not None, analysis.data.mode is not None
    decisions = {
        name: replace(view, draw=of_fit(partial(_drawn, view))) for name, view in predictions.views().items()
    }
    # A repaired machine is not used up by its next failure, so its failures ahead are its demand for spares.
    decisions["forecast"] = replace(decisions["forecast"], applies=not analysis.repaired)
    return {
        "plot": TabView("Answer", "Probability plot", of_fit(plots.plot)),
        "curves": TabView("Answer", "Curves", of_fit(plots.functions)),
        "groups": TabView("Answer", "Groups", of_data(groups_and_modes.groups), applies=groups),
        "modes": TabView("Answer", "Failure modes", of_data(groups_and_modes.modes), applies=modes),
        "goodness": TabView("Checks", "Goodness of fit", of_fit(compare_and_goodness.goodness)),
        "compare": TabView("Checks", "Other distributions", of_data(compare_and_goodness.compare)),
        "calculator": TabView("Predictions", "Life and reliability", of_fit(calculator.calculator)),
        **decisions,
        # Test planning has its own page. Links from before that still open it here.
        "plan": TabView(
            "Predictions", "Plan a test", partial(plan.plans, analysis.unit), True, applies=False
        ),
        "working": TabView("Working", "Step by step", of_fit(working.working)),
        "likelihood": TabView("Working", "Likelihood", of_fit(plots.likelihood)),
        "data": TabView("Data", "Rows", of_data(data.rows), wide=True),
        "histogram": TabView("Data", "Histogram", of_data(histogram.histogram), wide=True),
        "reading": data.reading_view(study.dataset),
        "export": TabView("Report", "Report", of_fit(lambda _: takeaway.show(study.dataset, downloads))),
    }


def _drawn(view: TabView, _: Study) -> None:
    view.draw()


def _predictions(study: Study) -> Predictions:
    analysis, options = study.analysis, study.analysis.options
    grounds = Grounds(
        None if analysis.refusal else analysis.result, analysis.unit, options.level, options.sides
    )
    return Predictions.linked(grounds, analysis.data, study.scope, analysis.keep)


def _needing_a_fit(study: Study, draw: Callable[[Study], None]) -> None:
    if refused := study.analysis.refusal:
        estimates_panel.refusal(study, refused)
        plots.points_alone(study)
    else:
        draw(study)


def _downloads(study: Study, predictions: Predictions) -> takeaway.Downloads:
    analysis, asked, origin = study.analysis, study.asked(), partial(study.dataset.origin, study.group)
    return takeaway.Downloads(
        lambda: fit_report(analysis, origin(), asked, predictions.decisions()),
        lambda: snippet(analysis, origin().loading, asked, predictions.python()),
        {
            "Estimates": lambda: tables.fit_summary(analysis),
            "Life and reliability": lambda: tables.outlook(analysis, asked),
            "Plotting positions": lambda: tables.points(analysis),
            "Data as read": lambda: tables.data_rows(analysis.data),
        },
        predictions.choices,
    )
