"""A lesson's view of a fit to one of the Fit page's examples, among which are the course's own data sets."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cache

from relia_core import ReliaError, fitting
from relia_core.fitting.accelerated import TRANSFORMS
from relia_core.scenes import Chart, Points, Readout, Scene
from relia_core.teaching.lessons.parts import LineError
from relia_core.teaching.lessons.settings import one_of
from relia_ui.fit import tables
from relia_ui.fit.accelerated import charts as stress_charts
from relia_ui.fit.accelerated import choices
from relia_ui.fit.accelerated.analysis import StressAnalysis
from relia_ui.fit.analysis import PLAIN_UNIT, Analysis, FitOptions, value_of
from relia_ui.fit.charts import curves, likelihood_and_ttt, probability_plot
from relia_ui.fit.data_input.examples import examples
from relia_ui.fit.data_input.option_labels import with_labels
from relia_ui.fit.data_input.sources import shared_example
from relia_ui.fit.repairs import charts as repair_charts
from relia_ui.fit.repairs.study import RepairStudy, usual_horizon
from relia_ui.learn.views.stage import LessonView, ViewSettings

_LEVELS = ("0.8", "0.9", "0.95", "0.99")
_OPTIONS: Mapping[str, Collection[str]] = {
    "dist": fitting.MODELS,
    "method": fitting.METHODS,
    "positions": fitting.POSITIONS,
    "ties": fitting.TIES,
}


def analysis_of(name: str, chosen: Mapping[str, str], level: float = 0.9) -> Analysis:
    """Analyse an example as its page would, apart from the `chosen` options."""
    usual, dataset = examples()[name].settings, shared_example(name)
    if usual.get("analysis", "lives") != "lives":
        raise ReliaError(f"'{name}' is not plain life data, so it cannot be fitted here. Link to it instead.")
    options = {key: text for key, text in {**usual, **chosen}.items() if key in _OPTIONS}
    unit = usual.get("unit") or dataset.reading.time_unit or PLAIN_UNIT
    return Analysis(dataset.selection(None), replace(FitOptions(level=level), **options), unit, dataset.memo)  # type: ignore[arg-type]


def _whole(charts: Callable[[Analysis], list[Chart]]) -> Callable[[Analysis], Scene]:
    def scene(analysis: Analysis) -> Scene:
        asked, life = tables.key_numbers(analysis), analysis.life
        numbers = [Readout.of(one.label, value_of(life, one.quantity, one.at)) for one in asked]
        pooled = " The groups are fitted together." * (len(analysis.group_labels) > 1)
        return Scene(charts(analysis), f"{analysis.result.title}, from {analysis.sample}.{pooled}", numbers)

    return scene


def _likelihood(analysis: Analysis) -> list[Chart]:
    return [
        likelihood_and_ttt.likelihood_chart(analysis, name) for name in reversed(analysis.result.estimated)
    ]


def _groups(analysis: Analysis) -> Scene:
    return Scene([probability_plot.parts_chart(analysis, analysis.groups.fits)], analysis.groups.sentence)


def _modes(analysis: Analysis) -> Scene:
    found = analysis.modes
    return Scene(
        [probability_plot.parts_chart(analysis, found.fits, found.combined)], tables.combined(analysis)
    )


_SCENES: Mapping[str, Callable[[Analysis], Scene]] = {  # by the Fit page's `tab`
    "plot": _whole(lambda analysis: [probability_plot.fit_chart(analysis)]),
    "curves": _whole(curves.fitted_curves),
    "likelihood": _whole(_likelihood),
    "groups": _groups,
    "modes": _modes,
}
_REPAIR_CHARTS = {
    "plot": repair_charts.mean_cumulative,
    "timelines": repair_charts.timelines,
    "duane": repair_charts.duane,
}


def fit_view(settings: ViewSettings) -> LessonView:
    name = settings.name(examples(), "data set")
    if examples()[name].settings.get("analysis") == "repairs":
        return _repairs_view(name, settings)
    if examples()[name].settings.get("analysis") == "accelerated":
        return _accelerated_view(name, settings)
    chosen = {key: text for key, known in _OPTIONS.items() if (text := settings.choice(key, known, ""))}
    level = settings.choice("level", _LEVELS, "0.9")
    tab = settings.choice(
        "show", _SCENES, "groups" if examples()[name].settings.get("tab") == "groups" else "plot"
    )
    analysis = analysis_of(name, chosen, float(level))

    @cache
    def scene() -> Scene:
        drawn = _SCENES[tab](analysis)
        return replace(drawn, charts=[_without_picks(chart) for chart in drawn.charts])

    def cautions() -> list[str]:
        found = analysis.data.cautions if tab in ("groups", "modes") else analysis.cautions
        return [with_labels(caution.text) for caution in found]

    link = {"example": name, "tab": tab, "level": level, **chosen}
    return LessonView(examples()[name].title, (), lambda _: scene(), "fit", link, cautions=cautions)


def _repairs_view(name: str, settings: ViewSettings) -> LessonView:
    example, dataset = examples()[name], shared_example(name)
    tab, level = settings.choice("show", _REPAIR_CHARTS, "plot"), settings.choice("level", _LEVELS, "0.9")
    history, unit = (
        dataset.reading.require_history(),
        example.settings.get("unit") or dataset.reading.time_unit,
    )
    study = RepairStudy(history, unit or PLAIN_UNIT, float(level), usual_horizon(history), dataset.memo)

    @cache
    def scene() -> Scene:
        return Scene([_REPAIR_CHARTS[tab](study)], f"{study.verdict.headline} {study.verdict.reason}")

    def cautions() -> list[str]:
        return [with_labels(caution.text) for caution in study.cautions]

    link = {"example": name, "tab": tab, "level": level}
    return LessonView(example.title, (), lambda _: scene(), "fit", link, cautions=cautions)


def _accelerated_view(name: str, settings: ViewSettings) -> LessonView:
    example, dataset = examples()[name], shared_example(name)
    tab, level = settings.choice("show", ("plot", "stress"), "plot"), settings.choice("level", _LEVELS, "0.9")
    dist = settings.choice("dist", fitting.MODELS, example.settings.get("dist", "weibull"))
    written = {key: settings.text(key, example.settings.get(key, "")) for key in ("stress", "use")}
    laws, use = (_by_column(name, written[key], settings.line(key)) for key in written)
    if not laws:
        raise ReliaError(
            "The stress is missing. Give its column's number and its transform, as in 'stress: 4:log'."
        )
    stresses = tuple(
        (column, one_of(law, TRANSFORMS, "transform", settings.line("stress")))
        for column, law in laws.items()
    )
    rows, unit = (
        choices.data_with(dataset, tuple(laws)),
        example.settings.get("unit") or dataset.reading.time_unit,
    )
    analysis = StressAnalysis(
        rows, FitOptions(dist, level=float(level)), unit or PLAIN_UNIT, dataset.memo, stresses=stresses
    )
    analysis.test  # noqa: B018 (a test that cannot be fitted is refused now, and not as a bad use level)
    given, slips = analysis.try_use(list(use.items()))
    if slips:
        raise LineError(settings.line("use"), slips[0])
    analysis = replace(analysis, given=given)

    @cache
    def scene() -> Scene:
        against = (stress_charts.stress_chart(analysis, stress) for stress in analysis.test.stresses)
        charts = [stress_charts.paper_chart(analysis)] if tab == "plot" else against
        return Scene(list(map(_without_picks, charts)), f"{analysis.answer} {analysis.assumed_use}".strip())

    def cautions() -> list[str]:
        reach = analysis.use.extrapolation
        return [
            *(with_labels(caution.text) for caution in analysis.cautions),
            *[reach.summary] * bool(reach.outside),
        ]

    link = {"example": name, "tab": tab, "level": level, "dist": dist, **written}
    return LessonView(example.title, (), lambda _: scene(), "fit", link, cautions=cautions)


def _by_column(name: str, text: str, line: int) -> dict[str, str]:
    """Read a setting such as 4:log;5:arrhenius, which names columns by number as the Fit page's link does."""
    columns = choices.numbered(shared_example(name))
    pairs = (part.partition(":")[::2] for part in text.replace(" ", "").split(";") if part)
    return {columns[one_of(place, columns, "column of stresses", line)]: value for place, value in pairs}


def _without_picks(chart: Chart) -> Chart:
    """A point is left out on the Fit page, and not here."""
    return replace(chart, marks=[replace(m, picks=()) if isinstance(m, Points) else m for m in chart.marks])
