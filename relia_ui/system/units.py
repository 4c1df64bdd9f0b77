"""The model's unit and mission time on the System page, and the questions that a change of unit raises.

A unit that the text states with `@unit` is a fact, so choosing another converts the model. Otherwise the unit
is only a label, and choosing another relabels it. Either way the page says which it did, and offers the other.
"""

from dataclasses import replace

import streamlit as st

from relia_core import ReliaError
from relia_core.formatting import duration, read_number
from relia_core.systems.language.rewriting import (
    declared,
    in_unit,
    rescaled_time,
    with_mission,
    with_unit,
    with_usage,
)
from relia_core.systems.language.syntax import MissingUnitError
from relia_core.systems.language.units import (
    UNNAMED,
    checked_factor,
    factor_between,
    is_clock_time,
    unit_text,
    usage_between,
)
from relia_ui import controls, layout, url_state
from relia_ui.escaping import for_markdown
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.session import SystemSession, UnitChange, Version

_MENU, _CHANGE_USAGE, _TEXT_USAGE = "system--unit", "system-change-usage", "system-text-usage"
_PERIODS = ("hours", "days", "weeks", "months", "years")


def unit_menu(session: SystemSession) -> None:
    if session.design.system.is_fixed:
        return
    st.session_state[_MENU] = session.version.unit
    st.selectbox(
        "Time unit",
        list(dict.fromkeys([*controls.TIME_UNITS, session.version.unit])),
        format_func=lambda unit: f"Time in {unit}",
        key=_MENU,
        on_change=lambda: _choose(session, st.session_state[_MENU]),
        disabled=session.mistake is not None,
        width=170,
        label_visibility="collapsed",
    )


def saved_text(session: SystemSession, t: float) -> str:
    """The model's text with the unit and the mission time that are on show, so that a file restores both."""
    text, unit, _, _ = session.version
    if session.design.system.is_fixed:
        return text
    if session.mistake and "@" in text:  # the lines that are being typed are not overwritten
        return text
    return with_mission(with_unit(text, unit), t)


def mission_note(session: SystemSession) -> None:
    """Say so if the slider has left the text's mission time, and offer to bring either into line."""
    stated, (text, unit, t, _) = session.design.structure.model.mission, session.version
    if session.mistake or session.design.system.is_fixed or stated is None or t is None or t == stated:
        return
    shown, written = duration(t, unit), duration(stated, unit)
    st.caption(
        for_markdown(
            f"The results are for the slider's {shown}, and not the text's mission time of {written}."
        )
        + " A saved file gets the slider's time."
    )
    with st.container(horizontal=True):
        st.button(
            for_markdown(f"Write {shown} into the text"),
            on_click=session.write,
            args=(with_mission(text, t),),
        )
        st.button(
            for_markdown(f"Go back to {written}"), on_click=url_state.settings().put, args=("t", stated)
        )


def questions(session: SystemSession) -> None:
    """Say what the last change of unit did, and ask for anything that a conversion still needs."""
    if (change := session.unit_change) and change.after != session.version:
        session.unit_change = None
    elif change:
        with st.container(border=True, key="system-unit-change"):
            _about_change(session, change)
    if isinstance(session.mistake, MissingUnitError):
        with st.container(border=True, key="system-unit-question"):
            _about_mistake(session, session.mistake)


