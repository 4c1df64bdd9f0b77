"""The options of the fit: their values in the link, and the boxes that change them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import streamlit as st

from relia_core import ReliaError, fitting
from relia_core.formatting import duration, percent
from relia_core.scenes import Control, parameter_control
from relia_core.teaching.plot_ranges import round_up
from relia_ui import controls, layout, url_state
from relia_ui.fit import tables
from relia_ui.fit.analysis import PLAIN_UNIT, Analysis, FitOptions, labels_of
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.tables import Asked

LEVELS = (0.9, 0.95, 0.975, 0.99, 0.999, 0.5, 0.6, 0.7, 0.75, 0.8, 0.85)
_LONGEST_UNIT = 30


def _capitalised(options: Mapping[str, str]) -> dict[str, str]:
    return {value: label[0].upper() + label[1:] for value, label in options.items()}


_MENUS = {
    "dist": ("Distribution", {name: tables.title_of(name) for name in fitting.MODELS}),
    "method": ("Method", _capitalised(fitting.METHODS)),
    "level": ("Confidence level", {str(level): percent(level) for level in sorted(LEVELS)}),
    "sides": ("Sides", _capitalised(fitting.SIDES)),
    "bounds": ("Method for the bounds", _capitalised(fitting.KINDS)),
    "positions": ("Plotting positions", _capitalised(fitting.POSITIONS)),
    "ties": ("Tied failures", _capitalised(fitting.TIES)),
}


class _Percentage(Control):
    """Already in per cent, so that 10% is 10 and not 0.1."""

    def read(self, text: str) -> float:
        return super().read(text.strip().removesuffix("%"))


@dataclass(frozen=True)
class Study:
    """What the page shows: a data set, the one group chosen of it if any, and the analysis of those rows."""

    dataset: Dataset
    group: str | None
    analysis: Analysis
    slips: tuple[str, ...]  # fixed values that could not be used

    @property
    def scope(self) -> str:
        return self.dataset.scope

    @property
    def whole(self) -> Analysis:
        """Of every group."""
        return replace(self.analysis, data=self.dataset.selection(None))

    @property
    def questions(self) -> list[Control]:
        """The calculator's boxes, which open on times within the data."""
        unit, last = self.analysis.unit, self.analysis.usual_span
        return [
            _Percentage("b", "Fraction failed", 10, (0, 100), unit="%", limits=(1e-9, 99.9999)),
            Control("at", "Mission time", round_up(last / 3), (0, 1), unit=unit),
            Control("age", "Age already survived", round_up(last / 3), (0, 1), unit=unit),
            Control("further", "Further time", round_up(last / 10), (0, 1), unit=unit),
        ]

    def asked(self) -> list[Asked]:
        values, unit = controls.values(self.questions, self.scope), self.analysis.unit
        further, age = duration(values["further"], unit), duration(values["age"], unit)
        conditional = f"Conditional reliability for a further {further}, at age {age}"
        return [
            tables.b_life(values["b"] / 100, unit),
            tables.reliability_at(values["at"], unit),
            Asked(conditional, "reliability", values["further"], values["age"]),
        ]


def linked_study(dataset: Dataset) -> Study:
    """Read every option from the link, whether or not the open tab shows its box."""
    chosen, unit = linked_choices(dataset), linked_unit(dataset)
    fixed, slips = _fixed(dataset, chosen["dist"], unit)
    estimator = (chosen["dist"], chosen["method"], fixed, chosen["positions"], chosen["ties"])
    options = FitOptions(*estimator, float(chosen["level"]), chosen["sides"], chosen["bounds"])
    groups = _groups(dataset)
    number = controls.choice("group", groups, scope=dataset.scope)
    group = None if number == "all" else groups[number]
    repaired = dataset.reading.choices.get("treat_as") == "repairs"
    analysis = Analysis(
        dataset.selection(group), options, unit, dataset.memo, dataset.truth, repaired=repaired
    )
    return Study(dataset, group, analysis, slips)


def linked_unit(dataset: Dataset) -> str:
    typed = (
        url_state.settings().get("unit", _default_unit(dataset), str, dataset.scope).strip()[:_LONGEST_UNIT]
    )
    return dataset.defaults.get("unit") or typed or _default_unit(dataset)


