"""Taking a fitted lifetime from another page into the System page's model, in the model's unit.

The fit travels in the session and not in a link. So the names from a user's file stay out of the address, and
the browser's Back, Forward and reload cannot add it again.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from relia_core import ReliaError
from relia_core.formatting import counted, number
from relia_core.lifetimes import Family, Lifetime
from relia_core.systems import Fixed, Structure
from relia_core.systems.editing import TOP_PLACE, free_name, part_at, place_of
from relia_core.systems.editing.fitted import (
    fill_block,
    join_lives,
    model_of_lives,
    rescaled_life,
    usable_name,
)
from relia_core.systems.language.rewriting import declared, with_unit
from relia_core.systems.language.units import UNNAMED, factor_between, unit_named, unit_text
from relia_ui import controls, layout
from relia_ui.escaping import for_markdown
from relia_ui.paths import ROOT
from relia_ui.system import units
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.kept_session import current_session
from relia_ui.system.session import Arrival, SystemSession, Version

_WAYS = {"series": "In series", "parallel": "In parallel", "fill": "Fill a block", "new": "As a new model"}
_NAMED_UNITS = [unit for unit in controls.TIME_UNITS if unit != UNNAMED]
_MOST_LISTED = 1000
_WAY, _PART, _BLOCK, _FIT_UNIT, _MODEL_UNIT, _USAGE = _KEYS = tuple(
    f"system-arrival-{name}" for name in ("way", "part", "block", "unit", "model-unit", "usage")
)


def send(name: str, lives: Mapping[str, Lifetime], unit: str | None) -> None:
    """Take a fit to the System page. Call it from a page's script, since it ends the run by switching page.

    Args:
        name: What the block is to be called, such as the name of the data.
        lives: The fitted lifetime. Several are failure modes, by their names, and go in series.
        unit: The unit of the fit's times, or None if it is not known.
    """
    written = {mode: life.expression(12) for mode, life in lives.items() if isinstance(life, Family | Fixed)}
    if not written or len(written) < len(lives):
        raise ReliaError(
            "Only a named distribution, such as a Weibull, can become a block. Choose one of those."
        )
    known = unit_named(f'"{unit}"') if unit else None
    receive(current_session(), Arrival(usable_name(name), written, known, from_file=True))
    st.switch_page(
        ROOT / "pages" / "system.py", query_params={"present": "1"} if layout.presenting() else None
    )


def receive(session: SystemSession, arrival: Arrival) -> None:
    """Hold a fit until the user says where it goes, forgetting the answers that were given for an earlier one."""
    session.arrival = replace(arrival, unit=None) if arrival.unit == UNNAMED else arrival
    for key in _KEYS:
        st.session_state.pop(key, None)


def start_model(session: SystemSession) -> None:
    """Make the waiting fit the whole model."""
    if arrival := session.arrival:
        unit = arrival.unit or st.session_state.get(_FIT_UNIT) or UNNAMED
        text = model_of_lives(arrival.name, arrival.lives)
        session.start(
            Version(text if unit == UNNAMED else with_unit(text, unit), unit, None, arrival.from_file)
        )
        session.select(TOP_PLACE)
        session.arrival, session.in_use = None, True
        times = (
            "Its unit is not known, so choose one in the menu"
            if unit == UNNAMED
            else f"Its times are in {unit}"
        )
        session.messages.append(f"The fit of “{arrival.name}” has started a new model. {times}.")


def question(session: SystemSession) -> None:
    """Ask where a waiting fit goes, and whatever is needed to convert it. This stays until it is answered."""
    if (arrival := session.arrival) is None:
        return
    with st.container(border=True, key="system-arrival"):
        modes = f", with {counted(len(arrival.lives), 'failure mode')} in series," * (len(arrival.lives) > 1)
        st.markdown(for_markdown(f"The fit of “{arrival.name}”{modes} is ready to add. Where does it go?"))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            way, target = _placement(session, arrival)
            unit, model_unit = _units(session, arrival, way)
        text, factor = session.design.text, None
        if way != "new" and unit and model_unit:
            if factor_between(unit, model_unit, declared(text).usage) is None:
                text = units.ask_usage(_USAGE, text, unit, model_unit) or text
            if factor := factor_between(unit, model_unit, declared(text).usage):
                st.caption(for_markdown(_conversion(unit, model_unit, float(factor)).format("will be")))
        if session.mistake and way != "new":
            st.caption("Put the mistake in the model's text right first.")
        with st.container(horizontal=True):
            if way == "new":
                st.button("Add the fit", type="primary", on_click=start_model, args=(session,))
            else:
                add = partial(_add, session, arrival, way, target, unit or "", model_unit or "")
                # A usage rate that is typed but not yet entered arrives with this click, so it is not waited for.
                st.button(
                    "Add the fit",
                    type="primary",
                    on_click=add,
                    disabled=not (unit and model_unit) or bool(session.mistake),
                )
            st.button("Discard it", on_click=setattr, args=(session, "arrival", None))


def _placement(session: SystemSession, arrival: Arrival) -> tuple[str, str]:
    """Ask how the fit joins the model, and at which part."""
    structure = session.design.structure
    blocks = {block.definition or block.name: block.name for block in reversed(structure.blocks)}
    st.session_state.setdefault(_WAY, "fill" if arrival.name in blocks else "series")
    st.segmented_control(
        "Where the fit goes",
        list(_WAYS),
        format_func=_WAYS.__getitem__,
        required=True,
        wrap=True,
        key=_WAY,
        label_visibility="collapsed",
    )
    way: str = st.session_state[_WAY]
    if way == "fill":
        selected = part_at(structure, session.selected) if session.selected else structure.top
        first = [name for name in (arrival.name, selected.definition or selected.name) if name in blocks]
        names = list(dict.fromkeys([*first, *reversed(blocks)]))[:_MOST_LISTED]
        return way, blocks.get(st.selectbox("Block to fill", names, key=_BLOCK, width=220) or "", "")
    if way == "new":
        return way, ""
    top = structure.top.name
    names = list(dict.fromkeys([top, *structure.parts]))[:_MOST_LISTED]
    labels = {top: "the whole system"}
    return way, st.selectbox(
        "With", names, format_func=lambda name: labels.get(name, name), key=_PART, width=220
    )


def _units(session: SystemSession, arrival: Arrival, way: str) -> tuple[str | None, str | None]:
    """Give the units of the fit and of the model, asking for either if it is not known."""
    own, unit = session.version.unit, arrival.unit
    if unit is None:
        choices = list(dict.fromkeys([own, *_NAMED_UNITS]))
        unit = _ask_unit("The fit's times are in", choices, _FIT_UNIT)
    if way == "new" or not session.has_times:
        return unit, unit
    if own == UNNAMED and unit not in (None, UNNAMED):
        return unit, _ask_unit(
            "The model's times are in", list(dict.fromkeys([unit, *_NAMED_UNITS])), _MODEL_UNIT
        )
    return unit, own


def _ask_unit(label: str, choices: list[str], key: str) -> str | None:
    return st.selectbox(label, choices, index=None, placeholder="Choose a unit", key=key, width=200)


def _conversion(unit: str, model_unit: str, factor: float) -> str:
    if unit == model_unit:
        return f"The fit and the model are both in {unit}."
    large, small, ratio = (unit, model_unit, factor) if factor > 1 else (model_unit, unit, 1 / factor)
    one = unit_text(large, singular=True).strip('"')
    return f"Its times {{}} converted from {unit} to {model_unit}: 1 {one} is {number(ratio)} {small}."


def _add(session: SystemSession, arrival: Arrival, way: str, target: str, unit: str, model_unit: str) -> None:
    if session.arrival is not arrival:  # a second click
        return
    try:
        text = with_unit(session.design.text, model_unit)
        text = units.with_needed_usage(_USAGE, text, unit, model_unit)
        factor = float(factor_between(unit, model_unit, declared(text).usage) or 1)
        lives = {mode: rescaled_life(life, factor) for mode, life in arrival.lives.items()}
        structure = cached_design_of(text).structure
    except ReliaError as refusal:
        session.messages.append(f"The fit has not been added. {refusal}")
        return
    part, name = structure.part(target), free_name(structure.model, arrival.name)

    def change(_: Structure) -> str:
        if way == "fill":
            return fill_block(structure, target, lives)
        return join_lives(structure, place_of(structure, target), way, name, lives)

    time = session.version.time if session.has_times else None
    if not session.edit(change, (part.definition or target) if way == "fill" else name):
        session.messages.append(f"The fit has not been added. {session.refusal}")
        session.refusal = ""
        return
    session.version = session.version._replace(
        time=time, from_file=session.version.from_file or arrival.from_file
    )
    session.publish()
    session.arrival = None
    where = "your model" if part is structure.top else target
    done = f"“{name}” has been added in {way} with {where}"
    if way == "fill":
        done = f"{part.definition or target} now has the lifetime fitted to “{arrival.name}”"
    session.messages.append(
        f"{done}; Undo takes it back. {_conversion(unit, model_unit, factor).format('were')}"
    )
