"""Example B: estimating an exponential failure rate from a complete sample, with its chi-square interval."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from relia_core.data import LifeData
from relia_core.fitting import (
    FitResult,
    fit,
    goodness_of_fit,
    histogram,
    log_likelihood,
    plotting_positions,
)
from relia_core.fitting.demonstration_tests import chi_square
from relia_core.formatting import counted, latex, number, per, percent
from relia_core.lifetimes import Exponential
from relia_core.scenes import Axis, Bars, Chart, Line, Mark, Points, Readout
from relia_core.teaching.examples.charts import (
    bare_paper,
    exponential_paper,
    function_chart,
    handle,
    with_marks,
)
from relia_core.teaching.examples.example import (
    Example,
    Given,
    Numbers,
    Solution,
    SolutionStep,
    SolutionTable,
    fraction,
    rate,
)
from relia_core.teaching.examples.fits import against_the_data, fit_link, quotient, rate_of
from relia_core.teaching.lab.variation import coefficients
from relia_core.teaching.plot_ranges import round_up

UNIT = "time units"
_TRIAL = "Trial rate"
_SIGNIFICANCE, _SIMULATIONS = 0.05, 10_000
_TESTS_DIFFER = "Tests can differ: the CV checks only the spread, and others check the whole curve."


def _complete_sample(given: Given) -> Solution:
    data, trial = LifeData.from_times(given["times"]), Exponential(rate=given["trial"])
    likeliest, line = fit(data, "exponential"), fit(data, "exponential", "rry", positions="hazen")
    points = plotting_positions(data, "hazen")
    t, y = points.time, line.paper.y(points.unreliability)
    paper = exponential_paper({"Least squares": line}, UNIT)
    tried = _trial_line(paper, trial, "cumulative_hazard")
    steps = [
        _maximum_likelihood(likeliest, trial),
        SolutionStep(
            "Give each failure a plotting position",
            "A second estimate comes from a probability plot. Put the n failures in order, and estimate the "
            "fraction F that has failed by the i-th, here by Hazen's formula. If life is exponential, y = "
            "−ln(1 − F) lies near a line of slope λ. Move the trial rate until its line best follows the "
            "points.",
            [r"F_i = \frac{i - 0.5}{n}, \quad y_i = -\ln(1 - F_i)"],
            charts=[with_marks(bare_paper(t, y, UNIT), tried)],
            table=SolutionTable(
                ["Rank i", "t", "F", "y"],
                np.column_stack([np.arange(t.size) + 1, t, points.unreliability, y]).tolist(),
            ),
            sliders=["trial"],
        ),
        SolutionStep(
            "Estimate the rate by rank regression",
            "Least squares on y finds the best line through the origin and the points (tᵢ, yᵢ). Its slope "
            "estimates the failure rate. Compare it with the trial line that you fitted by eye.",
            [
                rf"\hat\lambda = \frac{{\sum t_i y_i}}{{\sum t_i^2}}"
                rf" = \frac{{{latex((t * y).sum())}}}{{{latex((t * t).sum())}}}"
                rf" = {latex(line.params['rate'])}"
            ],
            [rate_of("Failure rate, by rank regression", line, UNIT)],
            [
                replace(
                    with_marks(paper, tried),
                    y=replace(paper.y, range=(0, 1.1 * max(y.max(), line.params["rate"] * t.max()))),
                )
            ],
            sliders=["trial"],
        ),
        _chi_square_interval(likeliest, given["level"]),
        _check_the_model(likeliest, trial),
    ]
    link = fit_link("twenty_six_times", {"": data}, "time", dist="exponential", method="mle")
    return Solution(
        f"All {counted(data.units, 'unit')} in a life test were run until they failed. Estimate the failure rate "
        f"of an exponential distribution in two ways, find its {percent(given['level'], 6)} confidence "
        "interval, and check whether the model suits the data.",
        steps,
        [link],
    )


def _trial_line(chart: Chart, trial: Exponential, function: str) -> Line:
    """Draw a function of the student's trial distribution across a chart."""
    t = np.linspace(0, chart.x.range[1] if chart.x.range else 1, 120)
    return Line(t, getattr(trial, function)(t), _TRIAL, "green", "dash")