def hold_link(dataset: Dataset) -> None:
    """Keep a link's settings for when the data can be read."""
    page = url_state.settings()
    _fixed(dataset, linked_choices(dataset)["dist"], PLAIN_UNIT)
    for name, text in list(page.unread.items()):
        page.put(name, text, dataset.scope)


def main_boxes(study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", key="fit-options"):
        for name in ("dist", "method"):
            menu(study.dataset, name)
    if len(groups := _groups(study.dataset)) > 2:
        controls.choose("group", "Group", groups, scope=study.scope, show_label=False)
    for slip in study.slips:
        layout.say("error", slip)


def more_boxes(study: Study) -> None:
    more = st.expander(
        "More options: confidence, ranks, fixed values, unit", key="fit-more", on_change="rerun"
    )
    if more.open:
        with more:
            _more_boxes(study.dataset, study.analysis.options.dist, study.analysis.unit)


def adopt(study: Study, dist: str, method: str = "mle", fixed: Mapping[str, float] | None = None) -> None:
    """Switch to another fit of the same data."""
    page = url_state.settings()
    page.put("dist", dist)
    page.put("method", method)
    for name in fitting.MODELS[dist].parameter_names:
        page.put(f"fix_{name}", (fixed or {}).get(name), _fixed_scope(study.dataset, dist))


def confidence_boxes(dataset: Dataset, kinds: Collection[str] = ()) -> None:
    """Draw the boxes for the bounds and the plotting positions. `kinds` limits the methods that are offered."""
    for names in (("level", "sides"), ("bounds",), ("positions",), ("ties",)):
        with st.container(horizontal=True):
            for name in names:
                menu(dataset, name, kinds if name == "bounds" else ())


def _more_boxes(dataset: Dataset, dist: str, unit: str) -> None:
    confidence_boxes(dataset)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for control in _parameters(dist, unit):
            label = f"Fix the {control.label[0].lower()}{control.label[1:]} at"
            controls.text(f"fix_{control.name}", label, scope=_fixed_scope(dataset, dist))
    st.caption("Leave a box blank to estimate that parameter.")
    unit_box(dataset)


def unit_box(dataset: Dataset) -> None:
    if "unit" not in dataset.defaults:
        controls.text(
            "unit",
            "Time unit (only a label: no time is converted)",
            _default_unit(dataset),
            scope=dataset.scope,
        )


def linked_choices(dataset: Dataset) -> dict[str, str]:
    return {
        name: controls.choice(name, offered, _default(dataset, name)) for name, (_, offered) in _MENUS.items()
    }


def menu(dataset: Dataset, name: str, only: Collection[str] = ()) -> None:
    """Draw one option's menu, with `only` some of its choices if any are named."""
    label, choices = _MENUS[name]
    default = _default(dataset, name)
    offered = {key: text for key, text in choices.items() if key in only or not only}
    controls.choose(name, label, offered, default if default in offered else None)


def _default(dataset: Dataset, name: str) -> str | None:
    return str(LEVELS[0]) if name == "level" else dataset.defaults.get(name)


def _default_unit(dataset: Dataset) -> str:
    return dataset.defaults.get("unit") or dataset.reading.time_unit or PLAIN_UNIT


def _groups(dataset: Dataset) -> dict[str, str]:
    """By number, since a group's name is part of the user's data and so stays out of the link."""
    labels = labels_of(dataset.selection(None), "group", dataset.memo)
    return {"all": "All groups together", **{str(number): label for number, label in enumerate(labels, 1)}}


def _parameters(dist: str, unit: str) -> list[Control]:
    model = fitting.MODELS[dist]
    return [parameter_control(model.family.parameter(name), unit) for name in model.parameter_names]


def _fixed_scope(dataset: Dataset, dist: str) -> str:
    return f"{dataset.scope}-{dist}"


def _fixed(dataset: Dataset, dist: str, unit: str) -> tuple[tuple[tuple[str, float], ...], tuple[str, ...]]:
    fixed, slips = [], []
    for control in _parameters(dist, unit):
        if (
            text := url_state.settings()
            .get(f"fix_{control.name}", "", str, _fixed_scope(dataset, dist))
            .strip()
        ):
            try:
                fixed.append((control.name, control.read(text)))
            except ReliaError as refusal:
                slips.append(f"{refusal} Until then it is estimated, not fixed.")
    return tuple(fixed), tuple(slips)
