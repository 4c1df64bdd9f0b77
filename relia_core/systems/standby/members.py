"""Tabulating the density of one member of a standby group.

Negative lives count as failures at time 0, and are left out of the table.
"""

from functools import lru_cache

import numpy as np

from relia_core.arrays import Array
from relia_core.lifetimes import Lifetime
from relia_core.lifetimes.families.base import PositiveFamily
from relia_core.systems.standby.density_table import DensityTable, Times, knots_among

# Within this fraction of a knot, floats are too coarse to give the distance from it, so the density is
# extrapolated as a power of that distance.
_NEAREST = 1e-11
_LOG_RANGE = 700.0  # floats run from about exp(-700) to exp(700)
_VISIBLE = -600  # a log density above this is safely clear of underflow
_FAINT = -500  # a density that first appears above this has jumped there, and has no flank to extend
_SOME_FAILED = 1e-9  # once H has risen by this much, the search has passed the start of the density
_STEEP_POWER = -0.5  # below this, so much probability lies beside the knot that it must be matched exactly
_LOWEST_POWER = -0.999  # a power of -1 or below would have an infinite area
_RESOLVED = 1e-8  # a difference of two reliabilities that is at least this fraction keeps eight digits


@lru_cache(maxsize=128)
def density_table_of(life: Lifetime) -> DensityTable:
    """Tabulate a lifetime's density, with knots at its kinks and at the ends of its support."""
    knots, start = knots_among([*life.support, *life.kinks]), max(life.support[0], 0.0)
    flank = _first_visible(life, start, knots[knots > start][0])

    def log_density(times: Times) -> Array:
        values = _log_density(life, times)
        if flank:  # where the density underflows, a straight line leads the table up towards its peak
            edge, value, slope = flank
            hidden = (times.start == start) & (np.log(times.since) < edge)
            values[hidden] = value + slope * (np.log(times.since[hidden]) - edge)
        return values

    return DensityTable(log_density, knots)


def _first_visible(life: Lifetime, start: float, end: float) -> tuple[float, float, float] | None:
    """Find where a density first rises out of underflow, if it does so smoothly.

    Returns ln(t - start) at that point, the log density there, and its slope; or None.
    """
    u, dead = (
        np.array([-_LOG_RANGE, min(np.log(end - start) - 1e-9, _LOG_RANGE)]),
        life.cumulative_hazard(start),
    )
    for _ in range(6):  # each pass narrows the search 64 times
        u = np.linspace(u[0], u[-1], 65)
        t = start + np.exp(u)
        values = (
            _log_density_after(life, np.exp(u))
            if isinstance(life, PositiveFamily)
            else _log_density_at(life, t)
        )
        first = int(np.argmax((values > _VISIBLE) | (life.cumulative_hazard(t) > dead + _SOME_FAILED)))
        if first == 0:
            return None
        u = u[first - 1 : first + 1]
    slope = (values[first] - values[first - 1]) / (u[1] - u[0])
    return (u[1], values[first], slope) if values[first] < _FAINT and 0 < slope < np.inf else None


def _log_density(life: Lifetime, times: Times) -> Array:
    """Calculate the log density, extrapolating it as a power law at times very near a knot."""
    early = times.since <= times.until
    knot, distance = np.where(early, times.start, times.end), np.where(early, times.since, times.until)
    safe = np.maximum(distance, np.minimum(_NEAREST * knot, (times.end - times.start) / 20))
    offset = np.where(early, safe, -safe)
    values = _log_density_at(life, knot + offset)
    if (close := distance < safe).any():
        near, far = ((knot + n * offset)[close] for n in (1, 8))
        run = np.log((far - knot[close]) / (near - knot[close]))
        power = np.nan_to_num((_log_density_at(life, far) - values[close]) / run, posinf=0.0, neginf=0.0)
        power = np.where(
            power < _STEEP_POWER, _power_for_its_chance(life, knot[close], near, values[close], power), power
        )
        values[close] += np.maximum(power, _LOWEST_POWER) * np.log(
            distance[close] / np.abs(near - knot[close])
        )
    if isinstance(life, PositiveFamily):
        first = early & (times.start == life.location)
        values[first] = _log_density_after(life, times.since[first])
    return values


def _power_for_its_chance(life: Lifetime, knot: Array, near: Array, value: Array, guess: Array) -> Array:
    """Find the power law whose area between a knot and a time near it equals the true probability.

    Where that probability is too small to calculate accurately, `guess` is kept.
    """
    at_knot, at_near = life.reliability(knot), life.reliability(near)
    chance = np.abs(at_knot - at_near)
    return np.where(chance > _RESOLVED * at_knot, np.exp(value) * np.abs(near - knot) / chance - 1, guess)


def _log_density_at(life: Lifetime, t: Array) -> Array:
    return _log_density_from(life.hazard(t), life.cumulative_hazard(t))


def _log_density_after(life: PositiveFamily, since: Array) -> Array:
    """Calculate the log density from the time since the guaranteed life, which keeps all its digits."""
    return _log_density_from(life._hazard_at(since), life._cumulative_hazard_at(since))


def _log_density_from(hazard: Array, cum_hazard: Array) -> Array:
    """Calculate ln f = ln h - H, which is the logarithm of f = h R."""
    return np.where((cum_hazard < np.inf) & (hazard < np.inf), np.log(hazard) - cum_hazard, -np.inf)
