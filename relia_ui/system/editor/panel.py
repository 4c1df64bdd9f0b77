"""The editor's panel, with which a block diagram is built by clicking."""

from functools import partial
from itertools import islice

import streamlit as st

from relia_core import ReliaError
from relia_core.systems import Part, Structure, editing
from relia_core.systems.editing import Place, part_at, place_of
from relia_core.systems.language.semantic_checks import TOP
from relia_ui import layout
from relia_ui.escaping import for_markdown
from relia_ui.system import url_state
from relia_ui.system.diagram import read_pick
from relia_ui.system.diagram.folding import MOST_LINKS
from relia_ui.system.diagram.key import key_html
from relia_ui.system.editor import actions
from relia_ui.system.editor.fields import set_widget, text_field
from relia_ui.system.editor.group_form import group_form, link_form
from relia_ui.system.editor.life_form import life_form
from relia_ui.system.session import SystemSession

_MOST_LISTED = 200
_FINDER = "system-finder"


def picked(session: SystemSession, click: str, failed: frozenset[str], pick: str) -> None:
    """Respond to a click on the diagram. A click on a place that no longer exists is ignored."""
    kind, place = read_pick(pick)
    if place is None or not actions.exists(session.design.structure, kind, place):
        return
    if kind == "link":
        actions.select_link(session, place)
        return
    part = part_at(session.design.structure, place)
    if kind == "more":
        session.folds = session.folds.showing_more(place)
    elif click == "edit":
        session.select(place)
    elif part.kind == "block":
        url_state.set_failed(failed ^ {part.name})
    if kind == "folded":
        session.folds = session.folds.opening(part.name)
        if len(part.links) > MOST_LINKS:
            session.messages.append(
                f"A network of more than {MOST_LINKS} links is not drawn. Its results are exact."
            )


def editor(session: SystemSession, click: str) -> None:
    with st.container(key="system-editor" if session.selected and click == "edit" else None, gap="xsmall"):
        if session.mistake:
            st.markdown(
                "The diagram shows the last valid model. Correct the text, or undo, to edit it again."
            )
        elif click == "fail":
            st.markdown(
                "**Click a block** to fail it, and again to repair it. The thick lines are the paths that still work."
            )
        elif link := actions.selected_link(session):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                link_form(session, link)
        elif session.selected:
            _form(session, session.selected)
        if not (session.selected and click == "edit"):
            with st.container(horizontal=True, vertical_alignment="center", key="system-key"):
                st.html(key_html(session.design.diagram(session.folds)))
                if click == "edit" and not session.mistake:
                    _finder(session)
        if session.refusal:
            layout.say("error", session.refusal)
            session.refusal = ""


def _form(session: SystemSession, place: Place) -> None:
    structure = session.design.structure
    part = part_at(structure, place)
    name = part.name if part.name in structure.model.definitions else part.definition
    with st.container(horizontal=True, gap="xsmall"):
        actions.building_buttons(session, place, part)
        actions.viewing_buttons(session, place, part)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text_field(
            session, "name", "Name", name if name and name != TOP else "", partial(_renamed, place), 160
        )
        (life_form if part.kind == "block" else group_form)(session, place)
        links = structure.parts[place.group].links if place.group else ()
        for at, link in enumerate(links):
            if link.member == place.position:
                link_form(session, Place(place.group, at))
    if reach := _reach(structure, part):
        st.caption(for_markdown(reach))


def _finder(session: SystemSession) -> None:
    """Show a menu that selects a part by name, even one that is folded away. In a large model, a name may be typed."""
    structure = session.design.structure

    def find() -> None:
        try:
            session.select(place_of(structure, st.session_state[_FINDER]))
        except ReliaError as refusal:
            session.refusal = str(refusal)

    set_widget(_FINDER, None)
    st.selectbox(
        "Find a block or group",
        list(islice(structure.parts, _MOST_LISTED)),
        index=None,
        key=_FINDER,
        on_change=find,
        accept_new_options=len(structure.parts) > _MOST_LISTED,
        placeholder="Find a block or group",
        label_visibility="collapsed",
        width=230,
    )


def _renamed(place: Place, structure: Structure, typed: str) -> str:
    return editing.rename(structure, part_at(structure, place).name, typed)


def _reach(structure: Structure, part: Part) -> str:
    """Write a caption that says which copies, or which other places, a change to this part also affects."""
    if (copies := sum(other.expression is part.expression for other in structure.parts.values())) > 1:
        return (
            f"{part.name} is one of {copies:,} copies, and a change in the fields above applies to them all."
        )
    if (places := structure.use_counts[part.name]) > 1:
        return f"{part.name} is a mirrored block: it appears in {places:,} places, and fails in all of them at once."
    return ""
