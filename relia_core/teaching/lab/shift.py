"""The two-parameter exponential: a guaranteed life shifts the curve and leaves its spread alone."""

from relia_core.arrays import Array
from relia_core.formatting import duration
from relia_core.lifetimes import Exponential
from relia_core.scenes import SEED, Axis, Chart, Control, Mark, Readout, Rule, Scene, Values, Zone
from relia_core.teaching.lab import marks, units
from relia_core.teaching.lab.experiment import Experiment, draws, generator, set_up_clock, typical

END, PLAIN = 5000, Exponential(mean=1000)
AGE = Axis("Age (hours)", (0, END))


def _life(values: Values) -> Exponential:
    return Exponential(rate=PLAIN.rate, location=values["location"])


def simulate(values: Values) -> Array:
    """Simulate the lives of coated seals."""
    return _life(values).sample(int(values["n"]), generator(values))


def set_up(values: Values) -> Scene:
    seals = [units.UnitGroup(typical(PLAIN, 15))]
    return Scene([units.lifelines("Seals with no coating", AGE, seals, values["elapsed"], drags="elapsed")])


def reveal(values: Values) -> Scene:
    life, lives, start = _life(values), simulate(values), values["location"]
    shift: list[Mark] = [Zone(0, start), Rule(start, label="t₀", drags="location")]
    histogram = marks.bars(lives, (start, start + END))
    working: list[Mark] = [
        marks.dashed(marks.curve(PLAIN, "reliability", END, "No coating", "grey")),
        marks.survivors(lives, "Simulated", "blue"),
        marks.curve(life, "reliability", END),
    ]
    density: list[Mark] = [
        histogram,
        marks.dashed(marks.curve(PLAIN, "pdf", END, "No coating", "grey")),
        marks.curve(life, "pdf", END),
        marks.latest(lives[-1]),
    ]
    height = marks.density_axis(PLAIN.rate, histogram)
    return Scene(
        [
            Chart("Reliability", AGE, marks.WORKING, working + shift, "Nothing fails in the shaded stretch."),
            Chart(
                "Probability density",
                AGE,
                height,
                density + shift,
                "It moves, and keeps its shape.",
                "Density",
            ),
        ],
        f"The MTTF is {duration(life.mean, 'hours', 4)}, and the standard deviation is still "
        f"{duration(life.std, 'hours', 4)}.",
        [
            Readout.of("Simulated mean", lives.mean(), "hours"),
            Readout.of("Simulated standard deviation", lives.std(), "hours"),
            Readout.of("B10 life", life.quantile(0.1), "hours"),
            Readout.of("B10 life with no coating", PLAIN.quantile(0.1), "hours"),
        ],
    )


SHIFT = Experiment(
    title="Guaranteed life: shifting the exponential",
    question="A seal has a constant hazard rate, so its MTTF and its standard deviation are both 1,000 hours. A "
    "coating prevents any failure for 500 hours, and then the same hazard rate begins. The MTTF becomes 1,500 "
    "hours. What happens to the standard deviation?",
    options={
        "same": "It does not change",
        "less": "It falls to 500 hours",
        "more": "It rises to 1,500 hours",
    },
    answer="same",
    controls=(
        draws("n", "Seals", 2000, 5000, 20_000),
        Control("location", "Guaranteed life t₀", 500, (0, 2000), unit="hours", limits=(0, 4000), plays=True),
        SEED,
    ),
    set_up_controls=(set_up_clock("Age", 4000, 4000),),
    set_up=set_up,
    reveal=reveal,
    formula=r"R(t) = e^{-\lambda (t - t_0)}, \quad \text{MTTF} = t_0 + \frac{1}{\lambda}, \quad "
    r"\sigma = \frac{1}{\lambda}",
    symbols="t₀ is the guaranteed life (location, threshold), λ the hazard rate after it, and σ the standard "
    "deviation. R is 1 until t₀.",
    why="The coating adds the same 500 hours to every life. That moves the mean, the median and every design life "
    "by 500 hours, but the differences between lives stay as they were. The early lives gain most in proportion: "
    "the B10 life (10% failed) goes from 105 to 605 hours, while the MTTF grows by only a half.",
    try_it="Drag t₀ along the chart. The curve slides without stretching, and the simulated standard deviation "
    "does not move at all.",
)
