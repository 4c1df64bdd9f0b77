"""A life table: one cohort's yearly counts of failures become the four reliability functions."""

import numpy as np

from relia_core.arrays import Array
from relia_core.formatting import counted, number
from relia_core.lifetimes import Weibull
from relia_core.scenes import SEED, Axis, Bars, Chart, Control, Mark, Points, Readout, Rule, Scene, Values
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, count, generator, set_up_clock, story

YEARS = 10
AGE = Axis("Age (years)", (0, YEARS))


def _life(values: Values) -> Weibull:
    return Weibull(eta=5, beta=values["beta"])


def simulate(values: Values) -> Array:
    """Simulate the fans' lives, in years."""
    return _life(values).sample(int(values["n"]), generator(values))


def yearly(lives: Array, years: int) -> tuple[Array, Array, Array]:
    """Count R at each birthday from 0, and f and h in each year. For h, R is the mean of the year's two ends."""
    working = (lives > np.arange(years + 1)[:, None]).mean(axis=1)
    density = working[:-1] - working[1:]
    with np.errstate(invalid="ignore"):  # a year that nobody reaches has no hazard rate
        return working, density, density / (working[1:] + density / 2)


def set_up(values: Values) -> Scene:
    return Scene([_fans(simulate(values), values["elapsed"])])


def reveal(values: Values) -> Scene:
    life, lives, now = _life(values), simulate(values), values["time"]
    year, edge = int(now), Rule(now, drags="time")
    working, density, hazard = yearly(lives, year)
    ends = np.arange(year + 1.0)
    fractions: list[Mark] = [
        marks.dashed(marks.curve(life, "reliability", YEARS, "", "blue")),
        marks.dashed(marks.curve(life, "unreliability", YEARS, "", "orange")),
        Points(ends, working, "R: working", "blue"),
        Points(ends, 1 - working, "F: failed", "orange", "square"),
        edge,
    ]
    rates: list[Mark] = [
        Bars(ends[1:] - 0.5, density, 0.9, "f: out of all"),
        marks.dashed(marks.curve(life, "pdf", YEARS, "", "blue")),
        marks.dashed(marks.curve(life, "hazard", YEARS, "", "purple")),
        Points(ends[1:] - 0.5, hazard, "h: out of those left", "purple"),
        edge,
    ]
    exact = "The dashed curves are exact."
    charts = [
        _fans(lives, now),
        Chart("Reliability and unreliability", AGE, Axis("Fraction", (0, 1.03)), fractions, exact, "R and F"),
        Chart("Density and hazard rate", AGE, Axis("Failures per year", (0, 1.6)), rates, exact, "f and h"),
    ]
    started, left = (int((lives > age).sum()) for age in (year - 1, year))
    if not year or not started:
        return Scene(
            charts, "Every fan has failed." if year else "The first year's count is not yet in.", main=2
        )
    return Scene(
        charts,
        f"Year {year} began with {counted(started, 'fan')} working, and {started - left:,} of them failed in it.",
        [
            Readout(f"R at age {year}", number(working[-1], 3)),
            Readout(f"F at age {year}", number(1 - working[-1], 3)),
            Readout(f"f in year {year}", number(density[-1], 3), "per year"),
            Readout("h = f / (the year's mean R)", number(hazard[-1], 3), "per year"),
        ],
        main=2,
    )


def _fans(lives: Array, now: float) -> Chart:
    start = max(np.ceil(now) - 1, 0)
    states: list[units.State] = [
        (lives > now, "Working", "blue"),
        ((lives > start) & (lives <= now), "Failed this year", "orange"),
        (lives <= start, "Earlier", "grey"),
    ]
    return units.grid(counted(lives.size, "fan"), states, lives.size, "Each dot is one fan.")


LIFE_TABLE = Experiment(
    title="The reliability functions: counting a cohort",
    question="Two hundred fans are installed together. About 39 of them fail in their fifth year, and only about "
    "12 in their eighth. In which of those years is a fan that starts the year working more likely to fail?",
    options={"fifth": "In the fifth year", "eighth": "In the eighth year", "same": "It is the same in both"},
    answer="eighth",
    controls=(
        story("time", "Age", 8, YEARS, "years"),
        count("n", "Fans", 200, (20, 2000)),
        Control("beta", "Weibull shape β", 2.5, (0.7, 3), limits=(0.5, 4), advanced=True),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", 5, 8, "years"),),
    stated=("beta",),
    set_up=set_up,
    reveal=reveal,
    formula=r"F(t) = 1 - R(t), \quad f(t) = \frac{dF}{dt}, \quad h(t) = \frac{f(t)}{R(t)}",
    symbols="R is the reliability (the fraction still working at age t), F the unreliability, f the probability "
    "density, and h the hazard rate.",
    why="Few fans fail in the eighth year because few are left. About 113 start the fifth year, and 35% of them "
    "fail in it. About 20 start the eighth, and 60% of them fail. The density f divides a year's failures by all "
    "the fans, and the hazard rate h divides them by the fans still working.",
    try_it="Raise the fans to 2,000, and the counts settle on the exact curves. Then set the shape to 1: the "
    "density still falls year by year, but the hazard rate is level.",
)
