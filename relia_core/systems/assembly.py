"""The lifetime of a block or a group."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.lifetimes import Lifetime
from relia_core.systems.fixed import PERFECT
from relia_core.systems.levels import limit_from_the_right
from relia_core.systems.limits import MOST_KNOTS, TooMuchWork
from relia_core.systems.mttf import smooth_area
from relia_core.systems.plan import Plan
from relia_core.systems.planner import plan_for
from relia_core.systems.standby import standby_life
from relia_core.systems.structure import Part, inside
from relia_core.systems.syntax import ModelError

_AT_ONCE = 2_000_000  # numbers in a table of parts by times


class Assembly(Lifetime):
    """A part with all that it holds. Times before 0 count as failures at 0.

    `replaced` gives other lifetimes to some parts, by name.
    """

    rows: list[Part]
    plan: Plan
    _lives: list[Lifetime]  # each unlike lifetime once
    _life_of_unit: Integers

    def __init__(self, top: Part, replaced: Mapping[str, Lifetime] | None = None) -> None:
        replaced = replaced or {}
        rows = inside([top], into_standby=False)
        places: dict[Lifetime, int] = {}
        units = [life_of(part, replaced) for part in rows if part.is_unit]
        life_of_unit = np.array([places.setdefault(life, len(places)) for life in units], dtype=int)
        plan = plan_for(rows, replaced.keys())
        self._set(rows=rows, plan=plan, _lives=list(places), _life_of_unit=life_of_unit)

    @cached_property
    def support(self) -> tuple[float, float]:
        starts = [math.inf if life == PERFECT else life.support[0] for life in self._lives]
        start = self._failure_time(starts)
        return start if start < math.inf else 0.0, self._failure_time(
            [life.support[1] for life in self._lives]
        )

    @cached_property
    def kinks(self) -> tuple[float, ...]:
        start, end = self.support
        return tuple(
            sorted({t for life in self._lives for t in (*life.support, *life.kinks) if start < t < end})
        )

    def levels_at(self, t: Array) -> Array:
        """The cumulative hazard of each row that is a unit or an independent group, at times from 0 on."""
        return self.plan.levels(self._of_units(t, "cumulative_hazard"))

    def _cumulative_hazard(self, t: Array) -> Array:
        return self._in_pieces(lambda times: self.levels_at(times)[-1].copy(), t)

    def _hazard(self, t: Array) -> Array:
        return limit_from_the_right(partial(self._in_pieces, self._plain_hazard), t)

    def _plain_hazard(self, t: Array) -> Array:
        return np.array(self.plan.hazards(self.levels_at(t), self._of_units(t, "hazard"))[-1])

    @cached_property
    def _final_cumulative_hazard(self) -> float:
        return self._level_given([life._final_cumulative_hazard for life in self._lives])

    def _mean(self) -> float:
        start, end = self.support
        if self._final_cumulative_hazard < math.inf:
            return math.inf
        if start == end:
            return start
        if self.rows[-1].kind == "block" and self._lives[0].support[0] >= 0:
            return self._lives[0].mean
        smooth = not self.kinks and end == math.inf
        area = smooth_area(self._cumulative_hazard_since_start) if smooth else None
        return super()._mean() if area is None else start + area

    def _of_units(self, t: Array, function: str) -> Array:
        """A function of every unit. Inside its support, a lifetime's own checks of t can be passed by."""
        values, earliest, latest = (
            np.empty((len(self._lives), t.size)),
            t.min(initial=np.inf),
            t.max(initial=0),
        )
        with np.errstate(all="ignore"):
            for row, life in enumerate(self._lives):
                start, end = life.support
                values[row] = getattr(life, "_" * bool(start <= earliest and latest < end) + function)(t)
        return values[self._life_of_unit]

    def _in_pieces(self, function: Callable[[Array], Array], t: Array) -> Array:
        step = max(_AT_ONCE // len(self.rows), 1)
        return np.concatenate([t[:0], *(function(t[at : at + step]) for at in range(0, t.size, step))])

    def _level_given(self, levels: Sequence[float]) -> float:
        return float(self.plan.levels(np.array(levels, dtype=float)[self._life_of_unit, None])[-1, 0])

    def _failure_time(self, times: Sequence[float]) -> float:
        """When the whole fails, if each lifetime ends at the time given."""
        moments = sorted({0.0, *(t for t in times if 0 < t < math.inf)})

        def is_down(moment: float) -> bool:
            return self._level_given([math.inf if t <= moment else 0.0 for t in times]) > 1

        return [*moments, math.inf][bisect_left(moments, True, key=is_down)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Assembly) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> tuple[object, ...]:
        return self.plan, self._life_of_unit.tobytes(), *self._lives

    def __repr__(self) -> str:
        return f"<Assembly {self.rows[-1].name!r}>"


def life_of(part: Part, replaced: Mapping[str, Lifetime]) -> Lifetime:
    if part.name in replaced:
        return replaced[part.name]
    if part.lifetime is not None:
        return part.lifetime
    if part.kind != "standby":
        return Assembly(part, replaced)
    members = tuple([life_of(member, replaced) for member in part.members])
    try:
        return standby_life(members, part.switch, part.dormancy)
    except TooMuchWork:
        raise ModelError(
            f"This standby group cannot be worked out to seven digits within the work limit, "
            f"which allows {MOST_KNOTS} times at which a guaranteed life or a range ends. "
            "Use fewer spares, or smoother lifetimes.",
            part.expression.span,
        ) from None
