"""Moving through a list of experiments, steps or problems."""

from collections.abc import Mapping, Sequence

import streamlit as st

from relia_ui import controls, url_state

_PART_WIDTH = 138  # pixels


def choose_in_parts(name: str, label: str, parts: Mapping[str, Mapping[str, str]], width: int) -> str:
    """Two short menus in place of a long one: a part, and then one of its options. The link holds only the option."""
    chosen = controls.choice(
        name, {key: title for options in parts.values() for key, title in options.items()}
    )
    part_key, key, save = f"part-of-{name}", f"chosen-{name}", url_state.settings().put
    part = next(part for part, options in parts.items() if chosen in options)
    st.session_state[part_key], st.session_state[key] = part, chosen
    with st.container(horizontal=True, gap="xsmall", width=_PART_WIDTH + width, key="course-menus"):
        st.selectbox(
            "Topic",
            list(parts),
            key=part_key,
            on_change=lambda: save(name, next(iter(parts[st.session_state[part_key]])), ""),
            width=_PART_WIDTH,
            label_visibility="collapsed",
        )
        st.selectbox(
            label,
            list(parts[part]),
            format_func=parts[part].__getitem__,
            key=key,
            on_change=lambda: save(name, st.session_state[key], ""),
            label_visibility="collapsed",
        )
    return chosen


def back_and_next(name: str, order: Sequence[str], current: str, scope: str = "", urge: bool = False) -> None:
    """Buttons that move a linked setting along `order`. With `urge`, Next stands out."""
    place, save = order.index(current), url_state.settings().put
    for label, to in (("Back", place - 1), ("Next", place + 1)):
        st.button(
            label,
            key=f"{label}-{name}",
            type="primary" if urge and to > place else "secondary",
            disabled=not 0 <= to < len(order),
            on_click=save,
            args=(name, order[to % len(order)], scope),
        )
