"""Where a part stands. A shared part has several places, and an edit may be about just one."""

from typing import NamedTuple

from relia_core.systems.structure import Part, Structure


class Place(NamedTuple):
    """A position among a group's members. The top of the system has no group."""

    group: str = ""
    position: int = 0


TOP_PLACE = Place()


def part_at(structure: Structure, place: Place) -> Part:
    return structure.part(place.group).members[place.position] if place.group else structure.top


def place_of(structure: Structure, name: str) -> Place:
    """The first place of the part with this name."""
    part = structure.part(name)
    for group in structure.parts.values():
        if part in group.members:
            return Place(group.name, group.members.index(part))
    return TOP_PLACE


def has_place(structure: Structure, place: Place) -> bool:
    group = structure.parts.get(place.group)
    return place == TOP_PLACE or (group is not None and 0 <= place.position < len(group.members))


def same_place(before: Structure, place: Place, after: Structure) -> Place | None:
    """Where the same positions lead, from the top down, after an edit that may have renamed the groups."""
    positions = []
    while place.group:
        positions.append(place.position)
        place = place_of(before, place.group)
    for position in reversed(positions):
        place = Place(part_at(after, place).name, position)
        if not has_place(after, place):
            return None
    return place
