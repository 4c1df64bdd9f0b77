"""The repair histories of one machine or a fleet."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, Integers, Mask, as_array, as_number
from relia_core.caching import cached_property
from relia_core.data.life_data import LifeData
from relia_core.errors import ReliaError
from relia_core.formatting import counted, number

ONLY_MACHINE = "Machine"  # the name of a machine that was given none
ByMachine = Mapping[Any, float] | float | None


@dataclass(frozen=True, eq=False)
class RepairRecords:
    """Checked histories as flat arrays. See `RepairData` for the meaning of each."""

    names: Sequence[Hashable]
    machine: Integers
    age: Array
    start: Array
    end: Array
    end_known: Mask
    starts_fresh: Mask
    downtimes: Array | None = None
    period: float | None = None


class RepairData:
    """The ages at which one or more machines were repaired, and how long each machine was observed.

    Args:
        events: Each machine's ages at its repairs, by its name, or one list for a single machine. An age is
            repeated for several repairs at once, and a machine that never failed has an empty list.
        ends: The age at which observation ended, by machine or one for all. A machine that has none ends at its
            last repair.
        starts: The age at which observation began, by machine or one for all. It is 0 if it is left out.
        downtimes: How long the repairs took, in the unit of the ages. The ages must not include this time.
        period: If repairs were only counted at the end of each period, such as a month, its length.

    Attributes:
        names: The machines' names.
        machine: For each repair, its machine's position among the names. Repairs are sorted by this, then by age.
        age: The machine's age at each repair.
        start, end: The ages between which each machine was observed.
        end_known: Which machines had their end given.
        starts_fresh: Which machines were new, or just repaired, when observation began.

    >>> RepairData(events={"P1": [90, 260], "P2": []}, ends={"P1": 1000, "P2": 700})
    <RepairData, 2 repairs of 2 machines>
    >>> RepairData([90, 260], ends=200)
    Traceback (most recent call last):
    relia_core.errors.ReliaError: The machine has a repair at 260, after its observation ends at 200. Correct one.
    """

    def __init__(
        self,
        events: Mapping[Any, ArrayLike] | ArrayLike,
        ends: ByMachine = None,
        starts: ByMachine = None,
        downtimes: ArrayLike | None = None,
        period: float | None = None,
    ) -> None:
        self._hold(_checked(events, ends, starts, downtimes, period))

    @classmethod
    def from_gaps(cls, gaps: Mapping[Any, ArrayLike] | ArrayLike, ends: ByMachine = None) -> RepairData:
        """Make a history from the times between failures.

        Args:
            gaps: Each machine's times between failures in their order, by its name, or one list.
            ends: The age at which observation ended, by machine or one for all.

        >>> RepairData.from_gaps([90, 170, 150]).age.tolist()
        [90.0, 260.0, 410.0]
        """
        lists = _by_name(gaps).items()
        return cls({name: np.cumsum(_times(own, name, "time between failures")) for name, own in lists}, ends)

    @classmethod
    def from_records(cls, records: RepairRecords) -> RepairData:
        """Make a history from `records` that are already sorted and checked, as the reader's are."""
        history = cls.__new__(cls)
        history._hold(records)
        return history

    def _hold(self, records: RepairRecords) -> None:
        self.records, self.names = records, tuple(records.names)
        self.machine, self.age = records.machine, records.age
        self.start, self.end = records.start, records.end
        self.end_known, self.starts_fresh = records.end_known, records.starts_fresh
        self.downtimes, self.period = records.downtimes, records.period

    @property
    def machines(self) -> int:
        """The number of machines."""
        return len(self.names)

    @property
    def repairs(self) -> int:
        """The number of repairs."""
        return self.age.size

    @property
    def exposure(self) -> float:
        """The operating time that was observed, over all the machines."""
        return float(np.sum(self.end - self.start))

    @cached_property
    def counts(self) -> Integers:
        """The number of repairs of each machine."""
        return np.bincount(self.machine, minlength=self.machines)

    @property
    def events(self) -> dict[Hashable, Array]:
        """Each machine's ages at its repairs, by its name."""
        return dict(zip(self.names, np.split(self.age, np.cumsum(self.counts)[:-1]), strict=True))

    @property
    def ends(self) -> dict[Hashable, float]:
        """The age at which each machine's observation ended, by its name."""
        return dict(zip(self.names, self.end.tolist(), strict=True))

    @cached_property
    def is_first(self) -> Mask:
        """Which repairs are the first of their machine."""
        return np.diff(self.machine, prepend=-1) > 0

    @cached_property
    def is_closing(self) -> Mask:
        """Which repairs end their machine's observation (failure truncation), and so only say when it ended."""
        is_last = np.diff(self.machine, append=self.machines) > 0
        return np.asarray(is_last & (self.age == self.end[self.machine]))

    @cached_property
    def gaps(self) -> Array:
        """The operating time before each repair, since the repair before it or the start of observation."""
        return self.age - np.where(self.is_first, self.start[self.machine], np.roll(self.age, 1))

    def times_between_failures(self) -> LifeData:
        """Give the gaps as life data, which is sound only if they show no trend.

        Repairs at one moment count as one, and the time since each machine's last repair is censored.

        >>> RepairData({"P1": [90, 260], "P2": []}, ends=700).times_between_failures()
        <LifeData, 4 units: 2 failed, 2 still running>
        """
        whole = (self.gaps > 0) & (~self.is_first | self.starts_fresh[self.machine])
        last = self.start.copy()
        last[self.machine] = self.age
        running = (self.end > last) & ((self.counts > 0) | self.starts_fresh)
        return LifeData.from_times(self.gaps[whole], (self.end - last)[running])

    @cached_property
    def timed(self) -> RepairData:
        """The history that the tests and the power law use, in which each repair has an age after the start.

        Repairs that were counted by period are spaced evenly through it. Those at the very start are left out.
        """
        machine, age = self.machine, self.age
        if self.period is not None and age.size:
            begins = self.is_first | (self.gaps > 0)
            group = np.cumsum(begins) - 1
            place = np.arange(age.size) - np.flatnonzero(begins)[group]
            length = np.minimum(self.period, self.gaps[begins])[group]
            age = age - length * (1 - (place + 0.5) / np.bincount(group)[group])
        kept = age > self.start[machine]
        if self.period is None and kept.all():
            return self
        return RepairData.from_records(
            replace(self.records, machine=machine[kept], age=age[kept], period=None)
        )

    def summary(self) -> str:
        """Count the repairs and the machines in words."""
        machines = "one machine" if self.machines == 1 else counted(self.machines, "machine")
        return f"{counted(self.repairs, 'repair')} of {machines}"

    def __repr__(self) -> str:
        return f"<RepairData, {self.summary()}>"


