"""The lifetime distribution of a block or a group, built from those of its members."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.budget import working_on
from relia_core.caching import cached_property
from relia_core.lifetimes import Lifetime
from relia_core.numerics.double_exponential import smooth_area
from relia_core.numerics.log_probability import limit_from_the_right
from relia_core.systems.evaluation.batched_lifetimes import LifetimeBatch
from relia_core.systems.evaluation.modules import plan_for
from relia_core.systems.evaluation.plan import Plan
from relia_core.systems.language.syntax import ModelError
from relia_core.systems.limits import MOST_STRETCHES, TooMuchWork
from relia_core.systems.markov.groups import dependent_life
from relia_core.systems.standby import Standby, standby_life
from relia_core.systems.structure import Part, inside

_AT_ONCE = 2_000_000  # numbers in a table of parts by times, which is then 16 MB


class Assembly(Lifetime):
    """The lifetime of a part together with everything inside it. Negative lives count as failures at time 0.

    Args:
        top: The block or group.
        replaced: Lifetimes to use in place of those in the model's text, by the names of units.

    Attributes:
        rows: The parts, with members before their groups. The members of standby groups are left out.
        plan: The gates that combine them.
    """

    rows: list[Part]
    plan: Plan
    _lives: list[Lifetime]  # the distinct lifetimes: all the copies of a block share one
    _life_of_unit: Integers

    def __init__(self, top: Part, replaced: Mapping[str, Lifetime] | None = None) -> None:
        replaced = replaced or {}
        rows = inside([top], into_standby=False)
        units = _lives_of([part for part in rows if part.is_unit], replaced)
        lives = list({id(life): life for life in units}.values())
        places = {id(life): place for place, life in enumerate(lives)}
        self._set(rows=rows, plan=plan_for(rows, replaced.keys()), _lives=lives)
        self._set(_life_of_unit=np.array([places[id(life)] for life in units], dtype=int))

    @cached_property
    def support(self) -> tuple[float, float]:
        """The earliest and the latest time at which the system can fail."""
        starts, ends = self._supports.T
        start = self._failure_time(np.where(self._finals > 0, starts, np.inf))
        return start if start < math.inf else 0.0, self._failure_time(ends)

    @cached_property
    def kinks(self) -> tuple[float, ...]:
        """The times inside the support at which some block's hazard rate is not smooth."""
        start, end = self.support
        marks = np.append(self._supports, [kink for life in self._lives for kink in life.kinks])
        return tuple(np.unique(marks[(start < marks) & (marks < end)]).tolist())

    def levels_at(self, t: Array) -> Array:
        """Tabulate the cumulative hazard H = -ln R of the parts, with a row for each of `rows`.

        Only the rows of units and of independent groups (modules) are filled in. `System.chances` gives the
        reliability of every part by name, and is usually more convenient.

        Args:
            t: A one-dimensional array of times of 0 or more. Each gives a column.
        """
        return self._cum_hazards_at(t)

    def _cum_hazards_at(self, t: Array) -> Array:
        """The cumulative hazard of each row that is a unit or an independent group, at times from 0 on."""
        return self.plan.cumulative_hazards(self._batch.cumulative_hazards(t)[self._life_of_unit])

    def _cumulative_hazard(self, t: Array) -> Array:
        return self._in_pieces(lambda times: self._cum_hazards_at(times)[-1].copy(), t)

    def _hazard(self, t: Array) -> Array:
        return limit_from_the_right(partial(self._in_pieces, self._plain_hazard), t)

    def _plain_hazard(self, t: Array) -> Array:
        return np.array(
            self.plan.hazards(self._cum_hazards_at(t), self._batch.hazards(t)[self._life_of_unit])[-1]
        )

    @cached_property
    def _final_cumulative_hazard(self) -> float:
        return self._cum_hazard_given(self._finals)

    def _mean(self) -> float:
        """Calculate the mean time to failure, which is the area under R(t)."""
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

    def _in_pieces(self, function: Callable[[Array], Array], t: Array) -> Array:
        """Apply a function to a few times at once, so that the table of parts by times stays small."""
        step = max(_AT_ONCE // len(self.rows), 1)
        return np.concatenate([t[:0], *(function(t[at : at + step]) for at in range(0, t.size, step))])

    @cached_property
    def _batch(self) -> LifetimeBatch:
        return LifetimeBatch(self._lives)

    @cached_property
    def _supports(self) -> Array:
        return np.array([life.support for life in self._lives]).reshape(-1, 2)

    @cached_property
    def _finals(self) -> Array:
        return np.array([life._final_cumulative_hazard for life in self._lives], dtype=float)

    def _cum_hazard_given(self, cum_hazards: Array) -> float:
        """Calculate the cumulative hazard of the whole from one value for each distinct lifetime."""
        return float(self.plan.cumulative_hazards(cum_hazards[self._life_of_unit, None])[-1, 0])

    def _failure_time(self, times: Array) -> float:
        """Find when the whole fails if each distinct lifetime ends at the time given for it."""
        moments = np.unique(np.maximum(np.append(times, 0.0), 0.0)).tolist()
        if moments[-1] < math.inf:
            moments.append(math.inf)

        def is_down(moment: float) -> bool:  # each H is 0 or infinite here, so the system's is too
            return (
                bool((times <= moment).any())
                and self._cum_hazard_given(np.where(times <= moment, np.inf, 0.0)) > 1
            )

        return float(moments[bisect_left(moments, True, hi=len(moments) - 1, key=is_down)])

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
    """Return a part's lifetime: its replacement if it has one, its own if it is a block, or else its group's."""
    if part.name in replaced:
        return replaced[part.name]
    if part.lifetime is not None:
        return part.lifetime
    if not part.is_unit:
        return Assembly(part, replaced)
    members = tuple([life_of(member, replaced) for member in part.members])
    if part.is_dependent:
        return dependent_life(part, members)
    try:
        with working_on(
            f"working out the standby group on line {part.expression.span.line}",
            "Give it fewer spares or simpler members",
        ):
            return standby_life(members, part.switch, part.dormancy)
    except TooMuchWork:
        raise _too_much_standby(part) from None


def _lives_of(units: list[Part], replaced: Mapping[str, Lifetime]) -> list[Lifetime]:
    """Return the units' lifetimes, refusing a model whose standby groups together pass the work limit."""
    lives, tabulated = [], set()
    for unit in units:
        lives.append(life := life_of(unit, replaced))
        if type(life) is Standby and life not in tabulated:
            tabulated.add(life)
            if sum(group.work for group in tabulated) > MOST_STRETCHES:
                raise _too_much_standby(unit)
    return lives


def _too_much_standby(group: Part) -> ModelError:
    return ModelError(
        "This standby group cannot be worked out to seven digits within the work limit of "
        f"{MOST_STRETCHES} smooth stretches in a model. Use fewer spares, or lifetimes that are less narrow "
        "and have no guaranteed or longest life.",
        group.expression.span,
    )
