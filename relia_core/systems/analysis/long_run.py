"""A repaired system in the long run: its downtime and failures in a year, and how soon it settles."""

import math

import numpy as np

from relia_core.systems.language.units import UNNAMED, factor_between
from relia_core.systems.system import System

HOURS_A_YEAR = 8766.0  # 365.25 days
_SETTLED = (
    0.01  # the unavailability has settled when it stays this close to its steady state, as a fraction of it
)
_REPAIR_TIMES, _LIVES = 50, 5  # the search looks no further than this many of the longest of each
_TRIALS = 60


def downtime_a_year(system: System, unit: str | None) -> float | None:
    """Calculate the hours of downtime in a year of continuous operation, in the steady state.

    The result is None if the model's unit, such as cycles, is known not to convert into time.

    >>> round(downtime_a_year(System.parse("system = repairable(exponential(mean=999), mttr=1)"), "days"), 9)
    8.766
    """
    if unit not in (None, UNNAMED) and _year_in(system, unit) is None:
        return None
    return float(system.unavailability()) * HOURS_A_YEAR


def failures_a_year(system: System, unit: str | None) -> float | None:
    """Calculate the failure frequency per year. The result is None if the model's unit does not convert into years.

    >>> round(failures_a_year(System.parse("system = repairable(exponential(mean=999), mttr=1)"), "days"), 9)
    0.36525
    """
    year = _year_in(system, unit)
    return None if year is None else system.failure_frequency * year


def settling_time(system: System) -> float:
    """Find roughly when the unavailability of a new system comes to stay within 1% of its steady state.

    For one exponential block that is ln(100) / (λ + μ):

    >>> 4.6 < settling_time(System.parse("system = repairable(exponential(rate=0.01), repair_rate=0.99)")) < 5.5
    True
    """
    blocks = system.structure.blocks
    repairs = [1 / block.repair_rate for block in blocks if block.repair_rate]
    means = [life.mean for life in {block.lifetime for block in blocks} if life and 0 < life.mean < math.inf]
    latest = max(_REPAIR_TIMES * max(repairs), _LIVES * max(means, default=0))
    times = np.geomspace(min(*repairs, *means, latest) / 2, latest, _TRIALS)
    steady = float(system.unavailability())
    away = np.flatnonzero(np.abs(system.unavailability(times) - steady) > _SETTLED * steady)
    return float(times[min(away[-1] + 1, _TRIALS - 1)] if away.size else times[0])


def _year_in(system: System, unit: str | None) -> float | None:
    factor = factor_between("years", unit, system.structure.model.directives.usage) if unit else None
    return None if factor is None else float(factor)
