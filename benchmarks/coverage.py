"""How often 90% bounds hold the truth, by simulation: `python -m benchmarks.coverage [samples]`."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.timing import markdown_table, verdict
from relia_core import Exponential, Gamma, LifeData, Loglogistic, Lognormal, Normal, Weibull, fit
from relia_core.fitting import NoEstimate, simulate_life_data
from relia_core.lifetimes import Family

SAMPLES = 2000  # the standard error of a coverage is then 0.7%
WEIBULL, LOGNORMAL = Weibull(eta=1000, beta=2), Lognormal(mu=7, sigma=0.6)
EXPONENTIAL, GAMMA = Exponential(mean=1000), Gamma(shape=3, scale=300)


@dataclass(frozen=True)
class Design:
    truth: Family
    units: int
    failures: int  # exactly, or expected
    censoring: str = "failure"

    def draw(self, random: np.random.Generator) -> LifeData:
        share = self.failures / self.units
        if self.censoring == "failure":
            return simulate_life_data(self.truth, self.units, random, stop_failures=self.failures)
        if self.censoring == "time":
            return simulate_life_data(self.truth, self.units, random, stop_time=self.truth.quantile(share))
        # Withdrawals whose hazard is a fixed multiple of the truth's leave this share failing.
        lives = self.truth.sample(self.units, random)
        ends = self.truth.inverse_cumulative_hazard(random.exponential(share / (1 - share), self.units))
        return LifeData.from_times(lives[lives <= ends], ends[lives > ends])

    @property
    def target(self) -> tuple[float, float]:
        return (0.88, 0.92) if self.censoring == "failure" else (0.87, 1.0)


DESIGNS = [
    *(
        Design(WEIBULL, units, failures)
        for units, failures in ((3, 3), (10, 10), (20, 3), (20, 5), (1000, 10), (150, 150))
    ),
    Design(LOGNORMAL, 3, 3),
    Design(LOGNORMAL, 20, 5),
    Design(Normal(mu=1000, sigma=100), 20, 5),
    Design(Loglogistic(mu=7, sigma=0.3), 20, 5),
    Design(EXPONENTIAL, 20, 3),
    Design(GAMMA, 3, 3),
    Design(GAMMA, 10, 10),
    Design(GAMMA, 20, 5),
    *(
        Design(truth, units, failures, censoring)
        for censoring in ("time", "random")
        for truth, units, failures in (
            (WEIBULL, 7, 5),
            (WEIBULL, 20, 5),
            (WEIBULL, 200, 5),
            (WEIBULL, 20, 10),
            (LOGNORMAL, 20, 5),
            (EXPONENTIAL, 20, 5),
        )
    ),
]


def questions(truth: Family) -> Iterator[tuple[str, float | None, float, str]]:
    """Each as quantity, place, true value and kind of bounds."""
    shape = next(name for name in ("beta", "sigma", "shape", "rate") if name in truth.params)
    yield shape, None, truth.params[shape], "auto"
    yield "mean", None, truth.mean, "auto"
    yield "reliability", truth.median, 0.5, "auto"
    for kind in ("auto", "likelihood_ratio", "fisher"):
        yield "quantile", 0.1, truth.quantile(0.1), kind


def coverage(design: Design, samples: int) -> list[float]:
    """Among the samples that have an estimate."""
    random, held = np.random.default_rng(2), []
    for _ in range(samples):
        try:
            result = fit(design.draw(random), design.truth.name)
        except NoEstimate:
            continue
        if result.has_estimate:
            found = [
                (result.bounds(name, at, kind=kind), true) for name, at, true, kind in questions(design.truth)
            ]
            held.append([lower <= true <= upper for (lower, upper), true in found])
    return list(np.mean(held, axis=0))


def line(design: Design, samples: int) -> list[object]:
    shares, (low, high) = coverage(design, samples), design.target
    censoring = "none" if design.failures == design.units else design.censoring
    target = f"{low:.0%} to {high:.0%}" if high < 1 else f"{low:.0%} or more"
    met = verdict(all(low <= share <= high for share in shares[:4]))
    cells = [f"{share:.1%}" for share in shares]
    return [design.truth.name, censoring, design.units, design.failures, *cells[:4], target, met, *cells[4:]]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else SAMPLES
    header = [
        "Truth",
        "Censoring",
        "Units",
        "Failures",
        "Shape or rate",
        "Mean",
        "R at the median",
        "B10",
        "Target",
        "",
    ]
    print(
        markdown_table([*header, "B10, likelihood ratio", "B10, Fisher"], (line(d, count) for d in DESIGNS))
    )
