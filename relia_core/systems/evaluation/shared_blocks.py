"""The gate of a module that has shared blocks inside it.

A small module gets one binary decision diagram (BDD), with its blocks in the order in which they are written.
If that proves costly, its formula is rewritten and split into smaller modules, and each of those gets a gate
of its own. Any of them that is still large has a race between variable orders.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from relia_core.systems.evaluation.bdd import BddStore
from relia_core.systems.evaluation.formula import SERIES, Formula, modules_of, part_of, top_of, variables_of
from relia_core.systems.evaluation.gates import Gate
from relia_core.systems.evaluation.layered_bdd import LayeredBdd
from relia_core.systems.evaluation.order_race import OrderRace, Schedule
from relia_core.systems.evaluation.plan import Plan, PlannedGate, Subplan
from relia_core.systems.evaluation.rewriting import simplified
from relia_core.systems.evaluation.variable_orders import Order, depth_first
from relia_core.systems.limits import MOST_PAIRS, MOST_STEPS, TooMuchWork

_QUICK_STEPS, _QUICK_STEPS_PER_MEMBER = 3000, 8  # for the first try, which most block diagrams never pass
_PAIRS_PER_STEP = (
    100  # a race is put off for one step for this much overhead: a tenth of the time it would take
)


class SharedGates:
    """Makes the gates of one model's modules, and counts their work against the limits."""

    def __init__(self) -> None:
        self.tries, self.last_resort = _Allowance(MOST_STEPS // 3), _Allowance(MOST_STEPS)
        self.pairs_left = MOST_PAIRS

    def gate(self, formula: Formula) -> LayeredBdd | Subplan:
        """Make the gate of a formula whose variables are 0, 1, 2 and so on. They are its members, in that order."""
        written = tuple(range(len(variables_of(formula))))
        size = sum(
            gate.size if isinstance(gate, LayeredBdd) else len(some) for gate, some in formula.values()
        )
        with suppress(TooMuchWork):
            return self.tries.diagram(formula, written, _QUICK_STEPS + _QUICK_STEPS_PER_MEMBER * size)
        with suppress(TooMuchWork):
            return _subplan(simplified(formula), len(written), self._diagram)
        # A long and narrow formula has too many levels to race, and rewriting may have spoilt its order.
        with suppress(TooMuchWork):
            return _subplan(formula, len(written), self._small_groups_first)
        return self.last_resort.diagram(formula, written, MOST_STEPS)

    def _diagram(self, formula: Formula) -> tuple[LayeredBdd, Order]:
        schedule, order = Schedule(formula), depth_first(formula)
        with suppress(TooMuchWork):
            steps = _QUICK_STEPS + schedule.overhead // _PAIRS_PER_STEP
            return self.tries.diagram(formula, order, steps), order
        race = OrderRace(schedule, self.pairs_left)
        try:
            order, nodes, tops = race.run([top_of(formula)])
        finally:
            self.pairs_left = race.pairs_left
        return LayeredBdd.of_nodes(nodes, int(tops[0]), len(order)), order

    def _small_groups_first(self, formula: Formula) -> tuple[LayeredBdd, Order]:
        order = depth_first(formula, lambda m: (len(formula[m].members) if m in formula else 0,))
        return self.last_resort.diagram(formula, order, self.last_resort.steps_left // 4), order


@dataclass
class _Allowance:
    """A number of steps, to be spent on building diagrams one node at a time."""

    steps_left: int

    def diagram(self, formula: Formula, order: Order, steps: int) -> LayeredBdd:
        """Build a formula's BDD, in at most this many of the steps."""
        store = BddStore(allowed := min(steps, self.steps_left))
        functions = {variable: store.variable(level) for level, variable in enumerate(order)}
        last = {
            variable: level for level, variable in enumerate(order)
        }  # the last level that each asks about
        try:
            for number, (gate, members) in formula.items():
                last[number] = max((last[member] for member in members), default=0)
                if isinstance(gate, LayeredBdd):
                    functions[number] = store.through(gate, [functions[member] for member in members])
                else:  # in this order, each member is joined on top of the later ones, without rebuilding them
                    ranked = sorted((last[m], store.nodes[functions[m]][0], functions[m]) for m in members)
                    join = store.all_of if gate is SERIES else store.any_of
                    functions[number] = join([function for _, _, function in ranked])
        finally:
            self.steps_left -= allowed - store.steps_left
        return LayeredBdd.of_nodes(np.array(store.nodes).T, functions[number], len(order))


def _subplan(
    formula: Formula, variables: int, diagram: Callable[[Formula], tuple[LayeredBdd, Order]]
) -> Subplan:
    """Plan a formula module by module, calling `diagram` for each module whose members are not independent."""
    modules, steps = modules_of(formula), []
    rows = {variable: variable for variable in range(variables)}
    for number in (number for number in formula if number in modules):
        own = part_of(formula, number, stops=modules)
        gate: Gate
        gate, members = own[number]
        if len(own) > 1 or len(set(members)) < len(members):
            gate, members = diagram(own)
        rows[number] = len(rows)
        steps.append(PlannedGate(rows[number], gate, tuple(rows[member] for member in members)))
    return Subplan(Plan.of(len(rows), range(variables), steps))
