"""Maximum likelihood: a trial MTTF is dragged until it makes a small censored test as likely as it can be."""

import numpy as np

from relia_core.data import LifeData
from relia_core.fitting import fit, log_likelihood
from relia_core.formatting import duration, number, percent
from relia_core.lifetimes import Exponential
from relia_core.scenes import (
    Area,
    Axis,
    Chart,
    Control,
    Line,
    Mark,
    Points,
    Readout,
    Rule,
    Scene,
    Values,
    Zone,
)
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import LEVEL, Experiment, count, set_up_clock

FAILURES, STOP, END = np.array([200.0, 500, 800]), 1000, 4000
MEANS = (200, 8000)
TIMES, FAILED = np.append(FAILURES, [STOP, STOP]), np.arange(5) < 3
_AT_THE_TOP = 0.999  # of the greatest likelihood


def observed(values: Values) -> LifeData:
    """Give the test's results, with each unit repeated as often as the control "copies" says."""
    return LifeData(TIMES, np.where(FAILED, TIMES, np.inf), np.full(TIMES.size, values["copies"]))


def set_up(values: Values) -> Scene:
    age = units.age_axis(1200)
    return Scene([units.censored_lifelines("The test", age, TIMES, FAILED, values["elapsed"], "elapsed")])


def reveal(values: Values) -> Scene:
    data, mean = observed(values), values["mean"]
    result = fit(data, "exponential")
    best = result.bounds("mean", level=values["level"], kind="likelihood_ratio")

    def height(trial: float) -> float:
        return float(np.exp(log_likelihood(Exponential(mean=trial), data) - result.log_likelihood))

    trials = np.union1d(np.geomspace(*MEANS, 50), np.geomspace(best.lower, best.upper, 21))
    here = height(mean)
    hill: list[Mark] = [
        Zone(float(best.lower), float(best.upper), colour="sky"),
        Line(trials, [*map(height, trials)]),
        Rule(y=height(float(best.lower))),
        marks.latest(mean, here, ""),
        Rule(mean, drags="mean"),
    ]
    level = percent(values["level"])
    axes = marks.log_axis("Trial MTTF (hours, log scale)", *MEANS), Axis("Likelihood / its peak", (0, 1.1))
    way = f"Climb to the {'right' if mean < best.estimate else 'left'}."
    return Scene(
        [
            Chart(
                "The likelihood",
                *axes,
                hill,
                f"The shaded MTTFs are the {level} confidence interval.",
                "Likelihood",
            ),
            _factors(Exponential(mean=mean)),
        ],
        f"An MTTF of {duration(mean, 'hours', 4)} gives {percent(here, 2)} of the greatest likelihood. "
        + ("You are at the top." if here > _AT_THE_TOP else way),
        [
            Readout.of("Log-likelihood", log_likelihood(Exponential(mean=mean), data)),
            Readout.of("The peak is at", float(best.estimate), "hours"),
            Readout(
                f"{level} likelihood-ratio interval",
                f"{number(float(best.lower), 3)} to {number(float(best.upper), 3)}",
                "hours",
            ),
        ],
    )


def _factors(life: Exponential) -> Chart:
    tail, heights = np.linspace(STOP, END, 60), life.pdf(FAILURES)
    drawn: list[Mark] = [
        Area(tail, life.pdf(tail), name="Still running: an area", colour="green", opacity=0.35),
        marks.curve(life, "pdf", END, "", "blue"),
        marks.strokes([FAILURES, FAILURES], [0, heights], "Failed: a height", "orange", 1),
        Points(FAILURES, heights, colour="orange"),
    ]
    axes = units.age_axis(END), Axis("Probability density", (0, 0.0022))
    return Chart("What is multiplied", *axes, drawn, "Each unit gives the likelihood one factor.", "Factors")


LIKELIHOOD = Experiment(
    title="Maximum likelihood: climbing the hill",
    question="Five units with a constant hazard rate go on test. Three fail, at 200, 500 and 800 hours, and two "
    "are still running when the test stops at 1,000 hours. Which MTTF makes this result most likely?",
    options={"500": "500 hours", "700": "700 hours", "900": "900 hours", "1167": "1,167 hours"},
    answer="1167",
    controls=(
        Control("mean", "Trial MTTF", 500, MEANS, log=True, unit="hours", limits=(10, 1e6), plays=True),
        count("copies", "Copies of the data", 1, (1, 30), 100),
        LEVEL,
    ),
    set_up_controls=(set_up_clock("Time on test", STOP, STOP),),
    set_up=set_up,
    reveal=reveal,
    formula=r"L(\theta) = \theta^{-r} e^{-T/\theta}, \quad \hat\theta = \frac{T}{r}",
    symbols="L is the likelihood of the MTTF θ, r the number of failures, and T the total time on test of all the "
    "units, failed or not.",
    why="The likelihood multiplies the density at each failure by the reliability of each unit still running. A "
    "short MTTF makes the two survivors unlikely, and a long one makes the three failures unlikely. The best "
    "balance is the total time on test over the number of failures: 3,500 / 3 = 1,167 hours, which is longer "
    "than any unit ran.",
    try_it="Drag the trial MTTF to the top, and watch the heights trade against the area. Then take 10 copies of "
    "the data: the peak stays where it is, but the hill and its confidence interval become much narrower.",
)
