"""How Weibull probability paper is made: the axes of the CDF are stretched until it is a straight line."""

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array
from relia_core.fitting import median_rank
from relia_core.formatting import number, percent
from relia_core.lifetimes import Lifetime, Lognormal, Weibull
from relia_core.scenes import SEED, Axis, Chart, Colour, Control, Line, Mark, Points, Scene, Values
from relia_core.teaching.lab.experiment import Experiment, generator, set_up_clock, story
from relia_core.teaching.lab.weibull_paper import PAPER

TIMES, FRACTIONS, LIVES = (50, 3000), (0.005, 0.995), 20
_TIME_TICKS = (
    1000,
    100,
    2000,
    500,
    200,
)  # in the order in which they are kept, where there is no room for all
_FRACTION_TICKS = (0.5, 0.1, 0.9, 0.01, 0.99, 0.3, 0.7, 0.03)
_STAGES = (
    "On ordinary axes, all three CDFs are curves.",
    "First the time axis is stretched, until equal distances are equal ratios: x = ln t.",
    "Then the F axis is stretched at both ends, and most at the bottom: y = ln(−ln(1 − F)).",
    "This is Weibull paper. Both Weibulls are straight, each with its β as its slope. The lognormal is not.",
)


def _between(plain: Array, stretched: Array, ends: Array, amount: float) -> Array:
    """Place values from 0 to 1 along an axis, partway from their plain places to their stretched ones."""
    amount = min(max(amount, 0), 1)
    return np.asarray((1 - amount) * plain + amount * (stretched - ends[0]) / (ends[1] - ends[0]))


def across(t: ArrayLike, bend: float) -> Array:
    """Place times on the horizontal axis, which is stretched as `bend` goes from 0 to 1."""
    return _between(np.divide(t, TIMES[1]), PAPER.x(t), PAPER.x(TIMES), bend)


def up(fraction: ArrayLike, bend: float) -> Array:
    """Place unreliabilities on the vertical axis, which is stretched as `bend` goes from 1 to 2."""
    return _between(np.asarray(fraction), PAPER.y(fraction), PAPER.y(FRACTIONS), bend - 1)


def _axis(title: str, places: Array, labels: list[str], gap: float) -> Axis:
    ticks: list[tuple[float, str]] = []
    for place, label in zip(places, labels, strict=True):
        if all(abs(place - kept) > gap for kept, _ in ticks):
            ticks.append((float(place), label))
    return Axis(title, (0, 1.02), ticks=sorted(ticks))


def _chart(values: Values, bend: float, until: float, *more: Mark) -> Chart:
    lives: list[tuple[Lifetime, str, Colour]] = [
        (Weibull(eta=1000, beta=values["beta"]), f"Weibull, β = {number(values['beta'], 2)}", "blue"),
        (Weibull(eta=1000, beta=0.8), "Weibull, β = 0.8", "green"),
        (Lognormal(mu=6, sigma=0.8), "Lognormal", "orange"),
    ]
    t = np.geomspace(1, max(until, 1), 240)
    drawn = [
        Line(across(t, bend), up(np.clip(life.unreliability(t), 1e-12, 1 - 1e-12), bend), name, colour)
        for life, name, colour in lives
    ]
    x = _axis("Age (hours)", across(_TIME_TICKS, bend), [*map(number, _TIME_TICKS)], 0.13)
    y = _axis("Fraction failed F", up(_FRACTION_TICKS, bend), [*map(percent, _FRACTION_TICKS)], 0.11)
    caption = (
        "The dots are 20 lives from the blue Weibull." if more else "Each curve is one distribution's CDF."
    )
    return Chart("Unreliability (CDF)", x, y, [*drawn, *more], caption)


def set_up(values: Values) -> Scene:
    return Scene([_chart(values, 0, values["elapsed"])])


def reveal(values: Values) -> Scene:
    bend = values["bend"]
    lives = np.sort(Weibull(eta=1000, beta=values["beta"]).sample(LIVES, generator(values)))
    sample = Points(across(lives, bend), up(median_rank(np.arange(1.0, LIVES + 1), LIVES), bend))
    return Scene([_chart(values, bend, TIMES[1], sample)], _STAGES[int(np.ceil(bend)) + (bend == 2)])


BENDING_AXES = Experiment(
    title="Probability paper: bending the axes",
    question="We are going to stretch the two axes of this chart until the blue Weibull CDF is a straight line. "
    "The other two curves are carried along. Which of them will be straight as well?",
    options={
        "neither": "Neither",
        "both": "Both",
        "lognormal": "Only the lognormal",
        "weibull": "Only the other Weibull",
    },
    answer="weibull",
    controls=(
        story("bend", "Axes stretched", 2, 2, rests=(1,), refits=True),
        Control("beta", "Blue Weibull's shape β", 2.5, (0.5, 6), log=True, limits=(0.3, 10)),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", TIMES[1], TIMES[1]),),
    set_up=set_up,
    reveal=reveal,
    formula=r"\ln\bigl(-\ln(1 - F)\bigr) = \beta \ln t - \beta \ln \eta",
    symbols="F is the fraction failed by age t, β the Weibull shape, and η the characteristic life (scale).",
    why="Take logarithms twice in 1 − F = exp(−(t/η)^β), and what remains is a straight line in ln t. The "
    "stretching uses neither β nor η, so one sheet of paper straightens every Weibull. Another distribution "
    "stays curved on it, and needs its own paper.",
    try_it="Play the stretching again, and watch the labels on the axes move. Then change the shape: the line "
    "turns about the point where 63.2% have failed, at the age η = 1,000 hours.",
)
