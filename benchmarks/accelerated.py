"""Accelerated tests: the time and memory of an Arrhenius-Weibull fit, and the coverage of the default bounds.

python -m benchmarks.accelerated             # speed against SurPyval; needs benchmarks/requirements.txt
python -m benchmarks.accelerated coverage    # one-sided 90% bounds, by simulation
"""

import argparse
import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.timing import best_time, duration, markdown_table, peak_memory, table_with_misses
from relia_core import LifeData, ReliaError, fit_accelerated
from relia_core.fitting.accelerated import BOLTZMANN

TARGETS = {150: 20, 100_000: 5}  # rows, and how many times as fast as SurPyval
ENERGY, SIGMA, USE = 0.7, 0.5, 50.0  # eV, the scale of ln T, and the use level in °C
HOTTEST, LIFE_THERE = 125.0, 300.0


class Design(NamedTuple):
    """A test plan: the units at each temperature, when it stops, and the time between inspections if any."""

    distribution: str
    units: dict[float, int]
    stop: float = math.inf
    inspect: float = 0.0


DESIGNS = {
    "9 units, complete": Design("weibull", {85: 3, 105: 3, 125: 3}),
    "24 units, about 16 failures": Design("weibull", {85: 8, 105: 8, 125: 8}, 1200),
    "70 units, about 15 failures": Design("weibull", {85: 40, 105: 20, 125: 10}, 450),
    "lognormal, 70 units, about 30 failures": Design("lognormal", {85: 40, 105: 20, 125: 10}, 1400),
    "45 units, inspected five times": Design("weibull", {85: 15, 105: 15, 125: 15}, 1250, 250),
    "exponential, 30 units, about 14 failures": Design("exponential", {85: 10, 105: 10, 125: 10}, 600),
}


def location(celsius: np.ndarray | float) -> np.ndarray:
    return math.log(LIFE_THERE) + ENERGY / BOLTZMANN * (
        1 / (np.asarray(celsius) + 273.15) - 1 / (HOTTEST + 273.15)
    )


def simulate(design: Design, random: np.random.Generator) -> LifeData:
    celsius = np.repeat(list(design.units), list(design.units.values())).astype(float)
    w = (
        random.standard_normal(celsius.size)
        if design.distribution == "lognormal"
        else np.log(random.exponential(size=celsius.size))
    )
    t = np.exp(location(celsius) + (1 if design.distribution == "exponential" else SIGMA) * w)
    lower = t // design.inspect * design.inspect if design.inspect else t
    running = t > design.stop
    upper = np.where(running, math.inf, lower + design.inspect)
    return LifeData(np.where(running, design.stop, lower), upper, covariates={"celsius": celsius})


def with_relia(time: np.ndarray, running: np.ndarray, celsius: np.ndarray) -> tuple[float, float]:
    """The activation energy and the shape, from plain arrays. The covariance is worked out too."""
    data = LifeData(time, np.where(running, math.inf, time), covariates={"celsius": celsius})
    test = fit_accelerated(data, "weibull", {"celsius": "arrhenius"})
    _ = test.covariance
    return float(test.coefficients[1]), 1 / test.sigma


def with_surpyval(time: np.ndarray, running: np.ndarray, celsius: np.ndarray) -> tuple[float, float]:
    import surpyval
    from surpyval.life_models import Arrhenius

    model = surpyval.AcceleratedLife(surpyval.Weibull, Arrhenius).fit(
        x=time, Z=(celsius + 273.15)[:, None], c=running.astype(int)
    )
    _, shape, kelvin, _ = model.params
    return float(kelvin * BOLTZMANN), float(shape)


def arrays(rows: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    units = {85.0: rows - 2 * (rows // 3), 105.0: rows // 3, 125.0: rows // 3}
    data = simulate(Design("weibull", units, 2000), np.random.default_rng(1))
    return data.lower, data.right_censored, data.covariates["celsius"]


def speed() -> None:
    warnings.simplefilter("ignore")
    table = []
    for rows, target in TARGETS.items():
        fits: list[Callable[[], tuple[float, float]]] = [
            partial(fitter, *arrays(rows)) for fitter in (with_relia, with_surpyval)
        ]
        gap = np.abs(np.divide(fits[0](), fits[1]()) - 1).max()
        ours, theirs = (best_time(work, repeats=2) for work in fits)
        row = [
            f"{rows:,}",
            duration(ours),
            duration(theirs),
            f"{theirs / ours:.0f}×",
            f"{gap:.0e}",
            f"{target}×",
        ]
        table.append((row, theirs / ours >= target and gap < 1e-3))
    print(
        table_with_misses(["Rows", "Relia", "SurPyval", "Ratio", "Estimates differ by", "Target"], table),
        end="\n\n",
    )
    memory = [
        [f"{rows:,}", round(peak_memory(partial(with_relia, *arrays(rows))) / rows)]
        for rows in (10**4, 10**5, 10**6)
    ]
    print(markdown_table(["Rows", "Peak bytes for each row"], memory))


def coverage(samples: int, kind: str) -> None:
    """How often each end of a two-sided 80% interval, which is a one-sided 90% bound, is on the right side."""
    table = []
    for name, design in DESIGNS.items():
        random, held = np.random.default_rng(2), []
        sigma = 1 if design.distribution == "exponential" else SIGMA
        w = -1.2815515655446004 if design.distribution == "lognormal" else math.log(-math.log(0.9))
        truths = (ENERGY, sigma, math.exp(location(USE) + sigma * w))
        for _ in range(samples):
            try:
                test = fit_accelerated(
                    simulate(design, random), design.distribution, {"celsius": "arrhenius"}
                )
            except ReliaError:
                continue
            found = [test.bounds(quantity, 0.8, kind=kind) for quantity in ("activation_energy", "sigma")]
            found.append(test.at(celsius=USE).bounds("quantile", 0.1, 0.8, kind=kind))
            held.append(
                [(one.lower <= truth, truth <= one.upper) for one, truth in zip(found, truths, strict=True)]
            )
        shares = [f"{100 * low:.1f}, {100 * high:.1f}" for low, high in np.mean(held, axis=0)]
        table.append([name, f"{len(held):,}", shares[0], shares[1] if sigma != 1 else "", shares[2]])
    print(markdown_table(["Design", "Fitted", "Activation energy", "σ", "B10 at the use level"], table))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=["speed", "coverage"], default="speed")
    parser.add_argument("--samples", type=int, default=500)
    parser.add_argument("--bounds", default="auto")
    arguments = parser.parse_args()
    speed() if arguments.part == "speed" else coverage(arguments.samples, arguments.bounds)
