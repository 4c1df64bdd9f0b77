"""Checks of the groups whose members share repair crews, a load or a common cause."""

from collections.abc import Iterator

from relia_core.lifetimes.derived.constant_rate import constant_rate
from relia_core.systems.language.syntax import Call, ModelError, Span, written
from relia_core.systems.limits import MOST_DEPENDENT
from relia_core.systems.structure import Part, Structure


def check_dependent(structure: Structure, group: Part) -> None:
    """Refuse such a group unless its members are like exponential blocks that are used nowhere else."""
    for feature, place in _features(group):
        if len(group.members) > MOST_DEPENDENT:
            raise ModelError(
                f"{feature} is limited to {MOST_DEPENDENT} blocks, and this group has {len(group.members):,}. "
                "Use fewer copies, or split the group.",
                place,
            )
        for member, use in zip(group.members, group.uses, strict=True):
            if problem := _problem(structure, group, member, feature):
                raise ModelError(problem, use.span)


def _features(group: Part) -> Iterator[tuple[str, Span]]:
    call = group.expression
    assert isinstance(call, Call)
    if group.kind == "load_sharing":
        yield group.kind, call.function.span
    for name in ("crews", "common_cause"):
        if getattr(group, name) and (option := call.option(name)):
            yield name, option.span


def _problem(structure: Structure, group: Part, member: Part, feature: str) -> str:
    first = group.members[0]
    name = written(member.definition) if member.definition else "this member"
    copies = f"2 * {written(first.definition or 'pump')}"
    if member.lifetime is None:
        return (
            f"{feature} applies to copies of one exponential block, but {name} is a group. "
            "Put one exponential block in its place, or apply it to the blocks inside."
        )
    if (rate := constant_rate(member.lifetime)) in (None, 0):
        return (
            f"{feature} applies to copies of one exponential block, but {name} does not have a constant hazard "
            "rate. Give it a life such as exponential(mean=1000), with no guaranteed life."
        )
    if feature == "crews" and not member.repair_rate:
        return (
            f"crews limits how many blocks are repaired at once, but {name} is not repairable. "
            "Give it a repair time, as in repairable(exponential(mean=1000), mttr=8), or remove crews."
        )
    if first.lifetime and (rate, member.repair_rate) != (constant_rate(first.lifetime), first.repair_rate):
        return (
            f"{feature} applies to copies of one block, but {name} differs from the first member in its failure "
            f"rate or its repair time. Write the members as copies, such as {copies}."
        )
    if structure.use_counts[member.name] > 1:
        return (
            f"With {feature}, a member can be used nowhere else, but {name} is used again. For separate blocks "
            f"of one kind write copies, such as {copies}. Put what the members share in series with the group."
        )
    return ""
