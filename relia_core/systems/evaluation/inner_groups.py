"""The reliability of every group inside a large module that shares blocks.

Such a group is no module, so a plan has no gate for it. Solving each on its own would repeat the work of all
the groups inside it. Here they share one table of decision diagram nodes, which is evaluated once.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import checkpoint
from relia_core.caching import Cache
from relia_core.numerics.log_probability import failed
from relia_core.systems.evaluation.formula import Formula, GateTerm
from relia_core.systems.evaluation.layered_bdd import FAILS, WORKS
from relia_core.systems.evaluation.modules import formulas_of
from relia_core.systems.evaluation.order_race import OrderRace, Schedule, Winner
from relia_core.systems.evaluation.plan import Plan, Subplan
from relia_core.systems.evaluation.rewriting import gathered
from relia_core.systems.limits import MOST_PAIRS, MOST_STATES, TooMuchWork
from relia_core.systems.structure import Part

_AT_ONCE = 4_000_000  # numbers in a table of nodes by times, which is then 32 MB


class _Forest(NamedTuple):
    """The diagrams of all a formula's terms. `bundles` are the variables that stand for several members."""

    diagrams: Winner
    bundles: dict[int, GateTerm]

    def cumulative_hazards(self, of_members: Array) -> Array:
        """Calculate each term's cumulative hazard, with a column for each time."""
        own = dict(enumerate(of_members))
        own |= {n: gate.cumulative_hazard(of_members[list(some)]) for n, (gate, some) in self.bundles.items()}
        levels = np.array([own[variable] for variable in self.diagrams.order])
        pieces = np.array_split(
            levels, 1 + levels.shape[1] * self.diagrams.nodes.shape[1] // _AT_ONCE, axis=1
        )
        down, up = (np.hstack([self._chance(end, piece) for piece in pieces]) for end in (FAILS, WORKS))
        return np.where(down < up, -np.log1p(-down), -np.log(up))

    def _chance(self, end: int, levels: Array) -> Array:
        """Calculate each term's probability of reaching the terminal `end`, by Shannon decomposition."""
        asks, lows, highs = self.diagrams.nodes
        chance = np.zeros((asks.size, levels.shape[1]))
        chance[end] = 1.0
        starts = (np.flatnonzero(np.diff(asks)) + 1).tolist()
        for same in map(slice, starts, [*starts[1:], asks.size]):
            checkpoint()
            cum_hazard = levels[asks[same.start]]
            chance[same] = failed(cum_hazard) * chance[lows[same]] + np.exp(-cum_hazard) * chance[highs[same]]
        return chance[self.diagrams.tops]


# A forest that passes the work limit is remembered as None. The size counts the gate, which is the key.
_FORESTS: Cache[tuple[_Forest | None, int]] = Cache(2 * MOST_STATES, lambda kept: kept[1])


def inner_cumulative_hazards(parts: Sequence[Part], plan: Plan, planned: Array) -> dict[int, Array]:
    """Calculate the cumulative hazards of the groups inside a plan's large modules, by their rows.

    Args:
        parts: The parts that the plan was made for.
        plan: Their plan.
        planned: The cumulative hazard of each row of the plan, with a column for each time.
    """
    large = [step for step in plan.steps if isinstance(step.gate, Subplan)]
    found: dict[int, Array] = {}
    for step, (formula, rows) in zip(large, formulas_of(parts, [step.row for step in large]), strict=True):
        assert isinstance(step.gate, Subplan)
        if forest := _FORESTS.get(step.gate, partial(_forest_of, formula, step.gate.size))[0]:
            with np.errstate(all="ignore"):
                found |= zip(rows[:-1], forest.cumulative_hazards(planned[list(step.members)]), strict=True)
    return found


def _forest_of(formula: Formula, size: int) -> tuple[_Forest | None, int]:
    """Build the diagrams of all the terms but the last, which is the module itself."""
    terms = gathered(formula)
    bundles = {
        n: term for n, term in terms.items() if n not in formula and terms.keys().isdisjoint(term.members)
    }
    try:
        schedule = Schedule(
            {number: term for number, term in terms.items() if number not in bundles}, whole=False
        )
        diagrams = OrderRace(schedule, 2 * MOST_PAIRS).run(list(formula)[:-1])
    except TooMuchWork:
        return None, size
    return _Forest(diagrams, bundles), size + diagrams.nodes.shape[1] // 2
