"""Every choice that the reader made, in a box where it can be changed."""

from dataclasses import fields
from typing import Any

import streamlit as st

from relia_core.data import Reading, ReadOptions
from relia_core.data.reader.columns.status_words import STATE_OPTIONS
from relia_core.data.reader.options import COLUMN_OPTIONS, HISTORY_KINDS, NEVADA_LAYOUTS, NONE, REPAIR_OPTIONS
from relia_ui import layout
from relia_ui.escaping import for_markdown
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.option_labels import LABELS
from relia_ui.internals.containers import Container

_ABOUT = {option.name: option.metadata for option in fields(ReadOptions)}
_CODES = tuple(STATE_OPTIONS)
_TIMES = ({"time"}, {"lower", "upper"}, {"start", "end"})  # a file gives its times in one of these ways
_TRUNCATION_AGES = {"entry", "right_truncation"}  # one column may hold both, beside a truncation type
_RIGHT_TRUNCATION = ("right_truncation", "truncated_at")  # two ways to say one thing
_ONLY_IF_FOUND = ("hidden_rows", "na_cells", "asterisk")  # most files have none of these
_CHART = ("return_ages", "chart_columns", "shipped")
_OF_A_HISTORY = ("time", "status", "count", "failed", "running", "start", "end", "as_of", "treat_as")
_PARTS = {
    "Nevada warranty chart": _CHART,
    "Columns": ("time", "status", "count", "group", "mode", "on_test", "test_end"),
    "Status values": _CODES,
    "Truncation": ("entry", "right_truncation", "truncated_at", "truncation_type", "truncation_codes"),
    "Other layouts": (
        "lower",
        "upper",
        "failures",
        "suspensions",
        "inspected",
        "start",
        "end",
        "as_of",
        "layout",
    ),
    "Repairs and readings": ("treat_as", "unit_id", *REPAIR_OPTIONS, "measurement", "threshold"),
    "The file": (
        *("sheet", "header", "records", "exclude", "separator", "decimal", "day_order", "encoding"),
        *_ONLY_IF_FOUND,
    ),
}
_FOLDED = ("Truncation", "Other layouts", "Repairs and readings", "The file")
_WIDTH = 170
_MOST_CODES = 200


def reading_choices(dataset: Dataset) -> None:
    for part, names in _PARTS.items():
        if shown := [name for name in names if _applies(name, dataset)]:
            with _section(dataset, part), st.container(horizontal=True):
                for name in shown:
                    choice(dataset, name)
    if undo := {
        name: None for name, value in dataset.options.items() if (name, value) != ("treat_as", "history")
    }:
        st.button("Undo my choices and corrections", on_click=dataset.read_with, args=(undo,))


def _section(dataset: Dataset, part: str) -> Container:
    """Head one part of the boxes. The parts that most files do not need stay folded until they are in use."""
    if part not in _FOLDED:
        st.markdown(f"**{part}**")
        return st.container()
    reading = dataset.reading
    chosen = dataset.options if part == "The file" else reading.choices  # every file has a header and so on
    return st.expander(part, expanded=bool(reading.refusal) or any(name in chosen for name in _PARTS[part]))


def preview(reading: Reading) -> None:
    if reading.preview and reading.choices.get("layout") != "list":
        st.caption("The first rows, as they stand in the file:")
        rows = [[str(line), *(cell[:60] for cell in cells[:40])] for line, cells in reading.preview.items()]
        layout.table("First rows of the file", ["Line", *reading.columns[:40]], rows)


def choice(dataset: Dataset, name: str) -> None:
    kind, reading = _ABOUT[name]["kind"], dataset.reading
    if kind == "values":
        _codes(dataset, name)
    elif kind == "column":
        _menu(dataset, name, (*reading.columns, NONE))
    elif kind in ("sheet", "word"):
        _menu(dataset, name, reading.sheets if kind == "sheet" else _ABOUT[name]["allowed"])
    else:
        typed_choice(dataset, name, LABELS[name])


def typed_choice(dataset: Dataset, name: str, label: str, place: str = "", width: int = 0) -> None:
    key = f"fit-read-{name}{place}"
    st.session_state[key] = str(dataset.options.get(name, ""))
    st.text_input(
        label,
        key=key,
        placeholder=str(dataset.reading.choices.get(name, "")),
        help=_help(name),
        width=width or (2 * _WIDTH if place else _WIDTH),
        on_change=lambda: _change(dataset, name, st.session_state[key].strip() or None),
    )


