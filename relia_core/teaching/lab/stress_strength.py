"""Stress-strength interference: a part fails when the stress that it meets exceeds its own strength."""

import numpy as np

from relia_core.arrays import Array
from relia_core.decisions import overlap
from relia_core.formatting import number, percent
from relia_core.lifetimes import Normal
from relia_core.scenes import SEED, Area, Axis, Chart, Control, Line, Mark, Readout, Rule, Scene, Values
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_count

STRESS = Normal(mu=400, sigma=60)
LOAD, MARGIN = (150, 950), (-250, 650)


def _strength(values: Values) -> Normal:
    return Normal(mu=values["strength"], sigma=values["scatter"])


def simulate(values: Values) -> Array:
    """Simulate a row for each bolt, with the stress that it meets and then its strength."""
    z, strength = generator(values).standard_normal((int(values["n"]), 2)), _strength(values)
    return np.asarray(z * [STRESS.sigma, strength.sigma] + [STRESS.mu, strength.mu])


def _densities(strength: Normal, pair: Array, *more: Mark) -> Chart:
    x = np.linspace(*LOAD, 300)
    stress, strong = STRESS.pdf(x), strength.pdf(x)
    drawn: list[Mark] = [
        Area(x, np.minimum(stress, strong), colour="purple", opacity=0.4),
        Line(x, stress, "Stress", "orange"),
        Line(x, strong, "Strength", "blue"),
        marks.latest(pair, [STRESS.pdf(pair[0]), strength.pdf(pair[1])], "One bolt"),
        *more,
    ]
    axes = Axis("Stress or strength (MPa)", LOAD), marks.density_axis(max(stress.max(), strong.max()))
    return Chart(
        "Stress and strength", *axes, drawn, "Each bolt draws one value from each curve.", "Densities"
    )


def set_up(values: Values) -> Scene:
    return Scene([_densities(_strength(values), simulate(values)[int(values["elapsed"]) - 1])])


def reveal(values: Values) -> Scene:
    strength, pairs = _strength(values), simulate(values)
    found, margins = overlap(STRESS, strength), pairs[:, 1] - pairs[:, 0]
    exact = Normal(mu=strength.mu - STRESS.mu, sigma=float(np.hypot(strength.sigma, STRESS.sigma)))
    x, short, histogram = (
        np.linspace(*MARGIN, 200),
        np.linspace(MARGIN[0], 0, 60),
        marks.bars(margins, MARGIN, bins=36),
    )
    drawn: list[Mark] = [
        histogram,
        Area(short, exact.pdf(short), name="Fails", colour="orange", opacity=0.7),
        Line(x, exact.pdf(x), "Exact", "orange"),
        Rule(0),
        marks.latest(margins[-1]),
    ]
    axes = Axis("Strength minus stress (MPa)", MARGIN), marks.density_axis(exact.pdf(exact.mu), histogram)
    return Scene(
        [
            _densities(strength, pairs[-1], Rule(strength.mu, drags="strength")),
            Chart("Each bolt's margin", *axes, drawn, "A bolt fails if its margin is below 0.", "Margin"),
        ],
        f"With a safety factor of {number(found.safety_factor, 3)}, {percent(found.probability, 2)} of the bolts fail.",
        [
            Readout("Simulated failures", units.tally(margins < 0)),
            Readout.of("Safety margin z", found.safety_margin),
            Readout.probability("Reliability", 1 - found.probability, found.probability),
        ],
    )


INTERFERENCE = Experiment(
    title="Stress and strength: is a safety factor safe?",
    question="Bolts have a mean strength of 600 MPa and meet a mean stress of 400 MPa, so the safety factor is "
    "1.5. Both are normal, with standard deviations of 80 MPa for strength and 60 MPa for stress. How many of the "
    "bolts fail?",
    options={"none": "None", "rare": "About 1 in 1,000", "some": "About 1 in 44", "overlap": "About 1 in 7"},
    answer="some",
    controls=(
        draws("n", "Bolts", 2000, 10_000, 50_000),
        Control("strength", "Mean strength", 600, (400, 800), unit="MPa", limits=(300, 900)),
        Control(
            "scatter",
            "Strength's standard deviation",
            80,
            (20, 150),
            unit="MPa",
            limits=(10, 200),
            refits=True,
        ),
        SEED,
    ),
    set_up_controls=(set_up_count("Bolt", 12),),
    stated=("strength", "scatter"),
    set_up=set_up,
    reveal=reveal,
    formula=r"z = \frac{\mu_S - \mu_L}{\sqrt{\sigma_S^2 + \sigma_L^2}}, \quad P(\text{failure}) = \Phi(-z)",
    symbols="S is the strength and L the stress (load), μ a mean, σ a standard deviation, and Φ the standard "
    "normal CDF.",
    why="A bolt fails only if its own stress exceeds its own strength. The margin between them is normal, with a "
    "mean of 200 MPa and a standard deviation of 100, so zero lies two standard deviations below the mean. The "
    "answer is not the area in which the curves overlap, which is 15%: a weak bolt usually meets a mild stress.",
    try_it="Halve the strength's standard deviation to 40 MPa. The safety factor is still 1.5, but the failures "
    "fall from 2.3% to 0.28%.",
)
