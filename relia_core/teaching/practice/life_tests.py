"""Practice problems on accelerated life tests and demonstration tests."""

import math
from dataclasses import replace

import numpy as np

from relia_core.fitting.accelerated.transforms import BOLTZMANN, TRANSFORMS
from relia_core.fitting.demonstration_tests import chi_square, hours_to_demonstrate, units_to_demonstrate
from relia_core.formatting import counted, number, percent
from relia_core.scenes import Axis, Chart, Line, Mark, Points
from relia_core.teaching.practice.drawing import decades_axis
from relia_core.teaching.practice.draws import Draws
from relia_core.teaching.practice.exhibits import ProblemPlot, ProblemTable
from relia_core.teaching.practice.problem import Problem, figure

_LEVELS = (0.8, 0.9, 0.95)


def arrhenius(draws: Draws) -> Problem:
    energy, use, test = draws.whole(4, 9) / 10, draws.whole(30, 55, 5), draws.whole(85, 125, 5)
    at_use, at_test = TRANSFORMS["arrhenius"].x(np.array([use, test], dtype=float))
    exponent = float(energy * (at_use - at_test))
    return (
        Problem(
            f"A chip's failures follow the Arrhenius model, with an activation energy of {energy} eV. It is used at "
            f"{use} °C and tested at {test} °C. Find the acceleration factor. Boltzmann's constant k is "
            f"{BOLTZMANN:.8f} eV/K, and 0 °C is 273.15 K.",
            math.exp(exponent),
            "",
            {},
            "The acceleration factor is exp((Ea / k) (1/T_use − 1/T_test)), with both temperatures in kelvin.",
            [
                f"Exponent = ({energy} / k) × (1/{use + 273.15:.2f} − 1/{test + 273.15:.2f}) = {exponent:.3f}",
                f"Acceleration factor = exp({exponent:.3f}) = {number(math.exp(exponent), 4)}",
            ],
        )
        .with_mistake(
            "Factor inverted",
            math.exp(-exponent),
            "You have exchanged the two temperatures. Heat shortens the life, so the factor is greater than 1.",
        )
        .with_mistake("Exponent for factor", exponent, "That is the exponent. The factor is its exponential.")
        .with_mistake(
            "Celsius for kelvin",
            math.exp(energy / BOLTZMANN * (1 / use - 1 / test)),
            "You have left the temperatures in degrees Celsius. Add 273.15 to each.",
        )
    )


def _inverse_power(question: str, use: int, low: tuple[int, int], high: tuple[int, int]) -> Problem:
    """Pose the life at a voltage of `use`, from two tests that are each a voltage and a median life."""
    power = math.log(low[1] / high[1]) / math.log(high[0] / low[0])
    factor = (low[0] / use) ** power
    return (
        Problem(
            question,
            low[1] * factor,
            "hours",
            {},
            "Under the inverse power law, life is proportional to 1/V^n, which is a straight line on logarithmic axes. "
            "Find n from two tests, and then carry the line to the voltage of use.",
            [
                f"n = ln({low[1]:,} / {high[1]:,}) / ln({high[0]} / {low[0]}) = {figure(power)}",
                f"Life = {low[1]:,} × ({low[0]} / {use})^{figure(power)} = {number(low[1] * factor, 4)} hours",
            ],
        )
        .with_mistake(
            "Factor for life", factor, "That is the acceleration factor. Multiply the life in the test by it."
        )
        .with_mistake(
            "Straight on linear axes",
            low[1] + (low[1] - high[1]) * (low[0] - use) / (high[0] - low[0]),
            "You have extended a straight line on ordinary axes. It is the logarithms that lie on a straight line.",
        )
    )


def power_law(draws: Draws) -> Problem:
    use, low, high = draws.whole(20, 30, 5), draws.whole(40, 50, 5), draws.whole(70, 90, 10)
    short = draws.whole(100, 300, 20)
    long = draws.whole(4 * short, 12 * short, 100)
    question = (
        f"Capacitors have a median life of {long:,} hours at {low} V, and of {short} hours at {high} V. Their life "
        f"follows the inverse power law. Estimate the median life at {use} V."
    )
    return _inverse_power(question, use, (low, long), (high, short))


