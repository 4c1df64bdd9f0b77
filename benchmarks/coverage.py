"""How often 90% bounds hold the truth, by simulation: `python -m benchmarks.coverage [samples [word]]`.

Given a word, such as `gamma` or `random`, it runs only the designs whose description has that word.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.stats import qmc

from benchmarks.timing import table_with_misses
from relia_core import Exponential, Gamma, Gumbel, LifeData, Loglogistic, Lognormal, Normal, Weibull, fit
from relia_core.arrays import Array
from relia_core.fitting import FitResult, NoEstimate
from relia_core.lifetimes import Family

# Scrambled Sobol points cover the possible samples more evenly than independent ones, and come in powers of 2.
# Even independent samples would give a coverage a standard error of only 0.9%.
SAMPLES = 1024
WEIBULL, LOGNORMAL = Weibull(eta=1000, beta=2), Lognormal(mu=7, sigma=0.6)
EXPONENTIAL, GAMMA = Exponential(mean=1000), Gamma(shape=3, scale=300)
NORMAL, GUMBEL = Normal(mu=1000, sigma=100), Gumbel(mu=1000, sigma=50)
LOGLOGISTIC = Loglogistic(mu=7, sigma=0.3)
ONE_SIDED_TARGET = (0.88, 0.93)
LATEST_WITHDRAWAL = 1500  # under uniform censoring
FIRST_CHECK, LAST_CHECK = 200, 1600  # one-shot units are tested at evenly spaced ages between these


@dataclass(frozen=True)
class Design:
    """A kind of life test. The number of failures is exact under failure censoring, and otherwise expected."""

    truth: Family
    units: int
    failures: float
    censoring: str = "failure"
    method: str = "mle"
    kind: str = "auto"

    def draw(self, uniform: Array) -> LifeData:
        """Make a sample from two rows of uniform numbers, one for the lives and one for the withdrawals."""
        fraction, (for_lives, for_ends) = self.failures / self.units, uniform
        # The lives come in rising order, so that the first few numbers decide the few failures that are seen.
        hazards = np.cumsum(-np.log(for_lives) / np.arange(self.units, 0, -1))
        lives = self.truth.inverse_cumulative_hazard(hazards)
        if self.censoring == "one-shot":
            ages = np.linspace(FIRST_CHECK, LAST_CHECK, self.units)[for_ends.argsort()]
            return LifeData(np.where(lives <= ages, 0, ages), np.where(lives <= ages, ages, np.inf))
        if self.censoring == "failure":
            ends = np.full(self.units, lives[int(self.failures) - 1])
        elif self.censoring == "time":
            ends = np.full(self.units, self.truth.quantile(fraction))
        elif self.censoring == "uniform":
            ends = LATEST_WITHDRAWAL * for_ends
        else:  # withdrawals whose hazard is a fixed multiple of the truth's leave this fraction failing
            ends = self.truth.inverse_cumulative_hazard(-np.log(for_ends) * fraction / (1 - fraction))
        return LifeData.from_times(lives[lives <= ends], ends[lives > ends])

    @property
    def description(self) -> list[object]:
        other = [word for word in (self.method, self.kind) if word not in ("mle", "auto")]
        censoring = "none" if self.failures == self.units else self.censoring
        return [", ".join([self.truth.name, *other]), censoring, self.units, f"{self.failures:g}"]

    @property
    def effort(self) -> int:
        """How many times the usual number of samples it gets: more where the target is within that number's error."""
        close = {"time": (LOGNORMAL, NORMAL, GAMMA), "random": (WEIBULL, LOGNORMAL, NORMAL, GUMBEL, GAMMA)}
        few = (self.units, self.failures) == (20, 5) and self.truth in close.get(self.censoring, ())
        return 4 if few or (self.truth, self.units) == (LOGNORMAL, 3) else 1

    def meets_targets(self, lower: Array, upper: Array, both: Array) -> bool | None:
        """Whether these coverages are on target. Only the default bounds of maximum likelihood have one."""
        if self.method != "mle" or self.kind != "auto" or self.censoring == "one-shot":
            return None
        if self.censoring == "failure":
            return _within(both, 0.88, 0.92)
        return _within(np.append(lower, upper), *ONE_SIDED_TARGET) and _within(both, 0.87, 1.0)


