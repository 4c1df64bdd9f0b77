"""A line fitted by hand on Weibull paper, and then compared with rank regression."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array
from relia_core.data import LifeData
from relia_core.fitting import fit
from relia_core.formatting import duration, number
from relia_core.lifetimes import Weibull
from relia_core.scenes import SEED, Chart, Control, Line, Mark, Points, Readout, Rule, Scene, Values
from relia_core.teaching.lab import marks, weibull_paper
from relia_core.teaching.lab.experiment import Experiment, set_up_clock
from relia_core.teaching.lab.weibull_paper import PAPER, WEIBULL

HEIGHTS = PAPER.y([0.1, 0.9])  # at which the student holds the line
_STEEPEST = 1.05  # the least ratio of the line's two ages


def simulate(values: Values) -> Array:
    """Simulate the bearings' lives, in order."""
    return np.asarray(weibull_paper.simulate(WEIBULL, 1, values)[0])


def through(early: float, late: float) -> Weibull:
    """Find the Weibull whose line crosses 10% at the age `early` and 90% at the age `late`."""
    beta = float(np.diff(HEIGHTS)[0] / np.log(late / early))
    return Weibull(eta=early * np.exp(-HEIGHTS[0] / beta), beta=beta)


def _on_line(life: Weibull, points: int) -> Array:
    return np.asarray(life.inverse_cumulative_hazard(np.exp(weibull_paper.heights(points))))


def sum_of_squares(life: Weibull, lives: Array) -> float:
    """Add up the squared horizontal distances from the points to a line, in units of ln t."""
    return float((np.log(lives / _on_line(life, lives.size)) ** 2).sum())


def _paper(lives: Array, drawn: list[Mark], caption: str) -> Chart:
    ticks = [(age, number(age)) for age in (10, 100, 200, 500, 1000, 2000)]
    axes = replace(weibull_paper.time_axis(lives, 80), ticks=ticks), marks.paper_axis(PAPER, 0.02, 0.99)
    return Chart("Weibull probability plot", *axes, drawn, caption)


def set_up(values: Values) -> Scene:
    lives = simulate(values)
    drawn: list[Mark] = [weibull_paper.points(lives, values["elapsed"])]
    return Scene([_paper(lives, drawn, "Each failure is plotted at its median rank.")])


def reveal(values: Values) -> Scene:
    lives, early, late = simulate(values), values["early"], values["late"]
    drawn: list[Mark] = [
        weibull_paper.points(lives),
        Rule(y=0, label="63.2%"),
        Rule(early, label="10%", colour="purple", drags="early"),
        Rule(late, label="90%", colour="purple", drags="late"),
    ]
    caption = "Drag the two upright handles until your line runs through the points."
    if late < _STEEPEST * early:
        advice = "The line must rise to the right, so put its 90% age well after its 10% age."
        return Scene([_paper(lives, drawn, caption)], advice)
    yours, y = through(early, late), weibull_paper.heights(lives.size)
    drawn += [
        marks.strokes([lives, _on_line(yours, lives.size)], [y, y], "", "grey", 0.4),
        weibull_paper.line(yours, "Your line", "purple"),
        Points([early, late], HEIGHTS, colour="purple", symbol="square"),
        Line([yours.eta] * 2, [-10, 0], colour="gold", dash="dash", weight=0.7),
        marks.latest(yours.eta, 0, "Read η here"),
    ]
    readouts = [Readout("Your sum of squares", number(sum_of_squares(yours, lives), 3))]
    if values["compare"]:
        best = fit(LifeData.from_times(lives), "weibull", "rrx").params
        regression = Weibull(eta=best["eta"], beta=best["beta"])
        drawn.append(weibull_paper.line(regression, "Rank regression"))
        readouts += [
            Readout("The regression's sum", number(sum_of_squares(regression, lives), 3)),
            Readout("Its η", number(regression.eta, 3), "hours"),
            Readout("Its β", number(regression.beta, 3)),
        ]
    return Scene(
        [_paper(lives, drawn, caption)],
        f"Your line crosses 63.2% at η = {duration(yours.eta, 'hours', 3)}, and its slope is "
        f"β = {number(yours.beta, 3)}.",
        readouts,
    )


def _crossing(name: str, label: str, default: float) -> Control:
    return Control(name, label, default, (80, 4000), log=True, unit="hours", limits=(1, 100_000))


BY_HAND = Experiment(
    title="Rank regression: fit a line by hand",
    question="Ten bearings have failed, and you are about to draw a line through their points on Weibull paper. "
    "Its slope will be the shape β. At what fraction failed will you read off the characteristic life η?",
    options={"50": "At 50%", "63": "At 63.2%", "90": "At 90%", "slope": "It depends on the slope"},
    answer="63",
    controls=(
        _crossing("early", "Line crosses 10% at", 150),
        _crossing("late", "Line crosses 90% at", 2500),
        Control("compare", "Show the regression", 0, (0, 1), whole=True, limits=(0, 1), switch=True),
        Control("n", "Bearings", 10, (3, 30), whole=True, limits=(3, 30), refits=True, advanced=True),
        SEED,
    ),
    set_up_controls=(set_up_clock("Time on test", 2500, 2500),),
    set_up=set_up,
    reveal=reveal,
    formula=r"F(\eta) = 1 - e^{-1} = 0.632, \quad \beta = \frac{3.084}{\ln(t_{90} / t_{10})}",
    symbols="The line crosses 10% at the age t₁₀ and 90% at t₉₀. On the paper, those two heights are 3.084 apart.",
    why="At t = η, (t/η)^β is 1 whatever β is, so 63.2% have failed. Rank regression does by arithmetic what you "
    "do by eye: it finds the line with the least sum of squared residuals, the grey distances along ln t. "
    "Even that line is only an estimate. These lives came from η = 1,000 hours and β = 2.",
    try_it="Make your sum of squares as small as you can, and only then show the regression. You can come close "
    "to it, but you cannot beat it. Change the seed for another sample.",
)
