"""A laid-out diagram as SVG. All styling is in attributes, so a saved file looks the same anywhere."""

import math
import re
from collections.abc import Callable

from relia_core.systems.editing import Place
from relia_ui.escaping import for_html
from relia_ui.system.diagram.shapes import BareLink, Box, Extent, GroupFrame, Hub, Shape, Tile, Wire, Words
from relia_ui.system.diagram.symbols import Look, selection, symbol, text
from relia_ui.system.diagram.wires import wires_svg

_MARGIN_X, _MARGIN_Y = 34, 22
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def svg(diagram: Box, look: Look, standalone: bool = False, overlay: str = "") -> str:
    """Draw a diagram, with any `overlay` of markup on top.

    A `standalone` picture is black on white, and any other takes the colour of the page's text.
    """
    width, height = math.ceil(diagram.width + 2 * _MARGIN_X), math.ceil(diagram.height + 2 * _MARGIN_Y)
    paper = '<rect width="100%" height="100%" fill="#fff"/>' * standalone
    style = "color:#1a1d21;max-width:100%;height:auto" if standalone else f"--width:{width};--tall:{height}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" class="relia-diagram" style="{style}" role="group" aria-label="Block diagram" '
        'fill="currentColor" font-family="Source Sans, Helvetica, Arial, sans-serif" text-anchor="middle">'
        f"{paper}{_NOT_XML.sub(' ', _contents(diagram, look) + overlay)}</svg>"
    )


def svg_for_any_screen(
    wide: Box, narrow: Box, look: Look, overlay: Callable[[Box], str] = lambda _: ""
) -> str:
    """Draw a diagram, followed by a template of it in shorter rows, which the live view uses on a phone."""
    return svg(wide, look, overlay=overlay(wide)) + (
        f"<template>{svg(narrow, look, overlay=overlay(narrow))}</template>"
        if narrow.width < wide.width
        else ""
    )


def pick_text(kind: str, place: Place) -> str:
    """Write, for an attribute, what `read_pick` reads."""
    return f"{kind}:{place.position}:{for_html(place.group)}"


def route_text(route: tuple[int, ...]) -> str:
    """Write a route so that it starts with the text of every route that leads to it."""
    return "".join(f"{position}." for position in route)


def read_pick(pick: str) -> tuple[str, Place | None]:
    """Read what was clicked: its kind ("block", "group", "folded", "more" or "link") and its place."""
    kind, _, rest = pick.partition(":")
    position, _, group = rest.partition(":")
    return kind, Place(group, int(position)) if position.isdecimal() and len(position) < 9 else None


def placed_shapes(diagram: Box) -> list[tuple[float, float, Shape]]:
    """List a diagram's shapes, each with the place of its origin in the picture."""
    return list(diagram.shapes(_MARGIN_X, _MARGIN_Y - diagram.top))


def _contents(diagram: Box, look: Look) -> str:
    shapes = placed_shapes(diagram)
    parts = [wires_svg(((x, y, shape) for x, y, shape in shapes if isinstance(shape, Wire)), look.paths)]
    reached: set[Place] = set()
    for x, y, shape in shapes:
        if isinstance(shape, Words):
            parts.append(text(x, y, shape.text, 13, f'text-anchor="{shape.anchor}" opacity="0.8"'))
        elif isinstance(shape, Extent) and shape.place == look.selected and not look.link:
            parts.append(selection(x, y, shape.width, shape.height))
        elif isinstance(shape, BareLink) and look.click == "edit":
            parts.append(_bare_link(x, y, shape, look))
        elif isinstance(shape, Tile | Hub | GroupFrame):
            pick = _pick(shape, look, first=isinstance(shape, Tile) or shape.place not in reached)
            parts.append(f'<g transform="translate({x:.1f} {y:.1f})"{pick}>{symbol(shape, look)}</g>')
            reached.add(shape.place)
    return "".join(parts)


def _pick(shape: Tile | Hub | GroupFrame, look: Look, first: bool) -> str:
    """Write the attributes that make a shape clickable. Only a group's first shape takes the keyboard's focus."""
    kind, name = shape.kind if isinstance(shape, Tile) else "group", shape.part.name
    if not look.click or (kind == "group" and look.click == "fail"):
        return ""
    verb = "Edit" if look.click == "edit" else "Repair" if name in look.failed else "Fail"
    label = {"folded": f"Open {name}", "more": f"Show more of {name}"}.get(kind, f"{verb} {name}")
    focus = f' tabindex="0" role="button" aria-label="{for_html(label)}"' * first
    route = f' data-route="{route_text(shape.seat.route)}"' * (look.click == "edit" and kind != "more")
    chosen = ' aria-current="true"' * (shape.place == look.selected and kind != "more" and not look.link)
    return f' data-pick="{pick_text(kind, shape.place)}"{route}{focus}{chosen}'


def _bare_link(x: float, y: float, bare: BareLink, look: Look) -> str:
    """Draw a small grip on a link that has no block, by which it can be selected."""
    place, link = Place(bare.network.name, bare.position), bare.network.links[bare.position]
    label, chosen = for_html(f"Edit the link from {link.source} to {link.target}"), place == look.link
    current = ' aria-current="true"' * chosen
    return (
        f'<g transform="translate({x:.1f} {y:.1f})" data-pick="{pick_text("link", place)}" tabindex="0" '
        f'role="button" aria-label="{label}"{current}><circle r="14" fill-opacity="0"/>'
        f'<path d="M-5 0L0 -5L5 0L0 5Z" opacity="0.6"/>{selection(-4, -4, 8, 8) * chosen}</g>'
    )