DESIGNS = [
    *(Design(WEIBULL, *size) for size in ((3, 3), (10, 10), (20, 3), (20, 5), (1000, 10), (150, 150))),
    Design(LOGNORMAL, 3, 3),
    *(Design(truth, 20, 5) for truth in (LOGNORMAL, NORMAL, LOGLOGISTIC)),
    Design(EXPONENTIAL, 20, 3),
    *(Design(GAMMA, *size) for size in ((3, 3), (10, 10), (20, 5))),
    *(
        Design(truth, units, failures, censoring)
        for censoring in ("time", "random")
        for truth, units, failures in (
            (WEIBULL, 7, 5),
            (WEIBULL, 20, 5),
            (WEIBULL, 200, 5),
            (WEIBULL, 20, 10),
            *((truth, 20, 5) for truth in (LOGNORMAL, LOGLOGISTIC, NORMAL, GUMBEL, EXPONENTIAL, GAMMA)),
        )
    ),
    Design(EXPONENTIAL, 200, 5, "time"),
    Design(WEIBULL, 40, 20, "time"),  # stopped at 833
    Design(WEIBULL, 50, 5, "time"),  # stopped at the true B10, where the number of failures alone decides
    Design(WEIBULL, 10, 4.3, "uniform"),
    Design(WEIBULL, 30, 15.4, "one-shot"),
    Design(WEIBULL, 10, 10, method="rrx"),
    Design(WEIBULL, 20, 5, "time", "rrx"),
    Design(WEIBULL, 20, 10, "random", "rrx"),
    Design(LOGNORMAL, 20, 10, "time", "rry"),
    *(Design(WEIBULL, 20, 5, "time", kind=kind) for kind in ("likelihood_ratio", "fisher")),
]


def questions(truth: Family) -> Iterator[tuple[str, Array | None, Array]]:
    """Each as the quantity, the times or fractions at which it is wanted, and its true values."""
    shape = next(name for name in ("beta", "sigma", "shape", "rate") if name in truth.params)
    yield shape, None, np.array([truth.params[shape]])
    yield "mean", None, np.array([truth.mean])
    yield "reliability", np.array([truth.median]), np.array([0.5])
    fractions = np.array([0.1, 0.01])
    yield "quantile", fractions, truth.quantile(fractions)


def held(result: FitResult, kind: str, name: str, at: Array | None, true: Array) -> Array:
    """Whether the lower 90% bound, the upper one and the two-sided 90% interval each hold the true values.

    The two one-sided bounds make an 80% interval. If that holds the truth, so does the wider 90% interval.
    """
    lower, upper = result.bounds(name, at, 0.8, kind=kind)
    both = (lower <= true) & (true <= upper)
    if not both.all():
        low, high = result.bounds(name, at, 0.9, kind=kind)
        both = (low <= true) & (true <= high)
    return np.array([lower <= true, true <= upper, both])


def coverage(design: Design, samples: int) -> Array:
    """The fractions for which `held` is true, among the samples that have an estimate."""
    asked, found = list(questions(design.truth)), []
    for point in qmc.Sobol(2 * design.units, bits=52, seed=2).random(samples):
        try:
            result = fit(design.draw(point.reshape(-1, 2).T), design.truth.name, design.method)
        except NoEstimate:
            continue
        if result.has_estimate:
            found.append(np.hstack([held(result, design.kind, *question) for question in asked]))
    return np.asarray(np.mean(found, axis=0))


def line(design: Design, samples: int) -> tuple[list[object], bool]:
    lower, upper, both = coverage(design, samples * design.effort)
    cells = [f"{100 * low:.1f} / {100 * high:.1f}" for low, high in zip(lower, upper, strict=True)]
    two_sided = f"{100 * both.min():.1f} to {100 * both.max():.1f}"
    return [*design.description, *cells, two_sided], design.meets_targets(lower, upper, both) is not False


def _within(fractions: Array, low: float, high: float) -> bool:
    return bool(((low <= fractions) & (fractions <= high)).all())


if __name__ == "__main__":
    count, word = int(sys.argv[1]) if sys.argv[1:] else SAMPLES, "".join(sys.argv[2:3])
    header = [
        "Fit",
        "Censoring",
        "Units",
        "Failures",
        "Shape or rate",
        "Mean",
        "R at the median",
        "B10",
        "B1",
    ]
    rows = (line(design, count) for design in DESIGNS if word in str(design.description))
    print(table_with_misses([*header, "Two-sided"], rows, naming_cells=4))
