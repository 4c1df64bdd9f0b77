"""An accelerated life test: parallel lines at three temperatures are carried to the temperature of use."""

import numpy as np

from relia_core.arrays import Array
from relia_core.data import LifeData
from relia_core.fitting.accelerated import AcceleratedFit, fit_accelerated
from relia_core.fitting.accelerated.transforms import TRANSFORMS
from relia_core.formatting import number
from relia_core.lifetimes import Weibull
from relia_core.scenes import (
    SEED,
    Axis,
    Chart,
    Colour,
    Control,
    Line,
    Mark,
    Points,
    Readout,
    Rule,
    Scene,
    Values,
)
from relia_core.teaching.lab import marks, units, weibull_paper
from relia_core.teaching.lab.experiment import Experiment, count, generator, set_up_clock, typical

OVENS: dict[int, Colour] = {120: "orange", 100: "purple", 80: "green"}
ENERGY, SHAPE, HOTTEST_ETA = 0.7, 2.5, 300  # electronvolts; the Weibull shape; hours
LIVES, CELSIUS = (30, 600_000), (15, 130)


def truth(celsius: float) -> Weibull:
    """Give the true life at a temperature, by the Arrhenius relationship."""
    here, hottest = TRANSFORMS["arrhenius"].x(np.array([celsius, max(OVENS)]))
    return Weibull(eta=HOTTEST_ETA * np.exp(ENERGY * (here - hottest)), beta=SHAPE)


def simulate(values: Values) -> Array:
    """Simulate the capacitors' lives, with a column for each oven."""
    u = generator(values).random((int(values["n"]), len(OVENS)))
    return np.column_stack(
        [truth(celsius).quantile(column) for celsius, column in zip(OVENS, u.T, strict=True)]
    )


def fitted(lives: Array) -> AcceleratedFit:
    """Fit one Arrhenius-Weibull model to all the ovens."""
    data = LifeData(lives.ravel(), lives.ravel(), covariates={"celsius": np.tile(list(OVENS), len(lives))})
    return fit_accelerated(data, "weibull", {"celsius": "arrhenius"})


def _roughly(hours: float) -> str:
    """Write two significant figures, which is all that such an extrapolation deserves."""
    return number(float(f"{hours:.2g}"))


def set_up(values: Values) -> Scene:
    groups = [
        units.UnitGroup(typical(truth(celsius), 7), f"{celsius} °C", ink) for celsius, ink in OVENS.items()
    ]
    return Scene(
        [units.lifelines("Three ovens", units.age_axis(5000), groups, values["elapsed"], drags="elapsed")]
    )


def reveal(values: Values) -> Scene:
    lives, use = simulate(values), values["use"]
    test, label = fitted(lives), f"{number(use, 3)} °C"
    in_use = test.at(celsius=use)
    median = in_use.bounds("quantile", 0.5, kind="fisher")
    lower, upper, ends = float(median.lower), float(median.upper), np.linspace(*CELSIUS, 12)
    paper: list[Mark] = []
    law: list[Mark] = [
        Line(ends, [test.at(celsius=each).median for each in ends], "Fitted median"),
        marks.dashed(Line(ends, [truth(each).median for each in ends], "Truth", "grey")),
        Line([use, use], [lower, upper], weight=2.5),
        marks.latest(use, in_use.median, ""),
        Rule(use, drags="use"),
    ]
    for (celsius, ink), column in zip(OVENS.items(), lives.T, strict=True):
        paper += [
            weibull_paper.points(np.sort(column), colour=ink),
            weibull_paper.line(test.at(celsius=celsius), f"{celsius} °C", ink),
        ]
        law.append(Points(np.full(column.size, celsius), column, colour=ink, size=0.7))
    paper += [
        weibull_paper.line(in_use, "In use", "blue"),
        marks.dashed(weibull_paper.line(truth(use), "", "grey")),
    ]
    life = marks.log_axis("Life (hours, log scale)", *LIVES)
    return Scene(
        [
            Chart(
                "Weibull probability plot",
                life,
                marks.paper_axis(weibull_paper.PAPER, 0.01, 0.99),
                paper,
                "All lines have one slope. The dashed one is the truth in use.",
                "Probability plot",
            ),
            Chart(
                "Life against temperature",
                Axis("Temperature (°C)", CELSIUS),
                life,
                law,
                "The thick bar is the confidence interval.",
                "Temperature",
            ),
        ],
        f"At {label}, the test predicts a median life of {_roughly(in_use.median)} hours. The truth is "
        f"{_roughly(truth(use).median)} hours.",
        [
            Readout("90% interval (Fisher matrix)", f"{_roughly(lower)} to {_roughly(upper)}", "hours"),
            Readout("Activation energy", number(test.coefficients[1], 2), "eV"),
            Readout("Acceleration factor at 120 °C", number(in_use.median / test.at(celsius=120).median, 3)),
        ],
    )


ACCELERATION = Experiment(
    title="Accelerated tests: from the oven to the field",
    question="Capacitors are tested hot, so that they fail sooner. Their median life is about 260 hours at 120 °C, "
    "780 hours at 100 °C and 2,700 hours at 80 °C. If the same chemistry ages them at 40 °C, what is their median "
    "life there?",
    options={
        "6500": "6,500 hours",
        "15000": "15,000 hours",
        "50000": "50,000 hours",
        "500000": "500,000 hours",
    },
    answer="50000",
    controls=(
        Control("use", "Temperature in use", 40, (20, 120), unit="°C", limits=(20, 125), plays=True),
        count("n", "Units in each oven", 10, (3, 100), 200),
        SEED,
    ),
    set_up_controls=(set_up_clock("Time on test", 5000, 5000),),
    stated=("use",),
    set_up=set_up,
    reveal=reveal,
    formula=r"\text{AF} = \exp\left[ \frac{E_a}{k} "
    r"\left( \frac{1}{T_{\text{use}}} - \frac{1}{T_{\text{test}}} \right) \right]",
    symbols="AF is the Arrhenius acceleration factor, Eₐ the activation energy (truly 0.7 eV here), k Boltzmann's "
    "constant (8.617 × 10⁻⁵ eV per kelvin), and T a temperature in kelvin.",
    why="Cooling multiplies every life by the same factor, so the line on Weibull paper slides to the right and "
    "keeps its slope. Each 20 °C multiplies life by 3 or more, and the factor grows as the temperature falls. "
    "The prediction holds only if the same failure mechanism acts in use, which the ovens cannot show.",
    try_it="Drag the temperature from 100 °C down to 20 °C. The further the line is carried from the data, the "
    "wider its confidence interval becomes. Change the seed to see how much the prediction varies.",
)
