"""Repair histories: speed and memory on large fleets, how often the verdict is wrong, and the bounds' coverage."""

import sys
from collections.abc import Iterator

import numpy as np
from scipy.special import gamma

from benchmarks.timing import best_time, duration, markdown_table, peak_memory
from relia_core import ReliaError, RepairData, fit_repairs, mean_cumulative_function, read_repair_data
from relia_core.formatting import percent
from relia_core.repairable import repair_verdict, trend_tests

SAMPLES = 2000
SIZES = ((100_000, 100), (100_000, 10_000), (1_000_000, 1000), (1_000_000, 100_000))  # rows and machines
# Machines, mean gaps observed, the Weibull shape of the gaps, and the spread of the machines' log rates.
NO_TREND = {
    "One machine, exponential gaps": (1, 30, 1.0, 0.0),
    "One machine, 10 repairs": (1, 10, 1.0, 0.0),
    "One machine, scattered gaps (shape 0.5)": (1, 30, 0.5, 0.0),
    "One machine, regular gaps (shape 3)": (1, 30, 3.0, 0.0),
    "Young fleet of 40, parts wear out (shape 3)": (40, 1.5, 3.0, 0.0),
    "Young fleet of 40, early failures (shape 0.6)": (40, 2, 0.6, 0.0),
    "15 unlike machines": (15, 6, 1.0, 1.0),
    "15 unlike machines, scattered gaps (shape 0.6)": (15, 6, 0.6, 1.0),
}
POWER_LAWS = ((1, 10, 0.5), (1, 30, 0.5), (1, 30, 2.0), (20, 3, 1.5))  # machines, repairs of each, and beta


def renewal_history(
    random: np.random.Generator, machines: int, span: float, shape: float, spread: float
) -> RepairData:
    """Simulate machines whose gaps are independent and alike, each observed for about `span` mean gaps."""
    ends, means = span * random.uniform(0.7, 1.3, machines), np.exp(spread * random.normal(size=machines))
    gaps = random.weibull(shape, (machines, 60 + int(4 * np.max(ends / means)))) / gamma(1 + 1 / shape)
    ages = np.cumsum(gaps, axis=1) * means[:, None]
    return RepairData(
        {place: own[own < ends[place]] for place, own in enumerate(ages)}, dict(enumerate(ends))
    )


def power_law_history(random: np.random.Generator, machines: int, each: float, beta: float) -> RepairData:
    return RepairData(
        {place: random.random(random.poisson(each)) ** (1 / beta) for place in range(machines)}, 1
    )


def fleet_file(rows: int, machines: int) -> bytes:
    random = np.random.default_rng(0)
    ends = np.round(random.uniform(5000, 20_000, machines), 1)
    machine = np.sort(random.integers(machines, size=rows - machines))
    ages = np.round(0.1 + (ends[machine] - 0.2) * random.random(machine.size) ** (1 / 1.3), 1)
    lines = [f"M{m},{age},Repair" for m, age in zip(machine.tolist(), ages.tolist(), strict=True)]
    lines += [f"M{m},{end},End" for m, end in enumerate(ends.tolist())]
    return "\n".join(["Machine ID,Age (hours),Event", *lines]).encode()


def analyse(history: RepairData) -> object:
    trend = fit_repairs(history)
    band = mean_cumulative_function(history).bounds()
    return band, trend.verdict, trend.cautions, trend.bounds("present_mtbf"), trend.forecast(1000)


def speed() -> Iterator[list[str]]:
    for rows, machines in SIZES:
        file, read = fleet_file(rows, machines), []
        reading = best_time(lambda: read.append(read_repair_data(file)), 1, 0)  # noqa: B023
        records = read[0].records

        def work() -> object:
            return analyse(RepairData.from_records(records))  # noqa: B023

        yield [
            f"{rows:,}",
            f"{machines:,}",
            duration(reading),
            duration(best_time(work, 1)),
            f"{peak_memory(work) >> 20} MB",
        ]


def false_verdicts() -> Iterator[list[str]]:
    for name, process in NO_TREND.items():
        random, found = np.random.default_rng(0), []
        for _ in range(SAMPLES):
            history = renewal_history(random, *process)
            tests = trend_tests(history)
            verdict = repair_verdict(history, tests)
            found.append((tests.laplace.p_value < 0.05, verdict.has_trend, verdict.pattern == "unclear"))
        yield [name, *(percent(rate, 2) for rate in np.mean(found, axis=0))]


def power_and_coverage() -> Iterator[list[str]]:
    for machines, each, beta in POWER_LAWS:
        random, found = np.random.default_rng(0), []
        for _ in range(SAMPLES // 2):
            try:
                trend = fit_repairs(power_law_history(random, machines, each, beta))
            except ReliaError:
                continue
            mtbf, ahead = trend.bounds("present_mtbf"), trend.forecast(0.5)
            future = random.poisson(machines * each * (1.5**beta - 1))
            found.append(
                (
                    trend.laplace.p_value < 0.05,
                    trend.verdict.pattern == ("worsening" if beta > 1 else "improving"),
                    mtbf.lower <= 1 / (each * beta) <= mtbf.upper,
                    ahead.lower <= future <= ahead.upper,
                    any(caution.code == "poor_fit" for caution in trend.cautions),
                )
            )
        yield [f"{machines} × {each}, β = {beta:g}", *(percent(rate, 2) for rate in np.mean(found, axis=0))]


PARTS = {
    "speed": (["Rows", "Machines", "Reading", "Analysis", "Memory of the analysis"], speed),
    "verdicts": (
        ["Process with no trend", "Laplace test alone", "Relia's verdict", "Mixed evidence"],
        false_verdicts,
    ),
    "coverage": (
        [
            "Machines × repairs",
            "Laplace finds it",
            "Verdict finds it",
            "MTBF held",
            "Forecast held",
            "Poor fit said",
        ],
        power_and_coverage,
    ),
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        header, make = PARTS[part]
        print(markdown_table(header, make()), end="\n\n")
