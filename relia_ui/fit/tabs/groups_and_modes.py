"""A fit for each group, or for each failure mode, on one plot."""

from collections.abc import Mapping
from dataclasses import replace

from relia_core import FitResult
from relia_core.fitting import GroupFits, ModeFits
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Scene
from relia_ui import layout
from relia_ui.fit import point_rows, tables, widgets
from relia_ui.fit.charts import probability_plot
from relia_ui.fit.data_input import reader_options
from relia_ui.fit.options import Study


def groups(study: Study) -> None:
    analysis = study.whole
    if analysis.data.group is None:
        layout.say(
            "info",
            "To compare suppliers, designs or sites, the data need a column that names each unit's group.",
        )
    else:
        with layout.refusals():
            _fits(
                replace(study, group=None, analysis=analysis),
                "Group",
                analysis.groups.sentence,
                analysis.groups.fits,
            )
            _notes(analysis.groups)
    _column(study, "group")


def modes(study: Study) -> None:
    analysis = study.analysis
    if analysis.data.mode is None:
        layout.say(
            "info",
            "To fit each failure mode separately (competing risks), the data need a column that names the "
            "cause of each failure.",
        )
    else:
        with layout.refusals():
            found = analysis.modes
            _fits(study, "Mode", tables.combined(analysis), found.fits, found.combined)
            _notes(found)
    _column(study, "mode")


def _fits(
    study: Study, what: str, sentence: str, fits: Mapping[str, FitResult], whole: Lifetime | None = None
) -> None:
    analysis = study.analysis
    if not fits:
        widgets.headline(sentence)
        return
    chart = analysis.keep(("chart", what), lambda: probability_plot.parts_chart(analysis, fits, whole))
    point_rows.show_plot(study, Scene([chart], sentence), widgets.HEIGHT - 30)
    if not layout.presenting():
        if whole:
            widgets.table(tables.in_series(analysis, study.asked()[1:2]), download=False)
        if what == "Group":
            widgets.table(tables.group_counts(analysis), download=False)
        widgets.table(tables.by_label(analysis, what, fits))


def _notes(found: GroupFits | ModeFits) -> None:
    """One that is missing from the plot must not be overlooked."""
    notes = tables.part_notes(found)
    if found.refused:
        layout.say("warning", "\n".join(notes[: len(found.refused)]))
    widgets.notes(notes[len(found.refused) :])


def _column(study: Study, role: str) -> None:
    if study.dataset.truth is None and not layout.presenting():
        reader_options.choice(study.dataset, role)