def ask_usage(key: str, text: str, unit: str, wanted: str) -> str | None:
    """Ask for the usage rate that links two units. Returns the text with that rate, once it has been given."""
    used, per = usage_between((unit, wanted))
    st.markdown(
        for_markdown(
            f"Converting {unit} into {wanted} depends on how heavily the system is used. What is its usage?"
        )
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(for_markdown(f"Number of {used}"), key=key, width=170)
        periods = list(dict.fromkeys([per, *_PERIODS])) if is_clock_time(per) else [per]
        st.selectbox("In each", periods, format_func=_singular, key=f"{key}-per", width=140)
    if not st.session_state[key].strip():
        return None
    try:
        return with_needed_usage(key, text, unit, wanted)
    except ReliaError as refusal:
        layout.say("error", refusal)
        return None


def with_needed_usage(key: str, text: str, unit: str, wanted: str) -> str:
    """Add the usage rate that `ask_usage` was given to a text, unless the text can already convert these units."""
    if factor_between(unit, wanted, declared(text).usage) is not None:
        return text
    used, per = usage_between((unit, wanted))
    try:
        amount = read_number(st.session_state.get(key, ""))
    except ReliaError as refusal:
        raise ReliaError(f"The number of {used}: {refusal}") from None
    if not 1e-100 < amount < 1e100:
        raise ReliaError(f"The number of {used} is {amount:g}. Give a number above 0, such as 120.")
    return with_usage(text, amount, used, st.session_state.get(f"{key}-per") or per)


def _singular(unit: str) -> str:
    return unit_text(unit, singular=True).strip('"')


def _choose(session: SystemSession, unit: str) -> None:
    before, model = session.version, session.design.structure.model
    st.session_state.pop(_CHANGE_USAGE, None)
    change = session.unit_change = UnitChange(
        before, before, unit, session.pinned.text if session.pinned else None
    )
    if model.unit is None or UNNAMED in (before.unit, unit):
        _carry_out(session, change, "relabelled")
    elif factor_between(before.unit, unit, model.directives.usage) is not None:
        _carry_out(session, change, "converted")


def _carry_out(session: SystemSession, change: UnitChange, how: str) -> None:
    """Convert or relabel the model as it was before the change, in place of whichever has been done."""
    try:
        after, pin = _converted(change) if how == "converted" else _relabelled(change)
        design = session.design if after.text == session.design.text else cached_design_of(after.text)
    except ReliaError as refusal:
        reason = refusal.problem if isinstance(refusal, MissingUnitError) else refusal
        session.messages.append(f"The model has not been {how}. {reason}")
        return
    session.design = design
    session.take(after, for_undo=not change.done)
    session.publish()
    url_state.settings().put("pin", pin)
    session.unit_change = replace(change, after=session.version, done=how)


def _converted(change: UnitChange) -> tuple[Version, str | None]:
    text, unit, time, from_file = change.before
    linked = with_needed_usage(_CHANGE_USAGE, text, unit, change.unit)
    factor = float(checked_factor(unit, change.unit, declared(linked).usage))
    converted = in_unit(linked, unit, change.unit)
    if time is not None:
        time = declared(converted).mission if time == declared(text).mission else rescaled_time(time, factor)
    pin = change.pin and in_unit(
        with_needed_usage(_CHANGE_USAGE, change.pin, unit, change.unit), unit, change.unit
    )
    return Version(converted, change.unit, time, from_file), pin


def _relabelled(change: UnitChange) -> tuple[Version, str | None]:
    def relabelled(text: str) -> str:
        return with_unit(text, change.unit) if declared(text).unit else text

    text, _, time, from_file = change.before
    if time is not None and time == declared(text).mission:
        time = declared(relabelled(text)).mission
    return Version(relabelled(text), change.unit, time, from_file), change.pin and relabelled(change.pin)


def _about_change(session: SystemSession, change: UnitChange) -> None:
    old, new, time = change.before.unit, change.unit, change.before.time or 1
    if change.done == "converted":
        now = duration(change.after.time or 0, new) if change.before.time else ""
        example = f": the mission time of {duration(time, old)} is now {now}" if now else ""
        st.markdown(
            for_markdown(f"The model was converted from {old} to {new}, so it is the same system{example}.")
        )
    elif change.done:
        st.markdown(
            for_markdown(
                f"The model was relabelled, and not converted: a plain number that meant {duration(time, old)} now "
                f"means {duration(time, new)}."
            )
        )
    can_convert = change.done != "converted" and UNNAMED not in (old, new)
    if can_convert and factor_between(old, new, declared(change.before.text).usage) is None:
        ask_usage(_CHANGE_USAGE, change.before.text, old, new)
    with st.container(horizontal=True):
        if can_convert:
            label = "Convert it instead" if change.done else "Convert the model"
            st.button(label, on_click=_carry_out, args=(session, change, "converted"))
        if change.done != "relabelled":
            st.button("Only relabel it", on_click=_carry_out, args=(session, change, "relabelled"))
        label = "OK" if change.done else for_markdown(f"Keep {old}")
        st.button(label, on_click=setattr, args=(session, "unit_change", None), type="tertiary")


def _about_mistake(session: SystemSession, mistake: MissingUnitError) -> None:
    text, wanted = session.version.text, mistake.wanted
    if wanted in (None, UNNAMED):
        st.markdown(
            "Some numbers in this model have units. Which unit are its plain numbers and its results in?"
        )
        with st.container(horizontal=True):
            for unit in dict.fromkeys(
                u for u in (session.version.unit, mistake.unit, "hours") if u != UNNAMED
            ):
                st.button(for_markdown(f"Use {unit}"), on_click=session.write, args=(with_unit(text, unit),))
    elif wanted and mistake.unit != UNNAMED:

        def answer() -> None:
            try:
                session.write(with_needed_usage(_TEXT_USAGE, text, mistake.unit, wanted))
            except ReliaError as refusal:
                session.messages.append(str(refusal))

        ask_usage(_TEXT_USAGE, text, mistake.unit, wanted)
        st.button("Use this rate", on_click=answer)
