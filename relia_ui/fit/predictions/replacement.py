"""The cheapest replacement age, as a sentence, a chart and a table."""

import math
from dataclasses import dataclass

from relia_core.decisions import Replacement, best_replacement
from relia_core.formatting import number, per, percent, rounded
from relia_core.scenes import Axis, Chart, Line, Points, Rule
from relia_core.scenes.charts import Mark
from relia_ui.fit.predictions.outcome import DecisionOutcome, Grounds, printing
from relia_ui.fit.python_snippet import call
from relia_ui.fit.tables import Summary
from relia_ui.tables import Rounded

_NUMBERS = ("age", "cost_rate", "run_to_failure_cost_rate", "saving", "fraction_failing_first")
_NEARBY = (0.5, 0.75, 1, 1.25, 1.5, 2)  # times the best age: a schedule is rarely kept exactly


@dataclass(frozen=True)
class ReplacementInputs:
    planned_cost: float
    failure_cost: float

    def answer(self, grounds: Grounds) -> DecisionOutcome:
        options = {
            "planned_cost": self.planned_cost,
            "failure_cost": self.failure_cost,
            "level": grounds.level,
        }
        found, unit = best_replacement(grounds.life, **options), grounds.unit
        pays = found.age < math.inf
        failing = percent(found.fraction_failing_first)
        first = f"With this policy, {failing} of the units would fail before they are due."
        return DecisionOutcome(
            "When to replace",
            found.sentence(unit),
            f"A planned replacement costs {number(self.planned_cost)}, and a failure {number(self.failure_cost)}.",
            found.provisos,
            found.extrapolations,
            [*found.notes, *[first] * pays],
            _chart(found, unit),
            [_nearby(found, unit)] if pays else [],
            printing(
                "policy",
                call("best_replacement", grounds.variable, **options),
                ["best_replacement"],
                "age",
                "cost_rate",
            ),
            options | {name: getattr(found, name) for name in _NUMBERS},
        )


def _chart(found: Replacement, unit: str) -> Chart:
    ages, rates = found.curve()
    marks: list[Mark] = [Line(ages, rates, "Replace at this age")]
    if found.run_to_failure_cost_rate:
        marks.append(Rule(y=found.run_to_failure_cost_rate, label="Run to failure"))
    if found.age < math.inf:
        marks.append(
            Points([found.age], [found.cost_rate], f"Best age: {rounded(found.age)}", "orange", size=1.5)
        )
    # The cost rises without limit towards an age of 0, so the axis stops a little above what matters.
    top = max(2 * float(rates.min()), 1.15 * min(found.run_to_failure_cost_rate, 4 * float(rates.min())))
    return Chart(
        "Long-run cost against the replacement age",
        Axis(f"Replacement age ({unit})", from_zero=True),
        Axis(f"Cost {per(unit)}", range=(0, top)),
        marks,
    )


def _nearby(found: Replacement, unit: str) -> Summary:
    ages = [*(found.age * factor for factor in _NEARBY), math.inf]
    rows = [
        [
            Rounded(age) if age < math.inf else "Run to failure",
            Rounded(rate),
            f"{percent(rate / found.cost_rate - 1)} more" if age != found.age else "the least",
        ]
        for age, rate in zip(ages, found.cost_rate_at(ages).tolist(), strict=True)
    ]
    return Summary(
        "Cost at other ages",
        [f"Replacement age ({unit})", f"Cost {per(unit)}", "Compared with the best"],
        rows,
    )
