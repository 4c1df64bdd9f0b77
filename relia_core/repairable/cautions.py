"""Reasons to doubt the analysis of a repair history."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc

from relia_core.data import Caution, RepairData
from relia_core.data.reader.messages import Message, message
from relia_core.data.reader.results import quoted
from relia_core.data.trend_tests import TrendTests, p_is
from relia_core.formatting import counted, rounded
from relia_core.repairable.goodness_of_fit import LEAST_P_VALUE, CramerVonMises

_CLEAR = 0.01  # the p-value below which machines are said to differ
_LEAST_DISPERSION = 1.3  # times the Poisson variance; less than this changes no conclusion
_STANDARD_ERRORS = 2.0  # by which the squared variation must exceed 1; its variance is about 8 / n
_SILENT = 0.005  # the probability that random repairs leave so long a gap anywhere in the record
_MUCH_SILENCE = 0.2  # of the operating time of all the machines; less cannot make a trend
_RECENT, _FEWEST_RECENT = 0.25, 3  # of the repairs; these give the recent rate where the power law fails


def repair_cautions(history: RepairData) -> tuple[Caution, ...]:
    """List the reasons for doubt that lie in the record itself. A fit's `cautions` include them.

    Args:
        history: The repairs.

    >>> [caution.code for caution in repair_cautions(RepairData({"A": [5, 9], "B": [7, 20]}))]
    ['no_end']
    """
    return tuple(_about_the_record(history))


def _about_the_record(history: RepairData) -> Iterator[Caution]:
    unended = int(np.count_nonzero(~history.end_known))
    if unended and history.machines > 1:
        who = (
            "Each machine's record"
            if unended == history.machines
            else f"For {counted(unended, 'machine')}, the record"
        )
        text = Message(
            f"{who} stops at its last repair, because no end of observation is given. The good running since then is "
            "missing, and so is any machine that never failed. That makes the MTBF too low, and β, the mean "
            "cumulative function and the forecast too high. The trend tests allow for it. ",
            message("Give the end of observation with {as_of}, or add an End row for each machine."),
        )
        yield _caution("no_end", text)
    if history.period is not None:
        yield _caution(
            "counted_by_period",
            "The repairs were counted by period, so the tests and the power law take them as evenly spaced within it.",
        )
    elif at_start := history.repairs - history.timed.repairs:
        yield _caution(
            "repairs_at_start",
            f"The tests, the power law and the MTBF leave out {counted(at_start, 'repair')} at the very start of "
            "observation, before any running time. The mean cumulative function counts every repair.",
        )


def fit_cautions(
    history: RepairData, beta: float, goodness: CramerVonMises | None, tests: TrendTests
) -> Iterator[Caution]:
    """List the reasons to doubt a power law of shape `beta`."""
    if goodness is not None and goodness.is_poor:
        yield _caution(
            "poor_fit",
            "The power law fits these repairs poorly "
            f"(Cramér-von Mises test, {p_is(goodness.p_value, LEAST_P_VALUE)}), "
            f"so do not rely on its present MTBF or its forecast.{_recent_mtbf(history)} Look at the plot for a change "
            "of slope, as after an overhaul or a change of duty.",
        )
    scatter = excess_scatter(tests)
    if (silence := _long_silence(history)) is not None:
        yield silence
    if (unlike := _unlike_machines(history, beta, scatter)) is not None:
        yield unlike
    if scatter > 1:
        yield _caution(
            "clustered",
            f"The repairs come in clusters: their scatter is {rounded(round(tests.variation, 1))} times that of random "
            "events. The forecast's bounds are widened for this, but the confidence bounds are too narrow.",
        )
    deciding = tests.deciding()
    if deciding is not None and deciding.z * (beta - 1) < 0:
        yield _caution(
            "shape_disagrees",
            f"The power law's shape, β = {rounded(beta)}, points the other way from the trend within each machine's "
            "own record, so do not rely on its present MTBF or its forecast.",
        )


def _long_silence(history: RepairData) -> Caution | None:
    """Find a gap that takes up over half of its machine's record, and is far longer than the others."""
    gaps, machine = history.gaps, history.machine
    others = np.bincount(machine, gaps > 0)[machine] - 1
    rest = np.bincount(machine, gaps)[machine] - gaps
    chance = (rest / np.maximum(rest + gaps, np.finfo(float).tiny)) ** np.maximum(others, 0)
    silent = chance * gaps.size < _SILENT
    silent &= gaps > (history.end - history.start)[machine] / 2
    if history.period is not None or gaps[silent].sum() <= _MUCH_SILENCE * history.exposure:
        return None
    place = int(np.argmax(gaps * silent))
    who = "The machine" if history.machines == 1 else quoted(str(history.names[machine[place]]))
    age = history.age[place]
    said = (
        f"{who} has no repair between the ages of {rounded(age - gaps[place])} and {rounded(age)}, which is over "
        f"half of its record, while its other gaps average {rounded(rest[place] / others[place])}. "
    )
    remedy = (
        message(
            "If the log began later than the machine did, give {observed_from}, or the trend may be false."
        )
        if history.is_first[place]
        else "Check for a mistyped time, or a spell when the log was not kept. Either can make a false trend."
    )
    return _caution("long_silence", Message(said, remedy))


def excess_scatter(tests: TrendTests) -> float:
    """Give the variance of counts as a multiple of a Poisson process's, if it is clearly above 1, or else 1."""
    squared = tests.variation**2
    clear = squared > max(_LEAST_DISPERSION, 1 + _STANDARD_ERRORS * math.sqrt(8 / max(tests.tested, 1)))
    return squared if clear else 1.0


def _recent_mtbf(history: RepairData) -> str:
    recent = max(_FEWEST_RECENT, round(_RECENT * history.repairs))
    if history.machines > 1 or history.repairs <= recent:
        return ""
    mtbf = (history.end[0] - history.age[-recent - 1]) / recent
    return f" Over the last {recent:,} repairs, the MTBF was {rounded(mtbf)}."


def _unlike_machines(history: RepairData, beta: float, scatter: float) -> Caution | None:
    """Compare each machine's repairs with its share of them, by Pearson's chi-square with its exact variance."""
    unit = history.end.max()
    shares = (history.end / unit) ** beta - (history.start / unit) ** beta
    kept = np.flatnonzero(shares > 0)
    if kept.size < 2 or history.repairs < 2:
        return None
    n, k, seen = history.repairs, kept.size, history.counts[kept]
    expected = n * shares[kept] / shares.sum()
    residuals = (seen - expected) / np.sqrt(expected)
    dispersion = float(residuals @ residuals) / (k - 1) / scatter
    variance = max(2 * (k - 1) + float(np.sum(1 / expected)) - (k * k + 2 * k - 2) / n, 2 * (k - 1))
    degrees = 2 * (k - 1) ** 2 / variance  # of the scaled chi-square with that mean and variance
    p_value = float(chdtrc(degrees, dispersion * degrees))
    if p_value >= _CLEAR or dispersion < _LEAST_DISPERSION:
        return None
    worst = int(residuals.argmax())
    return _caution(
        "unlike_machines",
        f"The rates of repair are not alike (chi-square test, {p_is(p_value)}). For example, "
        f"{quoted(str(history.names[kept[worst]]))} had {counted(seen[worst], 'repair')} where "
        f"{rounded(float(f'{expected[worst]:.2g}'))} would be expected. The MTBF and the power law describe an average "
        "machine, and their bounds are too narrow. The trend tests allow for it.",
    )


def _caution(code: str, text: str) -> Caution:
    return Caution(code, text, withholds_verdict=False)
