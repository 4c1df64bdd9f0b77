"""The fields of a group, and of one link of a network."""

from functools import partial

import streamlit as st

from relia_core.systems import Part, Structure, editing
from relia_core.systems.editing import Place, part_at
from relia_core.systems.editing.groups import is_dependent
from relia_core.systems.language.syntax import Call
from relia_ui.system.editor import actions
from relia_ui.system.editor.fields import menu_field, text_field, wanted
from relia_ui.system.session import SystemSession
from relia_ui.url_state import as_text

_GROUPS = {
    "series": "Series",
    "parallel": "Parallel",
    "k_of_n": "k-out-of-n",
    "standby": "Standby",
    "load_sharing": "Load sharing",
}
_DEPENDENCE = {"common_cause": "Common cause (β factor)", "crews": "Shared repair crews"}


def group_form(session: SystemSession, place: Place) -> None:
    group = part_at(session.design.structure, place)
    if group.links:
        st.markdown(
            "To change a link, click its block or its small diamond. **Cross-link** adds one.",
            width="content",
        )
        return
    menu_field(session, "joined", "Configuration", group.kind, _GROUPS, partial(_regrouped, place))
    k = {"k": f"k (of n = {len(group.members):,}) that must work"}
    settings = {
        "k_of_n": k,
        "standby": {"switch": "Switch reliability", "dormancy": "Dormancy (0 cold, 1 hot)"},
        "load_sharing": {**k, "exponent": "Load exponent"},
    }.get(group.kind, {})
    for name, label in settings.items():
        text_field(
            session,
            name,
            label,
            _written(group, name) or as_text(getattr(group, name)),
            partial(_with_option, place, name),
            160,
        )
    could_depend = len(group.members) > 1 and len({member.lifetime for member in group.members} - {None}) == 1
    if is_dependent(group) or (could_depend and wanted("Common cause or crews", group.name)):
        for name, label in _DEPENDENCE.items():
            text_field(session, name, label, _written(group, name), partial(_with_option, place, name), 160)


def link_form(session: SystemSession, place: Place) -> None:
    """Show the direction and buttons of a link. `place` gives its network, and its position among the links."""
    link = session.design.structure.parts[place.group].links[place.position]
    directions = {
        "both": "Two-way",
        "forwards": f"From {link.source:.20} to {link.target:.20}",
        "backwards": f"From {link.target:.20} to {link.source:.20}",
    }

    def directed(structure: Structure, direction: str) -> str:
        return editing.direct_link(structure, *place, direction)

    menu_field(
        session, "direction", "Link", "both" if link.two_way else "forwards", directions, directed, 170
    )
    if link.member is None:
        st.button("Put a block on it", on_click=actions.fill_link, args=(session, place))
        st.button("Delete", on_click=actions.delete_link, args=(session, place))
        st.button("Done", on_click=session.select, args=(None,))
    else:
        st.button("Leave a plain wire", on_click=actions.clear_link, args=(session, place), type="tertiary")


def _written(group: Part, name: str) -> str:
    option = group.expression.option(name) if isinstance(group.expression, Call) else None
    return option.whole_text[option.value.start : option.value.end] if option else ""


def _regrouped(place: Place, structure: Structure, kind: str) -> str:
    group = part_at(structure, place)
    k = group.k if kind == "load_sharing" or group.kind == "load_sharing" else len(group.members) // 2 + 1
    return editing.regroup(structure, group.name, kind, k=max(k, 1))


def _with_option(place: Place, name: str, structure: Structure, typed: str) -> str:
    return editing.set_option(structure, part_at(structure, place).name, name, typed)
