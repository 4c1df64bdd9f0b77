"""Edits that add a block, add redundancy, or remove a member of a group.

A group that is copied is written only once, so an edit inside it changes every copy.
"""

from relia_core.errors import ReliaError
from relia_core.systems.editing.blocks import new_block
from relia_core.systems.editing.groups import WITH_K, is_dependent
from relia_core.systems.editing.junctions import is_wired
from relia_core.systems.editing.links import clear_link, link_at, remove_link
from relia_core.systems.editing.places import TOP_PLACE, Place, part_at, place_of
from relia_core.systems.editing.splices import (
    Change,
    applied,
    checked_name,
    free_name,
    insertion,
    mentions,
    new_definitions,
    without_arguments,
)
from relia_core.systems.editing.uses import (
    alone,
    among_copies,
    copies_behind,
    replaced,
    use_at,
    written_members,
)
from relia_core.systems.language.functions import needed
from relia_core.systems.language.semantic_checks import TOP
from relia_core.systems.language.syntax import (
    Call,
    Copies,
    Expression,
    Name,
    ParsedModel,
    walk,
    written,
)
from relia_core.systems.network_graph import reached
from relia_core.systems.structure import Part, Structure

JOINS = ("before", "series", "parallel", "member", "link")
# How each kind of redundancy is written, and how many copies it starts with.
REDUNDANCY = {"parallel": "parallel(2 * {})", "standby": "standby(2 * {})", "k_of_n": "k_of_n(2, 3 * {})"}


def add_block(structure: Structure, place: Place, joined: str, name: str, life: str | None = None) -> str:
    r"""Add a block in series or in parallel with a part, or as a member of a group. Returns the model's new text.

    Args:
        structure: The model to edit.
        place: The place of the part that the block is added to.
        joined: "before" or "series" to come before or after the part, "parallel", or "member". With "link",
            the block goes on a link that has none, and `place` gives the network and the link's position.
        name: The name of the block.
        life: The lifetime of a new block, written in the model language. If it is left out, `name` must
            already be defined, and that same block is used again (a mirrored block).

    >>> from relia_core import System
    >>> structure = System.parse("a = 0.9  # the pump\nsystem = a").structure
    >>> print(add_block(structure, TOP_PLACE, "series", "b", "0.8"))
    a = 0.9  # the pump
    b = 0.8
    system = series(a, b)
    """
    if life is None:
        return applied(structure.model, *joining(structure, place, joined, written(name)))
    changes = joining(structure, place, joined, written(checked_name(structure.model, name)))
    return applied(structure.model, new_block(structure.model, changes[0][0], name, life), *changes)


def joining(structure: Structure, place: Place, joined: str, member: str) -> list[Change]:
    """Make the changes that join a member, given as text, to the part in a place. `add_block` lists the ways."""
    if joined not in JOINS:
        raise ReliaError(f"A block cannot be joined as '{joined}'. Give one of {', '.join(JOINS)}.")
    if joined == "link":
        link = link_at(structure, place.group, place.position)
        if link.member is not None:
            raise ReliaError("This link has a block already. Add the new one in series with it.")
        return [insertion(structure.model, link.arrow.end, f": {member}")]
    part, group = part_at(structure, place), structure.parts.get(place.group)
    kind, first = ("series" if joined == "before" else joined), joined == "before"
    if joined == "member" and part.kind in ("block", "network"):
        raise ReliaError(f"'{part.name}' takes no more members. Add the block in series or in parallel.")
    if joined == "member" or (
        part.kind == kind and part.expression is use_at(structure, place) and is_wired(part)
    ):
        return [_beside(structure, Place(part.name, 0 if first else len(part.members) - 1), member, first)]
    if group and is_dependent(group):  # its members must stay alike
        return joining(structure, place_of(structure, group.name), joined, member)
    if group and group.kind == kind:
        return [_beside(structure, place, member, first)]
    return _wrapped(
        structure, place, *((f"series({member}, ", ")") if first else (f"{kind}(", f", {member})"))
    )


def make_redundant(structure: Structure, place: Place, kind: str) -> str:
    r"""Replace a part by a redundant group of its copies. Returns the model's new text.

    A member of a parallel or standby group that is given the same kind of redundancy gains one more copy in
    that group. A shared part is replaced everywhere by one shared group.

    Args:
        structure: The model to edit.
        place: The place of the part.
        kind: "parallel" or "standby" for two copies, or "k_of_n" for 2 out of 3.

    >>> from relia_core import System
    >>> make_redundant(System.parse("a = 0.9\nsystem = a").structure, TOP_PLACE, "k_of_n")
    'a = 0.9\nsystem = k_of_n(2, 3 * a)'
    """
    model, part, use = structure.model, part_at(structure, place), use_at(structure, place)
    among_others = any(among_copies(structure, place))
    if structure.use_counts[part.name] > 1 and not among_others and (shared := _shared_name(model, use)):
        group = free_name(model, f"{shared}_group")
        uses = [found for found in mentions(model, shared) if not _is_copied(model, found)]
        line = new_definitions(model, uses[0], {group: REDUNDANCY[kind].format(written(shared))})
        return applied(model, line, *((found.span, written(group)) for found in uses))
    if place.group and structure.parts[place.group].kind == kind != "k_of_n":
        if not (among_others or isinstance(use, Copies)):
            return applied(model, (use.span, f"2 * {model.source(use.span)}"))
        copies = copies_behind(model, use, structure.parts[place.group].uses.count(use))
        return applied(model, _recounted(model, copies, int(copies.count.value) + 1))
    before, after = REDUNDANCY[kind].split("{}")
    return applied(model, *_wrapped(structure, place, before, after, copying=True))


