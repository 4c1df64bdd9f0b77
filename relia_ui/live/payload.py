"""Controls and scenes, as the browser's half of the live view takes them."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from relia_core import ReliaError
from relia_core.scenes import Control, Scene, Values
from relia_ui import figures

Payload = dict[str, Any]


def control_payload(control: Control, value: float, slip: dict[str, str] | None) -> Payload:
    return asdict(control) | {"value": value, "slip": slip}


def frame_payload(draw: Callable[[Values], Scene], values: Values, large: bool) -> Payload:
    """The scene at these values, or the refusal to draw one."""
    try:
        return {"scene": scene_payload(draw(values), large)}
    except ReliaError as refusal:
        return {"refusal": str(refusal)}


def scene_payload(scene: Scene, large: bool) -> Payload:
    return {
        "headline": scene.headline,
        "readouts": [[readout.label, readout.value, readout.unit] for readout in scene.readouts],
        "picture": scene.picture,
        "linked": scene.linked,
        "lead": scene.lead,
        "charts": [
            {"title": chart.title, "figure": figures.figure(chart, large), "legend": figures.legend(chart)}
            for chart in scene.charts
        ],
    }
