"""Coverage of the widened likelihood-ratio bounds of small samples: `python -m benchmarks.widening [samples]`."""

import sys
from collections.abc import Callable

import numpy as np

from benchmarks.timing import markdown_table
from relia_core import LifeData, Weibull, fit
from relia_core.fitting import NoEstimate

SAMPLES = 600
TRUTH = Weibull(eta=1000, beta=2)
INSPECTION_GAP, LATEST_ENTRY = 250, 600
KINDS = ("likelihood_ratio", "auto")
QUESTIONS = (("beta", None, TRUTH.params["beta"]), ("quantile", 0.1, TRUTH.quantile(0.1)))

Design = Callable[[np.random.Generator, int], LifeData]


def inspected(random: np.random.Generator, units: int) -> LifeData:
    lives = TRUTH.inverse_cumulative_hazard(random.exponential(size=units))
    lower = lives // INSPECTION_GAP * INSPECTION_GAP
    return LifeData(lower, lower + INSPECTION_GAP)


def entered_late(random: np.random.Generator, units: int) -> LifeData:
    entry = random.uniform(0, LATEST_ENTRY, units)
    lives = TRUTH.inverse_cumulative_hazard(TRUTH.cumulative_hazard(entry) + random.exponential(size=units))
    return LifeData(lives, lives, entry=entry)


def coverage(design: Design, units: int, samples: int) -> list[str]:
    """How often each kind of two-sided 90% interval holds each true value, among the samples with an estimate."""
    random, held = np.random.default_rng(1), []
    for _ in range(samples):
        try:
            result = fit(design(random, units))
        except NoEstimate:
            continue
        asked = [(result.bounds(name, at, kind=kind), true) for name, at, true in QUESTIONS for kind in KINDS]
        held.append([bounds.lower <= true <= bounds.upper for bounds, true in asked])
    return [f"{fraction:.1%}" for fraction in np.mean(held, axis=0)]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else SAMPLES
    designs = {f"Inspected every {INSPECTION_GAP}": inspected, "Left-truncated": entered_late}
    rows = [
        [name, units, *coverage(design, units, count)]
        for name, design in designs.items()
        for units in (6, 15)
    ]
    print(
        markdown_table(
            ["Data", "Units", "Shape, plain", "Shape, widened", "B10, plain", "B10, widened"], rows
        )
    )
