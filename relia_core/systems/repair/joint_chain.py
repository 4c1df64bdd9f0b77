"""The Markov chain of several independent components together, built up gate by gate.

A state lists the state of each member. In a series, parallel or k-out-of-n group it does not matter which of
several equal members is in which state, so those states are lumped: n copies of a block need n + 1 states and
not 2^n.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from relia_core.arrays import Mask
from relia_core.budget import checkpoint
from relia_core.systems.evaluation.gates import Gate, Parallel, Series
from relia_core.systems.evaluation.k_of_n import IdenticalKOutOfN, KOutOfN
from relia_core.systems.evaluation.plan import Plan
from relia_core.systems.limits import MOST_JOINT_STATES, MOST_JOINT_WORK, TooMuchWork
from relia_core.systems.markov.chain import Chain

Joint = tuple[int, ...]
_CELLS_IN_A_STEP = (
    50  # copying this many entries of a state or a matrix takes about as long as one transition
)


class JointChains:
    """Builds the chains of one model, reusing equal ones, and counts the work against the limit."""

    def __init__(self) -> None:
        self._made: dict[tuple[Gate, tuple[Chain, ...], bool], Chain] = {}
        self._order: dict[Chain, int] = {}
        self._work = 0

    def until_failure(self, plan: Plan, units: Sequence[Chain]) -> Chain:
        """Build the chain of a whole plan, as far as its first failure, from the chains of its units."""
        chains = dict(zip(plan.units.tolist(), units, strict=True))
        for row, gate, rows in plan.steps:
            members = [chains[member] for member in rows]
            if _needed(gate, len(members)):
                members.sort(key=lambda chain: self._order.setdefault(chain, len(self._order)))
            key = gate, tuple(members), row == plan.rows - 1
            if key not in self._made:
                self._made[key] = self._joined(*key)
            chains[row] = self._made[key]
        return chains[plan.rows - 1]

    def _joined(self, gate: Gate, members: tuple[Chain, ...], stops: bool) -> Chain:
        """Explore the joint states outwards from the start. If the chain `stops`, its down states become one."""
        runs = _runs(members, lumped=bool(_needed(gate, len(members))))
        jumps = {chain: _jumps(chain) for chain in set(members)}
        start = self._start(members, runs)
        numbers: dict[Joint, int] = {}
        transitions: list[tuple[Joint, Joint, float]] = []
        up, seen, fresh = [], set(start), list(start)
        while fresh:
            checkpoint()
            batch, fresh = fresh, []
            for state, works in zip(batch, _works(gate, members, batch), strict=True):
                if stops and not works:
                    continue
                numbers[state] = len(numbers)
                up.append(works)
                if len(numbers) > MOST_JOINT_STATES:
                    raise TooMuchWork
                for target, rate in _moves(state, runs, [jumps[members[run.start]] for run in runs]):
                    self._spend(len(state))
                    transitions.append((state, target, rate))
                    if target not in seen:
                        seen.add(target)
                        fresh.append(target)
        size, down = len(numbers) + stops, len(numbers)
        self._spend(size * size)
        rates, chances = np.zeros((size, size)), np.zeros(size)
        for source, target, rate in transitions:
            rates[numbers[source], numbers.get(target, down)] += rate
        for state, chance in start.items():
            chances[numbers.get(state, down)] += chance
        return Chain(rates, np.array(up + [False] * stops), chances)

    def _start(self, members: tuple[Chain, ...], runs: list[slice]) -> dict[Joint, float]:
        """Find the joint states at time 0. There are several if some block has a fixed reliability."""
        start: dict[Joint, float] = {(): 1.0}
        for run in runs:
            for chain in members[run]:
                longer: dict[Joint, float] = defaultdict(float)
                for own in np.flatnonzero(chain.start).tolist():
                    for state, chance in start.items():
                        self._spend(len(state))
                        longer[(*state[: run.start], *sorted((*state[run.start :], own)))] += (
                            chance * chain.start[own]
                        )
                start = longer
        return start

    def _spend(self, cells: int) -> None:
        self._work += 1 + cells // _CELLS_IN_A_STEP
        if self._work > MOST_JOINT_WORK:
            raise TooMuchWork


def _needed(gate: Gate, members: int) -> int:
    """Return how many members must work, or 0 if it matters which they are."""
    if isinstance(gate, KOutOfN | IdenticalKOutOfN):
        return gate.k
    return members if isinstance(gate, Series) else int(isinstance(gate, Parallel))


def _runs(members: tuple[Chain, ...], lumped: bool) -> list[slice]:
    """Find the runs of members that need not be told apart."""
    lengths = [len(list(run)) for _, run in groupby(members)] if lumped else [1] * len(members)
    return [
        slice(end - length, end) for length, end in zip(lengths, np.cumsum(lengths).tolist(), strict=True)
    ]


def _jumps(chain: Chain) -> list[list[tuple[int, float]]]:
    return [[(target, float(row[target])) for target in np.flatnonzero(row).tolist()] for row in chain.rates]


def _moves(
    state: Joint, runs: list[slice], jumps: list[list[list[tuple[int, float]]]]
) -> Iterator[tuple[Joint, float]]:
    """Yield the transitions out of a joint state. In each, one member changes its own state."""
    for run, own_jumps in zip(runs, jumps, strict=True):
        copies = state[run]
        for own in dict.fromkeys(copies):
            at = copies.index(own)
            for target, rate in own_jumps[own]:
                changed = sorted((*copies[:at], target, *copies[at + 1 :]))
                yield (*state[: run.start], *changed, *state[run.stop :]), copies.count(own) * rate


def _works(gate: Gate, members: tuple[Chain, ...], states: list[Joint]) -> Mask:
    offsets = np.cumsum([0, *(chain.up.size for chain in members)])[:-1]
    ups = np.concatenate([np.zeros(0, bool), *(chain.up for chain in members)])[
        np.array(states, dtype=int) + offsets
    ].T
    if needed := _needed(gate, len(members)):
        return np.asarray(ups.sum(axis=0) >= needed)
    with np.errstate(all="ignore"):
        return gate.cumulative_hazard(np.where(ups, 0.0, np.inf)) < 1
