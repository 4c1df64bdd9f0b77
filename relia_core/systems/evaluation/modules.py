"""Modular decomposition: splitting a structure into independent modules, and choosing a gate for each.

A module is a group whose blocks are used nowhere outside it, so it can be solved alone and then treated as
one block. Series, parallel, k-out-of-n and network groups of independent members have quick gates of their
own. Only a module with shared blocks inside it needs a general binary decision diagram (BDD), from
`shared_blocks`.
"""

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import NamedTuple

from relia_core.budget import checkpoint
from relia_core.caching import Cache
from relia_core.numerics.trampoline import Recursive, run
from relia_core.systems.evaluation.formula import PARALLEL, SERIES, Formula, GateTerm, modules_among
from relia_core.systems.evaluation.gates import Gate
from relia_core.systems.evaluation.k_of_n import IdenticalKOutOfN, KOutOfN
from relia_core.systems.evaluation.layered_bdd import LayeredBdd
from relia_core.systems.evaluation.network_bdd import network_bdd
from relia_core.systems.evaluation.plan import Plan, PlannedGate, Subplan
from relia_core.systems.evaluation.shared_blocks import SharedGates
from relia_core.systems.language.syntax import ModelError
from relia_core.systems.limits import MOST_OPEN_JUNCTIONS, MOST_STATES, TooMuchWork
from relia_core.systems.network_graph import Edge, sweep_order
from relia_core.systems.structure import Part, inside

_MOST_WITHOUT_BINOMIAL = 30  # a k-out-of-n group with more members, all identical, uses the binomial


class _Shape(NamedTuple):
    """Everything about a part that its gate depends on. A unit has no members and no links."""

    members: tuple[int, ...] = ()
    k: int = 0
    links: tuple[Edge, ...] = ()
    alike: bool = False


def _size(plan: Plan) -> int:
    """Estimate the memory that a plan takes, in units of one BDD state."""
    diagrams = {step.gate for step in plan.steps if isinstance(step.gate, LayeredBdd | Subplan)}
    return 500 + 20 * (plan.rows + sum(len(s.members) for s in plan.steps)) + sum(d.size for d in diagrams)


# Sizes are in states, of 16 bytes each. Diagrams have their own cache, so that an edit elsewhere keeps them.
PLANS: Cache[Plan] = Cache(2 * MOST_STATES, _size)
DIAGRAMS: Cache[LayeredBdd | Subplan] = Cache(MOST_STATES, lambda made: 200 + made.size)


def plan_for(parts: Sequence[Part], changed: Collection[str] = ()) -> Plan:
    """Build the plan that evaluates the last of these parts, or fetch it from the cache.

    Args:
        parts: The parts, with members before their groups. The members of standby groups are left out.
        changed: The names of the parts whose lifetimes were replaced, and so may differ from their other
            copies.
    """
    shapes = _shapes(parts, changed)
    return PLANS.get(shapes, lambda: _PlanBuilder(shapes, parts).plan())


def formulas_of(parts: Sequence[Part], rows: Sequence[int]) -> list[tuple[Formula, list[int]]]:
    """Write the formula of each of these modules that share blocks, and give the rows of its terms with it.

    A formula's variables are the positions of the members of that module's gate.
    """
    if not rows:
        return []
    builder = _PlanBuilder(_shapes(parts, ()), parts)
    return [(builder.formula(groups, numbers), groups) for groups, numbers in map(builder.numbered, rows)]


def _shapes(parts: Sequence[Part], changed: Collection[str]) -> tuple[_Shape, ...]:
    rows = {part: row for row, part in enumerate(parts)}
    return tuple(_Shape() if part.is_unit else _shape(part, rows, changed) for part in parts)


def _shape(part: Part, rows: dict[Part, int], changed: Collection[str]) -> _Shape:
    checkpoint()
    alike = (
        len(part.members) > _MOST_WITHOUT_BINOMIAL
        and len({member.expression for member in part.members}) == 1
    )
    alike = alike and not (changed and any(inner.name in changed for inner in inside([part])))
    return _Shape(tuple(rows[m] for m in part.members), part.k, tuple(link[:4] for link in part.links), alike)


