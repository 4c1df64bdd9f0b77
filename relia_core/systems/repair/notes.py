"""What a reader must know to understand the steady state of a system in which not everything is repaired."""

import math
from collections.abc import Iterator

from relia_core.formatting import word_list
from relia_core.systems.analysis.labels import label_of
from relia_core.systems.repair.availability import Availability
from relia_core.systems.repair.components import RepairedBlock, RepairedGroup, Unrepaired
from relia_core.systems.structure import Part

_MOST_NAMED = 3


def steady_state_notes(system: Availability) -> Iterator[str]:
    """Explain a steady state of 0, and any other that does not mean what it seems to."""
    lost, by_chance, lasting, partly = [], [], [], []
    for unit, component, level in zip(system.units, system.components, system.long_run[0], strict=True):
        if level == math.inf:
            lost.append(unit)
        elif isinstance(component, Unrepaired) and level > 0:
            by_chance.append(unit)
        elif isinstance(component, RepairedBlock) and component.mttf == math.inf:
            lasting.append(unit)
        elif isinstance(component, RepairedGroup) and not all(
            m.repair for m in component.group.rules.members
        ):
            partly.append(unit)
        elif isinstance(component, RepairedGroup) and len(component.chain.closed_sets) > 1:
            by_chance.append(unit)  # a changeover at time 0 can fail, and then there is nothing to repair
    if lost and system.levels[-1, 0] == math.inf:
        alone = set(system.single_points)
        yield (
            "The steady-state availability is 0, because sooner or later the system fails for good: there is no "
            f"repair of {_listed([unit for unit in lost if unit in alone] or lost)}. Use the availability at the "
            "mission time, or give every block that the system needs a repair time."
        )
        return
    if lost or partly:
        named = [lead + _listed(parts) for lead, parts in (("", lost), ("some members of ", partly)) if parts]
        yield (
            f"There is no repair of {' or of '.join(named)}. The steady state describes the system after "
            "everything that is not repaired has failed, so a newer system does better."
        )
    if by_chance:
        yield (
            f"There is a fixed probability that {_listed(by_chance)} is down for good. The long-run figures are "
            "therefore averages over many such systems, and the mean down time also counts the time of any that "
            "stay down."
        )
    if lasting:
        yield (
            f"The mean life of {_listed(lasting)} is infinite, so repairs become ever rarer and add no downtime in "
            "the steady state. Use the availability at the mission time to see the early failures."
        )


def _listed(parts: list[Part]) -> str:
    names = list(dict.fromkeys(part.definition or label_of(part) for part in parts))
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"any of {len(names) - _MOST_NAMED:,} others"]
    return word_list(names, "or")
