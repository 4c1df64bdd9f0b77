"""Importance measures: Birnbaum, criticality, Fussell-Vesely, risk achievement worth and risk reduction worth.

`Importance` gives the formulas (Rausand and Høyland, System Reliability Theory, chapter 5). Evaluating the
system twice for every unit would be slow, and the difference would lose digits. So the code uses the chain
rule: a unit's Birnbaum importance is the product of the importances along the chain of gates from the unit up
to the whole system.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.budget import checkpoint
from relia_core.caching import Cache
from relia_core.numerics.log_probability import TINY, failed
from relia_core.systems.evaluation.bdd import BddStore
from relia_core.systems.evaluation.layered_bdd import FAILS, WORKS, LayeredBdd
from relia_core.systems.evaluation.plan import Plan, Subplan, sensitivities
from relia_core.systems.limits import MOST_STEPS, TooMuchWork

MEASURES = {
    "birnbaum": "Birnbaum",
    "criticality": "Criticality",
    "fussell_vesely": "Fussell-Vesely",
    "risk_achievement_worth": "Risk achievement worth",
    "risk_reduction_worth": "Risk reduction worth",
}
_QUICK_EFFORT = 20_000  # Fussell-Vesely takes about a tenth of a second at this `_effort`
_MOST_EFFORT = MOST_STEPS // 3  # past this it is not tried, as it would probably pass the limit on steps


class Importance(Mapping[str, dict[str, float]]):
    r"""The importance measures of a system's units at one time, read as `importance["birnbaum"]["pump"]`.

    Get one from `System.importance`. Let F be the system's unreliability and q the unit's. Let F0 be the
    system's unreliability given that the unit works, and F1 given that it has failed. Then:

        birnbaum                 F1 - F0
        criticality              (F1 - F0) q / F
        fussell_vesely           P(some minimal cut set that contains the unit has failed) / F
        risk_achievement_worth   F1 / F
        risk_reduction_worth     F / F0

    A value that is undefined is nan. Each measure is calculated when it is first read, since Fussell-Vesely
    can cost a thousand times as much as the others.

    Args:
        plan: The system's evaluation plan.
        levels: The cumulative hazard of each row of the plan at the mission time, as one column.
        names: The names of the units, in the plan's order.

    Here are the five measures of block b, each beside its formula. Its only minimal cut set is {b, c}.

    >>> from relia_core import System
    >>> system = System.parse("a = 0.9\nb = 0.8\nc = 0.7\nsystem = series(a, parallel(b, c))")
    >>> b = {measure: round(values["b"], 6) for measure, values in system.importance().items()}
    >>> q, F, F0, F1 = 0.2, 1 - 0.9 * (1 - 0.2 * 0.3), 1 - 0.9, 1 - 0.9 * 0.7
    >>> b["birnbaum"], round(F1 - F0, 6)
    (0.27, 0.27)
    >>> b["criticality"], round((F1 - F0) * q / F, 6)
    (0.350649, 0.350649)
    >>> b["fussell_vesely"], round(0.2 * 0.3 / F, 6)
    (0.38961, 0.38961)
    >>> b["risk_achievement_worth"], round(F1 / F, 6)
    (2.402597, 2.402597)
    >>> b["risk_reduction_worth"], round(F / F0, 6)
    (1.54, 1.54)
    """

    def __init__(self, plan: Plan, levels: Array, names: list[str]) -> None:
        cum_hazards = levels  # the argument keeps the name that it was released under
        self._plan, self._cum_hazards, self._names = plan, cum_hazards, names
        self._birnbaum, self._fails_anyway = sensitivities(plan, cum_hazards)
        self._down = failed(cum_hazards[:, 0])
        self._system_unreliability = self._down[-1] if self._down[-1] > TINY else np.nan
        self._known: dict[str, dict[str, float]] = {}

    @property
    def slow_measures(self) -> list[str]:
        """The names of the measures that may take seconds to calculate for this system."""
        efforts = (_effort(gate) for gate in self._plan.diagrams if type(gate) is LayeredBdd)
        slow = sum(effort for effort in efforts if effort <= _MOST_EFFORT) > _QUICK_EFFORT
        return ["fussell_vesely"] * slow

    def note(self, measures: Iterable[str] = MEASURES) -> str:
        """Explain why some values are undefined, or return an empty string if none is.

        Args:
            measures: The names of the measures to consider.
        """
        if math.isnan(self._system_unreliability):
            return "The ratios are undefined: they divide by the system's unreliability, which is 0 or too near it."
        if "fussell_vesely" in measures and any(map(math.isnan, self["fussell_vesely"].values())):
            return (
                "Fussell-Vesely is left undefined in so large a network or group of mirrored blocks: its cut sets "
                "pass the work limit. The other measures are exact, and criticality is a lower bound on it."
            )
        return ""

    def _of_rows(self, measure: str) -> Array:
        match measure:
            case "birnbaum":
                return self._birnbaum
            case "criticality":
                return np.minimum(self._birnbaum * self._down / self._system_unreliability, 1.0)
            case "fussell_vesely":
                return np.minimum(
                    _rest_of_a_cut(self._plan, self._cum_hazards) * self._down / self._system_unreliability,
                    1.0,
                )
            case "risk_achievement_worth":
                return (self._fails_anyway + self._birnbaum) / self._system_unreliability
            case "risk_reduction_worth":
                return self._system_unreliability / self._fails_anyway
        raise KeyError(measure)

    def __getitem__(self, measure: str) -> dict[str, float]:
        if measure not in self._known:
            with np.errstate(all="ignore"):
                values = self._of_rows(measure)[self._plan.units]
            self._known[measure] = dict(zip(self._names, values.tolist(), strict=True))
        return self._known[measure]

    def __iter__(self) -> Iterator[str]:
        return iter(MEASURES)

    def __len__(self) -> int:
        return len(MEASURES)

    def __repr__(self) -> str:
        return repr(dict(self))


def _rest_of_a_cut(plan: Plan, cum_hazards: Array) -> Array:
    """For each row, find the probability that all the others in some minimal cut set with it have failed.

    Multiplied by the row's own unreliability, this is the numerator of Fussell-Vesely importance.
    """
    rest = np.zeros(plan.rows)
    rest[-1] = 1.0
    for gate, rows, members in reversed(plan.batches):
        if type(gate) is LayeredBdd:
            local = _CUTS.get(gate, partial(_cut_events, gate)).chances(cum_hazards[members, 0])
            if np.isnan(
                local
            ).any():  # a member that is a cut set on its own needs no others, however large the group
                local[gate.sensitivity(np.zeros((len(members), 1)))[0][:, 0] == 1] = 1.0
        elif isinstance(gate, Subplan):
            local = np.array(
                [_rest_of_a_cut(gate.plan, case) for case in gate.cases(cum_hazards[members, 0])]
            )
            local = local.T[gate.plan.units]
        else:  # in series, parallel and k-out-of-n groups, this is the gate's F given that the member has failed
            local = np.add(*gate.sensitivity(cum_hazards[members, 0]))
        rest[members] = np.where(rest[rows] == 0, 0.0, rest[rows] * local)
    return rest


class _CutEvents(NamedTuple):
    """For each member of a diagram, a BDD of the event "all the others in some minimal cut set with it have failed".

    `events` is empty if building them passed the work limit.
    """

    nodes: Integers  # a row for each function: variable, if it fails, if it works
    events: list[int]
    diagram_size: int

    def chances(self, cum_hazards: Array) -> Array:
        if not self.events:
            return np.full(cum_hazards.shape, np.nan)
        asks, lows, highs = self.nodes.T
        order = np.argsort(-asks[2:], kind="stable") + 2
        chance = np.zeros((asks.size, cum_hazards.shape[1]))
        chance[WORKS] = 1.0
        for same in np.split(order, np.flatnonzero(np.diff(asks[order])) + 1):
            cum_hazard = cum_hazards[asks[same]]
            chance[same] = failed(cum_hazard) * chance[lows[same]] + np.exp(-cum_hazard) * chance[highs[same]]
        return np.asarray(chance[self.events])


_CUTS: Cache[_CutEvents] = Cache(8 * MOST_STEPS, lambda cuts: 500 + len(cuts.nodes) + cuts.diagram_size)


def _effort(diagram: LayeredBdd) -> int:
    """Estimate the work of `_cut_events`, which makes one pass over the undecided states for each member."""
    return (diagram.size - 2 * len(diagram.layers)) * len(diagram.layers)


def _cut_events(diagram: LayeredBdd) -> _CutEvents:
    """Build the `_CutEvents` of a diagram without listing its cut sets.

    All the others in some minimal cut set with a member have failed exactly when that member is critical, or
    could be made critical by repairing some of the others. A member is critical when the group works if and
    only if it does.
    """
    store, count = BddStore(MOST_STEPS), len(diagram.layers)
    try:
        if _effort(diagram) > _MOST_EFFORT:
            raise TooMuchWork
        function = store.through(diagram, [store.variable(variable) for variable in range(count)])
        own = store.below(function)
        closed = {FAILS: FAILS, WORKS: WORKS}
        events = [_cut_event(store, own, member, closed) for member in range(count)]
    except TooMuchWork:
        return _CutEvents(np.zeros((0, 3), dtype=int), [], diagram.size)
    return _CutEvents(np.array(store.nodes), events, diagram.size)


def _cut_event(store: BddStore, own: list[int], member: int, closed: dict[int, int]) -> int:
    """Build the event for one member. `own` lists the diagram's nodes, and `closed` keeps results for reuse."""

    def either_way(variable: int, low: int, high: int) -> int:
        """Make a node at which a failed variable may take either branch, because it could be repaired."""
        store.step()
        return store.node(variable, store.choose(low, high, WORKS), high)

    events: dict[int, int] = {}
    for function in own:
        checkpoint()
        variable, low, high = store.nodes[function]
        if variable < member:
            events[function] = either_way(variable, events.get(low, FAILS), events.get(high, FAILS))
        elif variable == member:
            deciding = store.choose(low, high, FAILS)
            for inner in store.below(deciding, known=closed):
                asks, if_fails, if_works = store.nodes[inner]
                closed[inner] = either_way(asks, closed[if_fails], closed[if_works])
            events[function] = closed[deciding]
    return events.get(own[-1], FAILS) if own else FAILS
