"""Edits to one link of a network. `add_block` puts a block on a link that has none."""

from relia_core.errors import ReliaError
from relia_core.systems.editing.splices import applied, without_arguments
from relia_core.systems.language.syntax import Call, Span
from relia_core.systems.structure import NetworkLink, Structure

DIRECTIONS = ("forwards", "backwards", "both")


def direct_link(structure: Structure, network: str, position: int, direction: str) -> str:
    """Make a link one-way or two-way. Returns the model's new text.

    Args:
        structure: The model to edit.
        network: The name of the network.
        position: The position of the link among the network's links, counted from 0.
        direction: "forwards" or "backwards", compared with the way that it is written, or "both".

    >>> from relia_core import System
    >>> structure = System.parse("system = network(in -> x: 0.9, out -- x: 0.8)").structure
    >>> direct_link(structure, "system", 1, "backwards")
    'system = network(in -> x: 0.9, x -> out: 0.8)'
    """
    if direction not in DIRECTIONS:
        raise ReliaError(f"The direction is '{direction}'. Give one of {', '.join(DIRECTIONS)}.")
    model, arrow = structure.model, link_at(structure, network, position).arrow
    ends = [model.source(end.span) for end in (arrow.source, arrow.target)]
    text = (" -- " if direction == "both" else " -> ").join(ends[::-1] if direction == "backwards" else ends)
    return applied(model, (Span(arrow.start, arrow.target.end, model.text), text))


def clear_link(structure: Structure, network: str, position: int) -> str:
    """Take the block off a link, which leaves a wire that never fails. Returns the model's new text.

    Args:
        structure: The model to edit.
        network: The name of the network.
        position: The position of the link among the network's links, counted from 0.

    >>> from relia_core import System
    >>> clear_link(System.parse("system = network(in -> x: 0.9, x -> out: 0.8)").structure, "system", 0)
    'system = network(in -> x, x -> out: 0.8)'
    """
    model, link = structure.model, link_at(structure, network, position)
    if link.member is not None and len(structure.parts[network].members) == 1:
        raise ReliaError("This is the network's only block. Delete the network instead.")
    return applied(model, (Span(link.arrow.target.end, link.arrow.end, model.text), ""))


def remove_link(structure: Structure, network: str, position: int) -> str:
    """Remove a link, with any block on it. Returns the model's new text.

    Args:
        structure: The model to edit.
        network: The name of the network.
        position: The position of the link among the network's links, counted from 0.

    >>> from relia_core import System
    >>> remove_link(System.parse("system = network(in -> out: 0.9, in -> out: 0.8)").structure, "system", 0)
    'system = network(in -> out: 0.8)'
    """
    link, part = link_at(structure, network, position), structure.parts[network]
    if len(part.links) == 1:
        raise ReliaError("This is the network's only link. Delete the network instead.")
    assert isinstance(part.expression, Call)
    return applied(structure.model, *without_arguments(structure.model, part.expression, [link.arrow]))


def link_at(structure: Structure, network: str, position: int) -> NetworkLink:
    links = structure.part(network).links
    if not 0 <= position < len(links):
        raise ReliaError(f"'{network}' has no link at position {position}. Choose a link of a network.")
    return links[position]
