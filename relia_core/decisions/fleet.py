"""The units in service that a decision is about."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relia_core.arrays import Array, as_array
from relia_core.data import LifeData
from relia_core.errors import ReliaError
from relia_core.formatting import counted, number

MOST_UNITS = 10**12  # leaves room below 2^53, where floats stop counting in ones


@dataclass(frozen=True, eq=False, init=False)
class Fleet:
    """Units in service, and their ages. Units of the same age are merged, and the youngest come first.

    Args:
        units: How many units there are: one number, or one for each age.
        age: Their age, or a list of ages. New units have an age of 0.

    >>> Fleet(units=[40, 10, 5], age=[500, 0, 500])
    <Fleet of 55 units, aged 0 to 500>
    """

    units: Array
    age: Array

    def __init__(self, units: ArrayLike, age: ArrayLike = 0.0) -> None:
        counts, ages = as_array(units, "The number of units").ravel(), as_array(age, "The age").ravel()
        if counts.size != ages.size and 1 not in (counts.size, ages.size):
            raise ReliaError(
                f"There are {counted(counts.size, 'number')} of units for {counted(ages.size, 'age')}. "
                "Give one for each age."
            )
        whole = (counts >= 0) & (counts <= MOST_UNITS) & (counts == np.floor(counts))
        if not whole.all():
            raise ReliaError(
                f"The number of units is {counts[~whole][0]:g}. Give a whole number from 1 to {MOST_UNITS:,}."
            )
        if not (usable := (ages >= 0) & (ages < math.inf)).all():
            raise ReliaError(f"The units' age is {ages[~usable][0]:g}. Give a finite age of 0 or more.")
        counts, ages = np.broadcast_arrays(counts, ages)
        if not counts.any():
            raise ReliaError("The number of units is 0. Give at least one unit.")
        distinct, row = np.unique(ages[counts > 0], return_inverse=True)
        self.__dict__.update(units=np.bincount(row, counts[counts > 0]), age=distinct)

    @classmethod
    def still_running(cls, data: LifeData) -> "Fleet | None":
        """Collect the right-censored units of some life data. Return None if there are none.

        Args:
            data: The life data. A right-truncated unit is left out, as it is known to have failed.

        >>> Fleet.still_running(LifeData.from_times([10, 20], suspensions=[30, 30]))
        <Fleet of 2 units, aged 30>
        """
        rows = data.right_censored & (data.count > 0)
        if data.right_truncation is not None:
            rows &= data.right_truncation == math.inf
        return cls(data.count[rows], data.lower[rows]) if rows.any() else None

    @property
    def size(self) -> int:
        """The number of units of all ages."""
        return int(self.units.sum())

    def grouped(self, most: int) -> "Fleet":
        """Merge units of nearly the same age at their mean age, for work that is repeated for each age.

        The groups are narrow where there are many units, among the oldest, and among the youngest.

        Args:
            most: The greatest number of ages to keep.

        >>> few = Fleet(units=1, age=range(1000)).grouped(30)
        >>> few.size, few.age.size <= 30
        (1000, True)
        """
        if self.age.size <= most:
            return self
        each, total = most // 3, np.cumsum(self.units)
        edges = np.concatenate(
            [
                self.age[np.searchsorted(total, np.linspace(0, total[-1], each + 1)[1:-1])],
                np.linspace(self.age[0], self.age[-1], each + 1)[1:-1],
                np.geomspace(self.age[1], self.age[-1], each + 1)[:-1],
            ]
        )
        starts = np.unique(np.append(0, np.searchsorted(self.age, edges)))
        units = np.add.reduceat(self.units, starts)
        return Fleet(units, np.add.reduceat(self.units * self.age, starts) / units)

    def __repr__(self) -> str:
        ages = " to ".join(number(age) for age in np.unique(self.age[[0, -1]]))
        return f"<Fleet of {counted(self.size, 'unit')}, aged {ages}>"
