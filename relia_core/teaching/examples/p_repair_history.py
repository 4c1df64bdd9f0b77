"""Example P: one machine's repair history, tested for trend and fitted with the power law (Crow-AMSAA)."""

import numpy as np

from relia_core.data import RepairData
from relia_core.errors import ReliaError
from relia_core.formatting import counted, duration, latex, number
from relia_core.repairable import fit_repairs
from relia_core.scenes import Axis, Chart, Control, Line, Mark, Points, Readout, Rule, Zone
from relia_core.teaching.examples.charts import dot
from relia_core.teaching.examples.example import (
    Example,
    Given,
    Numbers,
    PageLink,
    Solution,
    SolutionStep,
    at_ages,
)
from relia_core.teaching.plot_ranges import time_axis

_SIGNIFICANT = 0.05


def _solve(given: Given) -> Solution:
    ages, further = np.sort(given["ages"]), given["further"]
    n, end = ages.size, float(ages[-1] + given["quiet"])
    trend = fit_repairs(RepairData(ages, ends=end))
    beta, laplace = trend.params["beta"], trend.laplace
    if not 0.05 < beta < 20:
        raise ReliaError(
            f"The failures are bunched at one end of the record, which gives a power law with β = {number(beta, 3)}. "
            "Give ages that are more spread out, or change the time since the last failure."
        )
    coming = float(trend.expected_repairs(end + further)) - n
    age = time_axis((0, given.axis_end(1.05 * end)), "hours", "Age")
    longer = time_axis((0, given.axis_end(1.05 * (end + further), "forecast")), "hours", "Age")
    t, onward = np.linspace(end / 200, end, 200), np.linspace(end, end + further, 50)
    stairs = Line(np.concatenate([[0], ages, [end]]), np.append(np.arange(n + 1), n), "Observed", steps=True)
    power_law = Line(t, trend.expected_repairs(t), "Power law", "orange")

    def cumulative(*more: Mark, x: Axis = age, top: float = n) -> list[Chart]:
        return [Chart("Cumulative failures", x, Axis("Failures so far", (0, 1.2 * top)), [stairs, *more])]

    finding = (
        "No trend shown"
        if laplace.p_value >= _SIGNIFICANT
        else "Improving"
        if laplace.statistic < 0
        else "Worsening"
    )
    centres: list[Mark] = [
        Zone(0, end),
        Points(ages, np.zeros(n), "Failures", symbol="x", size=1.4),
        Points([ages.mean()], [0.4], "Their mean age", "gold", "diamond", 1.6),
        Rule(end / 2, label="T / 2"),
    ]
    mtbfs: list[Mark] = [
        Line(t, 1 / trend.intensity(t), "Instantaneous", "orange"),
        Line(t, t / trend.expected_repairs(t), "Cumulative"),
        dot(end, trend.present_mtbf),
        dot(end, trend.cumulative_mtbf),
    ]
    tallest = 1.5 * max(trend.present_mtbf, trend.cumulative_mtbf)
    steps = [
        SolutionStep(
            "Plot the cumulative failures",
            "Keep the failures in their order, and plot their count against the machine's age. With a steady rate, "
            "the steps follow a straight line. They bend down if it is improving, and up if it is worsening.",
            [rf"\text{{cumulative MTBF}} = \frac{{T}}{{n}} = \frac{{{latex(end)}}}{{{n}}}"],
            [Readout.time("Cumulative mean time between failures", trend.cumulative_mtbf, "hours")],
            cumulative(Line([0, end], [0, n], "A steady rate", "grey", "dash")),
            sliders=["quiet"],
        ),
        SolutionStep(
            "Test for a trend",
            "With a steady rate, the failures' mean age would be near the middle of the record, T / 2. The Laplace "
            "test's statistic U counts the standard errors between the two. Below −1.96 it shows improvement at the 5% "
            "level, and above 1.96 it shows worsening.",
            [
                r"U = \frac{\bar t - T/2}{T / \sqrt{12 n}} = "
                rf"\frac{{{latex(ages.mean(), 5)} - {latex(end / 2, 5)}}}{{{latex(end / np.sqrt(12 * n), 5)}}}"
            ],
            [
                Readout("Laplace test U", number(laplace.statistic, 4)),
                Readout("p-value", number(laplace.p_value, 3)),
                Readout("Finding", finding),
            ],
            [Chart("Where the failures fall", age, Axis("", (-1, 1.2), hidden=True), centres)],
            sliders=["quiet"],
        ),
        SolutionStep(
            "Fit the power law",
            "The power law (Crow-AMSAA) expects λt^β failures by age t. These are the maximum likelihood estimates "
            "for a record that ends at a set time T. A β below 1 means that failures are becoming rarer.",
            [
                rf"\beta = \frac{{n}}{{\sum \ln(T / t_i)}} = \frac{{{n}}}{{{latex(n / beta)}}}",
                rf"\lambda = \frac{{n}}{{T^\beta}} = \frac{{{n}}}{{{latex(end**beta)}}}",
            ],
            [Readout("β", number(beta)), Readout("λ", number(trend.estimate("lambda")))],
            cumulative(power_law),
            note="This β describes a trend in one machine's repairs. It is not the shape of a Weibull life.",
            sliders=["quiet"],
        ),
        SolutionStep(
            "Find the MTBF that has been reached",
            "The cumulative MTBF averages over the whole record, early failures included. The instantaneous MTBF "
            "is one over the present rate of failures, which is the slope of the fitted curve at T.",
            [
                rf"\text{{MTBF}}(T) = \frac{{1}}{{\lambda \beta T^{{\beta - 1}}}}"
                rf" = \frac{{T}}{{n \beta}} = \frac{{{latex(end)}}}{{{latex(n * beta)}}}"
            ],
            [
                Readout.time("Instantaneous MTBF", trend.present_mtbf, "hours"),
                Readout.time("Cumulative MTBF", trend.cumulative_mtbf, "hours"),
            ],
            [Chart("Mean time between failures", age, Axis("MTBF (hours)", (0, tallest)), mtbfs)],
            note=f"An estimate from {counted(n, 'failure')} is uncertain. The Fit page gives its confidence interval.",
            sliders=["quiet"],
        ),
        SolutionStep(
            "Forecast the failures to come",
            "Carry the curve on, and subtract the failures so far. This assumes that the trend continues. If the "
            "design is frozen now, divide the further time by the instantaneous MTBF instead.",
            [rf"\lambda\,({latex(end + further)})^\beta - n = {latex(n + coming, 5)} - {n}"],
            [
                Readout("If the trend continues", number(coming, 4), "failures"),
                Readout("If the design is frozen", number(further / trend.present_mtbf, 4), "failures"),
            ],
            cumulative(
                power_law,
                Line(onward, trend.expected_repairs(onward), "Forecast", "orange", "dash"),
                x=longer,
                top=n + coming,
            ),
            sliders=["further", "quiet"],
        ),
    ]
    log = (
        "machine,hours,event\n"
        + "".join(f"Prototype,{each:.15g},repair\n" for each in ages)
        + f"Prototype,{end:.15g},end\n"
    )
    return Solution(
        f"A prototype was repaired and corrected after each failure, {at_ages(ages)}. It has now run for "
        f"T = {duration(end, 'hours')}. Is it improving? Find its present mean time between failures (MTBF), and the "
        f"failures to expect in {duration(further, 'hours')} more.",
        steps,
        [PageLink("fit", "Open on the Fit page", {}, log)],
    )


REPAIR_HISTORY = Example(
    "Trend and growth in a repair history",
    [
        Numbers(
            "ages", "Ages at the failures (hours)", "15 50 110 190 320 500 760 1150", (1e-3, 1e8), fewest=3
        ),
        Control("quiet", "Time since the last failure", 350, (1, 800), unit="hours", limits=(1e-3, 1e8)),
        Control("further", "Further time", 1000, (100, 1500), unit="hours", limits=(1, 1e8)),
    ],
    _solve,
)
