"""The Markov chain of a group whose members depend on one another.

With like members, a state is the number that have failed. A standby group's state also says whether a member is
running, since after a failed changeover none is. With unlike members in standby, it says which have failed and
which is running. docs/availability.md states the rules in words.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from relia_core.budget import checkpoint
from relia_core.formatting import number
from relia_core.lifetimes import Lifetime
from relia_core.lifetimes.derived.constant_rate import constant_rate
from relia_core.lifetimes.derived.fixed import DEAD, PERFECT
from relia_core.numerics.log_probability import complement
from relia_core.systems.language.syntax import ModelError
from relia_core.systems.limits import MOST_GROUP_STATES, TooMuchWork
from relia_core.systems.markov.chain import Chain
from relia_core.systems.markov.first_passage import FirstPassage
from relia_core.systems.structure import Part

_LEAST_RATE, _MOST_RATE = 1e-100, 1e100  # so that the ratio of any two rates is well within floats
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Rates(NamedTuple):
    """A member's constant failure rate λ, and its repair rate μ, which is 0 if it is not repaired."""

    failure: float
    repair: float


class GroupState(NamedTuple):
    """The positions of the failed members, and of the standby member that is running, if one is.

    Like members are not told apart, so j failed ones are written as the first j.
    """

    failed: tuple[int, ...]
    running: int | None = None


class Jump(NamedTuple):
    """One way out of a state, with its rate as a number and in symbols."""

    target: GroupState
    rate: float
    symbol: str


@dataclass(frozen=True)
class GroupRules:
    """Everything that a group's chain depends on. Members that are out of service for good are left out.

    Attributes:
        members: The rates of the members that are in service.
        size: The number of members as written, which is the n of load sharing.
        k: The number that must work. It is 0 for a standby group.
        first_is_out: Whether a standby group must change over at time 0.

    The other attributes are those of `Part`.
    """

    members: tuple[Rates, ...]
    size: int
    k: int
    first_is_out: bool
    crews: int | None
    common_cause: float
    exponent: float
    switch: float
    dormancy: float

    @property
    def alike(self) -> bool:
        return len(set(self.members)) < 2

    def is_up(self, state: GroupState) -> bool:
        return len(self.members) - len(state.failed) >= self.k if self.k else state.running is not None

    def start(self) -> dict[GroupState, float]:
        if self.k or not self.members:
            return {GroupState(()): 1.0}
        started = self.switch if self.first_is_out else 1.0
        chances = {GroupState((), 0): started, GroupState(()): complement(started)}
        return {state: chance for state, chance in chances.items() if chance}

    def jumps(self, state: GroupState) -> Iterator[Jump]:
        """Yield the transitions out of a state. Some may have a rate of 0."""
        if self.members:
            yield from self._like_jumps(state) if self.alike else self._unlike_jumps(state)

    def _like_jumps(self, state: GroupState) -> Iterator[Jump]:
        (failure, repair), failed = self.members[0], len(state.failed)
        working, running = len(self.members) - failed, state.running is not None
        alone, symbol = failure * complement(self.common_cause), "(1 − β)λ" if self.common_cause else "λ"

        def with_failed(count: int, runs: bool) -> GroupState:
            return GroupState(tuple(range(count)), count if runs and not self.k else None)

        if working and self.k:
            load = working * (self.size / working) ** self.exponent
            yield Jump(with_failed(failed + 1, False), load * alone, _times(load, symbol))
        elif working:
            spares, stopped = working - running, with_failed(failed + 1, False)
            if running:
                yield from self._changeover(
                    with_failed(failed + 1, True) if spares else None, stopped, alone, symbol
                )
            waiting = spares * self.dormancy * alone
            yield Jump(with_failed(failed + 1, running), waiting, _times(spares, "d" + symbol))
        if working:
            yield Jump(with_failed(len(self.members), False), self.common_cause * failure, "βλ")
        busy = min(failed, self.crews or failed)
        yield Jump(with_failed(failed - 1, True), busy * repair, _times(busy, "μ"))

    def _unlike_jumps(self, state: GroupState) -> Iterator[Jump]:
        for at, (failure, repair) in enumerate(self.members):
            mark, failed = subscript(at + 1), tuple(sorted({*state.failed} ^ {at}))
            if at in state.failed:
                yield Jump(
                    GroupState(failed, at if state.running is None else state.running), repair, "μ" + mark
                )
            elif at != state.running:
                yield Jump(GroupState(failed, state.running), self.dormancy * failure, "dλ" + mark)
            else:
                spares = (
                    GroupState(failed, spare) for spare in range(len(self.members)) if spare not in failed
                )
                yield from self._changeover(next(spares, None), GroupState(failed), failure, "λ" + mark)

    def _changeover(
        self, spare: GroupState | None, stopped: GroupState, rate: float, symbol: str
    ) -> Iterator[Jump]:
        """Yield what follows the failure of the running member: a spare takes over, or the group stops."""
        if spare is None or self.switch == 1:
            yield Jump(spare or stopped, rate, symbol)
        else:
            yield Jump(spare, self.switch * rate, "s" + symbol)
            yield Jump(stopped, complement(self.switch) * rate, "(1 − s)" + symbol)


