"""The evaluation plan of a system: its gates, in an order in which they can be calculated.

A plan depends only on the structure, so it is kept when a parameter or the mission time changes.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.numerics.log_probability import failed
from relia_core.systems.evaluation.gates import Gate
from relia_core.systems.evaluation.layered_bdd import LayeredBdd


class PlannedGate(NamedTuple):
    """One gate of a plan. `row` and `members` are the positions of its group and its members in the list of parts."""

    row: int
    gate: Gate
    members: tuple[int, ...]


class Batch(NamedTuple):
    """Equal gates at the same height in the structure, evaluated in one call. `members` has a column for each."""

    gate: Gate
    rows: Integers
    members: Integers


@dataclass(frozen=True, eq=False)
class Plan:
    """The gates that give a system's reliability from those of its units.

    Attributes:
        rows: The number of parts. The last row is the whole system.
        units: The rows of the blocks and standby groups.
        steps: The gates, each after those of its members.
        batches: The same gates, gathered so that equal ones are evaluated together.
    """

    rows: int
    units: Integers
    steps: tuple[PlannedGate, ...]
    batches: tuple[Batch, ...]

    @classmethod
    def of(cls, rows: int, units: Sequence[int], steps: Sequence[PlannedGate]) -> "Plan":
        """Make a plan from its gates, gathering them into batches."""
        heights = [0] * rows
        alike: dict[tuple[int, int, Gate], list[PlannedGate]] = defaultdict(list)
        for step in steps:
            heights[step.row] = 1 + max((heights[member] for member in step.members), default=0)
            alike[heights[step.row], len(step.members), step.gate].append(step)
        batches = tuple(
            Batch(gate, np.array([s.row for s in like]), np.array([s.members for s in like], dtype=int).T)
            for (_, _, gate), like in sorted(alike.items(), key=lambda item: item[0][0])
        )
        return cls(rows, np.array(units, dtype=int), tuple(steps), batches)

    @property
    def diagrams(self) -> set[LayeredBdd]:
        """The distinct decision diagrams among the gates, and inside those that are subplans."""
        gates = {batch.gate for batch in self.batches}
        inner = (gate.plan.diagrams for gate in gates if isinstance(gate, Subplan))
        return {gate for gate in gates if isinstance(gate, LayeredBdd)}.union(*inner)

    def unfolded(self) -> list[PlannedGate]:
        """List the gates, with each `Subplan` replaced by its own gates. Their new rows follow the plan's rows."""
        steps, spare = [], itertools.count(self.rows)
        for step in self.steps:
            if isinstance(step.gate, Subplan):
                inner = step.gate.plan
                rows = [*step.members, *itertools.islice(spare, len(inner.steps) - 1), step.row]
                steps += [PlannedGate(rows[r], g, tuple(rows[m] for m in ms)) for r, g, ms in inner.steps]
            else:
                steps.append(step)
        return steps

    def cumulative_hazards(self, of_units: Array) -> Array:
        """Calculate each module's cumulative hazard from those of the units, with a column for each time or case."""
        cum_hazards = self._table(of_units)
        self._fill(cum_hazards, lambda gate: gate.cumulative_hazard, cum_hazards)
        return cum_hazards

    def hazards(self, cum_hazards: Array, of_units: Array) -> Array:
        """Calculate each module's hazard rate, from every row's cumulative hazard and the units' hazard rates."""
        hazards = self._table(of_units)
        self._fill(hazards, lambda gate: gate.hazard, cum_hazards, hazards)
        return hazards

    def _table(self, of_units: Array) -> Array:
        table = np.zeros((self.rows, of_units.shape[1]))
        table[self.units] = of_units
        return table

    def _fill(self, table: Array, method: Callable[[Gate], Callable[..., Array]], *sources: Array) -> None:
        with np.errstate(all="ignore"):
            for gate, rows, members in self.batches:
                checkpoint()
                shape = len(members), rows.size * table.shape[1]
                results = method(gate)(*(source[members].reshape(shape) for source in sources))
                table[rows] = results.reshape(rows.size, table.shape[1])


class Subplan(Gate):
    """A gate that is worked out by a plan of its own, whose units are the gate's members.

    Rewriting a module finds smaller modules that are no part of the model, and so have no row in its plan.
    They have their rows here, after those of the members. `size` counts the rows and the diagrams' states.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan, self.size = plan, plan.rows + sum(diagram.size for diagram in plan.diagrams)

    def cumulative_hazard(self, cum_hazards: Array) -> Array:
        return np.asarray(self.plan.cumulative_hazards(cum_hazards)[-1])

    def hazard(self, cum_hazards: Array, hazards: Array) -> Array:
        return np.asarray(self.plan.hazards(self.plan.cumulative_hazards(cum_hazards), hazards)[-1])

    def sensitivity(self, cum_hazards: Array) -> tuple[Array, Array]:
        results = np.array([sensitivities(self.plan, case) for case in self.cases(cum_hazards)])
        return results[:, 0, self.plan.units].T, results[:, 1, self.plan.units].T

    def cases(self, cum_hazards: Array) -> list[Array]:
        """Calculate the cumulative hazards of all the plan's rows, as a separate column for each case."""
        return np.hsplit(self.plan.cumulative_hazards(cum_hazards), cum_hazards.shape[1])


def sensitivities(plan: Plan, cum_hazards: Array) -> tuple[Array, Array]:
    """Calculate two things for each row: its Birnbaum importance, and F0, the system's unreliability if it works.

    Both are built up from products and sums of positive terms, so tiny values keep their digits.
    """
    birnbaum, fails_anyway = np.zeros(plan.rows), np.full(plan.rows, failed(cum_hazards[-1, 0]))
    birnbaum[-1], fails_anyway[-1] = 1.0, 0.0
    with np.errstate(all="ignore"):
        for gate, rows, members in reversed(plan.batches):
            checkpoint()
            if members.size:
                gate_birnbaum, gate_fails_anyway = gate.sensitivity(cum_hazards[members, 0])
                birnbaum[members] = birnbaum[rows] * gate_birnbaum
                fails_anyway[members] = fails_anyway[rows] + birnbaum[rows] * gate_fails_anyway
    return birnbaum, fails_anyway
