"""The availability of a system of independent components, and what follows from it in the long run.

The system fails when a component fails while it is critical. So its failure frequency is the sum, over the
components, of each one's Birnbaum importance times its own failure frequency.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from relia_core.arrays import Array
from relia_core.budget import working_on
from relia_core.caching import cached_property
from relia_core.lifetimes import Lifetime
from relia_core.lifetimes.derived.constant_rate import constant_rate
from relia_core.lifetimes.derived.fixed import DEAD
from relia_core.numerics.log_probability import failed
from relia_core.numerics.quadrature import refine
from relia_core.systems.analysis.importance import sensitivities
from relia_core.systems.evaluation.modules import plan_for
from relia_core.systems.evaluation.plan import Plan
from relia_core.systems.language.syntax import ModelError
from relia_core.systems.limits import MOST_RENEWAL_WORK, MOST_RENEWALS, TooMuchWork
from relia_core.systems.repair.components import (
    Component,
    RepairedBlock,
    RepairedGroup,
    Unrepaired,
    component_of,
    independent_top,
    long_runs,
)
from relia_core.systems.repair.renewal import renewal_of
from relia_core.systems.structure import Part, Structure, inside

_AT_ONCE = 2_000_000  # numbers in a table of parts by times, which is then 16 MB
_MOST_ENTANGLED = (
    100  # named groups with shared blocks whose downtime is found, since each takes a whole evaluation
)
_FIRST_PANELS = 4.0 ** np.arange(
    -25, 1
)  # as fractions of an interval, so that an early transient is not missed
_STEADY = "The steady-state figures are still exact."


class OutageCause(NamedTuple):
    """How much one block or group has to do with a system's failures and downtime, in the long run.

    Attributes:
        failures: The fraction of the system's failures that a failure in this part sets off. Over the blocks and
            Markov groups, these add up to 1 (the Barlow-Proschan importance).
        downtime: The fraction of the system's downtime that would go if this part never failed. These need not
            add up to 1: either block of a parallel pair would remove all of the pair's downtime.

    >>> from relia_core import System
    >>> system = System.parse('''
    ...     pump = repairable(exponential(mean=1000), mttr=10)
    ...     valve = repairable(exponential(mean=3000), mttr=90)
    ...     system = series(pump, valve)
    ... ''')
    >>> [round(fraction, 3) for fraction in system.outage_causes["pump"]]
    [0.75, 0.248]
    """

    failures: float
    downtime: float


class Availability:
    """A system seen as independent components. Every probability A is carried as -ln A, as in the gates.

    Args:
        structure: The blocks and groups.
        replaced: Lifetimes to use in place of those in the model's text, by the names of units.
        rows: The parts that the system's reliability is calculated from.
        plan: Their gates. These two serve here too, unless the model has shared crews or standby groups.

    Attributes:
        units: The rows that are components.
        components: How each of them fails and is repaired.
    """

    def __init__(
        self, structure: Structure, replaced: Mapping[str, Lifetime], rows: list[Part], plan: Plan
    ) -> None:
        self.parts, self.replaced, self.rows, self.plan = structure.parts, replaced, rows, plan
        if any(part.crews or part.kind == "standby" for part in rows):
            self.rows = inside([independent_top(structure.top, replaced)], into_standby=False)
            self.plan = plan_for(self.rows, replaced.keys())
        self.units = [self.rows[row] for row in self.plan.units.tolist()]
        self.components = [component_of(self.parts[unit.name], replaced) for unit in self.units]

    # The steady state

    @cached_property
    def long_run(self) -> Array:
        """Two rows: -ln A of each component in the steady state, and its failure frequency."""
        return long_runs(self.components)

    @cached_property
    def levels(self) -> Array:
        """-ln A in the steady state for each row that is a component or a module, as one column."""
        return self.plan.cumulative_hazards(self.long_run[0][:, None])

    @cached_property
    def birnbaum(self) -> Array:
        """The probability that each of those rows is critical, in the steady state."""
        return sensitivities(self.plan, self.levels)[0]

    @cached_property
    def frequencies(self) -> Array:
        """How often each component makes the system fail."""
        return np.asarray(self.birnbaum[self.plan.units] * self.long_run[1])

    @cached_property
    def single_points(self) -> list[Part]:
        """The components whose failure alone stops a new system."""
        levels = np.array([math.inf if _is_out(component) else 0.0 for component in self.components])
        critical = sensitivities(self.plan, self.plan.cumulative_hazards(levels[:, None]))[0][self.plan.units]
        return [unit for unit, chance in zip(self.units, critical, strict=True) if chance > 0.5]

    def causes(self) -> dict[str, OutageCause]:
        """Find the part that each component, independent group and named group plays in the system's outages."""
        frequencies, downtime = np.zeros(self.plan.rows), self.birnbaum * failed(self.levels[:, 0])
        frequencies[self.plan.units] = self.frequencies
        for step in self.plan.steps:
            frequencies[step.row] = frequencies[list(step.members)].sum()
        known = {*self.plan.units.tolist(), *(step.row for step in self.plan.steps)}
        others = [row for row, part in enumerate(self.rows) if row not in known and part.definition]
        down = float(failed(self.levels[-1, 0]))
        if others := others[-_MOST_ENTANGLED:]:
            held = (set(inside([self.rows[row]])) for row in others)
            within = np.array([[unit in parts for unit in self.units] for parts in held])
            frequencies[others] = within @ self.frequencies
            downtime[others] = down - failed(
                self.plan.cumulative_hazards(np.where(within, 0.0, self.long_run[0]).T)[-1]
            )
        with np.errstate(all="ignore"):
            fractions = np.clip([frequencies / self.frequencies.sum(), downtime / down], 0.0, 1.0).T.tolist()
        return {self.rows[row].name: OutageCause(*fractions[row]) for row in sorted(known.union(others))}

    # Over time

    @working_on(
        "following the availability over time", "Ask for an earlier time, use fewer different lifetimes"
    )
    def at(self, t: Array) -> Array:
        """Calculate the system's -ln A(t), at times of 0 or more."""
        levels, finite = np.zeros(t.size), np.flatnonzero(t < math.inf)
        if finite.size < t.size:
            levels[:] = self.levels[-1, 0]
        places = self._distinct[1]
        for some in np.array_split(finite, 1 + finite.size * self.plan.rows // _AT_ONCE):
            own = np.array(list(self._followed(t[some])))
            levels[some] = self.plan.cumulative_hazards(own.reshape(len(own), some.size)[places])[-1]
        return levels

    def averaged(self, t: Array, down: bool) -> Array:
        """Average the availability, or the unavailability if `down`, from time 0 up to each of these times."""

        def chance(times: Array) -> Array:
            return failed(self.at(times)) if down else np.exp(-self.at(times))

        means, spans = chance(t), (t > 0) & (t < math.inf)
        if spans.any():
            lives = (c.life for c in self._distinct[0] if not isinstance(c, RepairedGroup))
            marks = np.array([mark for life in lives for mark in (*life.support, *life.kinks)])
            ends, latest = np.unique(t[spans]), t[spans].max()
            steps = np.geomspace(ends[0], latest, 2 + int(math.log(latest, 4) - math.log(ends[0], 4)))
            seeds = np.concatenate([[0.0], ends[0] * _FIRST_PANELS, steps, ends, marks])
            edges, areas = refine(chance, np.unique(np.clip(seeds, 0.0, latest)), tolerance=1e-9)
            totals = np.append(0.0, np.cumsum(areas))
            means[spans] = np.minimum(np.interp(t[spans], edges, totals) / t[spans], 1.0)
        return means

    def _followed(self, t: Array) -> Iterator[Array]:
        """Yield -ln A(t) for each distinct component, counting the work on their renewal equations."""
        work = 0
        for component, unit in self._distinct[0].items():
            try:
                yield component.at(t)
                if isinstance(component, RepairedBlock) and constant_rate(component.life) is None:
                    work += renewal_of(*component).work
                if work > MOST_RENEWAL_WORK:
                    raise TooMuchWork
            except TooMuchWork:
                raise ModelError(
                    f"The availability of {unit.name} cannot be followed to seven digits as far as time "
                    f"{t.max(initial=0):g} within the work limit. Ask for an earlier time, or use fewer different "
                    f"lives that are very narrow or very long-tailed. {_STEADY}",
                    unit.expression.span,
                ) from None

    @cached_property
    def _distinct(self) -> tuple[dict[Component, Part], list[int]]:
        """The distinct components, each with a part that has it, and each unit's position among them."""
        distinct = dict(zip(self.components, self.units, strict=True))
        ageing = [
            u for c, u in distinct.items() if isinstance(c, RepairedBlock) and constant_rate(c.life) is None
        ]
        if len(ageing) > MOST_RENEWALS:
            raise ModelError(
                f"The availability over time is limited to {MOST_RENEWALS} different repairable blocks that are not "
                f"exponential, and this model has {len(ageing):,}. Write like blocks as copies, or give some an "
                f"exponential life. {_STEADY}",
                ageing[MOST_RENEWALS].expression.span,
            )
        places = {component: place for place, component in enumerate(distinct)}
        return distinct, [places[component] for component in self.components]


def _is_out(component: Component) -> bool:
    """Say whether a component is down from the start, and for good."""
    if isinstance(component, RepairedGroup):
        return not component.chain.up.any()
    return component == Unrepaired(DEAD)
