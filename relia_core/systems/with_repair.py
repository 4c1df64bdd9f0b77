"""The questions that a system answers when its blocks are repaired: availability, outages and the first failure."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, as_array
from relia_core.caching import cached_property
from relia_core.errors import ReliaError
from relia_core.lifetimes import Lifetime
from relia_core.lifetimes.base import Values, _plain
from relia_core.systems.evaluation.block_lifetime import Assembly
from relia_core.systems.language.units import factor_between
from relia_core.systems.repair.availability import Availability, OutageCause
from relia_core.systems.repair.first_failure import FirstFailure
from relia_core.systems.repair.notes import steady_state_notes
from relia_core.systems.structure import Structure


class WithRepair(Assembly):
    """The part of `System` that takes repair into account. The work is done in `repair/`."""

    structure: Structure
    _replaced: dict[str, Lifetime]

    @cached_property
    def is_repairable(self) -> bool:
        """Whether the model gives some block a repair time."""
        return any(block.repair_rate for block in self.structure.blocks)

    def availability(self, t: ArrayLike | None = None) -> Values:
        """Calculate the point availability A(t), the probability that a system which is new at time 0 is up at t.

        Args:
            t: A time or an array of times. Leave it out for the steady-state availability, which is the fraction
                of the time that the system is up in the long run.

        For one block, the steady state is MTTF / (MTTF + MTTR):

        >>> from relia_core import System
        >>> pump = System.parse("system = repairable(exponential(mean=990), mttr=10)")
        >>> round(pump.availability(), 12), round(pump.availability(5), 6)
        (0.99, 0.996035)
        """
        return _plain(np.exp(-self._log_availability(t)))

    def unavailability(self, t: ArrayLike | None = None) -> Values:
        """Calculate U(t) = 1 - A(t), keeping its digits however small it is.

        Args:
            t: A time or an array of times. Leave it out for the steady state.

        >>> from relia_core import System
        >>> triple = System.parse("system = parallel(3 * repairable(exponential(rate=1e-6), mttr=1))")
        >>> f"{triple.unavailability():.6g}"
        '9.99997e-19'
        """
        return _plain(-np.expm1(-self._log_availability(t)))

    def interval_availability(self, t: ArrayLike) -> Values:
        """Calculate the interval (mission) availability: the mean of A from time 0 to t.

        Args:
            t: The end of the interval, or an array of ends.

        >>> from relia_core import System
        >>> round(System.parse("system = repairable(exponential(mean=990), mttr=10)").interval_availability(5), 6)
        0.997851
        """
        times = checked_times(t)
        return _plain(self._repaired.averaged(times.ravel(), down=False).reshape(times.shape))

    def interval_unavailability(self, t: ArrayLike) -> Values:
        """Calculate the mean of U from time 0 to t, with all its digits. Times t, it is the expected downtime.

        Args:
            t: The end of the interval, or an array of ends.
        """
        times = checked_times(t)
        return _plain(self._repaired.averaged(times.ravel(), down=True).reshape(times.shape))

    @cached_property
    def failure_frequency(self) -> float:
        """The number of system failures in unit time, in the long run."""
        return float(self._repaired.frequencies.sum())

    @property
    def mean_up_time(self) -> float:
        """The mean time from a restoration to the next failure (MUT): the availability over the failure frequency."""
        return self._per_failure(self.availability())

    @property
    def mean_down_time(self) -> float:
        """The mean length of an outage (MDT): the unavailability over the failure frequency."""
        return self._per_failure(self.unavailability())

    @property
    def mtbf(self) -> float:
        """The mean time between failures in the long run: the mean up time plus the mean down time."""
        return self._per_failure(1.0)

    @property
    def downtime_per_year(self) -> float | None:
        r"""The long-run downtime in a year of 365.25 days, in the model's unit. It is None unless that is a time.

        >>> from relia_core import System
        >>> System.parse("@unit hours\nsystem = repairable(exponential(mean=990), mttr=10)").downtime_per_year // 1
        87.0
        """
        unit = self.structure.model.unit
        year = factor_between("years", unit) if unit else None
        return None if year is None else float(year) * self.unavailability()

    @property
    def mttf_with_repair(self) -> float:
        """The mean time to the first failure of a new system whose blocks are repaired while it runs.

        Where that cannot be worked out exactly, a `ModelError` says why. For a pair it is (3λ + μ) / (2λ²):

        >>> from relia_core import System
        >>> pair = System.parse("system = parallel(2 * repairable(exponential(rate=0.1), repair_rate=0.2))")
        >>> [round(time, 9) for time in (pair.mean, pair.mttf_with_repair, pair.mean_up_time, pair.mtbf)]
        [15.0, 25.0, 20.0, 22.5]
        """
        return self._first_failure.mean if self.is_repairable else self.mean

    @property
    def life_with_repair(self) -> Lifetime:
        """The distribution of that time to first failure. Its `reliability(t)` is the reliability with repair."""
        return self._first_failure.life if self.is_repairable else self

    @cached_property
    def outage_causes(self) -> dict[str, OutageCause]:
        """The fractions of the long-run failures and downtime that are due to each block and group, by name.

        A Markov group stands for its members. A group that shares blocks with others is listed only if it is named.
        """
        return self._repaired.causes()

    @cached_property
    def availability_notes(self) -> tuple[str, ...]:
        """Sentences that explain the steady state when not every block is repaired, such as why it is 0."""
        return tuple(steady_state_notes(self._repaired))

    @cached_property
    def _repaired(self) -> Availability:
        return Availability(self.structure, self._replaced, self.rows, self.plan)

    @cached_property
    def _first_failure(self) -> FirstFailure:
        return FirstFailure(self._repaired)

    def _log_availability(self, t: ArrayLike | None) -> Array:
        """Calculate -ln A, from which both A and U follow with all their digits."""
        if t is None:
            return np.asarray(self._repaired.levels[-1, 0])
        times = checked_times(t)
        return self._repaired.at(times.ravel()).reshape(times.shape)

    def _per_failure(self, fraction: float) -> float:
        """Divide a fraction of the time among the failures. With none, the result is infinite or undefined."""
        if self.failure_frequency:
            return fraction / self.failure_frequency
        return math.inf if fraction else math.nan


def checked_times(t: ArrayLike) -> Array:
    """Make an array of times, and refuse any that is negative."""
    times = as_array(t, "The time")
    if (times < 0).any():
        raise ReliaError(f"The time is {times.min():g}. Give a time of 0 or more.")
    return times
