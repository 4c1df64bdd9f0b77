"""Moving a block or group to another place in the diagram."""

from relia_core.errors import ReliaError
from relia_core.systems.editing.members import joining, remove
from relia_core.systems.editing.places import TOP_PLACE, Place, part_at, place_of, same_place
from relia_core.systems.editing.splices import (
    applied,
    free_name,
    new_definitions,
    spliced,
    structure_of,
    tidied,
)
from relia_core.systems.editing.uses import alone, replaced, use_at
from relia_core.systems.structure import Part, Structure, inside

_ACROSS_COPIES = (
    "A copied group is written only once, so a part cannot be moved into or out of it. "
    "Delete the part here, and add one there."
)


def move(structure: Structure, source: Place, place: Place, joined: str) -> str:
    r"""Take a block or group from one place, and join it to another. Returns the model's new text.

    Args:
        structure: The model to edit.
        source: The place of the part to move.
        place: Where it goes, as in `add_block`.
        joined: How it is joined there, as in `add_block`.

    >>> from relia_core import System
    >>> structure = System.parse("system = series(0.9, 0.8, 0.7)").structure
    >>> move(structure, Place("system", 0), Place("system", 2), "parallel")
    'system = series(0.8, parallel(0.7, 0.9))'
    """
    part, host = part_at(structure, source), _host(structure, place, joined)
    if source == TOP_PLACE or place == source or host in inside([part]):
        raise ReliaError(f"'{part.name}' cannot be joined to itself. Choose a place outside it.")
    if structure.parts[source.group].copied_by is not (host and host.copied_by):
        raise ReliaError(_ACROSS_COPIES)
    # A stand-in keeps every position as it was until the part has arrived.
    stand_in = free_name(structure.model, "stand_in")
    line = new_definitions(structure.model, use_at(structure, source), {stand_in: "1"})
    left = structure_of(spliced(structure.model, [line, replaced(structure, source, stand_in)]))
    changes = joining(left, _found_again(structure, place, joined, left), joined, alone(structure, source))
    arrived = structure_of(applied(left.model, *changes))
    text = tidied(structure.model, remove(arrived, place_of(arrived, arrived.named(stand_in)[0].name)))
    if len(structure_of(text).blocks) != len(structure.blocks):
        raise ReliaError(_ACROSS_COPIES)
    return text


def _host(structure: Structure, place: Place, joined: str) -> Part | None:
    """Find the group whose text a new member goes into. There is none around the whole system."""
    return part_at(structure, place) if joined == "member" else structure.parts.get(place.group)


def _found_again(before: Structure, place: Place, joined: str, after: Structure) -> Place:
    found = same_place(before, place_of(before, place.group) if joined == "link" else place, after)
    if found is None:
        raise ReliaError(_ACROSS_COPIES)
    return Place(part_at(after, found).name, place.position) if joined == "link" else found
