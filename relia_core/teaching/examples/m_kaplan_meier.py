"""Example M: the Kaplan-Meier estimate by hand, with Greenwood's standard error."""

import math

import numpy as np

from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.fitting import Steps, kaplan_meier
from relia_core.fitting.nonparametric.kaplan_meier import counted_sample, risk_sets
from relia_core.formatting import duration, latex, number, percent
from relia_core.scenes import Area, Axis, Chart, Colour, Control, Line, Mark, Readout, Rule
from relia_core.teaching.examples.censored_inputs import (
    censored_data,
    censored_inputs,
    in_words,
    last_age,
    timelines,
)
from relia_core.teaching.examples.charts import dot, handle
from relia_core.teaching.examples.example import (
    TIMES,
    Example,
    Given,
    Solution,
    SolutionStep,
    SolutionTable,
    fraction,
)
from relia_core.teaching.examples.fits import fit_link
from relia_core.teaching.plot_ranges import time_axis

_HALF = 0.5 + 1e-12  # a product that is exactly one half may be rounded to just above it


def _stairs(steps: Steps, name: str = "", colour: Colour = "blue") -> Line:
    t = np.concatenate([[0], steps.time, [steps.end]])
    return Line(t, np.append(1, steps.at(t[1:])), name, colour, steps=True)


def _band(steps: Steps) -> Area:
    assert steps.lower is not None and steps.upper is not None
    t = np.repeat(np.append(steps.time, steps.end), 2)[1:-1]
    return Area(t, np.repeat(steps.upper, 2), np.repeat(steps.lower, 2))


def _median(label: str, steps: Steps) -> Readout:
    reached = steps.time[steps.reliability <= _HALF]
    return Readout.time(label, reached[0], "hours") if reached.size else Readout(label, "Not reached")


def _solve(given: Given) -> Solution:
    data, t, level = censored_data(given), given["t"], given["level"]
    estimate, (times, failed, at_risk) = kaplan_meier(data, level), risk_sets(counted_sample(data))
    assert estimate.lower is not None and estimate.upper is not None
    past, age = int((times <= t).sum()), time_axis((0, last_age(given)), "hours", "Age")
    reliability = float(np.append(1, estimate.reliability)[past])
    if t > estimate.end and reliability > 0:
        raise ReliaError(
            f"No unit was watched beyond {duration(estimate.end, 'hours')}, so Kaplan-Meier says nothing about "
            f"{duration(t, 'hours')}. Choose an earlier age."
        )

    def chart(*drawn: Mark) -> list[Chart]:
        return [Chart("The Kaplan-Meier estimate", age, Axis("R(t)", (0, 1.05)), drawn)]

    formulas = [r"\text{SE} = \hat R \sqrt{\sum \frac{d}{n (n - d)}}"]
    answers = [Readout("Standard error", "None at an estimate of 0 or 1")]
    if 0 < reliability < 1:
        total = float((failed[:past] / at_risk[:past] / (at_risk - failed)[:past]).sum())
        interval = f"{number(estimate.lower[past - 1], 3)} to {number(estimate.upper[past - 1], 3)}"
        formulas.append(rf"\text{{SE}} = {latex(reliability, 4)} \sqrt{{{latex(total, 4)}}}")
        answers = [
            Readout("Standard error", number(reliability * math.sqrt(total), 4)),
            Readout(f"{percent(level)} confidence interval", interval),
        ]
    factors = [
        rf"\frac{{{n - d:.0f}}}{{{n:.0f}}}" for n, d in zip(at_risk[:past], failed[:past], strict=True)
    ]
    product = r" \times ".join(factors if past <= 6 else [*factors[:3], r"\cdots", factors[-1]]) or "1"
    dropped, as_failures = (
        kaplan_meier(LifeData.from_times(ages)) for ages in (given["failures"], data.lower)
    )
    steps = [
        SolutionStep(
            "Count the units at risk",
            "At each failure time, count the n units that were still running just before it, and the d that "
            "failed. A suspended (censored) unit counts until it leaves, and not afterwards. The fraction that "
            "survived this moment is (n − d) / n.",
            [r"p = (n - d) / n"],
            charts=[timelines(given)],
            table=SolutionTable(
                ["Hours", "At risk n", "Failed d", "p"],
                [
                    [number(x, 4) for x in row]
                    for row in zip(times, at_risk, failed, 1 - failed / at_risk, strict=True)
                ],
            ),
            sliders=["moved"],
        ),
        SolutionStep(
            "Multiply the fractions that survived",
            "To reach an age, a unit must survive every failure time up to it, so multiply their fractions. The "
            "estimate stays level between failures, and assumes no distribution.",
            [rf"\hat R({latex(t)}) = {product}"],
            [Readout(f"Reliability at {duration(t, 'hours')}", number(reliability))],
            chart(_stairs(estimate), dot(t, reliability), handle("t", t)),
            sliders=["t", "moved"],
        ),
        SolutionStep(
            "Find the uncertainty",
            "Greenwood's formula gives the standard error (SE), from a sum over the same failure times. The "
            "confidence interval is made on the scale of ln(−ln R), which keeps it between 0 and 1.",
            formulas,
            answers,
            chart(_band(estimate), _stairs(estimate), handle("t", t)),
            note="With z from the normal table, the interval's ends are R raised to the powers exp(±z SE / (R ln R)).",
            sliders=["level", "t"],
        ),
        SolutionStep(
            "Read the median, and compare two shortcuts",
            "The median life is the first age at which the estimate is 0.5 or less. Dropping the suspensions, or "
            "counting them as failures, ignores that those units outlived their records, so both tend to make "
            "life look too short.",
            answers=[
                _median("Median life", estimate),
                _median("If suspensions are dropped", dropped),
                _median("If they count as failures", as_failures),
            ],
            charts=chart(
                _stairs(dropped, "Dropped", "purple"),
                _stairs(as_failures, "As failures", "green"),
                _stairs(estimate, "Kaplan-Meier"),
                Rule(y=0.5),
            ),
            sliders=["moved"],
        ),
    ]
    return Solution(
        f"Of {data.units} pumps, {in_words(given)}. "
        f"Without assuming a distribution, estimate the reliability at {duration(t, 'hours')} and the median life.",
        steps,
        [fit_link("", {"": data}, "hours")],
    )


KAPLAN_MEIER = Example(
    "The Kaplan-Meier estimate",
    [
        *censored_inputs("150 340 560 800 1130", "450 700 1200 1200", 250),
        Control("t", "Age t", 600, (0, 1200), unit="hours", limits=(0, TIMES[1])),
        fraction("level", "Confidence level", 0.9),
    ],
    _solve,
)
