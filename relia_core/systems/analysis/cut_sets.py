"""Minimal cut sets and minimal path sets (tie sets).

The system fails exactly when every unit of some minimal cut set has failed. It works exactly when every unit
of some minimal path set works. The bridge network has four minimal cut sets:

>>> from relia_core import System
>>> bridge = System.parse('''
...     a = 0.9
...     b = 0.9
...     c = 0.9
...     d = 0.9
...     e = 0.9
...     system = network(in -> x: a, in -> y: b, x -- y: c, x -> out: d, y -> out: e)
... ''')
>>> cuts = bridge.minimal_cut_sets()
>>> sorted("".join(sorted(cut)) for cut in cuts)
['ab', 'ace', 'bcd', 'de']

The textbook's inclusion-exclusion over these sets gives the unreliability that the decision diagram does:

>>> from itertools import combinations
>>> unions = [(n, frozenset().union(*some)) for n in range(1, 5) for some in combinations(cuts, n)]
>>> round(sum((-1) ** (n + 1) * 0.1 ** len(union) for n, union in unions), 12)
0.02152
>>> round(bridge.unreliability(), 12)
0.02152
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import chain, product
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from relia_core.budget import checkpoint, working_on
from relia_core.errors import ReliaError
from relia_core.numerics.log_probability import failed, opposite
from relia_core.systems.analysis.set_families import Family, family_of
from relia_core.systems.evaluation.block_lifetime import Assembly
from relia_core.systems.evaluation.plan import Plan
from relia_core.systems.limits import MOST_SET_ENTRIES, MOST_SETS, TooMuchWork
from relia_core.systems.structure import Part

Sets = list[tuple[int, ...]]
_Ranking = list[
    tuple[int, Any]
]  # costs and sets, cheapest first. A set is a row, or a tuple of sets to unite
_COST_SCALE = 1e18  # a unit's cost is -ln F, as a whole number so that equal sums tie exactly
_IMPOSSIBLE = 1e8  # stands for -ln 0, and is more than -ln F of all the blocks of a model together


class CutSet(NamedTuple):
    """A minimal cut set, and the probability that all its units have failed."""

    names: frozenset[str]
    probability: float


class _Group(NamedTuple):
    """A gate's row, its members' rows, and its minimal sets in terms of those members."""

    row: int
    members: tuple[int, ...]
    family: Family


@working_on("listing the minimal sets", "Study one subsystem at a time")
def minimal_sets(plan: Plan, names: Sequence[str], cuts: bool) -> list[frozenset[str]]:
    """List the minimal cut sets, or the minimal path sets if `cuts` is false, smallest first.

    Each gate's sets are first found in terms of its own members. Then each member that is a group is replaced
    by its own sets, in every combination. The sets are counted before they are built, so that a list that
    would be too long is refused quickly.
    """
    groups = _groups(plan, cuts)
    counts = _counts(plan, groups)
    found: dict[int, Sets] = {row: [(row,)] for row in plan.units.tolist()}
    try:
        if counts[plan.rows - 1] > MOST_SETS:
            raise TooMuchWork
        for row, sets in _local_sets(groups, plan.rows - 1).items():
            choices = chain.from_iterable(product(*(found[member] for member in members)) for members in sets)
            found[row] = _limited(tuple(chain.from_iterable(choice)) for choice in choices)
    except TooMuchWork:
        count = counts[plan.rows - 1]
        written = f"{count:,}" if count < 10**15 else f"about 10^{math.log10(count):.0f}"
        raise ReliaError(
            f"The system has too many minimal {'cut' if cuts else 'path'} sets to list: there are {written}, and "
            f"the limit is {MOST_SETS:,} sets and {MOST_SET_ENTRIES:,} names in all. "
            "List those of one group at a time, or use the importance measures."
        ) from None
    ordered = sorted(found[plan.rows - 1], key=lambda rows: (len(rows), sorted(rows)))
    return [frozenset(names[row] for row in rows) for rows in ordered]


def count_minimal_sets(system: Assembly, cuts: bool = True) -> int:
    """Count the minimal cut sets, or the minimal path sets if `cuts` is false, without listing them.

    >>> from relia_core import System
    >>> count_minimal_sets(System.parse("line = series(10 * 0.99)\\nsystem = parallel(12 * line)"))
    1000000000000
    """
    return _counts(system.plan, _groups(system.plan, cuts))[system.plan.rows - 1]


def leading_cut_sets(system: Assembly, t: float, count: int = 10) -> list[CutSet]:
    """Find the most probable minimal cut sets at time t, most probable first, without listing them all.

    A gate's leading sets can only come from the leading sets of its members, so few are kept at each step.

    >>> from relia_core import System
    >>> system = System.parse("a = 0.99\\nb = 0.8\\nc = 0.7\\nsystem = series(a, parallel(b, c))")
    >>> [(sorted(cut.names), round(cut.probability, 12)) for cut in leading_cut_sets(system, 0)]
    [(['b', 'c'], 0.06), (['a'], 0.01)]
    """
    plan, cum_hazards = system.plan, system.levels_at(np.array([t], dtype=float))[:, 0]
    with np.errstate(all="ignore"):
        logs = np.minimum(opposite(cum_hazards), _IMPOSSIBLE).tolist()
    # The 1 that is added to each cost lets the smaller set win a tie.
    best = {row: [(round(logs[row] * _COST_SCALE) + 1, row)] for row in plan.units.tolist()}
    for row, members, family in _groups(plan, cuts=True):
        never = round(_IMPOSSIBLE * _COST_SCALE) * plan.rows  # for a member that has no cut set
        local = family.cheapest([best[member][0][0] if best[member] else never for member in members], count)
        united = (_united([best[members[at]] for at in positions], count) for positions in local)
        best[row] = heapq.nsmallest(count, chain.from_iterable(united), key=itemgetter(0))
    down = failed(cum_hazards)
    found = sorted((cost, sorted(_rows_of(nested))) for cost, nested in best[plan.rows - 1][:count])
    return [
        CutSet(frozenset(system.rows[r].name for r in rows), float(down[rows].prod())) for _, rows in found
    ]


def _groups(plan: Plan, cuts: bool) -> list[_Group]:
    """Find each gate's minimal sets in terms of its own members, with inner gates first."""
    try:
        return [
            _Group(row, members, family_of(gate, len(members), cuts))
            for row, gate, members in plan.unfolded()
        ]
    except TooMuchWork:
        raise ReliaError(
            f"The system has too many minimal {'cut' if cuts else 'path'} sets to find within the work limit. "
            "List those of one group at a time, or use the importance measures."
        ) from None


