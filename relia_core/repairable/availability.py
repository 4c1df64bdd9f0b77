"""The mean time to repair and the availability that a log of stoppages shows."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri, stdtrit

from relia_core.data import RepairData
from relia_core.errors import ReliaError
from relia_core.fitting import Bounds
from relia_core.repairable.checks import require_history, tail_of

_BASIS = "The bounds allow for the scatter of the repair times, and assume no trend."


@dataclass(frozen=True)
class RepairAvailability:
    """What the stoppages cost, on average over the whole record.

    Attributes:
        stoppages: The number of repairs whose length is known.
        downtime: Their total length.
        mttr: The mean time to repair, with its bounds.
        mtbf: The operating time for each repair.
        availability: MTBF / (MTBF + MTTR), with its bounds. Planned stops count as neither up nor down.

    >>> found = repair_availability(RepairData([90, 180], downtimes=[5, 15]))
    >>> found.mttr.estimate, found.mtbf, found.availability.estimate
    (10.0, 90.0, 0.9)
    """

    stoppages: int
    downtime: float
    mttr: Bounds
    mtbf: float
    availability: Bounds


def repair_availability(history: RepairData, level: float = 0.9) -> RepairAvailability:
    """Estimate the mean time to repair (MTTR) and the availability.

    For exponential times, the estimate of MTTR / MTBF over its true value has an F distribution. Repair times are
    often more scattered, so their degrees of freedom are divided by their squared coefficient of variation if that
    is above 1. The bounds on the MTTR are Student's, on the log scale.

    Args:
        history: The repairs, with their `downtimes`.
        level: The confidence level.

    >>> lower, upper = repair_availability(RepairData([90, 180], downtimes=[5, 15])).availability
    >>> round(lower, 3), round(upper, 3)
    (0.585, 0.983)
    """
    require_history(history)
    tail, lengths, repairs = tail_of(level), history.downtimes, history.timed.repairs
    if lengths is None or not lengths.any() or not repairs:
        raise ReliaError(
            "The MTTR and the availability need at least one repair and its downtime. Give downtimes."
        )
    n, mttr, mtbf = lengths.size, float(lengths.mean()), history.exposure / repairs
    variation = float(np.std(lengths / mttr, ddof=1)) if n > 1 else 1.0
    factor = (
        math.exp(min(-float(stdtrit(n - 1, tail)) * variation / math.sqrt(n), 700)) if n > 1 else math.inf
    )
    degrees = 2 * n / max(variation**2, 1)
    lower, upper = (1 / (1 + mttr / mtbf / float(fdtri(degrees, 2 * repairs, p))) for p in (tail, 1 - tail))
    return RepairAvailability(
        n,
        float(lengths.sum()),
        Bounds(mttr / factor, mttr * factor, mttr, level, "two", "fisher", _BASIS),
        mtbf,
        Bounds(lower, upper, mtbf / (mtbf + mttr), level, "two", "fisher", _BASIS),
    )
