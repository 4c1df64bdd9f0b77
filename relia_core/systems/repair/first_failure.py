"""The time to a system's first failure, while its blocks are being repaired.

Repair helps only where there is redundancy: a block must be back before its partner fails. So the system is split
into independent factors in series, whose reliabilities multiply. A single point of failure is a factor with its own
life, of any distribution, and so is a subsystem with no repair. Each other factor is a Markov chain that stops when
it first goes down.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from relia_core.caching import cached_property
from relia_core.lifetimes import Exponential, Lifetime
from relia_core.lifetimes.derived.constant_rate import constant_rate
from relia_core.lifetimes.derived.fixed import DEAD, PERFECT, Fixed
from relia_core.systems.evaluation.block_lifetime import Assembly, life_of
from relia_core.systems.evaluation.modules import plan_for
from relia_core.systems.language.syntax import ModelError
from relia_core.systems.limits import MOST_JOINT_STATES, MOST_STATES_OVER_TIME, TooMuchWork
from relia_core.systems.markov.chain import Chain
from relia_core.systems.markov.first_passage import FirstPassage
from relia_core.systems.markov.groups import chain_of_group
from relia_core.systems.repair.availability import Availability
from relia_core.systems.repair.components import Component, RepairedBlock, RepairedGroup, Unrepaired
from relia_core.systems.repair.joint_chain import JointChains
from relia_core.systems.structure import Part, inside

_CANNOT = "The time to first failure with repair cannot be worked out exactly"
_INSTEAD = "The other figures are still exact."


class FirstFailure:
    """The factors of a repaired system's reliability.

    Attributes:
        lives: The factors that repair does not affect.
        chains: The others, each with the part that it describes.
    """

    def __init__(self, system: Availability) -> None:
        self._system, self._joint = system, JointChains()
        self._components = dict(zip(system.units, system.components, strict=True))
        self._known: dict[Component, Chain] = {}
        self.lives: list[Lifetime] = []
        self.chains: list[tuple[Part, Chain]] = []
        alone = system.single_points
        for unit in alone:
            if isinstance(component := self._components[unit], RepairedGroup):
                self.chains.append((unit, component.chain))
            else:
                self.lives.append(component.life)
        # Until the system fails these all work, so the rest may count on them.
        self._components |= dict.fromkeys(alone, Unrepaired(PERFECT))
        for subsystem in _in_series(system.rows[-1], set(alone)):
            self._add(subsystem)

    @cached_property
    def mean(self) -> float:
        """The mean time to first failure. One chain in series with exponential blocks needs no integration."""
        return self._single.mean if self._single else self.life.mean

    @cached_property
    def life(self) -> Lifetime:
        """The distribution of the time to first failure."""
        chains = {chain: part for part, chain in self.chains}
        if sum(int(chain.up.sum()) ** 3 for chain in chains) > MOST_STATES_OVER_TIME**3:
            raise _too_many_states(chains[max(chains, key=lambda c: c.up.sum())], MOST_STATES_OVER_TIME)
        if self._single:
            return self._single
        passages = {chain: FirstPassage(chain) for chain in chains}
        top, lives = self._system.rows[-1], [*self.lives, *(passages[chain] for _, chain in self.chains)]
        blocks = tuple(Part(str(at), "block", top.expression, lifetime=life) for at, life in enumerate(lives))
        whole = Part(top.name, "series", top.expression, members=blocks, k=len(blocks))
        return Assembly(whole) if blocks else PERFECT

    @cached_property
    def _single(self) -> Lifetime | None:
        """The whole lifetime, if at most one of its factors is not exponential and that one is a chain."""
        if DEAD in self.lives or not all(chain.start[chain.up].any() for _, chain in self.chains):
            return DEAD
        rates = [rate for life in self.lives if (rate := constant_rate(life)) is not None]
        if len(rates) < len(self.lives) or len(self.chains) > 1:
            return None
        if self.chains:
            return FirstPassage(self.chains[0][1], math.fsum(rates))
        return Exponential(rate=math.fsum(rates)) if any(rates) else PERFECT

    def _add(self, subsystem: Part) -> None:
        rows = inside([subsystem], into_standby=False)
        components = {unit: self._components[unit] for unit in rows if unit.is_unit}
        lives = {unit.name: c.life for unit, c in components.items() if isinstance(c, Unrepaired)}
        if len(lives) == len(components):
            self.lives.append(life_of(subsystem, lives))
            return
        plan = plan_for(rows, lives.keys() | self._system.replaced.keys())
        lasting = np.array([0.0 if lives.get(unit.name) == PERFECT else np.inf for unit in components])
        if plan.cumulative_hazards(lasting[:, None])[-1, 0] == 0:  # it works even if all else in it fails
            return
        try:
            chain = self._joint.until_failure(plan, [self._chain_of(*pair) for pair in components.items()])
        except TooMuchWork:
            raise _too_many_states(subsystem, MOST_JOINT_STATES) from None
        self.chains.append((subsystem, chain))

    def _chain_of(self, unit: Part, component: Component) -> Chain:
        """Return a component's chain. Equal components get the same object, by which they are lumped."""
        if component not in self._known:
            self._known[component] = _own_chain(
                self._system.parts[unit.name], component, self._system.replaced
            )
        return self._known[component]