def _maximum_likelihood(result: FitResult, trial: Exponential) -> SolutionStep:
    survival = against_the_data({"Estimate": result}, UNIT)
    return SolutionStep(
        "Estimate the rate by maximum likelihood",
        "The likelihood L is the product of the densities at the n failure times tᵢ. The trial rate is your "
        "guess at λ: move it to climb the curve of ln L. At the peak the derivative is zero, so the maximum "
        "likelihood estimate (MLE), written with a hat, is n divided by the total time on test, Σtᵢ.",
        [
            r"\ln L(\lambda) = n \ln \lambda - \lambda \textstyle\sum t_i",
            r"\frac{d \ln L}{d\lambda} = \frac{n}{\lambda} - \textstyle\sum t_i = 0",
            quotient(result, r"\hat\lambda = \frac{n}{\sum t_i}"),
        ],
        [rate_of("Failure rate, by maximum likelihood", result, UNIT)],
        [_likelihood_chart(result, trial), with_marks(survival, _trial_line(survival, trial, "reliability"))],
        slip="Some lecture notes print 0.023 here. To three decimal places, the rate is 0.022.",
        note="A failure at time 0 is valid for the exponential: it adds a failure but no time."
        if result.data.lower.min() == 0
        else "",
        sliders=["trial"],
    )


def _likelihood_chart(result: FitResult, trial: Exponential) -> Chart:
    best, peak = result.params["rate"], result.log_likelihood
    end = round_up(2.5 * best)
    rates = np.linspace(best / 8, end, 60)
    heights = [log_likelihood(Exponential(rate=each), result.data) for each in rates]
    drop = peak - min(heights)
    return Chart(
        "Log-likelihood",
        Axis(f"Failure rate λ ({per(UNIT)})", (0, end)),
        Axis("ln L", (peak - drop, peak + 0.15 * drop)),
        [
            Line(rates, heights),
            Points([best], [peak], "Maximum", size=1.4),
            Points([trial.rate], [log_likelihood(trial, result.data)], _TRIAL, "green", size=1.4),
            handle("trial", trial.rate),
        ],
    )


def _chi_square_interval(result: FitResult, level: float) -> SolutionStep:
    degrees, total = 2 * result.data.units, result.data.lower.sum()
    bounds, (low, high) = result.bounds("rate", level=level), ((1 - level) / 2, (1 + level) / 2)
    lives = {
        "Estimate": result.distribution,
        "Lower bound on λ": Exponential(rate=bounds[0]),
        "Upper bound on λ": Exponential(rate=bounds[1]),
    }
    return SolutionStep(
        "Find the chi-square confidence interval",
        f"Twice the rate times the total time on test has a chi-square distribution with 2n = {degrees} degrees "
        "of freedom. To get an exact interval for the rate, divide the two percentiles of that distribution by "
        "twice the total time. L marks the lower bound, and U the upper.",
        [
            rf"\lambda_{side} = \frac{{\chi^2_{{{degrees},\,{latex(tail)}}}}}{{2 \sum t_i}}"
            rf" = \frac{{{latex(chi_square(tail, degrees))}}}{{{latex(2 * total)}}} = {latex(bound)}"
            for side, tail, bound in zip("LU", (low, high), bounds, strict=True)
        ],
        [
            Readout(
                f"{percent(level, 6)} confidence interval",
                f"{number(bounds[0])} to {number(bounds[1])}",
                per(UNIT),
            )
        ],
        [function_chart("reliability", lives, round_up(3 * result.distribution.mean), UNIT)],
        note="Here the subscript of χ² is the area to its left. Leemis and many tables give the area to its "
        f"right, so our χ²({degrees}, {number(low)}) is their χ²({degrees}, {number(high)}), and the other way "
        "round. The interval is the same.",
        sliders=["level"],
    )


