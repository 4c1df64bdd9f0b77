"""Streamlit widgets whose values live in the page's link. Labels are plain text."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal

import streamlit as st

from relia_core import ReliaError
from relia_core.errors import did_you_mean
from relia_core.scenes import Control
from relia_ui import url_state
from relia_ui.escaping import for_markdown

TIME_UNITS = (
    "hours",
    "seconds",
    "minutes",
    "days",
    "weeks",
    "months",
    "years",
    "cycles",
    "km",
    "miles",
    "time units",
)


def choice(name: str, options: Mapping[str, str], default: str | None = None, scope: str = "") -> str:
    """A linked choice without a widget. The default is the first option unless given."""

    def read(text: str) -> str:
        if text not in options:
            raise ReliaError(f"'{text:.30}' is not one of its choices.{did_you_mean(text[:30], options)}")
        return text

    return url_state.settings().get(name, next(iter(options)) if default is None else default, read, scope)


def choose(
    name: str,
    label: str,
    options: Mapping[str, str],
    default: str | None = None,
    *,
    style: Literal["menu", "buttons"] = "menu",
    scope: str = "",
    width: int | Literal["stretch"] = "stretch",
    show_label: bool = True,
) -> str:
    """One of `options`, which maps the values used in links to the labels that people see."""
    value = choice(name, options, default, scope)
    key, save = _bind(name, scope, value)
    visibility: Literal["visible", "collapsed"] = "visible" if show_label else "collapsed"
    if style == "buttons":
        st.segmented_control(
            for_markdown(label),
            list(options),
            format_func=lambda option: for_markdown(options[option]),
            required=True,
            wrap=True,
            key=key,
            on_change=save,
            label_visibility=visibility,
        )
    else:  # a menu shows its options as plain text
        st.selectbox(
            for_markdown(label),
            list(options),
            format_func=options.__getitem__,
            key=key,
            on_change=save,
            width=width,
            label_visibility=visibility,
        )
    return value


def toggle(name: str, label: str, default: bool = False, *, scope: str = "") -> bool:
    value = url_state.settings().get(name, default, url_state.read_flag, scope)
    key, save = _bind(name, scope, value)
    st.toggle(for_markdown(label), key=key, on_change=save)
    return value


def text(name: str, label: str, default: str = "", *, scope: str = "", lines: int = 1) -> str:
    """Free text. It is kept as typed, whether or not the page can use it."""
    value = url_state.settings().get(name, default, str, scope)
    key, save = _bind(name, scope, value)
    if lines > 1:
        st.text_area(for_markdown(label), key=key, on_change=save, height=30 + 24 * lines)
    else:
        st.text_input(for_markdown(label), key=key, on_change=save)
    return value


def values(controls: Sequence[Control], scope: str = "") -> dict[str, float]:
    """The linked values of some controls, without drawing them."""
    return {c.name: url_state.settings().get(c.name, c.default, c.read, scope) for c in controls}


def examples(label: str, queries: Mapping[str, Mapping[str, object]]) -> None:
    """A menu of ready-made views of this page, by title."""
    page, key = url_state.settings(), f"examples-{label}"
    st.menu_button(
        for_markdown(label),
        list(queries),
        format_func=for_markdown,
        key=key,
        on_click=lambda: page.adopt(queries[st.session_state[key]]),
    )


def number(control: Control, *, scope: str = "", width: int | Literal["stretch"] = "stretch") -> float:
    """A typed number. A slip stays in the box, with a message, and the last good value stays in use."""
    page = url_state.settings()
    value = page.get(control.name, control.default, control.read, scope)
    key, _ = _bind(control.name, scope, None)
    slips: dict[str, tuple[float, str, str]] = st.session_state.setdefault("slips", {})
    if key in slips and slips[key][0] != value:
        del slips[key]
    st.session_state[key] = slips[key][1] if key in slips else url_state.as_text(value)

    def save() -> None:
        typed = st.session_state[key]
        try:
            page.put(control.name, control.read(typed), scope)
            slips.pop(key, None)
        except ReliaError as refusal:
            slips[key] = (value, typed, f"{refusal} Still using {url_state.as_text(value)}.")

    with st.container(width=width, gap="xsmall"):
        label = f"{control.label} ({control.unit})" if control.unit else control.label
        st.text_input(for_markdown(label), key=key, on_change=save)
        if key in slips:
            st.error(for_markdown(slips[key][2]))
    return value


def time_unit(
    default: str = "hours",
    *,
    scope: str = "",
    width: int | Literal["stretch"] = "stretch",
    show_label: bool = True,
) -> str:
    """The label that goes on every time. Choosing another converts nothing."""
    units = {unit: unit for unit in (*TIME_UNITS, default)}
    return choose("unit", "Time unit", units, default, scope=scope, width=width, show_label=show_label)


def _bind(name: str, scope: str, value: object) -> tuple[str, Callable[[], None]]:
    """A widget's key, preset to the setting's value, and the callback that saves a change."""
    page, key = url_state.settings(), f"{st.session_state.get('route', '')}-{scope}-{name}"
    st.session_state[key] = value
    return key, lambda: page.put(name, st.session_state[key], scope)