def _own_chain(part: Part, component: Component, replaced: Mapping[str, Lifetime]) -> Chain:
    if isinstance(component, RepairedGroup):
        return component.chain
    life, up = component.life, np.array([True, False])
    if isinstance(life, Fixed):
        return Chain(np.zeros((2, 2)), up, np.array([life.reliability(0), life.unreliability(0)]))
    if (rate := constant_rate(life)) is not None:
        repair_rate = component.repair_rate if isinstance(component, RepairedBlock) else 0.0
        return Chain(np.array([[0, rate], [repair_rate, 0]]), up, np.array([1.0, 0.0]))
    lives = [life_of(member, replaced) for member in part.members]
    if (
        lives
        and part.name not in replaced
        and all(own == DEAD or constant_rate(own) is not None for own in lives)
    ):
        return chain_of_group(part, lives, repaired=False).chain
    raise ModelError(
        f"{_CANNOT}, because {part.name} is in a redundant group with repair and does not have a constant hazard "
        f"rate. It needs exponential lives there. {_INSTEAD}",
        part.expression.span,
    )


def _in_series(top: Part, set_aside: set[Part]) -> Iterator[Part]:
    """Split a diagram into subsystems in series that share no unit but those set aside, which are left out."""
    members: dict[Part, None] = {}
    waiting, opened = [top], set()
    while waiting:
        part = waiting.pop()
        if part.is_unit or part.links or part.k < len(part.members):
            members[part] = None
        elif part not in opened:
            opened.add(part)
            waiting += reversed(part.members)
    units = {
        m: [u for u in inside([m], into_standby=False) if u.is_unit and u not in set_aside] for m in members
    }
    users: dict[Part, list[Part]] = {}
    for member, own in units.items():
        for unit in own:
            users.setdefault(unit, []).append(member)
    taken = {member for member, own in units.items() if not own}
    for first in (member for member in members if member not in taken):
        together = [first]
        taken.add(first)
        for member in together:
            sharing = dict.fromkeys(other for unit in units[member] for other in users.pop(unit, ()))
            together += [other for other in sharing if other not in taken]
            taken.update(sharing)
        yield replace(top, kind="series", members=tuple(together), k=len(together)) if together[1:] else first


def _too_many_states(part: Part, limit: int) -> ModelError:
    return ModelError(
        f"{_CANNOT}, because the Markov chain of {part.name} is too large: the limit is about {limit:,} states. "
        f"Write like blocks as copies, or put one block in the place of a long series. {_INSTEAD}",
        part.expression.span,
    )