def _applies(name: str, dataset: Dataset) -> bool:
    """Tell whether an option's box is of any use for these data."""
    reading = dataset.reading
    if name in dataset.options:
        return True
    if name in _ONLY_IF_FOUND:
        return name in reading.choices
    is_chart = reading.choices.get("layout") in NEVADA_LAYOUTS
    if name in _CHART or (is_chart and name not in ("group", "layout", *_PARTS["The file"])):
        return is_chart and name in _CHART
    kind = reading.choices.get("treat_as")
    if name in REPAIR_OPTIONS or (name == "unit_id" and kind in HISTORY_KINDS):
        return kind in HISTORY_KINDS
    if kind == "history" and name not in (*_OF_A_HISTORY, *_PARTS["The file"]):
        return False
    if name == "interval" and "lower" not in reading.choices:
        return False
    if name in _CODES:
        return 0 < len(reading.status_values) <= _MOST_CODES
    if name == "test_end":
        return reading.choices.get("on_test", NONE) != NONE
    if name in ("unit_id", "measurement", "threshold"):
        return kind == "readings"
    if name == "truncation_type":
        return not reading.choices.keys().isdisjoint({name, "truncated_at", *_TRUNCATION_AGES})
    if name == "truncation_codes":
        return reading.choices.get("truncation_type", NONE) != NONE
    if name in ("separator", "encoding"):
        return not reading.sheets and (name == "separator" or isinstance(dataset.content, bytes))
    return bool(reading.sheets) if name == "sheet" else name in _PARTS["The file"] or bool(reading.columns)


def _menu(dataset: Dataset, name: str, offered: tuple[str, ...]) -> None:
    key, given, found = f"fit-read-{name}", dataset.options.get(name), dataset.reading.choices.get(name)
    automatic = "automatic" if given else f"{found or NONE} (automatic)"
    st.session_state[key] = str(given or "")
    st.selectbox(
        LABELS[name],
        list(dict.fromkeys(["", *offered, str(given or "")])),
        format_func=lambda option: option or automatic,
        key=key,
        help=_help(name),
        width=_WIDTH,
        on_change=lambda: _change(dataset, name, st.session_state[key] or None),
    )


def _codes(dataset: Dataset, name: str) -> None:
    key, reading = f"fit-read-{name}", dataset.reading
    st.session_state[key] = chosen = list(reading.choices.get(name, ()))
    st.multiselect(
        LABELS[name],
        list(dict.fromkeys([*reading.status_values, *chosen])),
        format_func=lambda value: value or "(blank)",
        key=key,
        placeholder="none chosen",
        width=2 * _WIDTH,
        on_change=lambda: _change(dataset, name, tuple(st.session_state[key]) or None),
    )


def _change(dataset: Dataset, name: str, value: Any) -> None:
    """Set one option, and clear the others that it contradicts or makes meaningless."""
    given = dataset.options
    stale: dict[str, Any] = {}
    if name in ("sheet", "separator", "header", "records"):
        stale = dict.fromkeys((*COLUMN_OPTIONS, *_CODES, "corrections", "truncation_codes"))
        stale |= dict.fromkeys(("exclude", "header", "layout") if name in ("sheet", "records") else ())
    elif name in _CODES:
        others = {other: dataset.reading.choices.get(other, ()) for other in _CODES}
        stale = {
            other: tuple(c for c in codes if c not in (value or ())) or None
            for other, codes in others.items()
        }
    elif name in COLUMN_OPTIONS:
        shared = (
            _TRUNCATION_AGES if name in _TRUNCATION_AGES and _applies("truncation_codes", dataset) else ()
        )
        rivals = [other for other in COLUMN_OPTIONS if other not in shared]
        stale = dict.fromkeys(other for other in rivals if given.get(other) == value != NONE)
        stale |= dict.fromkeys(["truncation_codes"] if name == "truncation_type" else ())
        stale |= dict.fromkeys(_CODES if name == "status" or "status" in stale else ())
        if any(name in way for way in _TIMES):
            stale |= dict.fromkeys(other for way in _TIMES if name not in way for other in way)
    if name in _RIGHT_TRUNCATION and value is not None:
        stale |= dict.fromkeys(_RIGHT_TRUNCATION)
    if name == "layout" and value not in NEVADA_LAYOUTS:
        stale |= dict.fromkeys(_CHART)
    if name == "on_test" and value is None:
        stale["test_end"] = None
    dataset.read_with(stale | {name: value})


def _help(name: str) -> str:
    meaning = _ABOUT[name]["meaning"]
    return for_markdown(f"{meaning[0].upper()}{meaning[1:]}.")
