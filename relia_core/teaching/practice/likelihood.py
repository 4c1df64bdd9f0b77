"""Practice problems on the likelihood: its value, its peak, and the confidence bounds that it gives."""

import math

import numpy as np

from relia_core.data import LifeData
from relia_core.fitting import fit
from relia_core.fitting.demonstration_tests import chi_square
from relia_core.formatting import number, percent
from relia_core.scenes import Chart, Line
from relia_core.teaching.practice.censoring import censored_sample, status_table
from relia_core.teaching.practice.drawing import listed, passing, ruled_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemPlot
from relia_core.teaching.practice.problem import Problem, figure

_DEPTH = 3  # how far below its peak the log-likelihood is drawn


def _log_likelihood(rate: float, failures: int, total: float) -> float:
    return failures * math.log(rate) - rate * total


def log_likelihood(draws: Draws) -> Problem:
    (failures, running), rate = censored_sample(draws, 5, 2, 20), draws.pick((0.0005, 0.0008, 0.001, 0.002))
    total = sum(failures + running)
    answer = _log_likelihood(rate, 3, total)
    return (
        Problem(
            f"Three units failed, at {listed(failures)} hours, and two were censored (still running), at "
            f"{listed(running)} hours. For an exponential distribution with a failure rate λ of {rate} per hour, find "
            "the log-likelihood of these data. Use natural logarithms.",
            answer,
            "",
            {},
            "A failure contributes its density, λ exp(−λt), and a censored unit its reliability, exp(−λt). Add the "
            "logarithms of all five.",
            [
                f"Total time on test = {' + '.join(map(number, failures + running))} = {total:,} hours",
                f"ln L = r ln λ − λ × total time = 3 ln {rate} − {rate} × {total:,} = −{-answer:.3f}",
            ],
            margin=0.05,
        )
        .with_mistake(
            "Ignored suspensions",
            _log_likelihood(rate, 3, sum(failures)),
            "You have left out the censored units. Each contributes the logarithm of its reliability, −λt.",
        )
        .with_mistake(
            "Suspensions as failures",
            _log_likelihood(rate, 5, total),
            "You have given the censored units a density, as if they had failed. Each contributes its reliability.",
        )
        .with_mistake("Sign lost", -answer, "Check the sign. The logarithm of a number below 1 is negative.")
    )


def weibull_scale(draws: Draws) -> Problem:
    (failures, running), beta = censored_sample(draws, 5, 2, 50), draws.pick((1.5, 2, 3))

    def scale(failed: list[int], censored: list[int]) -> float:
        return fit(LifeData.from_times(failed, censored), "weibull", fixed={"beta": beta}).params["eta"]

    answer = scale(failures, running)
    return Problem(
        f"The table gives the ages of five bearings, whose Weibull shape β is known to be {beta}. The likelihood is "
        "then greatest where η^β = Σ t^β / r, with r failures. Find the maximum likelihood estimate of the "
        "characteristic life η.",
        answer,
        "hours",
        {
            "Ignored suspensions": scale(failures, []),
            "Suspensions as failures": scale(failures + running, []),
        },
        "The sum runs over every unit, failed or censored, just as the total time on test does.",
        [
            f"Σ t^β = {' + '.join(f'{t:,}^{beta}' for t in sorted(failures + running))} = {figure(3 * answer**beta)}",
            f"η = ({figure(3 * answer**beta)} / 3)^(1/{beta}) = {figure(answer)} hours",
        ],
        table=status_table(failures, running),
    ).with_mistake("Root left out", answer**beta, "That is η^β. Raise it to the power 1/β.")


def likelihood_curve(draws: Draws) -> Problem:
    failures, mean, level = draws.whole(6, 12), draws.whole(1000, 1500, 50), draws.pick((0.9, 0.95))
    result = fit(LifeData.from_times([mean] * failures), "exponential")
    lower, upper = map(float, result.bounds("mean", level=level, kind="likelihood_ratio"))
    drop, total = chi_square(level, 1) / 2, failures * mean

    def height(mttf: float) -> float:
        return _log_likelihood(1 / mttf, failures, total) - _log_likelihood(1 / mean, failures, total)

    shown = [mttf for mttf in range(200, 4001, 10) if height(mttf) >= -_DEPTH]
    axes = (
        ruled_axis("MTTF (hours)", 4000, 1000, 5),
        ruled_axis("Log-likelihood, less its peak", 0, 0.5, 2, -_DEPTH),
    )
    return (
        Problem(
            "The plot shows the log-likelihood of the mean time to failure (MTTF) in a life test, measured from its "
            f"peak. The {percent(level)} likelihood-ratio confidence interval holds every MTTF whose log-likelihood is "
            f"within {drop:.2f} of the peak. Read the upper end of that interval.",
            upper,
            "hours",
            {},
            "Imagine a level line that far below the peak. It cuts the curve at the two ends of the interval.",
            [
                f"The curve peaks at {mean:,} hours, and is at −{drop:.2f} on the left at {number(lower, 3)} hours.",
                f"On the right, it falls to −{drop:.2f} at MTTF = {number(upper, 3)} hours",
            ],
            plot=ProblemPlot(
                Chart("Log-likelihood", *axes, [Line(np.array(shown), [height(mttf) for mttf in shown])]),
                f"A curve with one peak. It is {passing(height, [t for t in shown if t % 200 == 0], 'hours')}.",
            ),
            relative=0.05,
        )
        .with_mistake(
            "Wrong end",
            lower,
            "That is the lower end of the interval. The upper end is to the right of the peak.",
        )
        .with_mistake(
            "Peak for bound",
            mean,
            "That is the maximum likelihood estimate, at the peak. The interval lies around it.",
        )
    )
