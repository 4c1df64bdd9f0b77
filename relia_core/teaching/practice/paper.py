"""Practice problems that read a Weibull probability plot."""

import math
from dataclasses import replace

import numpy as np

from relia_core.fitting import median_rank, probability_paper
from relia_core.formatting import number, percent
from relia_core.lifetimes import Weibull
from relia_core.scenes import Axis, Chart, Line, Mark, Points
from relia_core.teaching.practice.drawing import decades_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemPlot
from relia_core.teaching.practice.problem import Problem, figure

_PAPER, _UNITS = probability_paper("weibull"), 8
_LABELLED, _RULED = (1, 2, 5, 10, 20, 30, 50, 63.2, 80, 90, 99), (3, 4, 15, 40, 70, 95)
_OPENING = "The plot shows the failures of eight springs on Weibull probability paper, with a line drawn through them."
_SLOPE = "The shape is the slope of y = ln(−ln(1 − F)) against x = ln t."


def _height(fraction: float) -> float:
    return float(_PAPER.y(np.asarray(fraction)))


def _on_paper(draws: Draws, steepest: int) -> tuple[Weibull, ProblemPlot]:
    life = Weibull(eta=draws.whole(1500, 4000, 100), beta=draws.whole(13, steepest) / 10)
    ranks = median_rank(np.arange(1.0, _UNITS + 1), _UNITS)
    scatter = np.array([draws.whole(-12, 12) for _ in ranks]) / 100
    times = life.quantile(ranks) * np.exp((scatter - scatter.mean()) / life.beta)
    ends = np.clip(life.quantile([0.01, 0.99]), 100, 10_000)
    ticks = [(_height(p / 100), number(p) * (p in _LABELLED)) for p in sorted(_LABELLED + _RULED)]
    marks: list[Mark] = [
        Line(ends, _PAPER.y(life.unreliability(ends)), colour="orange", weight=0.8),
        Points(times, _PAPER.y(ranks), size=0.8),
    ]
    axes = decades_axis("Age (hours)", 2, 4), Axis("Failed (%)", (ticks[0][0], ticks[-1][0]), ticks=ticks)
    early, late = (f"{percent(p)} at {number(life.quantile(p), 3)} hours" for p in (0.02, 0.95))
    return life, ProblemPlot(
        Chart("Weibull probability plot", *axes, marks),
        f"Eight points on Weibull paper lie close to a straight line, which passes through {early} and {late}.",
    )


def scale_from_paper(draws: Draws) -> Problem:
    life, plot = _on_paper(draws, 18)
    return Problem(
        f"{_OPENING} Read the characteristic life (scale) η from the line.",
        life.eta,
        "hours",
        {"R for F": life.quantile(math.exp(-1))},
        "Put t = η into F(t) = 1 − exp(−(t/η)^β). The fraction failed is the same whatever the shape.",
        [
            "At the characteristic life, the fraction failed is 1 − exp(−1), which is 63.2%.",
            f"The line crosses 63.2% at η = {life.eta:,.0f} hours",
        ],
        plot=plot,
        relative=0.08,
    ).with_mistake(
        "Median for scale", life.median, "That is the median, where the line crosses 50%. Read η at 63.2%."
    )


def life_from_paper(draws: Draws) -> Problem:
    (life, plot), fraction = _on_paper(draws, 30), draws.pick((0.05, 0.1, 0.2))
    return Problem(
        f"{_OPENING} Read from the line the B{number(100 * fraction)} life (design life at "
        f"{percent(1 - fraction)} reliability).",
        life.quantile(fraction),
        "hours",
        {"R for F": life.design_life(fraction)},
        "The vertical axis is the fraction failed. Go across to the line and then down, and remember that the "
        "ages are on a logarithmic scale.",
        [f"The line crosses {percent(fraction)} failed at t = {number(life.quantile(fraction), 3)} hours"],
        plot=plot,
        relative=0.08,
    ).with_mistake(
        "Scale for B life", life.eta, "That is the characteristic life, by which 63.2% have failed."
    )


def _slope(question: str, early: tuple[float, float], late: tuple[float, float]) -> Problem:
    """Pose the slope of the line through two points, each an age and a fraction failed."""
    rise, run = _height(late[1]) - _height(early[1]), math.log(late[0] / early[0])
    heights = [
        f"At {number(t, 4)} hours, F is {percent(p)} and y is {_height(p):.4f}.".replace("-", "−")
        for t, p in (early, late)
    ]
    return (
        Problem(
            question,
            rise / run,
            "",
            {},
            f"{_SLOPE} Work out both for two points on the line that are far apart.",
            [
                *heights,
                f"β = rise in y / rise in ln t = {figure(rise)} / ln({number(late[0], 4)} / {number(early[0], 4)}) = "
                f"{number(rise / run, 4)}",
            ],
        )
        .with_mistake("Slope inverted", run / rise, "That is 1/β. Divide the rise in y by the rise in ln t.")
        .with_mistake(
            "Mixed logarithms",
            rise / run * math.log(10),
            "You have used logarithms to base 10 for the ages. Use natural logarithms on both axes.",
        )
    )


def shape_from_paper(draws: Draws) -> Problem:
    life, plot = _on_paper(draws, 30)
    question = f"{_OPENING} Read two points from the line, and calculate the shape β."
    problem = _slope(question, (life.quantile(0.1), 0.1), (life.quantile(0.9), 0.9))
    return replace(problem, plot=plot, relative=0.1)


def two_points(draws: Draws) -> Problem:
    first, few, many = (
        draws.whole(200, 900, 50),
        draws.pick((0.02, 0.05, 0.1, 0.2)),
        draws.pick((0.5, 0.7, 0.8, 0.9)),
    )
    last = draws.whole(2 * first, 8 * first, 100)
    question = (
        f"A straight line on Weibull probability paper passes through {percent(few)} failed at {first} hours and "
        f"{percent(many)} failed at {last:,} hours. Find the shape β."
    )
    return _slope(question, (first, few), (last, many))
