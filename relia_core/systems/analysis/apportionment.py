"""Reliability allocation (apportionment) over several blocks or subsystems.

Each method gives every chosen part a goal that depends on one number. The textbooks find that number for a
series system. Here it is found by a root search on the system's real structure, so redundancy, standby and
shared blocks count exactly. Goals are cumulative hazards H = -ln R at the mission time t, and H / t is the
average failure rate over the mission.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from relia_core.budget import working_on
from relia_core.errors import ReliaError, did_you_mean
from relia_core.lifetimes.derived.fixed import PERFECT
from relia_core.systems.analysis.allocation import allowed_cum_hazard, meets, out_of_reach
from relia_core.systems.analysis.better_blocks import ALL_DIGITS, improved, life_in_text, rewrites
from relia_core.systems.analysis.labels import kind_name, label_of
from relia_core.systems.analysis.subsystems import stages_of
from relia_core.systems.evaluation.block_lifetime import life_of
from relia_core.systems.language.syntax import Expression, ParsedModel
from relia_core.systems.structure import Part, inside
from relia_core.systems.system import Chance, System

ALLOCATION_METHODS = {"arinc": "ARINC", "minimum_effort": "Minimum effort"}
_WRITTEN_DIGITS = (4, 6, 10)
_OVERSHOOT = (
    0.02  # more digits are written if rounding lowers the system's cumulative hazard by more than this
)
_MOST_CUM_HAZARD = 700.0  # stands in for the infinite H of a part that has certainly failed
_LOWEST = -128.0  # a failure rate is multiplied by no less than exp(-128)
_SOLVED = 1e-12  # the error allowed in ln H
_CLOSE = 1e-7  # the same, where a standby group's tables or a Markov chain hold no more digits
_MARGINS = (0.0, 1e-6, 1e-4, 1e-2)  # how far past the target to aim, if the rounded values fall short of it

Goals = dict[Expression, float]  # the cumulative hazard that each life in the text must have


@dataclass(frozen=True)
class Requirement:
    r"""What an allocation asks of one block or subsystem, and of each of its copies.

    Attributes:
        name: The name by which to choose it.
        label: Its name or, for a group that has none, a description of its members.
        count: How many copies of it the system has.
        present: Its reliability and unreliability now, at the mission time.
        needed: Those that it must have.
        old_text: For a block, its life as the model now gives it. It is empty for a subsystem.
        new_text: For a block, the life that it needs, rounded to the safe side.

    >>> system = System.parse("pump = exponential(mean=1000)\nsystem = series(2 * pump)")
    >>> pump = allocate(system, 0.9, t=100).blocks[0]
    >>> pump.count, round(pump.needed.reliability**2, 9), pump.new_text
    (2, 0.9, 'exponential(mean=1899)')
    """

    name: str
    label: str
    count: int
    present: Chance
    needed: Chance
    old_text: str = ""
    new_text: str = ""

    @property
    def rate_factor(self) -> float:
        """The factor by which its average failure rate over the mission must be multiplied."""
        present = _cum_hazard(self.present)
        return _cum_hazard(self.needed) / present if present else 1.0


@dataclass(frozen=True)
class Allocation:
    """The result of `allocate`.

    Attributes:
        method: The method's key.
        parts: The requirement on each chosen part, including any that need no change.
        blocks: The requirement on each kind of block that must change. It is empty if the target is already met.
        system: The system with those changes written into its text. It has been checked to reach the target.

    >>> allocate(System.parse("system = series(0.9, 0.9)"), 0.9025).text
    'system = series(0.95, 0.95)'
    """

    method: str
    parts: tuple[Requirement, ...]
    blocks: tuple[Requirement, ...]
    system: System

    @property
    def text(self) -> str:
        """The text of the model that reaches the target."""
        return self.system.structure.model.text


@working_on("allocating the reliability target", "Allocate it among fewer blocks")
def allocate(
    system: System,
    target: float,
    t: float | None = None,
    over: Iterable[str] | None = None,
    method: str = "arinc",
) -> Allocation:
    r"""Share a target reliability among several blocks or subsystems. No part is ever made worse.

    "arinc" multiplies the average failure rate of every chosen part by the same factor. "minimum_effort" (Albert's
    algorithm) raises the least reliable parts to one common reliability, and leaves the others alone. For parts
    in series that takes the least total effort, if the same improvement is equally hard for each.

    A subsystem meets its goal by multiplying the average failure rates of all its blocks by one factor. A block
    that several chosen parts use takes the strictest of their needs. A change applies to every copy of a block.
    It is made in the model's text, so lifetimes given by `System.replacing` are not seen.

    Args:
        system: The system to improve.
        target: The reliability that the system must reach without repair, between 0 and 1.
        t: The mission time. It may be left out if every block is fixed.
        over: The names of the blocks, groups or definitions that may be improved. The default is the stages of
            the system, which are the members of its outermost group.
        method: "arinc" or "minimum_effort".

    In series, the ARINC method gives each part the fraction of ln(target) that it has of the failure rate:

    >>> system = System.parse("a = exponential(rate=0.005)\nb = exponential(rate=0.003)\nsystem = series(a, b)")
    >>> [round(part.needed.reliability, 6) for part in allocate(system, 0.95, t=20).parts]
    [0.96845, 0.980949]
    >>> round(0.95 ** (5 / 8), 6), round(0.95 ** (3 / 8), 6)
    (0.96845, 0.980949)
    """
    if method not in ALLOCATION_METHODS:
        hint = did_you_mean(str(method), ALLOCATION_METHODS)
        raise ReliaError(
            f"There is no allocation method '{method}'.{hint} Give {' or '.join(ALLOCATION_METHODS)}."
        )
    system, allowed = System(system.structure), allowed_cum_hazard(target)
    solver = _Apportioner(system, system.mission_time(t), _chosen(system, over), method)
    if meets(float(system.cumulative_hazard(solver.time)), allowed):
        return solver.result({}, system)
    if (best := solver.at_best()) >= allowed:
        raise out_of_reach("Even if the chosen parts never fail", best, target, "Choose more parts")
    for margin in _MARGINS:
        goals = solver.solve(allowed * (1 - margin))
        for digits in _WRITTEN_DIGITS:
            written = solver.written(goals, digits)
            if (reached := float(written.cumulative_hazard(solver.time))) > allowed * (1 - _OVERSHOOT):
                break
        if meets(reached, allowed):
            return solver.result(goals, written)
    raise out_of_reach("However long the chosen parts last", reached, target, "Choose more parts")


def improvable_parts(system: System) -> dict[str, Part]:
    """Name one of each kind of block and subsystem, by a name that `allocate` takes. Outer ones come first."""
    parts = [
        part for part in system.structure.parts.values() if part is not system.structure.top or part.is_unit
    ]
    return {kind_name(part): part for part in sorted(_one_of_each(parts), key=lambda part: -part.depth)}


def _chosen(system: System, names: Iterable[str] | None) -> list[Part]:
    if names is None:
        return _one_of_each(stages_of(system))
    names = [names] if isinstance(names, str) else names
    if not (parts := _one_of_each(part for name in names for part in system.structure.named(name))):
        raise ReliaError("No part has been chosen. Name the blocks or subsystems that may be improved.")
    return parts


def _one_of_each(parts: Iterable[Part]) -> list[Part]:
    kinds: dict[Expression, Part] = {}
    for part in parts:
        kinds.setdefault(part.expression, part)
    return list(kinds.values())


class _Apportioner:
    """Turns the method's one number, a level of 0 or less, into goals for the parts and for their blocks."""

    def __init__(self, system: System, time: float, parts: list[Part], method: str) -> None:
        self.system, self.time, self.parts, self.method = system, time, parts, method
        self.model, self.chances = system.structure.model, system.chances(time)
        self.life_at = {block: life_in_text(self.model, block) for block in system.structure.blocks}
        self.blocks = {written: block for block, written in reversed(self.life_at.items())}
        self.within = {part: [each for each in inside([part]) if each.kind == "block"] for part in parts}
        self.now = {part: self._own(part) for part in (*parts, *self.blocks.values())}
        self.worst = max(self.now[part] for part in parts)

    def at_best(self) -> float:
        """Calculate the system's cumulative hazard if no block of the chosen parts can fail."""
        lives = {self.life_at[block] for blocks in self.within.values() for block in blocks}
        perfect = {block.name: PERFECT for block, written in self.life_at.items() if written in lives}
        return float(self.system.replacing(perfect).cumulative_hazard(self.time))

    def solve(self, allowed: float) -> Goals:
        """Find the blocks' goals with which the system has the cumulative hazard allowed."""
        goals = cache(self._goals_of_blocks)
        guess = _level_for(self._as_modules, allowed, -1.0, _SOLVED) if self._are_modules() else -1.0

        def reached(level: float) -> float:
            return float(self.written(goals(level), ALL_DIGITS).cumulative_hazard(self.time))

        return goals(_level_for(reached, allowed, guess, self._tolerance(self.system.structure.top)))

    def written(self, goals: Goals, digits: int) -> System:
        """Make the system whose text has these goals written into it."""
        changes = [
            change
            for written, goal in goals.items()
            for change in rewrites(
                written, self.system.life_of(self.blocks[written].name), goal, self.time, digits
            )
        ]
        return System.parse(self.model.edited(*changes))

    def result(self, goals: Goals, rounded: System) -> Allocation:
        needed = self.written(goals, ALL_DIGITS).chances(self.time)
        counts = Counter(part.expression for part in self.system.structure.parts.values())

        def text_of(system: System, block: Part) -> str:
            model: ParsedModel = system.structure.model
            return model.source(life_in_text(model, system.structure.parts[block.name]).span)

        def requirement(part: Part) -> Requirement:
            texts = [text_of(system, part) for system in (self.system, rounded) if part.kind == "block"]
            chances = self.chances[part.name], needed[part.name]
            return Requirement(kind_name(part), label_of(part), counts[part.expression], *chances, *texts)

        changed = _one_of_each(block for block, written in self.life_at.items() if written in goals)
        return Allocation(
            self.method, tuple(map(requirement, self.parts)), tuple(map(requirement, changed)), rounded
        )

    def _own(self, part: Part) -> float:
        if (cum_hazard := _cum_hazard(self.chances[part.name])) == math.inf:  # R may only have underflowed
            cum_hazard = float(self.system.life_of(part.name).cumulative_hazard(self.time))
        return cum_hazard if cum_hazard < math.inf else _MOST_CUM_HAZARD

    def _goal(self, part: Part, level: float) -> float:
        return min(
            self.now[part], math.exp(level) * (self.now[part] if self.method == "arinc" else self.worst)
        )

    def _goals_of_blocks(self, level: float) -> Goals:
        goals: Goals = {}
        for part in self.parts:
            if (goal := self._goal(part, level)) < self.now[part]:
                for written, needed in self._scaled(part, self._level_within(part, goal)).items():
                    goals[written] = min(needed, goals.get(written, math.inf))
        return goals

    def _scaled(self, part: Part, level: float) -> Goals:
        """Give the goals of a part's blocks if their failure rates are multiplied by exp(level)."""
        lives = dict.fromkeys(self.life_at[block] for block in self.within[part])
        goals = {written: self.now[self.blocks[written]] * math.exp(level) for written in lives}
        return {written: goal for written, goal in goals.items() if 0 < goal < self.now[self.blocks[written]]}

    def _level_within(self, part: Part, goal: float) -> float:
        def reached(level: float) -> float:
            lives = {
                written: improved(self.system.life_of(self.blocks[written].name), needed, self.time)
                for written, needed in self._scaled(part, level).items()
            }
            replaced = {b.name: lives[self.life_at[b]] for b in self.within[part] if self.life_at[b] in lives}
            return float(life_of(part, replaced).cumulative_hazard(self.time))

        in_proportion = math.log(goal / self.now[part]) if goal else _LOWEST
        if part.kind == "block" or not goal:
            return in_proportion
        return _level_for(reached, goal, in_proportion, self._tolerance(part))

    @staticmethod
    def _tolerance(part: Part) -> float:
        return _CLOSE if any(each.is_unit and each.members for each in inside([part])) else _SOLVED

    def _are_modules(self) -> bool:
        plan, rows = self.system.plan, self.system.rows
        modules = {rows[row] for row in (*plan.units.tolist(), *(step.row for step in plan.steps))}
        return modules.issuperset(self.parts) and any(part.members for part in self.parts)

    def _as_modules(self, level: float) -> float:
        """Calculate the system's cumulative hazard if each chosen part just meets its goal.

        This needs no search within the parts. It is the answer if they have no kind of block in common with
        anything else, and otherwise a good place to start.
        """
        goals = {part.expression: self._goal(part, level) for part in self.parts}
        held = {
            row: goals[part.expression]
            for row, part in enumerate(self.system.rows)
            if part.expression in goals
        }
        table = self.system.levels_at(np.array([self.time]))[:, 0]
        rows, values = list(held), list(held.values())
        with np.errstate(all="ignore"):
            for gate, groups, members in self.system.plan.batches:
                table[rows] = values
                table[groups] = gate.cumulative_hazard(table[members])
        table[rows] = values
        return float(table[-1])


def _level_for(cum_hazard: Callable[[float], float], wanted: float, guess: float, tolerance: float) -> float:
    """Find the level at which a rising cumulative hazard is the one wanted, between `_LOWEST` and 0."""
    from scipy.optimize import brentq

    @cache
    def miss(level: float) -> float:
        log = math.log(min(max(cum_hazard(level), 1e-300), 1e200) / wanted)
        return 0.0 if abs(log) < tolerance else log

    low, high = max(min(guess, -tolerance), _LOWEST), 0.0
    while miss(low) > 0 and low > _LOWEST:
        low, high = max(min(2 * low, low - 0.5), _LOWEST), low
    if miss(low) >= 0:
        return low
    return float(brentq(miss, low, high, xtol=1e-14)) if miss(high) > 0 else high


def _cum_hazard(chance: Chance) -> float:
    up, down = map(float, chance)
    return -math.log1p(-down) if down < 0.5 else -math.log(up) if up else math.inf