class _PlanBuilder:
    """Chooses a gate for each module, and counts the work against the limits for one model."""

    def __init__(self, shapes: Sequence[_Shape], parts: Sequence[Part]) -> None:
        self.shapes, self.parts = shapes, parts
        self.modules = modules_among([shape.members for shape in shapes])
        self.shared_gates, self.states = SharedGates(), 0
        self.diagrams: dict[Hashable, LayeredBdd | Subplan] = {}
        self.sweeps: dict[tuple[Edge, ...], list[Edge]] = {}

    def plan(self) -> Plan:
        units = [row for row, part in enumerate(self.parts) if part.is_unit]
        groups = [row for row in sorted(self.modules) if not self.parts[row].is_unit]
        return Plan.of(len(self.shapes), units, [self._step(row) for row in groups])

    def _step(self, row: int) -> PlannedGate:
        members = self.shapes[row].members
        independent = self.modules.issuperset(members) and len(set(members)) == len(members)
        try:
            return PlannedGate(row, *(self._gate(row) if independent else self._shared_gate(row)))
        except TooMuchWork:
            raise self._refusal(self.parts[row], independent) from None

    def _gate(self, row: int, independent: bool = True) -> tuple[Gate, tuple[int, ...]]:
        """Choose the gate of a group taken on its own, and return it with the rows of its members."""
        members, k, links, alike = self.shapes[row]
        if links:
            edges = tuple((*link[:3], link[3] is not None) for link in self._sweep(links))
            numbers: dict[object, str] = {
                "in": "in",
                "out": "out",
            }  # so that networks of one shape share a BDD
            key = tuple((*(numbers.setdefault(j, str(len(numbers))) for j in e[:2]), *e[2:]) for e in edges)
            return self._diagram(key, lambda: network_bdd(key)), self._members(row)
        if k in (1, len(members)):
            return SERIES if k == len(members) else PARALLEL, members
        if alike and independent:
            return IdenticalKOutOfN(k, len(members)), members
        return self._diagram((k, len(members)), lambda: KOutOfN(k, len(members))), members

    def _sweep(self, links: tuple[Edge, ...]) -> list[Edge]:
        if links not in self.sweeps:
            self.sweeps[links] = [links[position] for position in sweep_order(links)]
        return self.sweeps[links]

    def _members(self, row: int) -> tuple[int, ...]:
        """List the relevant members, in the order in which the group's own gate takes them."""
        members, _, links, _ = self.shapes[row]
        return (
            tuple(members[link[3]] for link in self._sweep(links) if link[3] is not None)
            if links
            else members
        )

    def _diagram(self, key: Hashable, make: Callable[[], LayeredBdd | Subplan]) -> Gate:
        if key not in self.diagrams:
            self.diagrams[key] = DIAGRAMS.get(key, make)
        self.states += self.diagrams[key].size
        if self.states > MOST_STATES:
            raise TooMuchWork
        return self.diagrams[key]

    def _shared_gate(self, row: int) -> tuple[Gate, tuple[int, ...]]:
        """Make the gate of a module that has shared blocks inside it. Its members are the modules below it."""
        groups, numbers = self.numbered(row)
        key = tuple(
            self.shapes[group]._replace(members=tuple(numbers.get(m, 0) for m in self.shapes[group].members))
            for group in groups
        )
        gate = self._diagram(key, lambda: self.shared_gates.gate(self.formula(groups, numbers)))
        return gate, tuple(numbers)[: -len(groups)]

    def numbered(self, row: int) -> tuple[list[int], dict[int, int]]:
        """List the groups of a module that shares blocks, and number the modules below it and then those groups."""
        variables: dict[int, None] = {}
        groups: dict[int, None] = {}
        run(self._explore(row, variables, groups))
        return list(groups), {inner: number for number, inner in enumerate([*variables, *groups])}

    def _explore(self, row: int, variables: dict[int, None], groups: dict[int, None]) -> Recursive[None]:
        """List the modules below a group in depth-first order, and the groups passed on the way."""
        for member in self._members(row):
            if member in self.modules:
                variables[member] = None
            elif member not in groups:
                yield self._explore(member, variables, groups)
        groups[row] = None

    def formula(self, groups: Collection[int], numbers: dict[int, int]) -> Formula:
        gates = {numbers[group]: self._gate(group, independent=False) for group in groups}
        return {n: GateTerm(gate, tuple(numbers[row] for row in rows)) for n, (gate, rows) in gates.items()}

    def _refusal(self, part: Part, independent: bool) -> ModelError:
        if not independent:
            problem = (
                "The mirrored (shared) blocks in this group are too entangled: even after simplifying it, every "
                f"order of its blocks that was tried passes the limit of {MOST_STATES:,} states or the limit on "
                "work. Share fewer blocks, or take one that all need out in series."
            )
        elif part.links:
            problem = (
                f"This network is too wide: the limit is {MOST_OPEN_JUNCTIONS} junctions across and "
                f"{MOST_STATES:,} states in a model. Split it into networks in series, or remove cross-links."
            )
        else:
            problem = (
                f"A k-out-of-n group takes k × (n − k + 1) states, and the limit is {MOST_STATES:,} in a model. "
                "Use fewer members, or copies of one block."
            )
        return ModelError(problem, part.expression.span)
