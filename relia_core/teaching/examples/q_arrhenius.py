"""Example Q: an accelerated test at two temperatures, carried to the temperature of use by Arrhenius's law."""

import math

import numpy as np

from relia_core.errors import ReliaError
from relia_core.fitting.accelerated.transforms import TRANSFORMS
from relia_core.formatting import duration, latex, number
from relia_core.lifetimes import Weibull
from relia_core.scenes import Axis, Chart, Control, Line, Mark, Points, Readout, Rule
from relia_core.teaching.examples.charts import dot, handle
from relia_core.teaching.examples.example import Example, Given, PageLink, Solution, SolutionStep
from relia_core.teaching.lab import marks, weibull_paper

HOT, WARM, CELSIUS = 125, 100, (20, 135)
_inverse_energy = TRANSFORMS["arrhenius"].x


def _solve(given: Given) -> Solution:
    use, beta = given["use"], given["beta"]
    hot, warm = Weibull(eta=given["hot"], beta=beta), Weibull(eta=given["warm"], beta=beta)
    if warm.eta <= hot.eta:
        raise ReliaError(
            f"The life at {WARM} °C is no longer than at {HOT} °C, so heat has not accelerated anything. Lengthen it."
        )
    at_hot, at_warm, at_use = _inverse_energy(np.array([HOT, WARM, use]))
    energy = math.log(warm.eta / hot.eta) / (at_warm - at_hot)
    factor = math.exp(energy * (at_use - at_hot))
    in_use, celsius = Weibull(eta=factor * hot.eta, beta=beta), np.linspace(*CELSIUS, 40)
    start = given.axis_end(hot.eta / 20, "start")
    life = marks.log_axis(
        "Life (hours, log scale)", start, max(given.axis_end(8 * max(in_use.eta, warm.eta)), 10 * start)
    )

    def paper(*more: Mark) -> list[Chart]:
        ovens = weibull_paper.line(hot, f"{HOT} °C"), weibull_paper.line(warm, f"{WARM} °C", "purple")
        return [
            Chart(
                "Weibull probability plot",
                life,
                marks.paper_axis(weibull_paper.PAPER, 0.01, 0.99),
                [*ovens, *more],
            )
        ]

    def law(*more: Mark) -> list[Chart]:
        curve = Line(celsius, hot.eta * np.exp(energy * (_inverse_energy(celsius) - at_hot)))
        ovens = Points([HOT, WARM], [hot.eta, warm.eta], "The two tests", "orange", size=1.4)
        return [
            Chart(
                "Characteristic life against temperature",
                Axis("Temperature (°C)", CELSIUS),
                life,
                [curve, ovens, *more],
            )
        ]

    b10, tenth = float(in_use.quantile(0.1)), float(weibull_paper.PAPER.y(0.1))
    steps = [
        SolutionStep(
            "Compare the two tests",
            "The two Weibull lines have the same slope β, as they should if heat only speeds up one failure "
            "mechanism. Every B life then changes by the same ratio, which is the acceleration factor (AF).",
            [
                rf"\text{{AF}} = \frac{{\eta_{{{WARM}}}}}{{\eta_{{{HOT}}}}}"
                rf" = \frac{{{latex(warm.eta)}}}{{{latex(hot.eta)}}}"
            ],
            [Readout(f"Acceleration from {WARM} to {HOT} °C", number(warm.eta / hot.eta))],
            paper(),
            sliders=["hot", "warm", "beta"],
        ),
        SolutionStep(
            "Find the activation energy",
            "By the Arrhenius relationship, life is proportional to exp(Eₐ / kT). T is in kelvin (°C + 273.15), and "
            "k is Boltzmann's constant, 8.617 × 10⁻⁵ eV per kelvin. Two temperatures fix the activation energy Eₐ.",
            [
                rf"E_a = \frac{{k \ln \text{{AF}}}}{{1/T_{{{WARM}}} - 1/T_{{{HOT}}}}}",
                rf"E_a = \frac{{k \ln {latex(warm.eta / hot.eta, 4)}}}{{1/{WARM + 273.15} - 1/{HOT + 273.15}}}",
            ],
            [Readout("Activation energy", number(energy, 4), "eV")],
            law(),
            note="A curve of this kind passes through any two points. It takes a third temperature to check it.",
            sliders=["hot", "warm"],
        ),
        SolutionStep(
            "Find the acceleration factor for use",
            f"Use the same relationship between the temperature of use and {HOT} °C. The factor is the number of "
            "hours of use that one hour in that oven stands for.",
            [
                rf"\text{{AF}} = \exp\left[ \frac{{{latex(energy, 4)}}}{{k}} \left( \frac{{1}}{{{latex(use + 273.15)}}}"
                rf" - \frac{{1}}{{{HOT + 273.15}}} \right) \right]"
            ],
            [
                Readout("Acceleration factor", number(factor, 4)),
                Readout.time("η in use", in_use.eta, "hours", 4),
            ],
            law(dot(use, in_use.eta), handle("use", use)),
            sliders=["use", "hot", "warm"],
        ),
        SolutionStep(
            "Find the B10 life in use",
            "Slide the line across by that factor, keep its slope, and read where it crosses 10%. A small error in "
            "either test grows on the way, and the answer holds only if the same mechanism acts in use.",
            [
                rf"B_{{10}} = \eta\,(-\ln 0.9)^{{1/\beta}} = {latex(in_use.eta, 4)} \times {latex(b10 / in_use.eta, 4)}"
            ],
            [Readout.time("B10 life in use", b10, "hours", 4)],
            paper(weibull_paper.line(in_use, "In use", "blue"), Rule(y=tenth), dot(b10, tenth)),
            sliders=["use", "hot", "beta"],
        ),
    ]
    return Solution(
        f"Insulation has a Weibull life with shape {number(beta)}. Its characteristic life η is "
        f"{duration(hot.eta, 'hours')} at {HOT} °C, and {duration(warm.eta, 'hours')} at {WARM} °C. Find its B10 "
        f"life at {number(use)} °C.",
        steps,
        [
            PageLink(
                "explorer",
                "Open the life in use in the explorer",
                {"family": "weibull", "eta": in_use.eta, "beta": beta},
            )
        ],
    )


ARRHENIUS = Example(
    "An accelerated test",
    [
        Control("hot", f"η at {HOT} °C", 400, (100, 800), log=True, unit="hours", limits=(1, 1e5)),
        Control("warm", f"η at {WARM} °C", 1500, (900, 5000), log=True, unit="hours", limits=(1, 1e5)),
        Control("beta", "Weibull shape β", 2.5, (0.8, 6), limits=(0.3, 20)),
        Control("use", "Temperature in use", 55, (30, WARM), unit="°C", limits=CELSIUS),
    ],
    _solve,
)
