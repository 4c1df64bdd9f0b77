"""Keeping the System page's link (its URL parameters) and the user's session in step."""

import csv
import io
from collections.abc import Iterable
from urllib.parse import urlencode

import streamlit as st

from relia_core import ReliaError
from relia_core.budget import OverBudget
from relia_core.scenes import Control
from relia_core.systems.editing import TOP_PLACE, add_block, free_name, read_block
from relia_core.systems.editing.fitted import rescaled_life
from relia_core.systems.language.plausibility import implausible_values
from relia_core.systems.language.rewriting import declared, in_unit, with_unit
from relia_core.systems.language.syntax import written
from relia_core.systems.language.units import factor_between
from relia_ui import controls, layout, url_state
from relia_ui.system import handover, kept_session, units
from relia_ui.system.cached_results import CachedDesign, cached_design_of
from relia_ui.system.diagram import Folds
from relia_ui.system.examples import DEFAULT, ExampleModel, example_model_of, example_models
from relia_ui.system.session import Arrival, SystemSession, Version

_UNITS = {unit: unit for unit in controls.TIME_UNITS}
_NONE_FAILED: frozenset[str] = frozenset()
_MOST_BLOCKS_SENT = 50  # in one link, which is as many failure modes as a fit can have
_ABOUT_THE_MODEL = ("model", "t", "unit", "failed", "solve", "target", "improve", "method", "among", "parts")
_LONGEST_SANE_AXIS, _STAND_IN_TIME = 1e12, 1000.0


def follow_link(session: SystemSession) -> ExampleModel | None:
    """Bring the session up to date with the link. Returns the example on show, if the model is one."""
    page = url_state.settings()
    kept_session.resume(session)
    block, time = page.unread.pop("block", None), page.unread.get("t")
    if session.arrival and not session.in_use:
        handover.start_model(session)
    elif (
        page.followed
        and session.last_unlinked
        and block is None
        and not {"model", "example"} & page.unread.keys()
    ):
        session.take(session.last_unlinked)
        session.publish()
    if block is None or {"model", "example"} & page.unread.keys():
        _load_model(session)
        unit, session.in_use = session.version.unit, True
    else:
        stated = "unit" in page.unread
        unit = controls.choice("unit", _UNITS, session.version.unit) if stated else session.version.unit
        page.put("pin", session.pinned.text if session.pinned else None)
    if block is not None:
        _load_blocks(session, block, unit)
        page.unread |= {"t": time} if time else {}
        _load_model(session)
    session.finish_reading()
    session.in_use, session.pinned = True, _pinned(session)
    session.has_been_valid |= session.mistake is None
    kept_session.finish_resuming(session)
    return example_model_of(session.version.text)


def mission_time(session: SystemSession) -> Control | None:
    """Make the slider for the mission time, or return None if every block is fixed."""
    design, example = session.design, example_model_of(session.design.text)
    if design.system.is_fixed:
        return None
    usual, span = design.usual_time, design.span
    if span[1] > _LONGEST_SANE_AXIS and _is_doubtful(design):
        usual, span = _STAND_IN_TIME, (0.0, 8 * _STAND_IN_TIME)
    if (stated := design.structure.model.mission) is not None:
        usual, span = stated, (0.0, max(span[1], stated))
    elif example and example.time:
        usual = example.time
    return Control("t", "Mission time", usual, span, unit=session.version.unit, plays=True)


def time_of(session: SystemSession, slider: Control | None) -> float:
    """Read the mission time. It is kept through an edit, and a link to the user's own model states it."""
    page = url_state.settings()
    if slider is None:
        page.unread.pop("t", None)
        return 0.0
    t = controls.values([slider])["t"]
    is_stated = t == session.design.structure.model.mission
    if not is_stated and ("", "t") not in page.texts and _is_doubtful(session.design):
        return t  # this default comes from a likely slip, so it must not outlast the slip
    session.version = session.version._replace(time=t)
    if not (is_stated or example_model_of(session.version.text)):
        page.shown["t"] = url_state.as_text(t)
    return t