def _check_the_model(result: FitResult, trial: Exponential) -> SolutionStep:
    t, bars = result.data.lower, histogram(result.data)
    variation, (finding, verdict, remark) = t.std(ddof=1) / t.mean(), _test_of_constant_hazard(tuple(t))
    chart = function_chart("pdf", {"Estimate": result.distribution}, round_up(1.3 * bars.edges[-1]), UNIT)
    marks: list[Mark] = [
        Bars(bars.middles, bars.density, np.diff(bars.edges), "Data"),
        *chart.marks,
        _trial_line(chart, trial, "pdf"),
    ]
    top = 1.15 * max(result.params["rate"], bars.density.max())
    return SolutionStep(
        "Check whether the hazard rate is constant",
        "The coefficient of variation (CV) is the standard deviation s over the mean life (t with a bar). It is "
        f"1 for an exponential distribution. {finding}",
        [
            rf"\text{{CV}} = \frac{{s}}{{\bar t}}"
            rf" = \frac{{{latex(t.std(ddof=1), 4)}}}{{{latex(t.mean(), 4)}}} = {latex(variation, 3)}"
        ],
        [Readout("Coefficient of variation", number(variation, 3)), Readout("Constant hazard rate", verdict)],
        [replace(chart, y=replace(chart.y, range=(0, top)), marks=marks)],
        note=remark,
        sliders=["trial"],
    )


@lru_cache(maxsize=64)  # the tests simulate, which is too slow to repeat for each frame of a drag
def _test_of_constant_hazard(times: tuple[float, ...]) -> tuple[str, str, str]:
    """Test the CV and then the whole distribution. Give the finding, the verdict, and a remark on both."""
    t, result = np.array(times), fit(LifeData.from_times(times), "exponential")
    simulated = Exponential(rate=1).sample(_SIMULATIONS * t.size, seed=1).reshape(-1, t.size)
    low, high = np.quantile(coefficients(simulated), [_SIGNIFICANCE / 2, 1 - _SIGNIFICANCE / 2])
    (variation,) = coefficients(t[None, :])
    usual = (
        f"By chance, {percent(1 - _SIGNIFICANCE)} of its samples of {t.size} have a CV from {low:.2f} to "
        f"{high:.2f}. Ours is"
    )
    doubts = [each for each in result.cautions if each.withholds_verdict]
    remark = next((each.text for each in doubts if each.code != "poor_fit"), "")
    if not low <= variation <= high:
        side, pattern = ("below", "wear-out") if variation < low else ("above", "infant mortality")
        return f"{usual} {side} that range, which points to {pattern}.", "rejected", remark
    p_value = goodness_of_fit(result).anderson_darling.p_value
    if p_value is not None and p_value <= _SIGNIFICANCE:
        return (
            f"{usual} in that range, but the Anderson-Darling test rejects the exponential "
            f"(p = {number(p_value, 2)}).",
            "rejected",
            remark or f"{_TESTS_DIFFER} Move the trial rate, and compare its curve with the bars.",
        )
    if any(each.code == "poor_fit" for each in doubts):
        remark += (
            " A test of the whole curve expects a closer fit from a Weibull, which has a second parameter to adjust, "
            "so the Fit page rejects the Weibull for these data."
        )
    return (
        f"{usual} in that range, so a constant hazard rate is not rejected. That does not prove it, and nor "
        "would a Weibull shape near 1. Move the trial rate to see how well any exponential follows the bars.",
        "not rejected",
        f"{_TESTS_DIFFER} {remark.strip()}".strip(),
    )


COMPLETE_SAMPLE = Example(
    "Estimating a failure rate",
    [
        Numbers(
            "times",
            "Failure times",
            "0 1 2 3 4 5 10 15 20 25 30 35 40 45 50 55 60 65 70 75 80 85 90 95 99 100",
        ),
        fraction("level", "Confidence level", 0.95),
        replace(rate("trial", f"{_TRIAL} λ", 0.01, per(UNIT)), span=(0.003, 0.06)),
    ],
    _complete_sample,
)
