"""The components of a repaired system: the blocks and groups that fail and are repaired independently."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.errors import ReliaError
from relia_core.lifetimes import Lifetime
from relia_core.lifetimes.derived.constant_rate import constant_rate
from relia_core.lifetimes.derived.fixed import Fixed
from relia_core.numerics.log_probability import cum_hazard_from
from relia_core.systems.evaluation.batched_lifetimes import LifetimeBatch
from relia_core.systems.evaluation.block_lifetime import life_of
from relia_core.systems.markov.groups import GroupChain, chain_of_group
from relia_core.systems.repair.renewal import mean_up_time, renewal_of
from relia_core.systems.structure import Part, inside


class Unrepaired(NamedTuple):
    """A block or group that stays failed, so that its availability is its reliability."""

    life: Lifetime

    def long_run(self) -> tuple[float, float]:
        """Return -ln A in the steady state, and the number of failures in unit time."""
        return self.life._final_cumulative_hazard, 0.0

    def at(self, t: Array) -> Array:
        """Calculate -ln A(t), which takes the place of a cumulative hazard in the gates."""
        return np.asarray(self.life.cumulative_hazard(t))


class RepairedBlock(NamedTuple):
    """A block with a repairer of its own. In the long run A = MTTF / (MTTF + MTTR), whatever its life."""

    life: Lifetime
    repair_rate: float

    @property
    def mttf(self) -> float:
        return mean_up_time(self.life)

    def at(self, t: Array) -> Array:
        if (rate := constant_rate(self.life)) is None:
            down = renewal_of(self.life, self.repair_rate).unavailability(t)
            return cum_hazard_from(1 - down, down)
        total = rate + self.repair_rate
        with np.errstate(over="ignore"):
            up, down = self.repair_rate + rate * np.exp(-total * t), -rate * np.expm1(-total * t)
        return cum_hazard_from(up / total, down / total)


class RepairedGroup:
    """A group whose members depend on one another, solved as a Markov chain."""

    def __init__(self, group: GroupChain) -> None:
        self.group, self.chain = group, group.chain

    def long_run(self) -> tuple[float, float]:
        return float(self._from(self.chain.limit)), float(self.chain.limit @ self.chain.failure_rates)

    def at(self, t: Array) -> Array:
        return self._from(self.chain.at(t))

    def _from(self, chances: Array) -> Array:
        return cum_hazard_from(chances @ self.chain.up, chances @ ~self.chain.up)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RepairedGroup) and self.group.rules == other.group.rules

    def __hash__(self) -> int:
        return hash(self.group.rules)


Component = Unrepaired | RepairedBlock | RepairedGroup


def is_repaired(part: Part, replaced: Mapping[str, Lifetime]) -> bool:
    """Say whether a part is or holds a repairable block. One that was given a fixed reliability is not repaired."""
    if isinstance(replaced.get(part.name), Fixed):
        return False
    return part.repair_rate > 0 or any(
        inner.repair_rate and not isinstance(replaced.get(inner.name), Fixed)
        for inner in (inside(part.members) if part.members else ())
    )


def long_runs(components: Sequence[Component]) -> Array:
    """Find two rows: -ln A of each component in the steady state, and its number of failures in unit time."""
    found, blocks = np.empty((2, len(components))), {}
    for place, component in enumerate(components):
        if isinstance(component, RepairedBlock):
            blocks[place] = component
        else:
            found[:, place] = component.long_run()
    mttf = LifetimeBatch([block.life for block in blocks.values()]).means(mean_up_time)
    mttr = 1 / np.array([block.repair_rate for block in blocks.values()])
    with np.errstate(divide="ignore", over="ignore"):
        found[:, list(blocks)] = np.log1p(mttr / mttf), 1 / (mttf + mttr)
    return found


def component_of(part: Part, replaced: Mapping[str, Lifetime]) -> Component:
    """Say how a block, or a group whose members depend on one another, fails and is repaired."""
    if part.lifetime and part.repair_rate and part.name not in replaced:
        return RepairedBlock(part.lifetime, part.repair_rate)
    if not is_repaired(part, replaced):
        return Unrepaired(life_of(part, replaced))
    if part.kind == "block":
        return RepairedBlock(life_of(part, replaced), part.repair_rate)
    if part.name in replaced:
        raise ReliaError(
            f"{part.name} was replaced by one lifetime, which does not say how the group is repaired. "
            "Replace its members instead."
        )
    return RepairedGroup(chain_of_group(part, [life_of(m, replaced) for m in part.members], repaired=True))


def independent_top(top: Part, replaced: Mapping[str, Lifetime]) -> Part:
    """Rewrite a diagram so that its units are its components. Names are kept, and so is any part that needs no change.

    A group with shared crews becomes one block. A repaired standby group whose spares are hot and whose switch is
    perfect becomes the parallel group that it is, so that its members may have any lives.
    """
    made: dict[Part, Part] = {}
    for part in inside([top]):
        if part.crews and not part.is_unit:
            made[part] = replace(part, kind="block", members=(), uses=())
        elif part.kind == "standby" and _is_parallel(part, replaced):
            made[part] = replace(
                part, kind="parallel", k=1, members=tuple(made.get(m, m) for m in part.members)
            )
        elif made and not part.is_unit and any(member in made for member in part.members):
            made[part] = replace(part, members=tuple(made.get(m, m) for m in part.members))
    return made.get(top, top)


def _is_parallel(standby: Part, replaced: Mapping[str, Lifetime]) -> bool:
    independent = len(standby.members) == 1 or (standby.switch, standby.dormancy) == (1, 1)
    plain = not (standby.crews or standby.common_cause or standby.name in replaced)
    return independent and plain and is_repaired(standby, replaced)