def running_totals(values: Array, machine: Integers) -> Array:
    """Add up each machine's values. The rows must be sorted by machine.

    >>> running_totals(np.array([1.0, 2, 5, 5]), np.array([0, 0, 1, 1])).tolist()
    [1.0, 3.0, 5.0, 10.0]
    """
    totals = np.cumsum(values, dtype=np.longdouble)  # so that earlier machines cost the later ones no digits
    first = np.diff(machine, prepend=-1) != 0
    return np.asarray(totals - (totals - values)[first][np.cumsum(first) - 1], dtype=float)


def _checked(
    events: Any, ends: ByMachine, starts: ByMachine, downtimes: ArrayLike | None, period: float | None
) -> RepairRecords:
    lists = _by_name(events)
    if hasattr(ends, "items"):
        if not hasattr(events, "items"):
            raise ReliaError("The ends name machines, but the events do not. Give one number as the end.")
        lists |= {name: () for name in _by_name(ends) if name not in lists}
    if not lists:
        raise ReliaError("There is no machine. Give events such as {'P1': [90, 260]}.")
    names = list(lists)
    ages = [np.sort(_times(own, name, "repair age")) for name, own in lists.items()]
    machine = np.repeat(np.arange(len(names)), [own.size for own in ages])
    start, given = np.nan_to_num(_each(starts, names, "start")), _each(ends, names, "end")
    end = np.where(np.isnan(given), [own[-1] if own.size else np.nan for own in ages], given)
    if period is not None and as_number(period, "The period") <= 0:
        raise ReliaError(f"The period is {number(period)}. Give a length above 0.")
    lengths = None if downtimes is None else _times(downtimes, ONLY_MACHINE, "downtime")
    records = RepairRecords(
        names, machine, np.concatenate(ages), start, end, ~np.isnan(given), start == 0, lengths, period
    )
    _check_order(records)
    return records


def _check_order(records: RepairRecords) -> None:
    names, age, machine = records.names, records.age, records.machine
    for place in np.flatnonzero(np.isnan(records.end))[:1]:
        raise ReliaError(f"{_who(names[place])} has no repair and no end. Give the age to which it has run.")
    for limit, side, words in (
        (records.end, 1, "after its observation ends"),
        (records.start, -1, "before its observation starts"),
    ):
        for row in np.flatnonzero(side * (age - limit[machine]) > 0)[:1]:
            raise ReliaError(
                f"{_who(names[machine[row]])} has a repair at {number(age[row], 12)}, {words} at "
                f"{number(limit[machine[row]], 12)}. Correct one."
            )
    for place in np.flatnonzero(records.end < records.start)[:1]:
        raise ReliaError(f"{_who(names[place])} has its end before its start. Swap the two.")
    if not np.any(records.end > records.start):
        raise ReliaError("No machine was observed for any time. Give ends that are later than the starts.")
    if records.period is not None and np.any(age - records.start[machine] < records.period * (1 - 1e-9)):
        raise ReliaError(
            "A repair is counted before the first period is over. Give the age at its period's end."
        )


def _by_name(given: Any) -> dict[Hashable, Any]:
    return dict(given.items()) if hasattr(given, "items") else {ONLY_MACHINE: given}


def _times(given: ArrayLike, name: Hashable, noun: str) -> Array:
    whose = f"A {noun}" if name == ONLY_MACHINE else f"A {noun} of machine {name!r:.40}"
    times = np.atleast_1d(as_array(given, whose))
    if times.ndim > 1:
        raise ReliaError("Give one list for one machine, or name the machines, as in {'P1': [90, 260]}.")
    for wrong in times[(times < 0) | np.isinf(times)][:1]:
        raise ReliaError(f"{whose} is {number(wrong)}. Give a finite time of 0 or more.")
    return times


def _each(given: Any, names: list[Hashable], noun: str) -> Array:
    """Give one age for each machine, with NaN where none is given."""
    if not hasattr(given, "items"):
        return np.full(len(names), np.nan if given is None else _age(given, f"The {noun}"))
    ages = _by_name(given)
    for name in ages.keys() - set(names):
        raise ReliaError(f"Machine {name!r:.40} has a {noun}, but no events and no end. Check its name.")
    return np.array(
        [np.nan if ages.get(n) is None else _age(ages[n], f"The {noun} of machine {n!r:.40}") for n in names]
    )


def _age(given: Any, name: str) -> float:
    age = as_number(given, name)
    if age < 0:
        raise ReliaError(f"{name} is {number(age)}. Give an age of 0 or more.")
    return age


def _who(name: Hashable) -> str:
    return "The machine" if name == ONLY_MACHINE else f"Machine {name!r:.40}"
