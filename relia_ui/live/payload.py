"""Controls and scenes, as the browser's half of the live view takes them."""

from collections.abc import Callable
from typing import Any

from relia_core import ReliaError
from relia_core.budget import OverBudget
from relia_core.scenes import Chart, Control, Scene, Values
from relia_ui import figures
from relia_ui.live.sharing import Shared

Payload = dict[str, Any]


def control_payload(control: Control, value: float, slip: dict[str, str] | None) -> Payload:
    return vars(control) | {"value": value, "slip": slip}


def frame_payload(draw: Callable[[Values], Scene], values: Values, large: bool) -> Payload:
    """The scene at these values, or the refusal to draw one."""
    try:
        if isinstance(draw, Shared):
            return {"scene": draw.payload(values, large, scene_payload)}
        return {"scene": scene_payload(draw(values), large)}
    except (ReliaError, OverBudget) as refusal:
        return {"refusal": str(refusal)}


def scene_payload(scene: Scene, large: bool) -> Payload:
    return {
        "headline": scene.headline,
        "readouts": [[each.label, each.value, each.unit, each.full] for each in scene.readouts],
        "picture": scene.picture,
        "linked": scene.linked,
        "lead": scene.lead,
        "main": scene.main,
        "charts": [_chart_payload(chart, large) for chart in scene.charts],
    }


def _chart_payload(chart: Chart, large: bool) -> Payload:
    words = {"title": chart.title, "caption": chart.caption, "tab": chart.tab}
    return words | {"figure": figures.figure(chart, large), "legend": figures.legend(chart)}