def separate(structure: Structure, place: Place) -> str:
    r"""Give one copy of a block, or one use of a shared block, its own definition. Returns the model's new text.

    Args:
        structure: The model to edit.
        place: The place of the block.

    >>> from relia_core import System
    >>> print(separate(System.parse("a = 0.9\nsystem = parallel(3 * a)").structure, Place("system", 2)))
    a = 0.9
    a2 = 0.9
    system = parallel(2 * a, a2)
    """
    model, part, use = structure.model, part_at(structure, place), use_at(structure, place)
    if part.kind != "block":
        raise ReliaError(f"'{part.name}' is a group. Choose one of its blocks.")
    name = free_name(model, part.definition or "")
    line = new_definitions(model, use, {name: model.source(part.expression.span)})
    return applied(model, line, replaced(structure, place, written(name)))


def remove(structure: Structure, place: Place) -> str:
    """Remove a part from one place. Returns the model's new text.

    An unnamed group that is left with one member is replaced by that member. In a k-out-of-n group, k is
    lowered if it would exceed the number of members.

    Args:
        structure: The model to edit.
        place: The place of the part.

    >>> from relia_core import System
    >>> remove(System.parse("system = series(0.9, 0.8, 0.7)").structure, Place("system", 1))
    'system = series(0.9, 0.7)'
    """
    if place == TOP_PLACE:
        raise ReliaError("A system needs at least one block. Add another before you delete this.")
    model, group, use = structure.model, structure.parts[place.group], use_at(structure, place)
    call, left = group.expression, len(group.members) - 1
    assert isinstance(call, Call)
    if group.links:
        return _without_link(structure, group, place.position)
    if not left:
        return remove(structure, place_of(structure, group.name))
    if left == 1 and group.definition in (None, TOP):
        return applied(model, (call.span, alone(structure, Place(group.name, 1 - place.position))))
    changes = [(needed(call).span, str(left))] if group.kind in WITH_K and group.k > left else []
    if (count := group.uses.count(use)) == 1:
        return applied(model, *changes, *without_arguments(model, call, [use]))
    return applied(model, *changes, _recounted(model, copies_behind(model, use, count), count - 1))


def _beside(structure: Structure, place: Place, member: str, first: bool) -> Change:
    """Put a new member just before or after one of a group's. Only in a series does that split `n * x`."""
    model, use, (before, after) = structure.model, use_at(structure, place), among_copies(structure, place)
    if structure.parts[place.group].kind == "series" and (before if first else after):
        cut = place.position + (not first)
        rest = range(cut, place.position + after + 1)
        others = written_members(structure, structure.parts[place.group], rest)
        return replaced(structure, Place(place.group, cut), ", ".join([member, *others]), len(rest))
    return insertion(model, use.start, f"{member}, ") if first else insertion(model, use.end, f", {member}")


def _wrapped(
    structure: Structure, place: Place, before: str, after: str, copying: bool = False
) -> list[Change]:
    """Put text before and after one member, so that it becomes part of a new group."""
    model, use, others = structure.model, use_at(structure, place), sum(among_copies(structure, place))
    inner = alone(structure, place)
    if copying and (others or isinstance(use, Copies)):
        inner = model.source(copies_behind(model, use, others + 1).of.span)
    return [replaced(structure, place, before + inner + after)]


def _recounted(model: ParsedModel, copies: Copies, count: int) -> Change:
    return copies.span, f"{count} * {model.source(copies.of.span)}"


def _shared_name(model: ParsedModel, use: Expression) -> str:
    """Follow a chain of names to its last, which is the name that every use of the part goes through."""
    name = ""
    while isinstance(use, Name):
        name, use = use.text, model.definitions[use.text].value
    return name


def _is_copied(model: ParsedModel, name: Name) -> bool:
    definition = next(found for found in model.definitions.values() if found.end >= name.end)
    return any(isinstance(found, Copies) and found.of is name for found in walk(definition.value))


def _without_link(structure: Structure, network: Part, position: int) -> str:
    """Remove a block from a network with its link or, if that would leave no path, keep the link as a plain wire."""
    at = next(at for at, link in enumerate(network.links) if link.member == position)
    has_path = "out" in reached([*network.links[:at], *network.links[at + 1 :]], "in")
    return (remove_link if has_path else clear_link)(structure, network.name, at)
