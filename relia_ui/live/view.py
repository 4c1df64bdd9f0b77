"""The Python half of the live view.

The browser sends one event at a time and waits for its `id` to come back, so a drag runs as fast as the
server answers and never queues up. A drag reruns only this fragment; the rest of the page and the link
catch up on release.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from relia_core import ReliaError
from relia_core.scenes import Control, Scene, Values
from relia_ui import figures, links
from relia_ui.layout import presenting


@dataclass
class _State:
    """What one view remembers between runs."""

    event: dict[str, Any] = field(default_factory=dict)
    held: dict[str, Any] = field(default_factory=dict)
    slips: dict[str, dict[str, str]] = field(default_factory=dict)
    holding: bool = False
    page_is_stale: bool = False


def live(
    key: str,
    controls: Sequence[Control],
    draw: Callable[[Values], Scene],
    *,
    scope: str = "",
    height: int = 420,
) -> Values:
    """Sliders beside the scene that `draw` makes of their values, which are also returned.

    The values live in the link, under `scope`. `draw` may refuse; its message then stands over the last
    good scene. `height` is that of the charts together, in pixels; a presenter's fill the screen.
    """
    page, large = links.settings(), presenting()
    state: _State = st.session_state.setdefault(f"live-state-{key}", _State())

    def current() -> Values:
        return Values({c.name: page.get(c.name, c.default, c.read, scope) for c in controls}, state.held)

    def on_event() -> None:
        state.event = event = st.session_state[f"live-{key}"].get("event") or {}
        for control in controls:
            if (text := event.get("texts", {}).get(control.name)) is not None:
                try:
                    page.put(control.name, control.read(str(text)), scope)
                    state.slips.pop(f"{scope}/{control.name}", None)
                except ReliaError as refusal:
                    state.slips[f"{scope}/{control.name}"] = {"text": str(text), "message": str(refusal)}
        state.holding = event.get("kind") in ("drag", "release")
        if state.holding:  # a default that follows another control must not jump on release
            for name, value in current().items():
                page.put(name, value, scope)
        state.page_is_stale = event.get("kind") in ("release", "typed")

    @st.fragment
    def view(page_run: list[bool]) -> None:
        whole_page = bool(page_run and page_run.pop())
        if state.page_is_stale and not whole_page:
            st.rerun()
        state.page_is_stale, holding, state.holding = False, state.holding, False
        if not holding:
            state.held.clear()
        values = current()
        data = {"answers": state.event.get("id"), "hold": holding, "large": large, "height": height}
        data["controls"] = [
            _control(c, values[c.name], state.slips.get(f"{scope}/{c.name}")) for c in controls
        ]
        try:
            data["scene"] = _scene(draw(values), large)
        except ReliaError as refusal:
            data["refusal"] = str(refusal)
        _component()(key=f"live-{key}", data=data, on_event_change=on_event)

    view([True])
    return current()


def show(key: str, scene: Scene, *, height: int = 420) -> None:
    """A scene without sliders."""
    large = presenting()
    _component()(key=f"live-{key}", data={"scene": _scene(scene, large), "large": large, "height": height})


def _control(control: Control, value: float, slip: dict[str, str] | None) -> dict[str, Any]:
    return {
        "name": control.name,
        "label": control.label,
        "unit": control.unit,
        "span": control.span,
        "log": control.log,
        "whole": control.whole,
        "limits": control.limits,
        "value": value,
        "slip": slip,
    }


def _scene(scene: Scene, large: bool) -> dict[str, Any]:
    return {
        "headline": scene.headline,
        "readouts": [[readout.label, readout.value, readout.unit] for readout in scene.readouts],
        "linked": scene.linked,
        "lead": scene.lead,
        "charts": [
            {"title": chart.title, "figure": figures.figure(chart, large), "legend": figures.legend(chart)}
            for chart in scene.charts
        ],
    }


@cache
def _script() -> str:
    files = ("dom.js", "sliders.js", "charts.js", "view.js")
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in files)


def _component() -> Any:
    return st.components.v2.component("relia_live", js=_script(), isolate_styles=False)
