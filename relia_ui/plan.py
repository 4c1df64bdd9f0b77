"""Planning a test that demonstrates an MTTF or a reliability."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from relia_core import ReliaError, fitting
from relia_core.fitting.demonstration_tests import chance_of_passing_units, weibull_slope
from relia_core.formatting import counted, duration, number, percent, rounded, rounded_probability
from relia_core.lifetimes import FAMILIES, Exponential, Family
from relia_core.scenes import Axis, Chart, Control, Line, Mark, Points, Readout, Rule, Scene, Values
from relia_core.scenes.controls import LARGEST
from relia_core.systems import parse_model
from relia_core.systems.language.functions import lifetime_of
from relia_core.systems.language.syntax import Call
from relia_core.teaching.plot_ranges import PROBABILITY, round_up
from relia_ui import controls, layout, url_state
from relia_ui.live import live

_PLANS = {
    "mttf": "Test time to demonstrate an MTTF",
    "units": "Sample size to demonstrate a reliability",
    "length": "Test length for a given sample size",
}
_FRACTION = (1e-6, 1 - 1e-9)
_CONFIDENCE = Control("confidence", "Confidence level", 0.9, (0.5, 0.99), limits=_FRACTION)
_ALLOWED = Control("allowed", "Failures allowed", 0, (0, 10), whole=True, limits=(0, 10_000))
_MTTF = Control("mttf", "MTTF to demonstrate", 1000, (10, 1e6), log=True)
_RELIABILITY = Control("reliability", "Reliability to demonstrate", 0.9, (0.5, 0.999), limits=_FRACTION)
_ON_TEST = Control("on_test", "Units on test", 10, (1, 100), whole=True, limits=(1, 1e9))
_MISSIONS = Control("missions", "Test length", 1, (0.2, 10), log=True, unit="missions", limits=(1e-3, 1e3))
_SHAPE = Control("shape", "Assumed Weibull shape β", 1, (0.5, 5), log=True, limits=(0.05, 50))
_USUAL_TARGETS = (0.5, 0.8, 0.9, 0.95, 0.99, 0.999)
_MARGIN = 2.5  # a first target is this much easier than the fit, since a product at its target seldom passes


@dataclass(frozen=True)
class Fitted:
    """The fit that a plan starts from, and the mission time that was asked about there."""

    life: Family
    mission: float

    def controls(self, unit: str) -> dict[str, Control]:
        """Sliders that open on the fitted shape, and on targets that such a product could be expected to meet."""
        failing, mean = float(self.life.unreliability(self.mission)), self.life.mean
        within_reach = [target for target in _USUAL_TARGETS if 1 - target >= _MARGIN * failing]
        shape = float(np.clip(float(f"{weibull_slope(self.life, self.mission):.3g}"), *_SHAPE.limits))
        mttf = round_up(mean / _MARGIN if np.isfinite(mean) and mean > 0 else self.mission)
        return {
            "mission": Control(
                "mission", "Mission time", self.mission, _around(self.mission), True, unit=unit
            ),
            "reliability": replace(_RELIABILITY, default=max(within_reach, default=_USUAL_TARGETS[0])),
            "shape": replace(_SHAPE, default=shape),
            "mttf": replace(_MTTF, default=mttf, span=_around(mttf), unit=unit),
        }


def link_from_fit(life: Family, unit: str, mission: float) -> None:
    """Link to this page with a fit. A unit that the user typed stays out of the link."""
    label = unit if unit in controls.TIME_UNITS else "time units"
    query = {"fitted": life.expression(), "fitted_mission": mission, "unit": label}
    layout.go_to("plan", "Plan a test from this fit", query)


def linked_fit(unit: str) -> Fitted | None:
    """The fit that the link carries, if it carries one."""
    life = url_state.settings().get("fitted", None, _read_life)
    if life is None:
        return None
    mission = controls.values([Control("fitted_mission", "Mission time", 0, (0, 1), unit=unit)])
    fitted = Fitted(
        life, mission["fitted_mission"] or round_up(float(life.quantile(0.01 * (1 - life.never_fails))))
    )
    shown = ", ".join(
        f"{life.parameter(name).symbol} = {rounded(value)}" for name, value in life.params.items()
    )
    layout.prose(
        f"The plan starts from your fit ({life.title}, with {shown}), and takes its estimates at face value."
    )
    return fitted


def plans(unit: str, fitted: Fitted | None = None) -> None:
    """Show the chosen plan. With a fit, it also has the test's length in `unit` and the chance of passing."""
    own = fitted.controls(unit) if fitted else {}
    first = "mttf" if fitted is None or isinstance(fitted.life, Exponential) else "units"
    chosen = controls.choose("plan", "Plan", _PLANS, first, style="buttons", show_label=False)
    if chosen == "mttf":
        sliders = [own.get("mttf", replace(_MTTF, unit=unit)), _CONFIDENCE, _ALLOWED, _ON_TEST]
        live("fit-plan", sliders, partial(_time_plan, unit=unit, fitted=fitted), height=300)
        return
    size, draw = (_MISSIONS, _units_plan) if chosen == "units" else (_ON_TEST, _length_plan)
    sliders = [own.get("reliability", _RELIABILITY), _CONFIDENCE, _ALLOWED, size, own.get("shape", _SHAPE)]
    sliders[1:1] = [own["mission"]] if fitted else []
    live("fit-plan", sliders, partial(draw, unit=unit, fitted=fitted), height=320)