def _counts(plan: Plan, groups: list[_Group]) -> dict[int, int]:
    counts = dict.fromkeys(plan.units.tolist(), 1)
    for row, members, family in groups:
        counts[row] = family.total([counts[member] for member in members])
    return counts


def _local_sets(groups: list[_Group], top: int) -> dict[int, Sets]:
    """List the sets of each gate that matters, in terms of its members' rows, with inner gates first."""
    wanted, local = {top}, {}
    for row, members, family in reversed(groups):
        checkpoint()
        if row in wanted:
            local[row] = _limited(tuple(members[at] for at in positions) for positions in family.sets())
            wanted.update(*local[row])
    return dict(reversed(local.items()))


def _limited(sets: Iterator[tuple[int, ...]]) -> Sets:
    """Collect sets into a list, and give up if together they hold too many names."""
    kept, entries = [], 0
    for found in sets:
        checkpoint()
        kept.append(found)
        if (entries := entries + len(found)) > MOST_SET_ENTRIES:
            raise TooMuchWork
    return kept


def _united(rankings: list[_Ranking], count: int) -> _Ranking:
    """Find the cheapest ways to take one set from each ranking."""
    best: _Ranking = [(0, ())]
    for ranking in rankings:
        # The i-th of one list with the j-th of the other is no cheaper than i × j - 1 other pairs.
        pairs = (
            (cost + more, (sets, other))
            for place, (cost, sets) in enumerate(best, 1)
            for more, other in ranking[: count // place]
        )
        best = sorted(pairs, key=itemgetter(0))[:count]
    return best


def _rows_of(nested: Any) -> list[int]:
    rows, waiting = [], [nested]
    while waiting:
        if isinstance(inner := waiting.pop(), tuple):
            waiting += inner
        else:
            rows.append(inner)
    return rows


def common_cause_probability(group: Part, t: float) -> float:
    """Calculate the probability that a group's common cause has struck by time t, which is 1 - exp(-βλt)."""
    life = group.members[0].lifetime
    assert life is not None  # a common cause applies only to copies of one exponential block
    return -math.expm1(-group.common_cause * float(life.cumulative_hazard(t)))
