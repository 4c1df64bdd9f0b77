"""Example K: a whole Weibull analysis by hand, from the ranks of censored data to a decision."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from relia_core.arrays import Array
from relia_core.fitting import FitResult, Positions, fit, plotting_positions
from relia_core.formatting import counted, duration, latex, number, percent
from relia_core.scenes import Axis, Chart, Line, Mark, Points, Readout, Rule
from relia_core.teaching.examples.censored_inputs import (
    censored_data,
    censored_inputs,
    in_words,
    last_age,
    timelines,
)
from relia_core.teaching.examples.charts import dot, handle
from relia_core.teaching.examples.example import (
    Example,
    Given,
    Solution,
    SolutionStep,
    SolutionTable,
    fraction,
    time,
)
from relia_core.teaching.examples.fits import fit_link
from relia_core.teaching.lab import marks
from relia_core.teaching.lab.weibull_paper import PAPER
from relia_core.teaching.plot_ranges import PROBABILITY, time_axis

B10_HEIGHT = float(PAPER.y(0.1))


@dataclass(frozen=True)
class WeibullAnalysis:
    """The inputs, with the plotting positions and the regression that follow from them."""

    given: Given
    points: Positions
    result: FitResult

    @property
    def ranks(self) -> Array:
        assert self.points.rank is not None
        return self.points.rank

    def paper(self, *more: Mark, with_line: bool = True) -> Chart:
        end, life, t = 2 * last_age(self.given), self.result.distribution, self.points.time
        start = self.given.axis_end(min(t.min() / 3, end / 30), "start")
        drawn: list[Mark] = [Points(t, PAPER.y(self.points.unreliability), colour="grey", size=1.2), *more]
        if with_line:
            ends = np.array([0.001, 0.999])
            drawn.insert(0, Line(life.quantile(ends), PAPER.y(ends)))
        y = marks.paper_axis(PAPER, min(0.02, self.points.unreliability.min() / 2), 0.99)
        x = marks.log_axis("Age (hours, log scale)", start, max(end, 2 * start))
        return Chart("Weibull probability plot", x, y, drawn, tab="Probability plot")


def _table(columns: list[str], *values: Array) -> SolutionTable:
    return SolutionTable(columns, [[number(value, 4) for value in row] for row in zip(*values, strict=True)])


def _adjusted_ranks(work: WeibullAnalysis) -> SolutionStep:
    data, t = work.result.data, work.points.time
    reverse = t.size - np.arange(t.size) + (data.lower[~data.failed] >= t[:, None]).sum(axis=1)
    return SolutionStep(
        "Adjust the ranks for the suspensions",
        "Sort all n units by age, and count how many are left at each failure, that one included: this is its "
        "reverse rank r. A suspended unit might have failed before any later failure, so each later rank i rises "
        "by more than 1 (Johnson's method). Start from a rank of 0.",
        [rf"i = i_{{\text{{before}}}} + \frac{{{data.units + 1} - i_{{\text{{before}}}}}}{{1 + r}}"],
        charts=[timelines(work.given)],
        table=_table(["Hours", "Reverse rank r", "Rank i"], t, reverse, work.ranks),
        sliders=["moved"],
    )


def _median_ranks(work: WeibullAnalysis) -> SolutionStep:
    t, failed = work.points.time, work.points.unreliability
    age = time_axis((0, last_age(work.given)), "hours", "Age")
    return SolutionStep(
        "Turn each rank into a fraction failed",
        "The median rank estimates the fraction F of the whole population that has failed by each failure. "
        "Benard's approximation gives it from the rank i and the number of units n. The suspensions get no point "
        "of their own.",
        [rf"F = \frac{{i - 0.3}}{{n + 0.4}} = \frac{{i - 0.3}}{{{latex(work.result.data.units + 0.4)}}}"],
        charts=[
            Chart("Median ranks", age, Axis("Fraction failed F", PROBABILITY.range), [Points(t, failed)])
        ],
        table=_table(["Hours", "Rank i", "Median rank F"], t, work.ranks, failed),
        sliders=["moved"],
    )


def _plot(work: WeibullAnalysis) -> SolutionStep:
    t = work.points.time
    return SolutionStep(
        "Plot the points on Weibull paper",
        "The paper's scales are x = ln t and y = ln(−ln(1 − F)), on which a Weibull is a straight line. Look "
        "before you fit: with many points, a corner or a clear curve suggests that one Weibull is not enough. "
        "A few points often bend by chance.",
        [r"y = \ln\bigl(-\ln(1 - F)\bigr) = \beta\,(x - \ln\eta)"],
        charts=[work.paper(with_line=False)],
        table=_table(["Hours", "x = ln t", "y"], t, PAPER.x(t), PAPER.y(work.points.unreliability)),
        sliders=["moved"],
    )


def _regression(work: WeibullAnalysis) -> SolutionStep:
    x, y = PAPER.x(work.points.time), PAPER.y(work.points.unreliability)
    eta, beta, five = work.result.params["eta"], work.result.params["beta"], partial(latex, digits=5)
    spread, together = ((y - y.mean()) ** 2).sum(), ((x - x.mean()) * (y - y.mean())).sum()
    return SolutionStep(
        "Fit the line by rank regression",
        "The scatter is in the times, so choose the line with the least sum of squared residuals along x "
        "(regression on X). Its slope is β. It passes through the means x̄ and ȳ, "
        "and reaches y = 0, where 63.2% have failed, at η.",
        [
            rf"\beta = \frac{{\sum (y - \bar y)^2}}{{\sum (x - \bar x)(y - \bar y)}} = "
            rf"\frac{{{five(spread)}}}{{{five(together)}}}",
            rf"\ln\eta = \bar x - \frac{{\bar y}}{{\beta}} = "
            rf"{five(x.mean())} - \frac{{{five(y.mean())}}}{{{five(beta)}}}",
        ],
        [Readout("Shape β", number(beta)), Readout.time("Characteristic life η", eta, "hours")],
        [work.paper(Rule(y=0, label="63.2%"), dot(eta, 0))],
        sliders=["moved"],
    )


def _lives(work: WeibullAnalysis) -> SolutionStep:
    life = work.result.distribution
    eta, beta = (latex(work.result.params[name], 5) for name in ("eta", "beta"))
    return SolutionStep(
        "Find the B10 life and the MTTF",
        "The B10 life (design life at 90% reliability) is the age at which the line crosses 10%. The mean time to "
        "failure (MTTF) needs the gamma function Γ, from a table or a calculator.",
        [
            r"B_{10} = \eta\,(-\ln 0.9)^{1/\beta}",
            rf"B_{{10}} = {eta} \times 0.10536^{{1/{beta}}}",
            rf"\text{{MTTF}} = \eta\,\Gamma(1 + 1/\beta) = "
            rf"{eta} \times {latex(life.mean / work.result.params['eta'], 5)}",
        ],
        [Readout.time("B10 life", life.quantile(0.1), "hours"), Readout.time("MTTF", life.mean, "hours")],
        [work.paper(Rule(y=B10_HEIGHT, label="10%"), dot(life.quantile(0.1), B10_HEIGHT))],
        sliders=["moved"],
    )


def _decision(work: WeibullAnalysis) -> SolutionStep:
    required, level = work.given["required"], work.given["level"]
    b10 = work.result.bounds("quantile", 0.1, level, "lower")
    lower, estimate = float(b10.lower), float(b10.estimate)
    if estimate < required:
        verdict, advice = "Not met", "The estimate itself falls short, so do not claim this life."
    elif lower < required:
        verdict = "Not yet shown"
        advice = "The estimate meets the requirement, but the bound does not. Test more units before you promise it."
    else:
        verdict, advice = "Shown", "Even the bound meets the requirement, so the claim is supported."
    reach = Line([lower, estimate], [B10_HEIGHT] * 2, "Down to the lower bound", "orange", weight=2)
    return SolutionStep(
        "Decide whether the requirement is met",
        f"A line through {counted(work.points.time.size, 'failure')} is uncertain, so compare the requirement with "
        f"a lower confidence bound on the B10 life. This one number needs a computer. {advice}",
        answers=[
            Readout.time("Estimated B10 life", estimate, "hours", 3),
            Readout.time(f"Lower {percent(level)} bound", lower, "hours", 3),
            Readout(f"B10 life of {duration(required, 'hours')}", verdict),
        ],
        charts=[work.paper(reach, dot(estimate, B10_HEIGHT), handle("required", required, "required"))],
        note=b10.basis,
        sliders=["required", "level"],
    )


def _solve(given: Given) -> Solution:
    data = censored_data(given)
    work = WeibullAnalysis(
        given, plotting_positions(data, "benard"), fit(data, "weibull", "rrx", positions="benard")
    )
    return Solution(
        f"Of {data.units} bearings, {in_words(given)}. Fit a Weibull by hand. Can you promise a B10 life of "
        f"{duration(given['required'], 'hours')}?",
        [step(work) for step in (_adjusted_ranks, _median_ranks, _plot, _regression, _lives, _decision)],
        [fit_link("", {"": data}, "hours", dist="weibull", method="rrx", positions="benard")],
    )


WEIBULL_BY_HAND = Example(
    "A Weibull analysis by hand",
    [
        *censored_inputs("420 660 850 1070 1340", "1400 1400", 500),
        time("required", "Required B10 life", 400),
        fraction("level", "Confidence level", 0.9),
    ],
    _solve,
)
