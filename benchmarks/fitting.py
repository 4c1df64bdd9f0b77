"""A censored Weibull fit from raw arrays, side by side with the peers: `python -m benchmarks.fitting`."""

import time
import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import numpy as np

from benchmarks.timing import best_time, duration, markdown_table, peak_memory, verdict
from relia_core import LifeData, Weibull, fit
from relia_core.arrays import Array
from relia_core.fitting import simulate_life_data
from relia_core.formatting import number

TARGETS = {50: 20, 10_000: 20, 1_000_000: 10}  # rows: times as fast as the fastest peer
MOST_GROWTH = 2.0  # of the cost of a row, from 100,000 rows to 1,000,000
HOPELESS = 4  # a peer this many times slower than the best at one size is not run at a million rows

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
        lines.append(
            [f"{rows:,}", duration(ours), *cells, f"{ratio:.0f}×", f"{target}×", verdict(ratio >= target)]
        )
        if rows >= 10_000:
            peers = {name: peers[name] for name in theirs if theirs[name] < HOPELESS * best}
    names = [f"{name} {version(name)}" for name in PEERS]
    return markdown_table(["Rows", "Relia", *names, "Against the fastest", "Target", ""], lines)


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
        lines.append(
            [
                name,
                *costs,
                f"{after / before:.2f}",
                f"{MOST_GROWTH:g} at most",
                verdict(after <= MOST_GROWTH * before),
            ]
        )
    return markdown_table(["For each row", "At 100,000", "At 1,000,000", "Ratio", "Target", ""], lines)


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the peers warn of overflow as they search
    print(speed_table(), growth_table(), sep="\n\n")
