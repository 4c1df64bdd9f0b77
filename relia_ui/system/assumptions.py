"""The assumptions behind a system's results. Only those that apply to the model are stated."""

from collections.abc import Callable, Iterator

from relia_core import System
from relia_core.formatting import number
from relia_core.systems import Fixed, Part
from relia_core.systems.analysis.labels import kind_name, label_of
from relia_core.systems.language.units import UNNAMED
from relia_ui.system.answer import listed

_MOST_NAMED, _LONGEST = 8, 400


def assumptions(system: System, unit: str) -> Iterator[str]:
    structure = system.structure

    def named(test: Callable[[Part], object], name: Callable[[Part], str] = label_of) -> str:
        names = list(dict.fromkeys(name(part) for part in structure.parts.values() if test(part)))
        if not any(" " in each for each in names):
            return listed(names, _MOST_NAMED, _LONGEST)
        more = f"; and {len(names) - _MOST_NAMED:,} more" * (len(names) > _MOST_NAMED)
        return "; ".join(names[:_MOST_NAMED]) + more

    dependent = named(lambda part: part.members and (part.is_unit or part.crews))
    yield (
        "Each block either works or has failed. Blocks fail independently"
        f"{', except as described below' * bool(dependent)}, so a cause that would fail several at once, such as "
        "a fire or a design fault, counts only if it is in the model."
    )
    if system.is_fixed:
        yield "Every block has a fixed reliability, so time plays no part."
    else:
        yield f"Every block is new at time 0. Times are in {'the unit of the model' if unit == UNNAMED else unit}."
        if fixed := named(lambda part: isinstance(part.lifetime, Fixed)):
            yield f"A block with a fixed reliability works throughout or fails at time 0: {fixed}."
    if mirrored := named(lambda part: structure.use_counts[part.name] > 1, kind_name):
        yield f"A mirrored block or group is one physical thing, which fails in all its places at once: {mirrored}."
    if standby := named(lambda part: part.kind == "standby", _standby):
        yield (
            "In a standby group one member runs at a time, and a changeover is instant. Dormancy is how fast a "
            f"waiting spare ages, from 0 (cold) to 1 (hot). The model has {standby}."
        )
    if common := named(
        lambda part: part.common_cause, lambda p: f"{label_of(p)}, with β = {number(p.common_cause)}"
    ):
        yield f"In the beta-factor model, a fraction β of a member's failure rate fails the whole group: {common}."
    if loaded := named(
        lambda part: part.kind == "load_sharing", lambda p: f"{label_of(p)}, with a = {number(p.exponent)}"
    ):
        yield f"With w of n members left to share a load, each fails (n / w)^a times as fast: {loaded}."
    if system.is_repairable:
        yield from _repair(
            named(lambda part: part.crews), named(lambda part: part.lifetime and not part.repair_rate)
        )
    elif not system.is_fixed:
        yield "Nothing is repaired or replaced during the mission."
    yield (
        "The calculation is exact, with no simulation. The parameters are taken as known, so no result allows for "
        "their uncertainty."
    )


def _standby(group: Part) -> str:
    switch, dormancy = number(group.switch, 15), number(group.dormancy)
    return f"{label_of(group)}, with switch reliability {switch} and dormancy {dormancy}"


def _repair(with_crews: str, unrepaired: str) -> Iterator[str]:
    waiting = f", unless it must wait for a crew in {with_crews}" * bool(with_crews)
    yield (
        f"A failure is found at once. Its repair then starts{waiting}, takes an exponentially distributed time, and "
        "makes the block as good as new. Blocks keep running and ageing while the system is down."
    )
    if unrepaired:
        yield f"A block with no repair time stays failed: {unrepaired}."
    yield (
        "A year is 8,766 hours of continuous operation, with no planned maintenance. The reliability, the cut sets' "
        "probabilities and the importance measures are without repair, unless a label says otherwise."
    )
