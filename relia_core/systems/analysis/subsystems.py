"""The importance of subsystems (group importance).

A subsystem is any group other than the whole system. Its measures are those of a block, with F0 the system's
unreliability if none of the subsystem's blocks can fail, and F1 if all of them have failed.

For a module, which shares no block with the rest, that is the same as treating it as one block, and the chain
rule gives the measures. Otherwise the shared blocks are made perfect, or failed, wherever they are used, and
the system is evaluated again.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.numerics.log_probability import TINY, failed
from relia_core.systems.analysis.importance import MEASURES
from relia_core.systems.analysis.labels import is_named, label_of
from relia_core.systems.evaluation.plan import Plan, sensitivities
from relia_core.systems.structure import Part, inside
from relia_core.systems.system import System

SUBSYSTEM_MEASURES = {key: title for key, title in MEASURES.items() if key != "fussell_vesely"}
_QUICK_WORK = 40_000_000  # states and rows, times cases; about half a second
_AT_ONCE = 2_000_000  # numbers in a table of parts by cases
_CANCELLED = 1e-8  # a difference this small beside its terms has lost half of its 16 digits
_SENSITIVITY_COST = 30  # evaluations that take as long as one pass for the Birnbaum importances
_LAYER_COST = 300  # states that take as long as the NumPy calls for one unit
_TIE = 1e-9


@dataclass(frozen=True)
class Subsystem:
    r"""The importance of one subsystem. `rank_subsystems` defines the measures.

    Attributes:
        names: The names of the group and of any copies that are just as important. The measures are for each.
        label: Its name or, if it has none, a description of its members.
        shares_blocks: Whether some of its blocks are also used outside it.
        birnbaum: F1 - F0.
        criticality: (F - F0) / F, the fraction of the system's failures that a perfect subsystem would prevent.
        risk_achievement_worth: F1 / F.
        risk_reduction_worth: F / F0.

    >>> system = System.parse("pump = 0.8\nsystem = series(0.99, parallel(2 * pump))")
    >>> found = rank_subsystems(system).subsystems[0]
    >>> found.label, found.names, round(found.birnbaum, 12)
    ('pump (2 in parallel)', ('parallel 1',), 0.99)
    """

    names: tuple[str, ...]
    label: str
    shares_blocks: bool
    birnbaum: float
    criticality: float
    risk_achievement_worth: float
    risk_reduction_worth: float


@dataclass(frozen=True)
class SubsystemRanking:
    """The result of `rank_subsystems`.

    Attributes:
        subsystems: The subsystems, most critical first.
        left_out: The number of inner subsystems with shared blocks that were left out to save time.

    >>> rank_subsystems(System.parse("system = series(0.9, 0.8)"))
    SubsystemRanking(subsystems=(), left_out=0)
    """

    subsystems: tuple[Subsystem, ...]
    left_out: int


def rank_subsystems(system: System, t: float | None = None, complete: bool = True) -> SubsystemRanking:
    r"""Rank the subsystems by criticality. The groups inside a standby group are not ranked.

    F is the system's unreliability. F0 is its unreliability if none of the subsystem's blocks can fail, and F1
    if they have all failed. A block that is also used elsewhere is perfect, or failed, there too. A subsystem
    is therefore at least as critical as anything inside it. A value that is undefined is nan.

    Args:
        system: The system.
        t: The mission time. It may be left out if every block is fixed.
        complete: Whether to rank them all, which can take many seconds in a large fault tree. If false, those
            that share blocks are taken from the outside inwards, for about half a second.

    With `left` perfect, so is the supply, and the system cannot fail:

    >>> system = System.parse('''
    ...     supply = 0.9
    ...     left = series(supply, 0.8)
    ...     system = parallel(left, series(supply, 0.7))
    ... ''')
    >>> left = rank_subsystems(system).subsystems[0]
    >>> left.label, left.shares_blocks, left.criticality
    ('left', True, 1.0)
    """
    measurer = _Measurer(system, t, math.inf if complete else _QUICK_WORK)
    groups = _groups_from_the_outside(system)
    found = measurer.measure(groups)
    return SubsystemRanking(_ranked(found), len(groups) - len(found))


def weakest_subsystem(system: System, t: float | None = None) -> Subsystem | None:
    r"""Find the stage of the system that would prevent most failures if it were made perfect.

    The result is None if some single block or standby group would prevent as many, if all the stages are
    equally weak, or if there are too many with shared blocks to compare quickly. A tie between stages
    that share no blocks goes to the less reliable.

    Args:
        system: The system.
        t: The mission time. It may be left out if every block is fixed.

    >>> model = "u = 0.9\nvalve = 0.95\nline = series(3 * u)\nsystem = series(valve, line)"
    >>> weakest_subsystem(System.parse(model)).label
    'line'
    """
    stages = stages_of(system)
    if not (groups := [stage for stage in stages if not stage.is_unit]):
        return None
    measurer = _Measurer(system, t, _QUICK_WORK / 4)
    found = measurer.measure(groups, keep_digits=False)
    if len(found) < len(groups):
        return None
    ranked = _ranked(found)
    if not (most := ranked[0].criticality) > measurer.most_critical_unit() * (1 + _TIE):
        return None
    tied = [each for each in ranked if each.criticality >= most * (1 - _TIE)]
    if len(tied) > 1 and not any(each.shares_blocks for each in tied):
        chances = system.chances(measurer.time)  # of a part's two, the smaller keeps its digits
        own = [(chances[each.names[0]].unreliability, -chances[each.names[0]].reliability) for each in tied]
        tied = [each for each, weakness in zip(tied, own, strict=True) if weakness == max(own)]
    return tied[0] if len(tied) == 1 and len(tied[0].names) < len(stages) else None


def stages_of(system: System) -> list[Part]:
    """List the members of the outermost group that has more than one."""
    part = system.structure.top
    while len(set(part.members)) == 1 and not part.is_unit:
        part = part.members[0]
    return [part] if part.is_unit else list(dict.fromkeys(part.members))


def _groups_from_the_outside(system: System) -> list[Part]:
    """List the subsystems, breadth first."""
    groups = [system.structure.top]
    seen = set(groups)
    for group in groups:
        inner = [m for m in dict.fromkeys(group.members) if m.members and m not in seen and not group.is_unit]
        groups += inner
        seen.update(inner)
    return groups[1:]


def _ranked(found: dict[Part, Subsystem]) -> tuple[Subsystem, ...]:
    """Merge equal copies, and sort. A copy that differs from the others is labelled with its own name.

    Of equally critical subsystems the innermost come first, since they say most exactly where to look.
    """
    kinds: dict[object, dict[str, list[Part]]] = {}
    for part, each in sorted(found.items(), key=lambda item: item[0].depth):
        values = " ".join(f"{getattr(each, key):.9e}" for key in SUBSYSTEM_MEASURES)
        kinds.setdefault(part.expression, {}).setdefault(values, []).append(part)
    merged = [
        replace(
            found[first],
            names=(first.name, *(part.name for part in others)),
            label=first.name if len(sorts) > 1 and is_named(first) else label_of(first),
        )
        for sorts in kinds.values()
        for first, *others in sorts.values()
    ]
    return tuple(sorted(merged, key=lambda each: -float(f"{np.nan_to_num(each.criticality):.10g}")))


class _Measurer:
    """Measures groups of one system at one time, and counts the work that it may still do."""

    def __init__(self, system: System, t: float | None, work: float) -> None:
        self.time, self.plan, self.work_left = system.mission_time(t), system.plan, work
        self.rows = {part: row for row, part in enumerate(system.rows)}
        self.table = system.levels_at(np.array([self.time]))
        self.birnbaum, self.fails_anyway = sensitivities(self.plan, self.table)
        self.down = failed(self.table[:, 0])
        self.whole = self.down[-1] if self.down[-1] > TINY else np.float64(np.nan)
        self.cost = _evaluation_cost(self.plan)

    def most_critical_unit(self) -> float:
        return float((self.birnbaum * self.down)[self.plan.units].max(initial=0) / self.whole)

    def measure(self, groups: Sequence[Part], keep_digits: bool = True) -> dict[Part, Subsystem]:
        modules = {*self.plan.units.tolist(), *(step.row for step in self.plan.steps)}
        # A network with a path of bare links works even when all its blocks have failed.
        can_fail = self.plan.cumulative_hazards(np.full((self.plan.units.size, 1), np.inf))[:, 0] > 0
        found, shared = {}, []
        for group in groups:
            if (row := self.rows[group]) in modules:
                birnbaum = self.birnbaum[row] * can_fail[row]
                found[group] = self._of(
                    group, False, self.fails_anyway[row], birnbaum * self.down[row], birnbaum
                )
            elif self._affords(2 * self.cost):
                shared.append(group)
        step = max(_AT_ONCE // (2 * self.plan.rows), 1)
        for at in range(0, len(shared), step):
            found |= self._shared(shared[at : at + step], keep_digits)
        return {group: found[group] for group in groups if group in found}

    def _shared(self, groups: Sequence[Part], keep_digits: bool) -> dict[Part, Subsystem]:
        within = np.zeros((self.plan.rows, len(groups)), dtype=bool)
        for column, group in enumerate(groups):
            within[[self.rows[part] for part in inside([group], into_standby=False)], column] = True
        within, now = within[self.plan.units], self.table[self.plan.units]
        best, worst = np.where(within, 0.0, now), np.where(within, np.inf, now)
        if_perfect, if_failed = failed(self.plan.cumulative_hazards(np.hstack([best, worst]))[-1]).reshape(
            2, -1
        )
        found = {}
        for at, group in enumerate(groups):
            falls: list[float | None] = []
            for start, high in ((now[:, 0], self.down[-1]), (worst[:, at], if_failed[at])):
                fall = max(high - if_perfect[at], 0.0)
                cancelled = keep_digits and fall < _CANCELLED * high
                falls.append(self._fall_by_steps(start, within[:, at]) if cancelled else fall)
            gain, birnbaum = falls
            if gain is not None and birnbaum is not None:
                found[group] = self._of(group, True, if_perfect[at], gain, birnbaum)
        return found

    def _fall_by_steps(self, start: Array, within: Array) -> float | None:
        """Find how far F falls when some units are made perfect, without subtracting. None if that takes too long.

        They are made perfect one at a time, and each step gains the unit's Birnbaum importance at that point
        times its unreliability.
        """
        units, cum_hazards, fall = self.plan.units, start.copy(), 0.0
        steps = np.flatnonzero(within * (start > 0))
        if not self._affords(steps.size * _SENSITIVITY_COST * (self.cost + _LAYER_COST * units.size / 10)):
            return None
        for at in steps:
            checkpoint()
            birnbaum = sensitivities(self.plan, self.plan.cumulative_hazards(cum_hazards[:, None]))[0]
            fall -= birnbaum[units[at]] * math.expm1(-cum_hazards[at])
            cum_hazards[at] = 0.0
        return fall

    def _affords(self, work: float) -> bool:
        if work > self.work_left:
            return False
        self.work_left -= work
        return True

    def _of(self, group: Part, shares: bool, if_perfect: float, gain: float, birnbaum: float) -> Subsystem:
        with np.errstate(all="ignore"):
            ratios = (
                np.minimum(gain / self.whole, 1.0),
                (if_perfect + birnbaum) / self.whole,
                self.whole / if_perfect,
            )
        return Subsystem((group.name,), group.name, shares, float(birnbaum), *map(float, ratios))


def _evaluation_cost(plan: Plan) -> int:
    """Estimate the work of evaluating a plan for one case, in states of a decision diagram."""
    return 10 * plan.rows + sum(getattr(gate, "size", 0) * rows.size for gate, rows, _ in plan.batches)
