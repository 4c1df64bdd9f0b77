"""Boolean preprocessing: rewriting a formula as an equal one whose decision diagram is quicker to build.

Each rule keeps the structure function. Together they remove repeated blocks where algebra can, and bring out
modules that the model's author did not write as groups. Here a shared block is factored out, so that
parallel(series(0, 1), series(0, 2)) becomes series(0, parallel(1, 2)), which needs no diagram at all:

>>> formula = {3: GateTerm(SERIES, (0, 1)), 4: GateTerm(SERIES, (0, 2)), 5: GateTerm(PARALLEL, (3, 4))}
>>> (inner, pair), (top, whole) = simplified(formula).items()
>>> pair, whole == GateTerm(SERIES, (0, inner))
(GateTerm(gate=Parallel(), members=(1, 2)), True)
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

import numpy as np

from relia_core.budget import checkpoint
from relia_core.systems.evaluation.formula import (
    PARALLEL,
    SERIES,
    Formula,
    GateTerm,
    modules_of,
    part_of,
    top_of,
    users_of,
)
from relia_core.systems.evaluation.gates import Gate

_MOST_PASSES = 6  # each takes a time proportional to the formula's size, and later ones find little


def simplified(formula: Formula) -> Formula:
    """Apply all the rules, until factoring finds nothing more."""
    formula = coalesced(formula)
    for _ in range(_MOST_PASSES):
        checkpoint()
        formula, before = coalesced(factored(formula)), formula
        if formula == before:
            break
    return separated(gathered(formula))


def coalesced(formula: Formula) -> Formula:
    """Flatten nested groups, and remove what is repeated or absorbed.

    series(a, series(b, c))     becomes  series(a, b, c), unless the inner group is used elsewhere too
    series(a, a, b)             becomes  series(a, b)
    series(a, parallel(a, b))   becomes  a

    Equal groups become one. The same rules hold with series and parallel exchanged.
    """
    users, top = users_of(formula), top_of(formula)
    terms: Formula = {}
    same_as: dict[int, int] = {}
    known: dict[tuple[Gate, object], int] = {}
    for number, term in formula.items():
        members = [same_as.get(member, member) for member in term.members]
        if term.is_plain:
            flat: dict[int, None] = {}
            for written, member in zip(term.members, members, strict=True):
                opens = written in terms and terms[written].gate is term.gate and len(users[written]) == 1
                flat |= dict.fromkeys(terms[member].members if opens else [member])
            dual = _dual(term.gate)
            members = [
                m
                for m in flat
                if not (m in terms and terms[m].gate is dual and not flat.keys().isdisjoint(terms[m].members))
            ]
        key = term.gate, frozenset(members) if term.is_plain else tuple(members)
        if number != top and term.is_plain and len(members) == 1:
            same_as[number] = members[0]
        elif number != top and key in known:
            same_as[number] = known[key]
        else:
            known[key], terms[number] = number, GateTerm(term.gate, tuple(members))
    if terms[top].is_plain and len(terms[top].members) == 1:
        terms[top] = terms.get(terms[top].members[0], terms[top])
    return part_of(terms, top)


def factored(formula: Formula) -> Formula:
    """Take common members out of groups, by the distributive law, starting with the most common.

    parallel(series(a, b), series(a, c), d)   becomes   parallel(series(a, parallel(b, c)), d)

    A group that is used elsewhere too is left whole, since its diagram has to be built in any case.
    """
    users, terms = users_of(formula), _Terms(formula)
    for number, term in formula.items():
        if not term.is_plain:
            continue
        dual, holders = _dual(term.gate), defaultdict(list)
        for member in term.members:
            if member in formula and terms[member].gate is dual and len(users[member]) == 1:
                for inner in dict.fromkeys(terms[member].members):
                    holders[inner].append(member)
        left = dict.fromkeys(term.members)
        for holding in sorted(holders.values(), key=len, reverse=True):
            if len(groups := [group for group in holding if group in left]) > 1:
                common = set.intersection(*(set(terms[group].members) for group in groups))
                rests = [[m for m in terms[group].members if m not in common] for group in groups]
                # A group that has only the common members absorbs the others.
                rest = [terms.add(term.gate, [terms.add(dual, r) for r in rests])] if all(rests) else []
                for group in groups:
                    del left[group]
                left[terms.add(dual, [*sorted(common), *rest])] = None
        terms[number] = GateTerm(term.gate, tuple(left))
    return part_of(terms, top_of(formula))


def gathered(formula: Formula) -> Formula:
    """Make one group of the members that always appear together, in series or else in parallel.

    series(a, b, x) and series(a, b, y)   become   series(g, x) and series(g, y), with g = series(a, b)

    If a and b are blocks then g is a module, and the diagram has one variable in place of two. Every term
    keeps its number and its meaning.
    """
    terms, together = _Terms(formula), defaultdict(list)
    for member, users in users_of(formula).items():
        first = formula[users[0]]
        alike = first.is_plain and all(formula[user].gate is first.gate for user in users)
        if alike and (member not in formula or len(users) > 1):
            together[frozenset(users)].append(member)
    group_of: dict[int, int] = {}
    for holders, members in together.items():
        holder = formula[min(holders)]
        if len(members) > 1 and (len(holders) > 1 or len(members) < len(holder.members)):
            group_of |= dict.fromkeys(members, terms.add(holder.gate, members))
    for number, term in formula.items():
        if term.is_plain:
            terms[number] = GateTerm(
                term.gate, tuple(dict.fromkeys(group_of.get(m, m) for m in term.members))
            )
    return part_of(terms, top_of(formula))


def separated(formula: Formula) -> Formula:
    """Split the members of each series or parallel module into smaller modules that share nothing.

    series(a, b, c, d)   becomes   series(series(a, b), series(c, d)) if only a and b, and c and d, share blocks
    """
    from scipy.sparse import coo_array, csgraph  # slow to import, and few models need it

    modules, terms = modules_of(formula), _Terms(formula)
    links = [(number, m) for number, term in formula.items() if number not in modules for m in term.members]
    ends = np.array(links, dtype=np.int32).reshape(-1, 2).T
    graph = coo_array((np.ones(len(links)), tuple(ends)), shape=(terms.first_new, terms.first_new))
    labels = csgraph.connected_components(graph, directed=False)[1]
    for number, term in formula.items():
        if number in modules and term.is_plain:
            linked = defaultdict(list)
            for member in term.members:
                linked[labels[member]].append(member)
            if len(linked) > 1:
                groups = [
                    terms.add(term.gate, some) if len(some) > 1 else some[0] for some in linked.values()
                ]
                terms[number] = GateTerm(term.gate, tuple(groups))
    return part_of(terms, top_of(formula))


class _Terms(dict[int, GateTerm]):
    """A copy of a formula's terms, to which more can be added under unused numbers."""

    def __init__(self, formula: Formula) -> None:
        super().__init__(formula)
        self.first_new = 1 + max(max((number, *term.members)) for number, term in formula.items())
        self._numbers = count(self.first_new)

    def add(self, gate: Gate, members: Iterable[int]) -> int:
        self[number := next(self._numbers)] = GateTerm(gate, tuple(members))
        return number


def _dual(gate: Gate) -> Gate:
    return PARALLEL if gate is SERIES else SERIES
