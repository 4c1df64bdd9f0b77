"""The editor's buttons. Each acts on whatever is selected when it is pressed."""

from functools import partial

import streamlit as st

from relia_core.systems import Part, Structure, editing
from relia_core.systems.editing import Place, part_at, place_of
from relia_core.systems.editing.blocks import whole_block
from relia_core.systems.language.semantic_checks import TOP
from relia_ui.system.editor.fields import menu_button
from relia_ui.system.session import SystemSession

_REDUNDANCY = {
    "parallel": "A copy in parallel",
    "standby": "A standby spare",
    "k_of_n": "A 2-out-of-3 group (k-out-of-n)",
}
_MOST_TO_SHARE = 20


def building_buttons(session: SystemSession, place: Place, part: Part) -> None:
    structure = session.design.structure
    st.button("Add in series", on_click=_add, args=(session, "series"))
    st.button("Add in parallel", on_click=_add, args=(session, "parallel"))
    if part.kind in ("k_of_n", "standby", "load_sharing"):
        st.button("Add a member", on_click=_add, args=(session, "member"))
    menu_button("Make redundant", _REDUNDANCY, partial(_make_redundant, session))
    others = [
        block.name
        for block in structure.blocks
        if block.name == block.definition != TOP and block is not part
    ]
    if others:
        ways = {
            f"{how} {name}": f"{name:.40} in {how}"
            for name in others[:_MOST_TO_SHARE]
            for how in ("series", "parallel")
        }
        menu_button(
            "Use a block again",
            ways,
            partial(_share, session),
            help="Use the same block here too (a mirrored block). It fails in every place at once.",
        )
    if part.kind == "block" and (part.copied_by or structure.use_counts[part.name] > 1):
        st.button(
            "Separate",
            on_click=_separate,
            args=(session,),
            help="Make this an independent block, with its own name and distribution.",
        )
    st.button("Delete", on_click=delete, args=(session,), disabled=not place.group)


def viewing_buttons(session: SystemSession, place: Place, part: Part) -> None:
    def fold() -> None:
        session.folds = session.folds.closing(part.name)

    if place.group:
        st.button(
            "Select its group",
            on_click=lambda: session.select(place_of(session.design.structure, place.group)),
        )
    if part.members and part.name not in session.folds.closed:
        st.button("Fold", on_click=fold)
    st.button("Done", on_click=session.select, args=(None,))


def exists(structure: Structure, kind: str, place: Place) -> bool:
    """Say whether a place that the browser names is in the model. That of a "link" counts among a network's links."""
    if kind != "link":
        return editing.has_place(structure, place)
    return place.group in structure.parts and place.position < len(structure.parts[place.group].links)


def life_like(structure: Structure, part: Part) -> str:
    """Write the lifetime and repair that a new block starts with: those of a part's first block."""
    while part.members:
        part = part.members[0]
    return whole_block(structure.model, part) if part.kind == "block" else "0.9"


def delete(session: SystemSession, place: Place | None = None) -> None:
    """Delete the part in a place, or else the selected one."""
    if (place := place or session.selected) is not None and session.edit(
        partial(editing.remove, place=place)
    ):
        session.select(None)


def delete_link(session: SystemSession, place: Place) -> None:
    if session.edit(lambda structure: editing.remove_link(structure, *place)):
        session.select(None)


def clear_link(session: SystemSession, place: Place) -> None:
    if session.edit(lambda structure: editing.clear_link(structure, *place)):
        select_link(session, place)


def fill_link(session: SystemSession, place: Place) -> None:
    structure = session.design.structure
    name, life = editing.free_name(structure.model), life_like(structure, structure.top)
    session.edit(partial(editing.add_block, place=place, joined="link", name=name, life=life), select=name)


def select_link(session: SystemSession, place: Place) -> None:
    if exists(session.design.structure, "link", place):
        session.select(place_of(session.design.structure, place.group))
        session.link = place


def selected_link(session: SystemSession) -> Place | None:
    """Find the selected link that has no block, if the model still has it."""
    structure, link = session.design.structure, session.link
    if not (link and session.selected and exists(structure, "link", link)):
        return None
    network = part_at(structure, session.selected)
    return link if network.name == link.group and network.links[link.position].member is None else None


def _add(session: SystemSession, joined: str) -> None:
    if (place := session.selected) is not None:
        structure = session.design.structure
        name, life = editing.free_name(structure.model), life_like(structure, part_at(structure, place))
        session.edit(
            partial(editing.add_block, place=place, joined=joined, name=name, life=life), select=name
        )


def _share(session: SystemSession, choice: str) -> None:
    joined, _, name = choice.partition(" ")
    if (place := session.selected) is not None:
        session.edit(lambda structure: editing.add_block(structure, place, joined, name), select=name)


def _make_redundant(session: SystemSession, kind: str) -> None:
    if (place := session.selected) is not None:
        session.edit(lambda structure: editing.make_redundant(structure, place, kind))


def _separate(session: SystemSession) -> None:
    if (place := session.selected) is not None:
        session.edit(lambda structure: editing.separate(structure, place))
