"""A censored Weibull fit from raw arrays, side by side with the peers: `python -m benchmarks.fitting`."""

import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.metadata import version

import numpy as np

from benchmarks.timing import best_time, duration, peak_memory, table_with_misses
from relia_core import LifeData, Weibull, fit
from relia_core.arrays import Array
from relia_core.fitting import NoEstimate, rank_fits, simulate_life_data
from relia_core.formatting import number

TARGETS = {50: 20, 10_000: 20, 1_000_000: 10}  # rows: times as fast as the fastest peer
MOST_GROWTH = 2.0  # of the cost of a row, from 100,000 rows to 1,000,000
HOPELESS = 4  # a peer this many times slower than the best at one size is not run at a million rows
MOST_SHIFTED_COST = 30  # of a weibull3 fit, in fits of the same rows with every time known and no truncation

Fitter = Callable[[Array, Array], float]  # failures and suspensions to the shape


def with_relia(failures: Array, suspensions: Array) -> float:
    return fit(LifeData.from_times(failures, suspensions), "weibull").params["beta"]


def with_surpyval(failures: Array, suspensions: Array) -> float:
    import surpyval

    censored = np.repeat([0, 1], [failures.size, suspensions.size])
    return float(surpyval.Weibull.fit(np.append(failures, suspensions), censored).params[1])


def with_reliability(failures: Array, suspensions: Array) -> float:
    from reliability.Fitters import Fit_Weibull_2P

    return float(Fit_Weibull_2P(failures, suspensions, show_probability_plot=False, print_results=False).beta)


def with_lifelines(failures: Array, suspensions: Array) -> float:
    from lifelines import WeibullFitter

    observed = np.repeat([1, 0], [failures.size, suspensions.size])
    return float(WeibullFitter().fit(np.append(failures, suspensions), observed).rho_)


def with_scipy(failures: Array, suspensions: Array) -> float:
    from scipy import stats

    return float(stats.weibull_min.fit(stats.CensoredData(failures, right=suspensions), floc=0)[0])


PEERS: dict[str, Fitter] = {
    "surpyval": with_surpyval,
    "reliability": with_reliability,
    "lifelines": with_lifelines,
    "scipy": with_scipy,
}


def arrays(rows: int) -> tuple[Array, Array]:
    """Distinct times, about a third of them suspensions."""
    data = simulate_life_data(Weibull(eta=1000, beta=1.5), rows, 1, withdrawal=Weibull(eta=1600, beta=1.5))
    return data.lower[data.failed], data.lower[data.right_censored]


def race(fitter: Fitter, times: tuple[Array, Array], shape: float, repeats: int) -> float:
    """The best time of a fitter, whose answer must be the same."""

    def run() -> None:
        if abs(fitter(*times) / shape - 1) > 1e-3:
            raise RuntimeError(f"{fitter.__name__} disagrees with Relia on {sum(map(len, times)):,} rows.")

    return best_time(run, repeats)


def speed_table() -> str:
    lines, peers = [], PEERS
    for rows, target in TARGETS.items():
        times = arrays(rows)
        shape, repeats = with_relia(*times), 3 if rows < 100_000 else 2
        theirs = {name: race(fitter, times, shape, repeats) for name, fitter in peers.items()}
        ours, best = race(with_relia, times, shape, 5), min(theirs.values())
        cells = [duration(theirs[name]) if name in theirs else "not run" for name in PEERS]
        ratio = best / ours
        lines.append(([f"{rows:,}", duration(ours), *cells, f"{ratio:.0f}×", f"{target}×"], ratio >= target))
        if rows >= 10_000:
            peers = {name: peers[name] for name in theirs if theirs[name] < HOPELESS * best}
    names = [f"{name} {version(name)}" for name in PEERS]
    return table_with_misses(["Rows", "Relia", *names, "Against the fastest", "Target"], lines)


def growth_table() -> str:
    small, large = (partial(with_relia, *arrays(rows)) for rows in (100_000, 1_000_000))
    lines = []
    processor_time = partial(
        best_time, clock=time.process_time
    )  # a busy machine interrupts only the long run
    for name, measure, unit in (
        ("Processor time", processor_time, "ns"),
        ("Peak memory", peak_memory, "bytes"),
    ):
        scale = 1e9 if unit == "ns" else 1
        before, after = scale * measure(small) / 100_000, scale * measure(large) / 1_000_000
        costs = [f"{number(cost, 3)} {unit}" for cost in (before, after)]
        row = [name, *costs, f"{after / before:.2f}", f"{MOST_GROWTH:g} at most"]
        lines.append((row, after <= MOST_GROWTH * before))
    return table_with_misses(["For each row", "At 100,000", "At 1,000,000", "Ratio", "Target"], lines)


def awkward(rows: int, intervals: bool, late_entry: bool, right_truncated: bool) -> LifeData:
    """Lives that have a guaranteed life, seen through any mix of inspections and truncation."""
    random, drawn = np.random.default_rng(1), 10 * rows
    life, entry = 300 + 1000 * random.weibull(2.5, drawn), late_entry * random.uniform(0, 900, drawn)
    limit = entry + random.uniform(500, 3000, drawn) if right_truncated else np.full(drawn, np.inf)
    seen = np.flatnonzero((entry < life) & (life < limit))[:rows]
    life, entry, limit, gap = life[seen], entry[seen], limit[seen], random.uniform(50, 400, rows)
    lower = entry + (life - entry) // gap * gap if intervals else life
    return LifeData(lower, lower + intervals * gap, entry=entry, right_truncation=limit)


def guaranteed_life_table() -> str:
    def cost(work: Callable[[LifeData], object], data: LifeData) -> float:
        def run() -> None:
            with suppress(NoEstimate):  # a refusal must be as quick as an answer
                work(data)

        return best_time(run, clock=time.process_time)

    shifted = partial(fit, distribution="weibull3")
    others: list[Callable[[LifeData], object]] = [
        lambda data: shifted(data).bounds("quantile", 0.1),
        partial(fit, distribution="exponential2"),
        rank_fits,
    ]
    lines = []
    for name, rows, *design in (
        ("intervals, late entry", 150, True, True, False),
        ("right truncation", 300, False, False, True),
        ("intervals, both truncations", 500, True, True, True),
    ):
        data = awkward(rows, *map(bool, design))
        plain, ours = cost(shifted, awkward(rows, False, False, False)), cost(shifted, data)
        target = f"{MOST_SHIFTED_COST}× at most"
        rest = [duration(cost(work, data)) for work in others]
        row = [f"{rows}: {name}", duration(ours), f"{ours / plain:.0f}×", target, *rest]
        lines.append((row, ours <= MOST_SHIFTED_COST * plain))
    header = [
        "Rows",
        "`weibull3`",
        "Against plain rows",
        "Target",
        "With bounds",
        "`exponential2`",
        "`rank_fits`",
    ]
    return table_with_misses(header, lines)


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the peers warn of overflow as they search
    print(speed_table(), growth_table(), guaranteed_life_table(), sep="\n\n")
