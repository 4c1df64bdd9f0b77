"""Reliability allocation and redundancy allocation, for one block at a time.

Given a target for the system's reliability at a mission time, `reliability_needed` finds how reliable a block
must be, and `copies_needed` finds how many redundant copies of it are needed. `apportionment` shares a target
among several blocks.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from relia_core.arrays import as_number, as_probabilities
from relia_core.budget import working_on
from relia_core.errors import ReliaError
from relia_core.formatting import probability, rounded_probability
from relia_core.lifetimes import Lifetime
from relia_core.lifetimes.derived.fixed import DEAD, PERFECT, Fixed
from relia_core.lifetimes.derived.scaled import Stretched
from relia_core.systems.analysis.better_blocks import fixed_with
from relia_core.systems.analysis.labels import kind_name
from relia_core.systems.evaluation.plan import sensitivities
from relia_core.systems.language.syntax import Copies, Span
from relia_core.systems.limits import MOST_COPIES, MOST_DEPENDENT, MOST_SPARES
from relia_core.systems.structure import Part, Structure, inside
from relia_core.systems.system import System

# A target may be missed by rounding alone, so that two blocks of 0.9 in parallel count as meeting 0.99.
_RELATIVE_ROUNDING, _ABSOLUTE_ROUNDING = 1e-12, 1e-16
_NO_CHANGE = 1e-9  # a relative difference in H that is too small to tell from numerical error
_SOME_HELP = 1e-6  # a relative fall in H that is larger than the error of a standby group's tables
_MOST_LOG_FACTOR = 32  # a life is scaled by at most exp(32), about 1e14, in either direction
_MOST_LOG_CUM_HAZARD = 700  # exp(700) is near the largest float
_LEAST_H, _MOST_H = 1e-300, 1e200  # these keep ln(H / allowed H) finite for the root finder


@dataclass(frozen=True)
class CopiesNeeded:
    r"""The result of `copies_needed`.

    Attributes:
        count: The smallest number of copies that meets the target.
        arrangement: The kind of group that they are in: "parallel", "k_of_n", "standby" or "load_sharing".
        system: The system with that many copies.

    >>> found = copies_needed(System.parse("u = 0.9\nsystem = k_of_n(2, 2 * u)"), "u", 0.99)
    >>> found.count, found.arrangement, round(found.system.reliability(), 6)
    (4, 'k_of_n', 0.9963)
    """

    count: int
    arrangement: str
    system: System

    @property
    def text(self) -> str:
        """The text of the model with that many copies."""
        return self.system.structure.model.text


@dataclass(frozen=True)
class ReliabilityNeeded:
    r"""The result of `reliability_needed`.

    Attributes:
        names: The parts that must each reach this reliability.
        reliability: The reliability needed at the mission time. It is 0 if the target is met even when they
            fail.
        unreliability: One minus that reliability, with all its digits.
        life_factor: The factor by which their lives must be multiplied, keeping the shape of the
            distribution. It is nan for a fixed block.

    To go from R = exp(-0.1) to R = exp(-0.05), an exponential block needs twice the mean life:

    >>> system = System.parse("pump = exponential(mean=1000)\nsystem = pump")
    >>> round(reliability_needed(system, "pump", math.exp(-0.05), t=100).life_factor, 6)
    2.0
    """

    names: tuple[str, ...]
    reliability: float
    unreliability: float
    life_factor: float


@working_on("finding how many copies meet the target", "Study one subsystem at a time")
def copies_needed(system: System, name: str, target: float, t: float | None = None) -> CopiesNeeded:
    r"""Find the fewest copies of a block or group with which the system reaches a target reliability.

    If the part is already written as copies in a parallel, k-out-of-n or standby group, their number is
    changed. Otherwise its definition is replaced by copies in parallel, which affects every use of that
    definition. The search edits the model's text, so it does not see lifetimes given by `System.replacing`.

    Args:
        system: The system to improve.
        name: The name of a block, a group or a definition.
        target: The reliability that the system must reach, between 0 and 1.
        t: The mission time. It may be left out if every block is fixed.

    >>> copies_needed(System.parse("pump = 0.8\nsystem = series(0.999, pump)"), "pump", 0.99).text
    'pump = parallel(3 * 0.8)\nsystem = series(0.999, pump)'

    Solving 0.999 (1 - 0.2^n) ≥ 0.99 for n by hand gives the same number:

    >>> math.ceil(math.log(1 - 0.99 / 0.999) / math.log(0.2))
    3
    """
    time, model = system.mission_time(t), system.structure.model
    allowed = allowed_cum_hazard(target)
    arrangement, least, span, (before, after) = _place_for_copies(system.structure, name)

    @cache
    def with_copies(count: int) -> System:
        alone = count == 1 and before  # a parallel group of one needs no change to the text
        return System.parse(model.text if alone else model.edited((span, f"{before}{count}{after}")))

    def cum_hazard(count: int) -> float:
        return float(with_copies(count).cumulative_hazard(time))

    def has_stopped_improving(fewer: int, more: int) -> bool:
        """Say whether more copies are useless, so that the search should give up.

        That the last doubling gained nothing is not proof. The copies may still be far too few to help, as
        when a long mission would use up many spares.
        """
        if fewer < least or cum_hazard(more) < cum_hazard(fewer) * (1 - _NO_CHANGE):
            return False
        blocks = [part.name for part in inside(system.structure.named(name)) if part.kind == "block"]
        best, worst = (
            system.replacing(dict.fromkeys(blocks, life)).cumulative_hazard(time) for life in (PERFECT, DEAD)
        )
        return bool(not meets(best, allowed) or cum_hazard(fewer) < worst * (1 - _SOME_HELP))

    too_few, enough = least - 1, least
    most = least + (MOST_SPARES // 2 if arrangement == "standby" else MOST_COPIES) - 1
    parts = set(system.structure.named(name))
    for group in _dependent(g for g in system.structure.parts.values() if not parts.isdisjoint(g.members)):
        most = max(min(most, MOST_DEPENDENT - sum(member not in parts for member in group.members)), least)
    while not meets(cum_hazard(enough), allowed):
        if enough == most or has_stopped_improving(too_few, enough):
            raise out_of_reach(f"With {enough:,} of '{name}'", cum_hazard(enough), target)
        too_few, enough = enough, min(2 * enough, most)
    counts = range(too_few + 1, enough + 1)
    count = counts[bisect_left(counts, True, key=lambda count: meets(cum_hazard(count), allowed))]
    return CopiesNeeded(count, arrangement, with_copies(count))


def _place_for_copies(structure: Structure, name: str) -> tuple[str, int, Span, tuple[str, str]]:
    """Find where in the model's text the number of copies goes.

    Returns the kind of group, the smallest count that it allows, the span to replace, and the text to write
    before and after the count.
    """
    parts, source = set(structure.named(name)), structure.model.source
    uses = {
        use: group
        for group in structure.parts.values()
        for member, use in zip(group.members, group.uses, strict=True)
        if member in parts
    }
    use, group = next(iter(uses.items()), (None, structure.top))
    if len(uses) == 1 and isinstance(use, Copies):
        after = f" * {source(use.of.span)}"
        if group.kind in ("parallel", "k_of_n", "standby", "load_sharing"):
            others = sum(other is not use for other in group.uses)
            return group.kind, max(group.k - others, 1), use.span, ("", after)
        if use.count.value == 1 and not _dependent(uses.values()):
            return "parallel", 1, use.span, ("parallel(", after + ")")
    if _dependent(uses.values()):
        raise ReliaError(
            f"'{name}' shares crews, a load or a common cause with other blocks, so it cannot be replaced by copies "
            "in parallel. Change the number in its group by hand, or make the block more reliable."
        )
    own_line = structure.model.definitions.get(name)  # editing spare = 1 * pump must leave pump alone
    span = (own_line.value if own_line else parts.pop().expression).span
    return "parallel", 1, span, ("parallel(", f" * {source(span)})")


def _dependent(groups: Iterable[Part]) -> list[Part]:
    return [group for group in groups if group.crews or group.is_dependent]


def reliability_needed(system: System, name: str, target: float, t: float | None = None) -> ReliabilityNeeded:
    r"""Find how reliable a block must be for the system to reach a target reliability.

    Args:
        system: The system to improve.
        name: The name of a block or a standby group. The name of a definition stands for all its copies,
            which are improved together. So are all the blocks that share a load or a common cause.
        target: The reliability that the system must reach, between 0 and 1.
        t: The mission time. It may be left out if every block is fixed.

    For n identical blocks in series, this is the textbook's equal apportionment, R = target^(1/n):

    >>> needed = reliability_needed(System.parse("u = 0.5\nsystem = series(4 * u)"), "u", 0.9)
    >>> round(needed.reliability, 9), round(0.9 ** (1 / 4), 9)
    (0.974003746, 0.974003746)
    """
    from scipy.optimize import brentq

    time, allowed = system.mission_time(t), allowed_cum_hazard(target)
    parts = _improved_together(system.structure, name)
    names, life = tuple(part.name for part in parts), system.life_of(parts[0].name)
    made_of_it = _units_made_of(system.structure, parts)

    def cum_hazard_with(other: Lifetime) -> float:
        lives = dict.fromkeys(names, other)
        if isinstance(other, Stretched):  # scaling a whole standby group saves tabulating it again
            lives |= {group: Stretched(system.life_of(group), other.factor) for group in made_of_it}
        return float(system.replacing(lives).cumulative_hazard(time))

    if (best := cum_hazard_with(PERFECT)) > allowed:
        raise out_of_reach(f"Even if '{name}' never fails", best, target)
    if cum_hazard_with(DEAD) <= allowed:
        return ReliabilityNeeded(names, 0.0, 1.0, math.nan if isinstance(life, Fixed) else 0.0)

    # With standby, load sharing or a common cause the whole life matters, so the search scales it by exp(x).
    # Elsewhere only the reliability at t matters, so it tries a fixed block.
    by_stretch = _in_a_unit(system.structure, parts) and not isinstance(life, Fixed)

    def life_at(x: float) -> Lifetime:
        return Stretched(life, math.exp(x)) if by_stretch else fixed_with(math.exp(-x))

    @cache
    def miss(x: float) -> float:
        return math.log(min(max(cum_hazard_with(life_at(x)), _LEAST_H), _MOST_H) / allowed)

    worse, better = _bracket(miss, _MOST_LOG_FACTOR if by_stretch else _MOST_LOG_CUM_HAZARD)
    if miss(better) > _NO_CHANGE:
        raise out_of_reach(f"However long '{name}' lasts", cum_hazard_with(life_at(better)), target)
    if miss(worse) > 0 > miss(better):
        x = brentq(miss, worse, better, xtol=1e-10 if by_stretch else 1e-13)
    else:
        x = worse if miss(worse) <= 0 else better
    needed = life_at(x)
    factor = math.exp(x) if by_stretch else _life_factor(life, needed.cumulative_hazard(time), time)
    return ReliabilityNeeded(names, needed.reliability(time), needed.unreliability(time), factor)


def with_perfect(system: System, name: str) -> System:
    """Make a copy of a system in which a block, and any that must be improved with it, cannot fail."""
    return system.replacing({part.name: PERFECT for part in _improved_together(system.structure, name)})


def _improved_together(structure: Structure, name: str) -> list[Part]:
    parts = dict.fromkeys(structure.named(name))
    groups = (
        g for g in structure.parts.values() if g.is_dependent and not parts.keys().isdisjoint(g.members)
    )
    return list(parts | dict.fromkeys(member for group in groups for member in group.members))


def if_perfect(system: System, t: float) -> dict[str, float]:
    r"""Calculate, for each kind of block, the system's unreliability if none of that kind could fail.

    >>> found = if_perfect(System.parse("a = 0.5\nb = 0.75\nsystem = series(2 * a, b)"), 0)
    >>> round(found["a"], 12), round(found["b"], 12)
    (0.25, 0.75)
    """
    kinds: dict[str, list[Part]] = {}
    for block in system.structure.blocks:
        kinds.setdefault(kind_name(block), []).append(block)
    alone = dict(
        zip(
            system.rows,
            sensitivities(system.plan, system.levels_at(np.array([t], dtype=float)))[1],
            strict=True,
        )
    )
    return {
        name: float(
            alone[blocks[0]]
            if len(blocks) == 1 and blocks[0] in alone
            else with_perfect(system, name).unreliability(t)
        )
        for name, blocks in kinds.items()
    }


def _bracket(miss: Callable[[float], float], reach: float) -> tuple[float, float]:
    """Bracket the root of a decreasing function, by doubling steps from 0 that go no further than `reach`."""
    direction, near, far = 1.0 if miss(0.0) > 0 else -1.0, 0.0, 1.0
    while far < reach and (miss(direction * far) > 0) == (direction > 0):
        near, far = far, min(2 * far, reach)
    return (near, far) if direction > 0 else (-far, -near)


def _life_factor(life: Lifetime, cum_hazard: float, time: float) -> float:
    """Find the factor by which a life must be scaled to have this cumulative hazard at this time."""
    age = math.nan if isinstance(life, Fixed) else life.inverse_cumulative_hazard(cum_hazard)
    return time / age if 0 < age < math.inf else math.nan


def _in_a_unit(structure: Structure, parts: list[Part]) -> bool:
    groups = [part for part in structure.parts.values() if part.is_unit and part.members]
    return not set(parts).isdisjoint(inside(member for group in groups for member in group.members))


def _units_made_of(structure: Structure, parts: list[Part]) -> list[str]:
    """Name the groups that are units, such as standby groups, and that contain no blocks other than these."""
    others = set(structure.blocks).difference(parts)
    groups = (part for part in structure.parts.values() if part.is_unit and part.members)
    return [group.name for group in groups if others.isdisjoint(inside([group]))]


def allowed_cum_hazard(target: float) -> float:
    """Check a target reliability, and return the largest cumulative hazard that meets it: -ln(target)."""
    fraction = float(as_probabilities(as_number(target, "The target"), "The target"))
    if fraction in (0, 1):
        raise ReliaError(f"The target is {fraction:g}. Give a reliability between 0 and 1, such as 0.99.")
    return Fixed(reliability=fraction).level


def meets(cum_hazard: float, allowed: float) -> bool:
    """Say whether a cumulative hazard is within what a target allows, apart from rounding."""
    return cum_hazard <= allowed * (1 + _RELATIVE_ROUNDING) + _ABSOLUTE_ROUNDING


def out_of_reach(
    condition: str, cum_hazard: float, target: float, remedy: str = "Improve another block too"
) -> ReliaError:
    reached = rounded_probability(math.exp(-cum_hazard), -math.expm1(-cum_hazard))
    return ReliaError(
        f"{condition}, the system's reliability is only {reached}, short of {probability(target)}. "
        f"{remedy}, or lower the target."
    )
