"""How often the verdict is withheld, on seeded samples: `python -m benchmarks.verdicts [samples]`."""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.timing import table_with_misses
from relia_core import Competing, LifeData, Lifetime, Lognormal, Weibull, WeibullMixture, fit
from relia_core.arrays import Array
from relia_core.fitting import NoEstimate, simulate_life_data

SAMPLES = 400
MOST_FALSE, LEAST_FOUND = 0.07, 0.9
WEAR, EARLY = Weibull(eta=1000, beta=2), Weibull(eta=1000, beta=0.7)
BATHTUB = Competing(Weibull(eta=4000, beta=0.5), Weibull(eta=1000, beta=5))
TWO_LOTS = WeibullMixture(p=0.5, eta1=200, beta1=3, eta2=1000, beta2=3)
WEAK_LOT = WeibullMixture(p=0.15, eta1=100, beta1=2, eta2=1000, beta2=4)

Design = Callable[[np.random.Generator], LifeData]


def plain(life: Lifetime, units: int, **plan: object) -> Design:
    return partial(simulate_life_data, life, units, **plan)  # type: ignore[arg-type]


def rounded(design: Design, step: float, rule: Callable[[Array], Array] = np.round) -> Design:
    def draw(random: np.random.Generator) -> LifeData:
        data = design(random)
        times = np.maximum(rule(data.lower / step), 1) * step
        return LifeData(times, np.where(data.failed, times, np.inf))

    return draw


def with_idle_columns(design: Design) -> Design:
    def draw(random: np.random.Generator) -> LifeData:
        data = design(random)
        columns = {"lot": random.choice(list("ABC"), len(data)), "weight": random.normal(size=len(data))}
        return data.replace(covariates=columns)

    return draw


TRUE_WEIBULLS = {
    "10 units": plain(WEAR, 10),
    "30 units": plain(WEAR, 30),
    "100 units, shape 0.7": plain(EARLY, 100),
    "1,000 units": plain(WEAR, 1000),
    "200 units stopped at 1,000": plain(WEAR, 200, stop_time=1000),
    "800 units stopped at 100 (8 failures)": plain(WEAR, 800, stop_time=100),
    "200 units stopped at 280 (15 failures)": plain(WEAR, 200, stop_time=280),
    "60 units stopped at the 8th failure": plain(WEAR, 60, stop_failures=8),
    "60 units, randomly censored": plain(WEAR, 60, withdrawal=Weibull(eta=1200, beta=1)),
    "100 units inspected every 200": plain(WEAR, 100, check_every=200),
    "300 units rounded to 100": rounded(plain(WEAR, 300), 100),
    "40 units rounded to 100": rounded(plain(WEAR, 40), 100),
    "200 units rounded up to 50, shape 0.7": rounded(plain(EARLY, 200, stop_time=2000), 50, np.ceil),
    "40 units with two columns that make no difference": with_idle_columns(plain(WEAR, 40)),
}
NOT_WEIBULLS = {
    "Bathtub, 200 units stopped at 1,000": plain(BATHTUB, 200, stop_time=1000),
    "The same, rounded up to 20": rounded(plain(BATHTUB, 200, stop_time=1000), 20, np.ceil),
    "The same, inspected every 100": plain(BATHTUB, 200, stop_time=1000, check_every=100),
    "Two equal lots, one five times as long-lived, 60 units": plain(TWO_LOTS, 60),
    "A weak lot of 15%, 100 units": plain(WEAK_LOT, 100),
}
FOR_COMPARISON = {
    "Two equal lots, 30 units": plain(TWO_LOTS, 30),
    "Lognormal with sigma 1, 100 units": plain(Lognormal(mu=6, sigma=1), 100),
}


def withheld(design: Design, samples: int) -> float:
    """The fraction, among the samples that have an estimate."""
    random, found = np.random.default_rng(3), []
    for _ in range(samples):
        try:
            found.append(any(caution.withholds_verdict for caution in fit(design(random)).cautions))
        except NoEstimate:
            continue
    return float(np.mean(found))


if __name__ == "__main__":
    count, lines = int(sys.argv[1]) if sys.argv[1:] else SAMPLES, []
    for label, design in TRUE_WEIBULLS.items():
        rate = withheld(design, count)
        lines.append(([f"Weibull, {label}", f"{rate:.1%}", f"{MOST_FALSE:.0%} at most"], rate <= MOST_FALSE))
    for label, design in NOT_WEIBULLS.items():
        rate = withheld(design, count // 4)
        lines.append(([label, f"{rate:.0%}", f"{LEAST_FOUND:.0%} or more"], rate >= LEAST_FOUND))
    lines += [
        ([label, f"{withheld(design, count // 4):.0%}", ""], True) for label, design in FOR_COMPARISON.items()
    ]
    print(table_with_misses(["Truth", "Verdict withheld", "Target"], lines))