def life_stress(draws: Draws) -> Problem:
    short, use = draws.whole(200, 500, 100), draws.pick((100, 120, 140))
    long = draws.pick([life for life in (1000, 2000, 3000, 4000, 5000) if 4 * short <= life <= 15 * short])
    volts = np.array([200.0, 300, 400])
    lives = long * (short / long) ** np.log2(volts / 200)
    ticks = [
        (v, str(v) * (v in (100, 140, 200, 300, 400, 500)))
        for v in (100, 120, 140, 160, 180, *range(200, 501, 50))
    ]
    marks: list[Mark] = [Line(volts, lives, colour="orange", weight=0.8), Points(volts, lives, size=0.8)]
    axes = Axis("Voltage (V)", (100, 500), log=True, ticks=ticks), decades_axis("Median life (hours)", 2, 5)
    question = (
        "The plot shows the median life of an insulation at three test voltages, on logarithmic axes. Assume that "
        f"the straight line continues, and estimate the median life at {use} V."
    )
    described = f"Three points on a straight line, from {long:,} hours at 200 V to {short} hours at 400 V."
    plot = ProblemPlot(Chart("Life against stress", *axes, marks), described)
    return replace(_inverse_power(question, use, (200, long), (400, short)), plot=plot, relative=0.15)


def success_run(draws: Draws) -> Problem:
    target, level = draws.hundredths(85, 99), draws.pick((0.6, *_LEVELS))
    answer, exact = units_to_demonstrate(target, level), math.log(1 - level) / math.log(target)
    return (
        Problem(
            f"How many units must pass a test, with no failure, to demonstrate a reliability of {target} with "
            f"{percent(level)} confidence?",
            answer,
            "units",
            {},
            "If the reliability were only R, all n units would pass with a probability of R^n. Make that no more than "
            "1 minus the confidence level.",
            [
                f"n ≥ ln {number(1 - level)} / ln {target}, which is {figure(exact)}.",
                f"Rounded up, n = {answer} units",
            ],
            margin=0,
        )
        .with_mistake(
            "Rounded down", answer - 1, "That many units fall just short of the confidence level. Round up."
        )
        .with_mistake("Not rounded", exact, "The number of units must be whole, so round that up.")
        .with_mistake(
            "Confidence for risk",
            units_to_demonstrate(target, 1 - level),
            "You have used the confidence level C where the risk, 1 − C, belongs.",
        )
    )


def time_on_test(draws: Draws) -> Problem:
    mttf, level = draws.whole(1000, 8000, 500), draws.pick(_LEVELS)
    units, allowed = draws.pick((4, 5, 8, 10, 20)), draws.whole(1, 3)
    total = hours_to_demonstrate(mttf, level, allowed)
    return (
        Problem(
            f"A test is to demonstrate a mean time to failure (MTTF) of {mttf:,} hours with {percent(level)} "
            f"confidence, and allows {counted(allowed, 'failure')}. The hazard rate is constant. If {units} units run "
            "at once, and any that fails is replaced, how long must the test last? The table gives percentiles of the "
            "chi-square distribution.",
            total / units,
            "hours",
            {},
            "With r failures allowed, the total time on test is MTTF × χ² / 2, where χ² has 2r + 2 degrees of freedom.",
            [
                f"With {2 * allowed + 2} degrees of freedom, χ² is {2 * total / mttf:.3f}.",
                f"Total time on test = {mttf:,} × {2 * total / mttf:.3f} / 2 = {number(total, 4)} hours",
                f"Length of the test = {number(total, 4)} / {units} = {number(total / units, 4)} hours",
            ],
            table=ProblemTable(
                ["Degrees of freedom", *map(percent, _LEVELS)],
                [
                    [str(degrees), *(f"{chi_square(p, degrees):.3f}" for p in _LEVELS)]
                    for degrees in (2, 4, 6, 8)
                ],
            ),
        )
        .with_mistake(
            "Too few degrees",
            hours_to_demonstrate(mttf, level, allowed - 1) / units,
            "You have used 2r degrees of freedom. A test that ends at a set time has 2r + 2.",
        )
        .with_mistake(
            "Total for length",
            total,
            "That is the total time on test. The units run at once, so divide it among them.",
        )
        .with_mistake(
            "Not halved", 2 * total / units, "That is twice the time needed. Divide the percentile by 2."
        )
    )
