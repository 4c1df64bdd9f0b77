"""The decisions on the Fit page: their boxes, their views under Predictions, and which of them go into the report."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from relia_core import LifeData, ReliaError
from relia_core.decisions.fleet import MOST_UNITS
from relia_core.decisions.period_reading import period_reading
from relia_core.fitting.nonparametric.kaplan_meier import last_time
from relia_core.formatting import percent
from relia_core.scenes import Control, Scene
from relia_core.teaching.plot_ranges import round_up
from relia_ui import controls, layout
from relia_ui.fit import widgets
from relia_ui.fit.frame import TabView
from relia_ui.fit.predictions.failures_ahead import ForecastInputs, OwnUnits
from relia_ui.fit.predictions.interference import STRESS_TITLES, StressInputs
from relia_ui.fit.predictions.outcome import DecisionInputs, DecisionOutcome, Grounds
from relia_ui.fit.predictions.replacement import ReplacementInputs
from relia_ui.fit.predictions.spares import SparesInputs, survivors
from relia_ui.fit.report_parts import Decision, examples_used
from relia_ui.live import show

LABELS = {
    "forecast": "Failures ahead",
    "replacement": "When to replace",
    "spares": "Spares",
    "interference": "Stress and strength",
}
_BOXES = {
    "forecast": ("horizon",),
    "replacement": ("planned_cost", "failure_cost"),
    "spares": ("cover", "cover_confidence"),
    "interference": ("load", "load_sd", "load_dist"),
}
_EXAMPLES = {  # the inputs that only the user can know, as a sentence names them
    "horizon": "horizon",
    "planned_cost": "planned cost",
    "failure_cost": "failure cost",
    "cover": "time to cover",
    "load": "mean stress",
    "load_sd": "standard deviation",
    "fleet_units": "number of units",
}
_FOR_A_FLEET = ("forecast", "spares")
_CONFIDENCES = {str(level): percent(level) for level in (0.8, 0.9, 0.95, 0.99, 0.999)}
_USUAL_CHOICES = {"cover_confidence": "0.95", "load_dist": "normal"}
_MOST_PERIODS = 12  # of a warranty chart, in the first forecast that is shown


@dataclass(frozen=True)
class Predictions:
    """The decisions for one fit, with their inputs as the link has them. Make one with `linked`.

    Attributes:
        grounds: The fit, and how answers are to be stated.
        scope: The key under which the page keeps these data's settings.
        keep: Remembers a result for as long as the fit and its options stay the same.
        boxes: The boxes for numbers, by their names in the link.
        values: The value of every input.
        has_survivors: Whether the data hold units that are still running.
        reported: The decisions that the user has opened, or has put in or left out of the report.
    """

    grounds: Grounds
    scope: str
    keep: Callable[[Hashable, Callable[[], Any]], Any]
    boxes: Mapping[str, Control]
    values: Mapping[str, Any]
    has_survivors: bool
    reported: dict[str, bool]

    @classmethod
    def linked(
        cls, grounds: Grounds, data: LifeData, scope: str, keep: Callable[[Hashable, Callable[[], Any]], Any]
    ) -> "Predictions":
        """Read every input from the link, whether or not the open view shows its box, or there is a fit at all.

        The boxes open on values that suit the `data`.
        """
        boxes = {box.name: box for box in keep("decision boxes", partial(_boxes, grounds, data))}
        running = keep("has survivors", lambda: survivors(grounds) is not None)
        values: dict[str, Any] = {
            **controls.values(list(boxes.values()), scope),
            "fleet": controls.choice("fleet", _fleets(running), scope=scope),
            "cover_confidence": controls.choice(
                "cover_confidence", _CONFIDENCES, _USUAL_CHOICES["cover_confidence"], scope
            ),
            "load_dist": controls.choice("load_dist", STRESS_TITLES, scope=scope),
        }
        reported = st.session_state.setdefault("fit-reported", {}).setdefault(scope, {})
        return cls(grounds, scope, keep, boxes, values, running, reported)

    def views(self) -> dict[str, TabView]:
        """The views under the Predictions tab, by their names in the link."""
        return {
            name: TabView("Predictions", label, partial(self.draw, name)) for name, label in LABELS.items()
        }

    def draw(self, name: str) -> None:
        """Show one decision: its answer, the boxes that change it, and its chart."""
        if name in _FOR_A_FLEET:  # costs or a stress that nobody typed mean nothing
            self.reported.setdefault(name, True)
        answer = st.container()
        with st.container(horizontal=True, vertical_alignment="bottom", key="fit-questions"):
            for box in _BOXES[name]:
                self._box(box)
            if name in _FOR_A_FLEET:
                self._fleet_boxes()
        widgets.notes([self._examples(name)])
        outcome = self.outcome(name)
        first = [*outcome.provisos, *outcome.extrapolations]
        with answer:
            widgets.verdict(outcome.sentence)
            widgets.provisos(first)
        if outcome.chart:
            show("fit", Scene([outcome.chart]), height=270)
        widgets.notes(note for note in outcome.notes if note not in first)
        for summary in () if layout.presenting() else outcome.tables:
            with st.expander(summary.title):
                widgets.table(summary)

    def outcome(self, name: str) -> DecisionOutcome:
        inputs, grounds = self._inputs(name), self.grounds
        found: DecisionOutcome = self.keep(inputs, lambda: inputs.answer(grounds))
        return found

    def decisions(self) -> list[Decision]:
        """The decisions for the report. One that cannot be worked out says why."""
        found = []
        for name in filter(self._is_reported, LABELS):
            try:
                outcome = self.outcome(name)
                premise = f"{self._examples(name)} {outcome.premise}".strip()
                found.append(replace(outcome, premise=premise).for_report)
            except ReliaError as refusal:
                found.append(Decision(LABELS[name], f"{LABELS[name]} could not be worked out. {refusal}"))
        return found

    def python(self) -> list[str]:
        return [line for decision in self.decisions() for line in decision.python]

    def choices(self) -> None:
        """Draw a switch for each decision, which puts it in the report."""
        st.caption("Decisions to include, with their inputs as they stand under Predictions:")
        with st.container(horizontal=True, gap="small"):
            for name, label in LABELS.items():
                key = f"fit-report-{name}"
                st.session_state[key] = self._is_reported(name)
                st.checkbox(label, key=key, on_change=partial(self._switch, name, key))

    def _examples(self, name: str) -> str:
        own_fleet = name in _FOR_A_FLEET and self.values["fleet"] == "other"
        boxes = [box for box in (*_BOXES[name], *["fleet_units"] * own_fleet) if box in _EXAMPLES]
        return examples_used([_EXAMPLES[box] for box in boxes if self.values[box] == self.boxes[box].default])

    def _switch(self, name: str, key: str) -> None:
        self.reported[name] = st.session_state[key]

    def _is_reported(self, name: str) -> bool:
        usual = {**_USUAL_CHOICES, **{box.name: box.default for box in self.boxes.values()}}
        return self.reported.get(name, any(self.values[box] != usual[box] for box in _BOXES[name]))

    def _inputs(self, name: str) -> DecisionInputs:
        values = self.values
        units: OwnUnits | None = (
            (int(values["fleet_units"]), values["fleet_age"]) if values["fleet"] == "other" else None
        )
        if name == "forecast":
            return ForecastInputs(values["horizon"], units)
        if name == "replacement":
            return ReplacementInputs(values["planned_cost"], values["failure_cost"])
        if name == "spares":
            return SparesInputs(values["cover"], float(values["cover_confidence"]), units)
        return StressInputs(values["load"], values["load_sd"], values["load_dist"])

    def _box(self, name: str) -> None:
        if name == "cover_confidence":
            controls.choose(
                name, "Chance of not running out", _CONFIDENCES, _USUAL_CHOICES[name], scope=self.scope
            )
        elif name == "load_dist":
            controls.choose(name, "Distribution of the stress", STRESS_TITLES, scope=self.scope)
        else:
            controls.number(self.boxes[name], scope=self.scope)

    def _fleet_boxes(self) -> None:
        if self.has_survivors:
            controls.choose("fleet", "Which units", _fleets(True), scope=self.scope)
        if self.values["fleet"] == "other":
            self._box("fleet_units")
            self._box("fleet_age")


def _fleets(has_survivors: bool) -> dict[str, str]:
    """Both can be in a link, and the first is the default."""
    choices = [("running", "Those still running"), ("other", "Other units")]
    return dict(choices if has_survivors else reversed(choices))


def _boxes(grounds: Grounds, data: LifeData) -> list[Control]:
    life, unit = grounds.life, grounds.unit
    last = last_time(data)
    ahead = min(last, _MOST_PERIODS) if period_reading(data) and last <= 100 else round_up(last / 7)
    weak = float(life.quantile(0.05)) if life is not None and life.has_estimate else 0.0
    load = round_up((weak if 0 < weak < last else last) / 2)
    return [
        Control("horizon", "Horizon", ahead, (0, 1), log=True, unit=unit),
        Control("fleet_units", "Number of units", 100, (1, 2), whole=True, limits=(1, MOST_UNITS)),
        Control("fleet_age", "Their age now", 0, (0, 1), unit=unit),
        Control("planned_cost", "Cost of a planned replacement", 1, (0, 1), log=True),
        Control("failure_cost", "Cost of a failure, with the new part", 5, (0, 1), log=True),
        Control("cover", "Time to cover", ahead, (0, 1), log=True, unit=unit),
        Control("load", "Mean stress", load, (0, 1), unit=unit),
        Control("load_sd", "Its standard deviation", round_up(load / 5), (0, 1)),
    ]
