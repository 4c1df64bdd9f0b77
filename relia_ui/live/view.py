"""The live view's place on a page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import streamlit as st

from relia_core import ReliaError
from relia_core.scenes import Control, Scene, Values
from relia_ui import controls as linked
from relia_ui import scripts, url_state
from relia_ui.layout import presenting
from relia_ui.live.payload import control_payload, frame_payload, scene_payload
from relia_ui.live.preview import Preview


@dataclass
class _State:
    """What one view remembers between runs."""

    answered: str | None = None
    slips: dict[tuple[str, str], dict[str, str]] = field(default_factory=dict)
    preview: Preview | None = None


def live(
    key: str,
    controls: Sequence[Control],
    draw: Callable[[Values], Scene],
    *,
    scope: str = "",
    title: str = "",
    height: int = 420,
    on_pick: Callable[[str], None] | None = None,
    draw_moving: Callable[[bool, Values], Scene] | None = None,
) -> Values:
    """Sliders beside the scene that `draw` makes of their values, which are also returned.

    The values live in the link, under `scope`. `draw` is also called during a drag, outside any run of the
    page, so it must not use Streamlit. If it refuses, its message stands over the last good scene. `height`
    is that of the charts together, in pixels; a presenter's fill the screen. `title` heads a download, in
    place of the page's own. `on_pick` is a callback for a click on an element of the scene's picture or on a
    chart's point, and is given its `data-pick` or its pick. `draw_moving`, if given, takes the place of
    `draw` during a drag. It is first told whether the screen is a phone's, so that it draws only what is seen.
    Wrap `draw` in `Shared` if a class is likely to look at the same scenes.
    """
    page, large = url_state.settings(), presenting()
    state: _State = st.session_state.setdefault(f"live-state-{key}", _State())
    values = linked.values(controls, scope)

    def on_event() -> None:
        event = st.session_state[f"live-{key}"].get("event") or {}
        state.answered, released = event.get("id"), event.get("kind") == "release"
        for control in controls:
            text = event.get("texts", {}).get(control.name)
            if text is None and released:  # a default that follows the dragged control must not jump
                page.put(control.name, values[control.name], scope)
            elif text is not None:
                try:
                    page.put(control.name, control.read(str(text)), scope)
                    state.slips.pop((scope, control.name), None)
                except ReliaError as refusal:
                    state.slips[scope, control.name] = {"text": str(text), "message": str(refusal)}
        if on_pick and event.get("kind") == "pick":
            on_pick(str(event.get("pick")))

    same = {"token": state.preview.token} if state.preview else {}
    state.preview = Preview(controls, values, {}, draw, large, draw_moving=draw_moving, **same)
    data = frame_payload(draw, Values(values, state.preview.held), large) | {
        "controls": [control_payload(c, values[c.name], state.slips.get((scope, c.name))) for c in controls],
        "token": state.preview.token,
        "answers": state.answered,
        "scope": scope,
        "title": title,
        "large": large,
        "height": height,
    }
    scripts.mount("live", f"live-{key}", data, on_event_change=on_event)
    return Values(values)


def show(key: str, scene: Scene, *, height: int = 420, on_pick: Callable[[str], None] | None = None) -> None:
    """A scene without sliders. `on_pick` is as in `live`."""
    large = presenting()
    state: _State = st.session_state.setdefault(f"live-state-{key}", _State())

    def on_event() -> None:
        event = st.session_state[f"live-{key}"].get("event") or {}
        state.answered = event.get("id")
        if on_pick and event.get("kind") == "pick":
            on_pick(str(event.get("pick")))

    data = {"scene": scene_payload(scene, large), "answers": state.answered, "large": large, "height": height}
    scripts.mount("live", f"live-{key}", data, on_event_change=on_event)