def _around(value: float) -> tuple[float, float]:
    return value / 20, value * 20


def _read_life(text: str) -> Family | None:
    written = parse_model(f"system = {text}").definitions["system"].value
    if isinstance(written, Call) and written.function.text in FAMILIES:
        life = lifetime_of(written)
        if isinstance(life, Family):
            return life
    raise ReliaError("It takes a distribution, such as weibull(eta=1000, beta=2).")


def _time_plan(values: Values, unit: str, fitted: Fitted | None) -> Scene:
    mttf, allowed = values["mttf"], int(values["allowed"])
    total = fitting.hours_to_demonstrate(mttf, values["confidence"], allowed)
    true = values.hold("true", lambda: np.linspace(0.05, 12, 120) * mttf)
    marks: list[Mark] = [
        Line(true, [fitting.chance_of_passing(t, total, allowed) for t in true]),
        Rule(x=mttf, label="MTTF to demonstrate", drags="mttf"),
    ]
    chart = Chart(
        "Probability of passing the test (operating characteristic curve)",
        Axis(f"True mean time to failure, MTTF ({unit})", from_zero=True),
        PROBABILITY,
        marks,
    )
    readouts = [
        Readout.of("Total time on test", total, unit),
        Readout.of("Time per unit, if failed units are replaced", total / values["on_test"], unit),
        Readout(
            "Probability of passing if the true MTTF is twice this",
            percent(fitting.chance_of_passing(2 * mttf, total, allowed), 4),
        ),
    ]
    said = (
        f"Test for {rounded(total, unit)} in total, {_passing(allowed)}. This assumes a constant hazard rate."
    )
    if fitted and isinstance(fitted.life, Exponential) and not fitted.life.params.get("location"):
        passing = fitting.chance_of_passing(fitted.life.mean, total, allowed)
        readouts[-1] = Readout("Probability of passing, if the fit is right", percent(passing, 4))
    elif fitted:
        said += " Your fit does not, so a plan for a reliability suits it better."
    return Scene([chart], said, readouts)


def _units_plan(values: Values, unit: str, fitted: Fitted | None) -> Scene:
    allowed, missions, shape = int(values["allowed"]), values["missions"], values["shape"]
    units = fitting.units_to_demonstrate(
        values["reliability"], values["confidence"], allowed, missions, shape
    )
    readouts = _prospects(values, units, missions, unit, fitted) if fitted else []
    return Scene(
        [_trade(values, units, missions)], _reliability_plan(values, units, missions, unit), readouts
    )


def _length_plan(values: Values, unit: str, fitted: Fitted | None) -> Scene:
    units, allowed, confidence = int(values["on_test"]), int(values["allowed"]), values["confidence"]
    missions = fitting.missions_to_demonstrate(
        values["reliability"], units, confidence, allowed, values["shape"]
    )
    shown = fitting.demonstrated_reliability(units, confidence, allowed)
    readouts = [Readout("Reliability demonstrated by a test of one mission", percent(shown, 4))]
    readouts = _prospects(values, units, missions, unit, fitted) if fitted else readouts
    return Scene(
        [_trade(values, units, missions)], _reliability_plan(values, units, missions, unit), readouts
    )


def _prospects(values: Values, units: int, missions: float, unit: str, fitted: Fitted) -> list[Readout]:
    mission, life = values["mission"], fitted.life
    failing = float(life.unreliability(min(missions * mission, LARGEST)))
    passing = chance_of_passing_units(failing, units, int(values["allowed"]))
    reliability = rounded_probability(float(life.reliability(mission)), float(life.unreliability(mission)))
    return [
        Readout(f"Fitted reliability at {duration(mission, unit)}", reliability),
        Readout("Probability of passing, if the fit is right", percent(passing, 4)),
    ]


def _reliability_plan(values: Values, units: int, missions: float, unit: str) -> str:
    length = "one mission" if missions == 1 else f"{number(missions, 4)} times the mission"
    if "mission" in values:
        length = f"{rounded(missions * values['mission'], unit)} each ({length})"
    assumed = "" if missions == 1 else f" This assumes a Weibull shape of {number(values['shape'], 3)}."
    return f"Test {counted(units, 'unit')} for {length}, {_passing(int(values['allowed']))}.{assumed}"


def _trade(values: Values, units: int, missions: float) -> Chart:
    allowed = int(values["allowed"])
    counts = np.unique(np.rint(np.geomspace(max(units / 4, allowed + 1), min(4 * units + 4, 1e15), 60)))
    lengths = [
        fitting.missions_to_demonstrate(
            values["reliability"], count, values["confidence"], allowed, values["shape"]
        )
        for count in counts
    ]
    marks: list[Mark] = [
        Line(counts, lengths, "Equivalent plans"),
        Points([units], [missions], "This plan", "orange"),
    ]
    across, up = Axis("Units on test", from_zero=True), Axis("Test length (missions)", from_zero=True)
    return Chart(
        "Test length against sample size", across, up, marks, "With fewer units, each must run for longer."
    )


def _passing(allowed: int) -> str:
    return f"with at most {counted(allowed, 'failure')}" if allowed else "with no failures"
