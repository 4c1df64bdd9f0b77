"""Building a large formula's decision diagram in several variable orders at once, and keeping the best.

How well an order will do cannot be told from the formula, but the work done so far is a fair guide. So all
the orders start together, and as the work grows the costliest drop out one by one.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Mask
from relia_core.systems.evaluation.bdd_arrays import LEVEL_COST, NodeArrays, Nodes
from relia_core.systems.evaluation.formula import SERIES, Formula, variables_of
from relia_core.systems.evaluation.layered_bdd import FAILS, WORKS, LayeredBdd
from relia_core.systems.evaluation.variable_orders import Order, candidate_orders
from relia_core.systems.limits import MOST_USES, TooMuchWork

_AND, _OR = WORKS, FAILS  # each operation is named by the constant that it ignores
_STAKE = 500_000  # pairs; while n orders are running, the costliest drops out once it has used 1/n of this


class Schedule:
    """A formula as ANDs and ORs of two signals, in rounds. Each round needs only the results of earlier ones.

    Signals 0 and 1 are the constants, and the variables come next. If `whole` is false, the last term is left out.

    Attributes:
        signals: The signal of each of the formula's variables and terms.
        rounds: For each round, its operations: the signal that results, `_AND` or `_OR`, and the two inputs.
    """

    def __init__(self, formula: Formula, whole: bool = True) -> None:
        self.formula, self.variables = formula, variables_of(formula)
        self.signals = {variable: 2 + at for at, variable in enumerate(self.variables)}
        self.rounds: dict[int, list[tuple[int, int, int, int]]] = defaultdict(list)
        self.ready = [0] * (2 + len(self.variables))  # the round after which each signal is known
        for number, (gate, members) in list(formula.items())[: None if whole else -1]:
            inputs = [self.signals[member] for member in members]
            if isinstance(gate, LayeredBdd):
                self.signals[number] = self._through(gate, inputs)
            else:
                self.signals[number] = self._all(_AND if gate is SERIES else _OR, inputs)

    @property
    def overhead(self) -> int:
        """The most that the sweeps can cost, in pairs, however small the diagrams are."""
        return LEVEL_COST * len(self.variables) * len(self.rounds)

    def _all(self, operation: int, inputs: list[int]) -> int:
        """Join signals two at a time, always taking those that are ready first, so that there are few rounds."""
        waiting = sorted((self.ready[signal], signal) for signal in inputs)
        while len(waiting) > 1:
            signal = self._both(operation, heapq.heappop(waiting)[1], heapq.heappop(waiting)[1])
            heapq.heappush(waiting, (self.ready[signal], signal))
        return waiting[0][1]

    def _through(self, diagram: LayeredBdd, inputs: list[int]) -> int:
        """In a coherent group, each state works if its low branch does, or if its member and high branch do."""
        if len(self.ready) + diagram.size > MOST_USES:
            raise TooMuchWork
        states = [FAILS, WORKS]
        for layer, member in zip(diagram.layers[::-1], inputs[::-1], strict=True):
            states = [
                states[low]
                if low == high
                else self._both(_OR, states[low], self._both(_AND, member, states[high]))
                for low, high in layer.T.tolist()
            ]
        return states[diagram.root]

    def _both(self, operation: int, first: int, second: int) -> int:
        if (least := min(first, second)) <= WORKS:
            return max(first, second) if least == operation else least
        self.ready.append(1 + max(self.ready[first], self.ready[second]))
        self.rounds[self.ready[-1]].append((len(self.ready) - 1, operation, first, second))
        return len(self.ready) - 1


class Winner(NamedTuple):
    """The diagrams of some terms, in the order that won.

    Attributes:
        order: The variable of each level.
        nodes: A column for each node, after those of its branches: its level, its low and its high branch.
        tops: The top node of each term.
    """

    order: Order
    nodes: Nodes
    tops: Nodes


class OrderRace(NodeArrays):
    """One table of nodes for all the orders. A pair's tag is twice the number of its order, plus its operation.

    Args:
        schedule: The formula to build.
        pairs: The work allowed.
    """

    def __init__(self, schedule: Schedule, pairs: int) -> None:
        super().__init__(len(schedule.variables), pairs)
        if schedule.overhead > 2 * pairs:  # a sweep usually visits more than half of the levels
            raise TooMuchWork
        self._schedule, self._orders = schedule, candidate_orders(schedule.formula)
        self._running = np.ones(len(self._orders), dtype=bool)
        self._used = np.zeros(len(self._orders), dtype=int)
        self._just_dropped = False

    def run(self, terms: Sequence[int]) -> Winner:
        """Build the diagrams of these terms of the formula."""
        schedule = self._schedule
        functions = np.zeros((len(schedule.ready), len(self._orders)), dtype=np.int32)
        functions[WORKS] = WORKS
        for level, variables in enumerate(zip(*self._orders, strict=True)):
            signals = [schedule.signals[variable] for variable in variables]
            functions[signals, range(len(signals))] = self.nodes(level, np.array([FAILS]), np.array([WORKS]))
        for _, operations in sorted(schedule.rounds.items()):
            results, kinds, first, second = np.array(operations).T[:, :, None]
            running, self._just_dropped = np.flatnonzero(self._running), False
            inputs = 2 * running + kinds, functions[first, running], functions[second, running]
            functions[results, running] = self.sweep(*map(np.ravel, inputs)).reshape(-1, running.size)
        best = min(np.flatnonzero(self._running), key=self._used.__getitem__)
        tops = functions[[schedule.signals[term] for term in terms], best]
        return Winner(self._orders[best], *self.reached_from(tops))

    def _settle(self, tags: Nodes, first: Nodes, second: Nodes) -> tuple[Mask, Nodes]:
        least, most = np.minimum(first, second), np.maximum(first, second)
        return (least <= WORKS) | (least == most), np.where(least == tags & 1, most, least)

    def _high_if_skipped(self, nodes: Nodes) -> Nodes:
        return nodes

    def _wanted(self, tags: Nodes) -> Mask | None:
        """Charge each order for its pairs, and drop the costliest order if it has passed its stake."""
        if (running := np.count_nonzero(self._running)) > 1:
            self._used += np.bincount(tags >> 1, minlength=self._used.size)
            costliest = (self._used * self._running).argmax()
            if self._used[costliest] * running > _STAKE:
                self._running[costliest], self._just_dropped = False, True
        return self._running[tags >> 1] if self._just_dropped else None
