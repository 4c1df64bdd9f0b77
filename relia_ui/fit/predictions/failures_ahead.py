"""The forecast of failures, as a sentence, a chart and tables."""

from dataclasses import dataclass

from relia_core.decisions import Fleet, Forecast, forecast, natural_periods
from relia_core.formatting import duration, number, percent
from relia_core.scenes import Area, Axis, Chart, Line
from relia_core.scenes.charts import Mark
from relia_ui.fit.predictions.outcome import DecisionOutcome, Grounds, printing
from relia_ui.fit.python_snippet import call
from relia_ui.fit.tables import Summary
from relia_ui.tables import Rounded, RoundedProbability

OwnUnits = tuple[int, float]  # a number of units and their age, in place of the data's survivors


@dataclass(frozen=True)
class ForecastInputs:
    horizon: float
    units: OwnUnits | None = None
    periods: int | None = None

    def answer(self, grounds: Grounds) -> DecisionOutcome:
        periods = natural_periods(self.horizon) if self.periods is None else self.periods
        options = {
            "horizon": self.horizon,
            "level": grounds.level,
            "sides": grounds.sides,
            "periods": periods,
        }
        fleet = Fleet(*self.units) if self.units else None
        found = forecast(grounds.life, self.horizon, grounds.level, grounds.sides, periods, fleet)
        made = call("forecast", grounds.variable, **options)
        if self.units:
            made = f"{made[:-1]}, fleet={call('Fleet', units=self.units[0], age=self.units[1])})"
        return DecisionOutcome(
            "Failures to expect",
            found.sentence(grounds.unit),
            own_units(self.units, grounds.unit),
            found.provisos,
            found.extrapolations,
            [*found.notes, *(_assumptions(found, bool(self.units)) if found.fleet else ())],
            _chart(found, grounds.unit) if found.fleet else None,
            _tables(found, grounds.unit) if found.fleet else [],
            printing("ahead", made, ["forecast", "Fleet"][: 1 + bool(fleet)], "expected", "lower", "upper"),
            {
                "horizon": found.horizon,
                "level": found.level,
                "units": found.fleet.size if found.fleet else 0,
                "expected": found.expected,
                "lower": found.lower,
                "upper": found.upper,
                "plug_in": found.plug_in,
                "periods": [period._asdict() for period in found.periods],
                "age_groups": [group._asdict() for group in found.age_groups()],
            },
        )


def own_units(units: OwnUnits | None, time_unit: str) -> str:
    """Say how old the units are, if they are not the data's."""
    if units is None:
        return ""
    return f"The units are {duration(units[1], time_unit)} old." if units[1] else "The units are new."


def _assumptions(found: Forecast, own: bool) -> list[str]:
    ends = {"two": found.plug_in, "lower": found.plug_in[:1], "upper": found.plug_in[1:]}[found.sides]
    plug_in = f"Taking the fit as true (plug-in bounds) would give {' to '.join(f'{end:,}' for end in ends)}."
    running = "Each unit" if own else "Every censored unit is taken to be still in service. Each"
    return [
        found.basis,
        *[plug_in] * bool(found.expected),
        f"{running} runs on, and is not replaced if it fails.",
    ]


def _chart(found: Forecast, unit: str) -> Chart:
    x, total, lower, upper = (
        [0.0, *(getattr(period, name) for period in found.periods)]
        for name in ("end", "total", "total_lower", "total_upper")
    )
    level = percent(found.level)
    marks: list[Mark] = [
        Area(x, upper, lower, f"{level} prediction interval")
        if found.sides == "two"
        else Line(x, upper if found.sides == "upper" else lower, f"{level} {found.sides} bound", dash="dash")
    ]
    if found.expected:
        marks.append(Line(x, total, "Expected"))
    return Chart(
        "Failures from now on", Axis(f"Further time ({unit})"), Axis("Failures so far", from_zero=True), marks
    )


def _tables(found: Forecast, unit: str) -> list[Summary]:
    kept = [found.sides != "upper", found.sides != "lower"]

    def bounds(*ends: object) -> list[object]:
        return [end for end, shown in zip(ends, kept, strict=True) if shown]

    names = list(map(str, bounds("Lower", "Upper")))
    by_period = Summary(
        "Failures by period",
        [f"Period ({unit})", "Expected", *names, "Total so far", *(f"{name} (total)" for name in names)],
        [
            [
                f"{number(one.start)} to {number(one.end)}",
                Rounded(one.expected),
                *bounds(one.lower, one.upper),
                Rounded(one.total),
                *bounds(one.total_lower, one.total_upper),
            ]
            for one in found.periods
        ],
    )
    by_age = Summary(
        "Failures by present age",
        [f"Present age ({unit})", "Units", "Probability of failing", "Expected"],
        [
            [
                " to ".join(dict.fromkeys((number(group.youngest), number(group.oldest)))),
                group.units,
                RoundedProbability(group.probability),
                Rounded(group.expected),
            ]
            for group in found.age_groups()
        ],
    )
    return [table for table in (by_period, by_age) if len(table.rows) > 1]
