"""Data that count failures by period, as a Nevada chart does, and the two ways to read their ages."""

from dataclasses import dataclass

import numpy as np

from relia_core.data import LifeData

_MOST_PERIODS = 600  # fifty years of months; data on a finer grid are ordinary times


@dataclass(frozen=True)
class PeriodReading:
    """How failures that were counted by period have been given their ages.

    Attributes:
        at_end: Whether each is taken to have happened at the end of its period, and not at some time during it.
        other: The same data under the other reading.
    """

    at_end: bool
    other: LifeData


def period_reading(data: LifeData) -> PeriodReading | None:
    """Recognise such data: every age is a whole number of periods, and the survivors' ages are a period apart.

    >>> period_reading(LifeData([1, 2, 1, 2], [1, 2, np.inf, np.inf], count=[3, 2, 140, 95])).at_end
    True
    """
    failed = ~data.right_censored
    ages, ends = np.unique(data.lower[~failed & (data.lower > 0)]), data.upper[failed]
    if not (1 < ages.size <= _MOST_PERIODS and ends.size) or data.entry is not None:
        return None
    gaps = np.diff(ages)
    step, widths = gaps.min(), ends - data.lower[failed]
    periods = np.append(ages, ends) / step
    if (
        (gaps == step).mean() < 0.5
        or (periods % 1).any()
        or not 1 <= periods.min() <= periods.max() <= _MOST_PERIODS
    ):
        return None
    if data.count[failed].sum() == np.unique(ends).size and data.count.max() == 1:
        return None  # a list of single units that happen to have whole ages
    if not ((widths == 0).all() or (widths == step).all()):
        return None
    at_end = not widths.any()
    return PeriodReading(at_end, data.replace(lower=np.where(failed, data.upper - step * at_end, data.lower)))
