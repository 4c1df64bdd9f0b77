"""The Weibull mixture's speed, its search, and its test for two populations: `python -m benchmarks.mixtures`."""

import json
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

from benchmarks.timing import best_time, duration, markdown_table, table_with_misses
from relia_core import LifeData, Lifetime, Weibull, WeibullMixture, fit, fitting
from relia_core.arrays import Array
from relia_core.fitting import MODELS, NoEstimate, simulate_life_data
from relia_core.fitting.estimate import estimate
from relia_core.fitting.parametric.populations import population_evidence
from relia_core.lifetimes.families.fit_model import Params, RoughData

TARGETS = {58: 10, 100_000: 3}  # rows: times as fast as the fastest peer
SAMPLES = 400
TWO_LOTS = WeibullMixture(p=0.26, eta1=70, beta1=0.82, eta2=330, beta2=4.8)

Fitter = Callable[[Array, Array], Lifetime]  # from failures and suspensions


def with_relia(failures: Array, suspensions: Array) -> Lifetime:
    return fit(LifeData.from_times(failures, suspensions), "weibull_mixture")


def with_reliability(failures: Array, suspensions: Array) -> Lifetime:
    from reliability.Fitters import Fit_Weibull_Mixture

    found = Fit_Weibull_Mixture(failures, suspensions, show_probability_plot=False, print_results=False)
    return WeibullMixture(
        p=found.proportion_1, eta1=found.alpha_1, beta1=found.beta_1, eta2=found.alpha_2, beta2=found.beta_2
    )


def with_surpyval(failures: Array, suspensions: Array) -> Lifetime:
    import surpyval

    model = surpyval.MixtureModel(dist=surpyval.Weibull, m=2)
    censored = np.repeat([0, 1], [failures.size, suspensions.size])
    model = model.fit(np.append(failures, suspensions), censored) or model
    (eta1, beta1), (eta2, beta2) = model.params
    return WeibullMixture(p=model.w[0], eta1=eta1, beta1=beta1, eta2=eta2, beta2=beta2)


PEERS: dict[str, Fitter] = {"reliability": with_reliability, "surpyval": with_surpyval}


def speed_data(rows: int) -> LifeData:
    """The 58 armature bars, or as many rows simulated from their fit."""
    if rows > 58:
        return simulate_life_data(TWO_LOTS, rows, 1, withdrawal=Weibull(eta=900, beta=1))
    cases = json.loads((Path(__file__).parents[1] / "tests/reference/mixtures.json").read_text("utf-8"))
    table = next(case["data"]["rows"] for case in cases if case["id"] == "armature_bars")
    lower, upper, count = np.nan_to_num(np.array(table, dtype=float), nan=np.inf).T
    return LifeData(np.repeat(lower, count.astype(int)), np.repeat(upper, count.astype(int)))


def speed_table() -> str:
    lines = []
    for rows, target in TARGETS.items():
        data = speed_data(rows)
        times = data.lower[data.failed], data.lower[data.right_censored]

        def race(
            fitter: Fitter, repeats: int, data: LifeData = data, times: tuple[Array, Array] = times
        ) -> float:
            """The best time of a fitter, which must not find a higher peak than Relia's."""
            found: list[Lifetime] = []
            seconds = best_time(lambda: found.append(fitter(*times)), repeats)
            if (
                fitting.log_likelihood(found[0], data)
                > fitting.log_likelihood(with_relia(*times), data) + 1e-6
            ):
                raise RuntimeError(f"{fitter.__name__} beats Relia's likelihood on {len(data):,} rows.")
            return seconds

        ours, theirs = race(with_relia, 5), [race(peer, 3 if rows == 58 else 1) for peer in PEERS.values()]
        ratio = min(theirs) / ours
        row = [f"{rows:,}", *map(duration, [ours, *theirs]), f"{ratio:.0f}×", f"{target}×"]
        lines.append((row, ratio >= target))
    names = [f"{name} {version(name)}" for name in PEERS]
    return table_with_misses(["Rows", "Relia", *names, "Against the fastest", "Target"], lines)


def random_starts(random: np.random.Generator, data: RoughData) -> list[Params]:
    return [
        {"p": random.uniform(0.03, 0.97)}
        | {f"eta{i}": data.failure_time(random.random()) * np.exp(random.normal(0, 0.15)) for i in (1, 2)}
        | {f"beta{i}": np.exp(random.uniform(-1, 2.9)) for i in (1, 2)}
        for _ in range(300)
    ]


def search_line(label: str, truth: Lifetime, units: int, stop: float | None) -> list[object]:
    """How often two populations are called supported, and how often 300 random starts find a higher peak."""
    random, supported, missed = np.random.default_rng(1), 0, []
    thorough = replace(MODELS["weibull_mixture"], starts=partial(random_starts, random))
    for sample in range(SAMPLES):
        data, heights = simulate_life_data(truth, units, random, stop_time=stop), []
        for model in (MODELS["weibull_mixture"], thorough)[: 1 + (sample < SAMPLES // 8)]:
            try:
                result = estimate(data, model, "mle", {}, "exact", "each")
            except NoEstimate:
                heights.append(-np.inf)
                continue
            heights.append(result.log_likelihood)
            evidence = population_evidence(result.problem)
            supported += model is not thorough and bool(evidence and evidence.supported)
        missed += [heights[1] > heights[0] + 1e-4] if heights[1:] else []
    censoring = "none" if stop is None else f"{truth.reliability(stop):.0%}"
    return [label, units, censoring, f"{supported / SAMPLES:.1%}", f"{sum(missed)} of {len(missed)}"]


def search_table() -> str:
    designs: list[tuple[str, Lifetime, int, float | None]] = [
        (f"One Weibull, shape {beta:g}", Weibull(eta=1, beta=beta), units, stop)
        for beta, units, stop in (
            (0.5, 23, None),
            (0.5, 200, None),
            (1, 10, None),
            (1, 100, 0.5),
            (2, 23, None),
            (2, 200, None),
            (5, 60, None),
        )
    ]
    designs += [
        ("Two lots, as the armature bars", TWO_LOTS, units, stop) for units, stop in ((23, None), (58, 380))
    ]
    header = ["Truth", "Units", "Censored", "Two populations supported", "Higher peak from 300 random starts"]
    return markdown_table(header, (search_line(*design) for design in designs))


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # the peers warn of overflow as they search
    print(speed_table(), search_table(), sep="\n\n")