def failed_blocks(session: SystemSession) -> frozenset[str]:
    """Read the names of the failed blocks from the link, dropping any that the model no longer has."""
    page, parts = url_state.settings(), session.design.structure.parts
    from_a_link = "failed" in page.unread
    names = page.get("failed", _NONE_FAILED, read_names)
    known = frozenset(name for name in names if name in parts and parts[name].kind == "block")
    if known != names:
        if from_a_link:
            page.notices.append(
                f"The link fails '{min(names - known):.40}', which is not a block of this model."
            )
        set_failed(known)
        page.get("failed", _NONE_FAILED, read_names)
    return known


def set_failed(names: Iterable[str]) -> None:
    url_state.settings().put("failed", names_text(names) or None)


def names_text(names: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(sorted(names))
    return line.getvalue()


def keep_unread() -> None:
    """Keep the link's settings for the tabs while a mistake in the model stops the tabs from being shown."""
    page = url_state.settings()
    for name in list(page.unread):
        page.get(name, "", str)


def finish(session: SystemSession) -> None:
    """Show any messages and questions, and take out of the link a model that is too long or that came from a file."""
    shown, text = url_state.settings().shown, session.version.text
    too_long = len(text) > url_state.LONGEST_VALUE or _too_long(shown, _ABOUT_THE_MODEL)
    session.unlinked = too_long or session.version.from_file
    if session.unlinked or not {"model", "example"} & shown.keys():
        session.last_unlinked = session.version if session.unlinked else None
    if session.unlinked:
        for name in (*_ABOUT_THE_MODEL, "example", "pin"):
            shown.pop(name, None)
        _say_why_not_linked(session, too_long)
    elif session.pinned and (
        session.pinned_from_file or "pin" not in shown or _too_long(shown, (*_ABOUT_THE_MODEL, "pin"))
    ):
        shown.pop("pin", None)
        st.caption("The link holds this model, but not the pinned design.")
    while session.messages:
        layout.say("info", session.messages.pop(0))
    units.questions(session)
    handover.question(session)


def _is_doubtful(design: CachedDesign) -> bool:
    return design.remember("doubtful", lambda: bool(implausible_values(design.structure)))


def _say_why_not_linked(session: SystemSession, too_long: bool) -> None:
    def allow() -> None:
        session.version, session.pinned_from_file = session.version._replace(from_file=False), False

    if too_long:
        st.caption("This model is too long for a link, so only this tab has it. Save it as an .rbd file.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "This model has content from your file, so it is kept out of the page's address.", width="content"
        )
        st.button("Share it by link", on_click=allow, type="tertiary", icon=":material/link:")


def _too_long(shown: url_state.Query, names: Iterable[str]) -> bool:
    """Say whether these parameters are too long for a link once encoded, when one letter can take 12 characters."""
    return len(urlencode({name: shown[name] for name in names if name in shown})) > url_state.LONGEST_VALUE


def _pinned(session: SystemSession) -> CachedDesign | None:
    def read(text: str) -> CachedDesign:
        if (unit := declared(text).unit) not in (None, session.version.unit) and session.has_times:
            text = in_unit(text, unit or "", session.version.unit)
        known = (design for design in (session.pinned, session.design) if design and design.text == text)
        try:
            return next(known, None) or cached_design_of(text)
        except OverBudget as refusal:  # the page goes on without the pin
            raise ReliaError(str(refusal)) from None

    return url_state.settings().get("pin", None, read)


def _load_model(session: SystemSession) -> None:
    page = url_state.settings()
    example = example_models()[controls.choice("example", {key: key for key in example_models()}, DEFAULT)]
    text = page.get("model", example.text, str)
    stated = declared(text).unit
    unit = controls.choice("unit", _UNITS, stated or usual_unit(text))
    if stated and unit != stated:
        if text == example.text:  # a link to an example may relabel it
            text = with_unit(text, unit)
            page.put("example", None)
            page.put("model", text)
            page.put("t", page.unread.get("t", example.time))
            page.get("model", "", str)
        else:
            page.notices.append(
                f"The link's unit is {unit}, but the model's text says {stated}, which is used."
            )
            unit = stated
        page.put("unit", None)
    if text != session.version.text:
        session.take(Version(text, unit))
        session.selected, session.folds = None, Folds()
    time = example.time if session.version.time is None and text == example.text else session.version.time
    if session.mistake and session.has_been_valid and stated:
        unit = session.version.unit
    session.version = session.version._replace(unit=unit, time=time)


def _definitions(text: str) -> list[str]:
    """Split several blocks, such as a fit's failure modes, that are sent with one on each line."""
    lines = text.splitlines()[: _MOST_BLOCKS_SENT + 1]
    try:
        return lines if 1 < len([read_block(line) for line in lines]) <= _MOST_BLOCKS_SENT else [text]
    except ReliaError:
        return [text]


def _load_blocks(session: SystemSession, text: str, unit: str) -> None:
    """Add a link's blocks in series with the user's model or, if there is none, start one with them.

    The browser's Back button follows the link again, so blocks that the model already has from it are not added.
    """
    try:
        blocks = [read_block(definition) for definition in _definitions(text)]
    except ReliaError as refusal:
        url_state.settings().notices.append(f"The link's 'block' could not be used. {refusal}")
    else:
        model = session.design.structure.model
        if session.blocks_taken.get((text, unit), set()) & model.definitions.keys():
            session.messages.append(
                "The link's block is already in this model, so it has not been added again."
            )
        elif _factor(session, unit) is None:
            name = blocks[0][0] if len(blocks) == 1 else "fit"
            handover.receive(session, Arrival(name, dict(blocks), unit, from_file=False))
        else:
            session.blocks_taken[text, unit] = {_load_block(session, *block, unit) for block in blocks}
    session.publish()


def _factor(session: SystemSession, unit: str) -> float | None:
    """Find how many of the model's unit make one of a block's. It is None if that has to be asked."""
    if not (session.in_use and session.has_times):
        return 1.0
    factor = factor_between(unit, session.version.unit, session.design.structure.model.directives.usage)
    return None if factor is None else float(factor)


def _load_block(session: SystemSession, wanted: str, life: str, unit: str) -> str:
    """Add one block, and return the name that it was given."""
    if session.in_use:
        name = free_name(session.design.structure.model, wanted)
        _add_in_series(session, name, rescaled_life(life, _factor(session, unit) or 1.0), unit)
        return name
    name = "block" if wanted == "system" else wanted
    session.start(Version(f"{written(name)} = {life}\nsystem = {written(name)}\n", unit))
    session.select(TOP_PLACE)
    session.in_use = True
    return name


def _add_in_series(session: SystemSession, name: str, life: str, unit: str) -> None:
    had_times, had_mistake = session.has_times, session.mistake is not None
    if not session.edit(lambda structure: add_block(structure, TOP_PLACE, "series", name, life), name):
        return
    model = "the last model that had no mistake" if had_mistake else "your model"
    if not had_times:
        session.version = session.version._replace(unit=unit, time=None)
    times = "" if session.design.system.is_fixed else f" Every time is read in {session.version.unit}."
    if times and unit != session.version.unit:
        times = f" Its times were converted from {unit} to {session.version.unit}."
    session.messages.append(f"{name} has been added in series with {model}; Undo takes it out again.{times}")


def usual_unit(text: str) -> str:
    example = example_model_of(text)
    return example.unit if example else "hours"


def read_names(text: str) -> frozenset[str]:
    try:
        return frozenset(
            name.strip() for row in csv.reader(text.splitlines()) for name in row if name.strip()
        )
    except csv.Error:
        raise ReliaError("It takes the names of blocks, with commas between them.") from None
