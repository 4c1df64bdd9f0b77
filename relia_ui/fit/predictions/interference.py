"""A stress against the fitted strength, as a sentence and a chart."""

import math
from dataclasses import dataclass

import numpy as np

from relia_core.decisions import Overlap, overlap, stress_of
from relia_core.formatting import duration, number, rounded
from relia_core.scenes import Area, Axis, Chart, Line, Rule
from relia_core.scenes.charts import Mark
from relia_ui.fit.predictions.outcome import DecisionOutcome, Grounds, printing
from relia_ui.fit.python_snippet import call

STRESS_TITLES = {"normal": "Normal", "lognormal": "Lognormal", "weibull": "Weibull"}
_UNEQUAL = 5  # where one density's peak is this many times the other's, the lower would hardly show
_ROLES = (
    "The fitted distribution is the strength, and the stress is independent of it. "
    "If the data are lives, the stress is the use that a unit must get through, such as a customer's mileage."
)


@dataclass(frozen=True)
class StressInputs:
    mean: float
    deviation: float
    family: str = "normal"

    def answer(self, grounds: Grounds) -> DecisionOutcome:
        found = overlap(stress_of(self.mean, self.deviation, self.family), grounds.life, grounds.level)
        stress = call("stress_of", mean=self.mean, deviation=self.deviation, family=self.family)
        mean = duration(self.mean, grounds.unit)
        family = self.family.replace("weibull", "Weibull")
        figures = {"safety factor": found.safety_factor, "safety margin": found.safety_margin}
        return DecisionOutcome(
            "Stress against strength",
            found.sentence(),
            f"The stress is {family}, with a mean of {mean} and a standard deviation of {number(self.deviation)}."
            if self.deviation
            else f"The stress is {mean}.",
            found.provisos,
            found.extrapolations,
            [
                *found.notes,
                *(
                    f"The {name} is {rounded(value)}."
                    for name, value in figures.items()
                    if math.isfinite(value)
                ),
                _ROLES,
            ],
            _chart(found, self.mean, grounds.unit),
            [],
            printing(
                "loaded",
                call("overlap", stress, grounds.variable, level=grounds.level),
                ["overlap", "stress_of"],
                "probability",
            ),
            {
                "probability": found.probability,
                "lower": found.bounds.lower if found.bounds else None,
                "upper": found.bounds.upper if found.bounds else None,
                "safety_factor": found.safety_factor,
                "safety_margin": found.safety_margin,
            },
        )


def _chart(found: Overlap, mean: float, unit: str) -> Chart:
    x, stress, strength = found.curves()
    peaks = [float(curve[np.isfinite(curve)].max(initial=0.0)) for curve in (stress, strength)]
    if scaled := 0 < _UNEQUAL * min(peaks) < max(peaks):
        stress, strength = stress / peaks[0], strength / peaks[1]
    marks: list[Mark] = [Line(x, strength, "Strength (the fit)")]
    if np.isnan(stress).all():
        marks += [
            Area(x[x <= mean], strength[x <= mean], colour="orange"),
            Rule(mean, None, "Stress", "orange"),
        ]
    else:
        marks += [
            Line(x, stress, "Stress", "orange"),
            Area(x, np.fmin(stress, strength), colour="grey", opacity=0.4),
        ]
    return Chart(
        "The distributions of stress and strength",
        Axis(f"Stress and strength ({unit})"),
        Axis("Density, relative to its peak" if scaled else "Probability density", from_zero=True),
        marks,
    )
