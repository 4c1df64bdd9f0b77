"""The stock of spares, as a sentence and a chart."""

from dataclasses import dataclass

from relia_core import FitResult, ReliaError
from relia_core.decisions import Fleet, SparesPlan, spares_plan
from relia_core.formatting import percent
from relia_core.scenes import Axis, Chart, Line, Points
from relia_ui.fit.predictions.failures_ahead import OwnUnits, own_units
from relia_ui.fit.predictions.outcome import DecisionOutcome, Grounds, printing
from relia_ui.fit.python_snippet import call

_NUMBERS = ("time", "confidence", "spares", "mean_demand", "probability_enough", "cautious_spares", "method")
_METHODS = {
    "poisson": "The hazard rate is constant, so the demand is Poisson.",
    "renewal": "The demand is counted as a renewal process.",
}
_POLICY = "Each failed unit is replaced by a new one, and nothing is repaired or resupplied."
_FEW_STOCKS = 8  # with no more, the automatic ticks would fall between whole numbers


@dataclass(frozen=True)
class SparesInputs:
    time: float
    confidence: float
    units: OwnUnits | None = None

    def answer(self, grounds: Grounds) -> DecisionOutcome:
        fleet = Fleet(*self.units) if self.units else survivors(grounds)
        if fleet is None:
            raise ReliaError("No unit in the data is still running. Say how many units the spares are for.")
        plan = spares_plan(grounds.life, fleet.units, self.time, self.confidence, fleet.age)
        units, age = map(repr, self.units) if self.units else ("running.units", "running.age")
        made = call(
            "spares_plan",
            grounds.variable,
            f"{units=!s}",
            f"{age=!s}",
            time=self.time,
            confidence=self.confidence,
        )
        python = printing("stock", made, ["spares_plan"], "spares", "mean_demand", "probability_enough")
        if not self.units:
            python[2:2] = ["from relia_core.decisions import Fleet", "running = Fleet.still_running(data)"]
        return DecisionOutcome(
            "Spares to hold",
            plan.sentence(grounds.unit),
            own_units(self.units, grounds.unit),
            plan.provisos,
            plan.extrapolations,
            [*plan.notes, _POLICY, _METHODS[plan.method]],
            _chart(plan),
            [],
            python,
            {"units": fleet.size} | {name: getattr(plan, name) for name in _NUMBERS},
        )


def survivors(grounds: Grounds) -> Fleet | None:
    """The units that are still running in a fit's data. An accelerated test's are not in service."""
    return Fleet.still_running(grounds.life.data) if isinstance(grounds.life, FitResult) else None


def _chart(plan: SparesPlan) -> Chart:
    stocks, enough = plan.curve()
    ticks = [(stock, f"{stock:,.0f}") for stock in stocks.tolist()] if stocks.size <= _FEW_STOCKS else []
    return Chart(
        "The probability that the stock is enough",
        Axis("Spares held", ticks=ticks),
        Axis("Probability", range=(0, 1.05)),
        [
            Line(stocks, enough, steps=True),
            Line(stocks[[0, -1]], [plan.confidence] * 2, percent(plan.confidence), "grey", "dot", 0.6),
            Points([plan.spares], [plan.probability_enough], f"Hold {plan.spares:,}", "orange", size=1.5),
        ],
    )
