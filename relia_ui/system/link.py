"""Between the page's link and the desk."""

import csv
import io
from collections.abc import Iterable
from urllib.parse import quote, urlencode

from relia_core import ReliaError
from relia_core.scenes import Control
from relia_core.systems.editing import TOP_PLACE, add_block, free_name, read_block
from relia_core.systems.syntax import written
from relia_ui import controls, links
from relia_ui.system.desk import Desk, Version
from relia_ui.system.presets import DEFAULT, Preset, presets

_UNITS = {unit: unit for unit in controls.TIME_UNITS}


def follow_link(desk: Desk) -> Preset | None:
    """Bring the desk up to date with the link. Returns the example on show, if it is one."""
    page = links.settings()
    block = page.unread.pop("block", None)
    if block is None or {"model", "example"} & page.unread.keys():
        _take_model(desk)
        unit, desk.in_use = desk.version.unit, True
    else:
        unit = controls.choice("unit", _UNITS, desk.version.unit)
    if block is not None:
        _take_block(desk, block, unit)
        _take_model(desk)
    desk.in_use = True
    return _preset_of(desk.version.text)


def mission_time(desk: Desk) -> Control | None:
    """The slider, for a model that ages."""
    design, preset = desk.design, _preset_of(desk.design.text)
    if design.system.is_fixed:
        return None
    usual = preset.time if preset and preset.time else design.usual_time
    return Control("t", "Mission time", usual, design.span, unit=desk.version.unit)


def note_time(desk: Desk, t: float) -> None:
    """The time outlasts an edit, and a link to the user's own model always states it."""
    desk.version = desk.version._replace(time=t)
    if not _preset_of(desk.version.text):
        links.settings().shown["t"] = links.as_text(t)


def failed_blocks(desk: Desk) -> frozenset[str]:
    """Those that the link names. A name that an edit has taken away is dropped."""
    page, parts = links.settings(), desk.design.structure.parts
    from_a_link = "failed" in page.unread
    names = page.get("failed", frozenset(), _read_names)
    known = frozenset(name for name in names if name in parts and parts[name].kind == "block")
    if known != names:
        if from_a_link:
            page.notices.append(
                f"The link fails '{min(names - known):.40}', which is not a block of this model."
            )
        set_failed(known)
        page.get("failed", frozenset(), _read_names)
    return known


def set_failed(names: Iterable[str]) -> None:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(sorted(names))
    links.settings().put("failed", line.getvalue() or None)


def fit_model_in_link(desk: Desk) -> bool:
    """Whether the link can hold the model. If not, it holds nothing that is about this model."""
    shown, text = links.settings().shown, desk.version.text
    about = {name: shown[name] for name in ("model", "failed", "t", "unit") if name in shown}
    too_long = len(text) > links.LONGEST_VALUE or len(urlencode(about, quote_via=quote)) > links.LONGEST_VALUE
    for name in about if too_long else ():
        del shown[name]
    return not too_long


def _take_model(desk: Desk) -> None:
    page = links.settings()
    preset = presets()[controls.choice("example", {key: key for key in presets()}, DEFAULT)]
    text = page.get("model", preset.text, str)
    unit = controls.choice("unit", _UNITS, usual_unit(text))
    if text != desk.version.text:
        desk.take(Version(text, unit))
        desk.selected = None
    desk.version = desk.version._replace(unit=unit)


def _take_block(desk: Desk, definition: str, unit: str) -> None:
    """A block from another page joins the model in series. With no model under way, it starts one."""
    try:
        wanted, life = read_block(definition)
    except ReliaError as refusal:
        links.settings().notices.append(f"The link's 'block' could not be used. {refusal}")
    else:
        name = free_name(desk.design.structure.model, wanted)
        if not desk.in_use:
            name = "block" if wanted == "system" else wanted
            desk.start(Version(f"{written(name)} = {life}\nsystem = {written(name)}\n", unit))
            desk.select(TOP_PLACE)
        else:
            _add_in_series(desk, name, life, unit)
    desk.publish()


def _add_in_series(desk: Desk, name: str, life: str, unit: str) -> None:
    had_times, had_mistake = not desk.design.system.is_fixed, desk.mistake is not None
    if not desk.edit(lambda structure: add_block(structure, TOP_PLACE, "series", name, life), name):
        return
    model = "the last model that had no mistake" if had_mistake else "your model"
    desk.messages.append(f"{name} has been added in series with {model}. Undo takes it out again.")
    if not had_times:
        desk.version = desk.version._replace(unit=unit, time=None)
    elif unit != desk.version.unit:
        links.settings().notices.append(
            f"The times of {name} are in {unit}, but the model's are in {desk.version.unit}. "
            "Nothing has been converted: change its parameters, or undo."
        )


def usual_unit(text: str) -> str:
    preset = _preset_of(text)
    return preset.unit if preset else "hours"


def _preset_of(text: str) -> Preset | None:
    return next((preset for preset in presets().values() if preset.text == text), None)


def _read_names(text: str) -> frozenset[str]:
    try:
        return frozenset(
            name.strip() for row in csv.reader(text.splitlines()) for name in row if name.strip()
        )
    except csv.Error:
        raise ReliaError("It takes the names of blocks, with commas between them.") from None
