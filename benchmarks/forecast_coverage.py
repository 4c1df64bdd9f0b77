"""How often 90% prediction bounds hold the count: `python -m benchmarks.forecast_coverage [samples [word]]`.

Given a word, such as `lognormal`, it runs only the designs whose description has that word. For each simulated
sample, the probability that the future count lies within the bounds is worked out exactly under the true
distribution. The table gives the mean of that over the samples. A sample with no estimate is counted, and left out.
"""

import sys
from dataclasses import dataclass

import numpy as np

from benchmarks.timing import markdown_table
from relia_core import Exponential, LifeData, Lifetime, Lognormal, ReliaError, Weibull, fit
from relia_core.arrays import Array
from relia_core.decisions import Fleet, counts, forecast
from relia_core.lifetimes import Family

SAMPLES = 200
WEIBULL, FALLING = Weibull(eta=1000, beta=2), Weibull(eta=1000, beta=0.8)
LOGNORMAL, EXPONENTIAL = Lognormal(mu=7, sigma=1), Exponential(mean=1000)


@dataclass(frozen=True)
class FieldDesign:
    """Units that are watched up to the age `last`, or up to ages spread evenly below it, and then run on.

    With several `periods`, it is the count in the last of them that is predicted.
    """

    name: str
    truth: Family
    units: int
    last: float
    horizon: float
    staggered: bool = False
    check_every: float | None = None
    method: str = "mle"
    periods: int = 1

    def draw(self, random: np.random.Generator) -> LifeData:
        lives, ends = self.truth.sample(self.units, random), np.full(self.units, float(self.last))
        if self.staggered:  # in ten batches
            ends *= (1 + np.arange(self.units) % 10) / 10
        failed = lives <= ends
        if self.check_every is None:
            return LifeData.from_times(lives[failed], ends[~failed])
        found = np.ceil(lives / self.check_every) * self.check_every
        return LifeData(np.where(failed, found - self.check_every, ends), np.where(failed, found, np.inf))


DESIGNS = (
    FieldDesign("Weibull, Type I, very few failures", WEIBULL, 1000, 55, 55),
    FieldDesign("Weibull, Type I, few failures", WEIBULL, 1000, 80, 80),
    FieldDesign("Weibull, Type I", WEIBULL, 300, 330, 300),
    FieldDesign("Weibull, Type I, the last of four periods", WEIBULL, 300, 330, 1000, periods=4),
    FieldDesign("Weibull, staggered entry, few failures", WEIBULL, 1700, 95, 15, staggered=True),
    FieldDesign("Weibull of shape 0.8, staggered entry", FALLING, 1000, 20, 40, staggered=True),
    FieldDesign("Weibull, staggered, by intervals", WEIBULL, 1000, 200, 100, staggered=True, check_every=20),
    FieldDesign("Weibull, staggered, rank regression", WEIBULL, 300, 330, 200, staggered=True, method="rrx"),
    FieldDesign("Lognormal, Type I", LOGNORMAL, 400, 160, 300),
    FieldDesign("Exponential, Type I, few failures", EXPONENTIAL, 500, 10, 100),
)


def missed(truth: Lifetime, fleet: Fleet, start: float, end: float, lower: int, upper: int) -> Array:
    """The true probabilities that the count from `start` to `end` falls below the bounds, and above them."""
    alive = truth.reliability(fleet.age + np.array([[0], [start], [end]]))
    below, within = counts.sum_of_binomials(fleet.units, (alive[1] - alive[2]) / alive[0])([lower - 1, upper])
    return np.array([below, 1 - within])


def row(design: FieldDesign, samples: int) -> list[str]:
    random, misses, failures = np.random.default_rng(1), [], []
    for _ in range(samples):
        data = design.draw(random)
        try:
            result = fit(data, design.truth.name, design.method)
            ahead = forecast(result, design.horizon, periods=design.periods)
        except ReliaError:
            continue
        assert ahead.fleet is not None
        last = ahead.periods[-1]
        plug_in = (
            forecast(result.distribution, design.horizon, fleet=ahead.fleet, periods=design.periods).periods[
                -1
            ][3:5]
            if result.has_estimate
            else (0, 0)
        )
        bounds = ((last.lower, last.upper), plug_in)
        misses.append(
            [missed(design.truth, ahead.fleet, last.start, last.end, *map(int, one)) for one in bounds]
        )
        failures.append(result.problem.sample.failures)
    (below, above), plain = np.mean(misses, axis=0)
    error = np.sum(misses, axis=2)[:, 0].std() / np.sqrt(len(misses))
    return [
        design.name,
        f"{np.mean(failures):.1f}",
        str(samples - len(misses)),
        f"{1 - below - above:.1%} ± {error:.1%}",
        f"{below:.1%}",
        f"{above:.1%}",
        f"{1 - plain.sum():.1%}",
    ]


def main(samples: int = SAMPLES, word: str = "") -> None:
    header = [
        "Design",
        "Mean failures",
        "No estimate",
        "Coverage",
        "Count below",
        "Count above",
        "Plug-in coverage",
    ]
    rows = (row(design, samples) for design in DESIGNS if word.lower() in design.name.lower())
    print(markdown_table(header, rows))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else SAMPLES, " ".join(sys.argv[2:]))