class GroupChain(NamedTuple):
    """A group's chain, with the meaning of each state, and the rate in symbols between each pair of them."""

    rules: GroupRules
    states: tuple[GroupState, ...]
    symbols: dict[tuple[int, int], str]
    chain: Chain


def chain_of_group(group: Part, lives: Sequence[Lifetime], repaired: bool) -> GroupChain:
    """Build the chain of a group whose members have these lifetimes, with their repairs or without.

    A group that has no exact chain raises a `ModelError`.
    """
    members = []
    for member, use, life in zip(group.members, group.uses, lives, strict=True):
        if life == DEAD:
            continue
        if member.kind != "block" or (rate := constant_rate(life)) is None:
            raise ModelError(
                f"The group {group.name} can be worked out exactly only as a Markov chain, in which every member is "
                f"one block with a constant hazard rate, and {member.name} is not. Give each member an exponential life"
                f"{', or put the members in parallel' * (group.kind == 'standby')}.",
                use.span,
            )
        members.append(Rates(rate, member.repair_rate if repaired else 0.0))
    settings = group.crews, group.common_cause, group.exponent, group.switch, group.dormancy
    rules = GroupRules(tuple(members), len(lives), group.k, lives[0] == DEAD, *settings)
    if not rules.alike and (group.k or group.crews or group.common_cause):
        raise ModelError(
            f"The members of {group.name} depend on one another, so they must keep the same lifetime. "
            "Change all of them together.",
            group.expression.span,
        )
    if any(not _LEAST_RATE < rate < _MOST_RATE for rate, _ in members if rate):
        raise ModelError(
            f"The failure rates in {group.name} are too extreme for a Markov chain. Give the model a smaller or "
            f"larger unit of time, so that they lie between {_LEAST_RATE:g} and {_MOST_RATE:g}.",
            group.expression.span,
        )
    try:
        return _explored(rules)
    except TooMuchWork:
        raise ModelError(
            f"The Markov chain of {group.name} has more than {MOST_GROUP_STATES} states, which is the limit for a "
            "group. Use fewer members, or copies of one block, which need far fewer states.",
            group.expression.span,
        ) from None


def dependent_life(group: Part, lives: Sequence[Lifetime]) -> Lifetime:
    """Make the lifetime, with no repair, of a group that shares a load or has a common cause."""
    return _life(chain_of_group(group, lives, repaired=False).chain)


def subscript(whole: int) -> str:
    return str(whole).translate(_SUBSCRIPTS)


@lru_cache(maxsize=64)
def _life(chain: Chain) -> Lifetime:
    if not chain.start[chain.up].any():
        return DEAD
    return PERFECT if chain.up.all() else FirstPassage(chain)


@lru_cache(maxsize=64)
def _explored(rules: GroupRules) -> GroupChain:
    """Find the states that can be reached from the start, and number them by how many members have failed."""
    checkpoint()
    start = rules.start()
    found = list(start)
    known, jumps = set(found), []
    for state in found:
        for jump in (jump for jump in rules.jumps(state) if jump.rate > 0):
            jumps.append((state, jump))
            if jump.target not in known:
                known.add(jump.target)
                found.append(jump.target)
        if len(found) > MOST_GROUP_STATES:
            raise TooMuchWork
    states = sorted(found, key=lambda state: (len(state.failed), not rules.is_up(state), state.failed))
    numbers = {state: at for at, state in enumerate(states)}
    rates = np.zeros((len(states), len(states)))
    symbols: dict[tuple[int, int], str] = {}
    for state, jump in jumps:
        pair = numbers[state], numbers[jump.target]
        rates[pair] += jump.rate
        symbols[pair] = f"{symbols[pair]} + {jump.symbol}" if pair in symbols else jump.symbol
    up, chances = np.array([rules.is_up(s) for s in states]), np.array([start.get(s, 0.0) for s in states])
    return GroupChain(rules, tuple(states), dict(sorted(symbols.items())), Chain(rates, up, chances))


def _times(factor: float, symbol: str) -> str:
    return symbol if (written := number(factor)) == "1" else written + symbol
