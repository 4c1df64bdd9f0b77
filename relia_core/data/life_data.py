"""Times to failure, with whatever is unknown about them."""

from __future__ import annotations

import math
from dataclasses import FrozenInstanceError
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relia_core.arrays import Array, Integers, Mask
from relia_core.caching import cached_property
from relia_core.errors import ReliaError
from relia_core.formatting import counted


class LifeData:
    """Rows of `count` units, each known to fail between `lower` and `upper`. Checked once; immutable.

    Equal ends are a failure, an infinite `upper` is a suspension (still running), a `lower` of 0 is
    left-censored, and the rest are intervals. `entry` is the age at which a unit came under observation.
    `group` and `mode` label the rows, and `line` is each row's line in its file, for messages.

    >>> LifeData(lower=[5, 9, 0, 3], upper=[5, math.inf, 2, 4], count=[1, 7, 1, 2]).summary()
    '11 units: 1 failed, 7 still running, 1 failed before the first check, 2 failed between checks'
    """

    lower: Array
    upper: Array
    count: Array
    entry: Array | None
    group: NDArray[np.object_] | None
    mode: NDArray[np.object_] | None
    line: Integers | None

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        count: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        *,
        group: ArrayLike | None = None,
        mode: ArrayLike | None = None,
        line: ArrayLike | None = None,
    ) -> None:
        lower = _column(lower, "lower")
        rows = lower.size
        self.__dict__.update(
            lower=lower,
            upper=_column(upper, "upper", rows),
            count=_column(1.0 if count is None else count, "count", rows),
            entry=None if entry is None else _column(entry, "entry", rows),
            group=None if group is None else _column(group, "group", rows, object),
            mode=None if mode is None else _column(mode, "mode", rows, object),
            line=None if line is None else _column(line, "line", rows, np.int64),
        )
        self._check()

    @classmethod
    def from_times(
        cls, failures: ArrayLike = (), suspensions: ArrayLike = (), entry: ArrayLike | None = None
    ) -> LifeData:
        """One unit a time. `entry` lists the failures' entry ages, then the suspensions'."""
        failed, running = _column(failures, "failures"), _column(suspensions, "suspensions")
        lower = np.concatenate([failed, running])
        upper = lower.copy()
        upper[failed.size :] = math.inf
        return cls(lower, upper, entry=entry)

    @cached_property
    def failed(self) -> Mask:
        """The rows that failed at a known time."""
        return np.asarray(self.lower == self.upper)

    @cached_property
    def right_censored(self) -> Mask:
        return np.asarray(self.upper == math.inf)

    @cached_property
    def left_censored(self) -> Mask:
        return np.asarray((self.lower == 0) & ~self.failed & ~self.right_censored)

    @cached_property
    def interval(self) -> Mask:
        return ~(self.failed | self.right_censored | self.left_censored)

    @property
    def counts(self) -> dict[str, int]:
        """Units of each kind."""
        kinds = {
            "failures": self.failed,
            "right_censored": self.right_censored,
            "left_censored": self.left_censored,
            "interval": self.interval,
        }
        return {kind: int(self.count[rows].sum()) for kind, rows in kinds.items()}

    @property
    def units(self) -> int:
        return int(self.count.sum())

    def summary(self) -> str:
        words = ("failed", "still running", "failed before the first check", "failed between checks")
        parts = [
            f"{units:,} {word}" for units, word in zip(self.counts.values(), words, strict=True) if units
        ]
        return f"{counted(self.units, 'unit')}: {', '.join(parts)}"

    def select(self, rows: Mask | Integers) -> LifeData:
        """Only these rows."""
        optional = {name: getattr(self, name) for name in ("entry", "group", "mode", "line")}
        kept = {name: column[rows] for name, column in optional.items() if column is not None}
        return LifeData(self.lower[rows], self.upper[rows], self.count[rows], **kept)

    def place(self, row: int) -> str:
        """Where a user finds this row (counted from 0): its line in the file, or its number."""
        return f"row {row + 1}" if self.line is None else f"line {self.line[row]}"

    def __len__(self) -> int:
        return self.lower.size

    def __repr__(self) -> str:
        return f"<LifeData, {self.summary()}>"

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError("LifeData cannot be changed. Make a new one.")

    def _check(self) -> None:
        lower, upper, count, entry = self.lower, self.upper, self.count, self.entry
        self._require(
            (lower >= 0) & (lower < math.inf), lower, "the time is {}. Give a finite time of 0 or more."
        )
        self._require(
            upper >= lower,
            upper,
            "the upper end is {}, not at or after the lower end. Correct it; a running unit has upper = inf.",
        )
        self._require(
            (count >= 0) & (count < 2.0**53) & (count == np.floor(count)),
            count,
            "the count is {}. Give a whole number of units, 0 or more.",
        )
        if entry is not None:
            self._require(entry >= 0, entry, "the entry age is {}. Give an age of 0 or more.")
            self._require(
                (entry <= lower) | (self.left_censored & (entry < upper)),
                entry,
                "the entry age {} is after the row's time. Correct whichever of the two is wrong.",
            )
        if not count.any():
            raise ReliaError("The data hold no units. Give at least one failure or suspension.")

    def _require(self, good: Mask, values: Array, fault: str) -> None:
        if not good.all():
            row, others = int(good.argmin()), int((~good).sum()) - 1
            value = "missing" if math.isnan(values[row]) else f"{values[row]:g}"
            more = f" The same holds for {counted(others, 'more row')}." if others else ""
            raise ReliaError(f"{self.place(row).capitalize()}: {fault.format(value)}{more}")


def _column(values: ArrayLike, name: str, rows: int | None = None, dtype: type = float) -> NDArray[Any]:
    """A private, read-only copy. One value stands for every row."""
    try:
        column: NDArray[Any] = np.array(values, dtype=dtype)
    except (TypeError, ValueError, OverflowError):
        raise ReliaError(f"{_first_non_number(values, name)} Give a flat list of numbers.") from None
    if column.ndim == 0:
        column = np.full(1 if rows is None else rows, column[()], dtype=dtype)
    if column.ndim > 1:
        raise ReliaError(f"'{name}' is a table of shape {column.shape}. Give a flat list, one value a row.")
    if rows is not None and column.size != rows:
        raise ReliaError(
            f"'{name}' has {counted(column.size, 'value')} for {counted(rows, 'row')}. Give one a row."
        )
    column.flags.writeable = False
    return column


def _first_non_number(values: Any, name: str) -> str:
    for row, value in enumerate(values if np.iterable(values) and not isinstance(values, str) else [values]):
        try:
            float(value)
        except (TypeError, ValueError, OverflowError):
            return f"Row {row + 1} of '{name}' is {value!r:.40}, which is not a number."
    return f"'{name}' is not a list."
