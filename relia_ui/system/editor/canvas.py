"""Gestures on the diagram. The browser says what was dropped where, and each gesture becomes one edit."""

from functools import partial

import streamlit as st

from relia_core.systems import Structure, editing
from relia_core.systems.editing import Place
from relia_core.systems.editing.junctions import parts_on
from relia_core.systems.editing.members import JOINS
from relia_core.teaching.plot_ranges import round_up
from relia_ui.system.answer import listed
from relia_ui.system.diagram import read_junction, read_pick, stamp_of
from relia_ui.system.editor import actions
from relia_ui.system.editor.messages import Message, mount, text_in
from relia_ui.system.scene import SystemView
from relia_ui.system.session import SystemSession

_PALETTE = {"fixed": "Fixed", "exponential": "Exponential", "weibull": "Weibull"}
_SAID = "system-canvas-said"
_STALE = "The diagram changed meanwhile, so nothing was done. Please try again."


def canvas(session: SystemSession, view: SystemView) -> None:
    """Show the palette and the zoom above the diagram, with what came of the last gesture."""

    def act(message: Message) -> None:
        note = respond(session, message)
        st.session_state[_SAID], session.refusal = (note, session.refusal), ""

    note, refusal = st.session_state.pop(_SAID, ("", ""))
    mount("canvas", {"palette": _PALETTE if view.editable else {}, "note": note, "refusal": refusal}, act)


def respond(session: SystemSession, message: Message) -> str:
    """Carry out a gesture, and return anything to say about it. One that makes no sense here is ignored."""
    kind, structure = text_in(message, "kind"), session.design.structure
    if kind in ("undo", "redo"):
        (session.undo if kind == "undo" else session.redo)()
        return ""
    if session.mistake or text_in(message, "stamp") != stamp_of(structure):
        return _STALE
    if kind == "link":
        return _link(session, message)
    what, source = _place_in(structure, text_in(message, "source"), ("block", "group", "folded", "link"))
    joined, place = _place_in(structure, text_in(message, "target"), JOINS)
    if kind == "delete" and source:
        (actions.delete_link if what == "link" else actions.delete)(session, source)
    elif kind == "move" and source and what != "link" and place:
        part = editing.part_at(structure, source)
        if session.edit(partial(editing.move, source=source, place=place, joined=joined), part.name):
            session.select(session.selected if part.name == part.definition else None)
    elif kind == "add" and place and (block := text_in(message, "block")) in _PALETTE:
        name, life = editing.free_name(structure.model), _starting_life(session, block)
        session.edit(partial(editing.add_block, place=place, joined=joined, name=name, life=life), name)
    return ""


def _place_in(structure: Structure, text: str, kinds: tuple[str, ...]) -> tuple[str, Place | None]:
    kind, place = read_pick(text)
    return kind, place if place and kind in kinds and actions.exists(structure, kind, place) else None


def _starting_life(session: SystemSession, block: str) -> str:
    """Give a new block a round life that leaves it fairly reliable at the mission time."""
    t = session.version.time if session.version.time and not session.design.system.is_fixed else 100
    return {
        "fixed": "0.9",
        "exponential": f"exponential(mean={round_up(10 * t):.15g})",
        "weibull": f"weibull(eta={round_up(3 * t):.15g}, beta=2)",
    }[block]


def _link(session: SystemSession, message: Message) -> str:
    before = session.design.structure
    start, end = (read_junction(text_in(message, field)) for field in ("start", "target"))
    if not (start and end and editing.has_junction(before, start) and editing.has_junction(before, end)):
        return ""
    name, life = editing.free_name(before.model), actions.life_like(before, parts_on(before, start.route)[-1])
    if not session.edit(partial(editing.add_link, start=start, end=end, name=name, life=life), name):
        return ""
    gone = [old for old in before.model.definitions if old not in session.design.structure.model.definitions]
    return f"The link cuts into {listed(gone)}, whose blocks are now links of a network." if gone else ""
