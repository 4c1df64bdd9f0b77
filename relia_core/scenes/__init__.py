"""What a view shows, as plain data: charts, controls and readouts. Drawing them is `relia_ui`'s job."""

from relia_core.scenes.charts import (
    Area,
    Axis,
    Bars,
    Chart,
    Colour,
    Dash,
    Line,
    Mark,
    Note,
    Points,
    Rule,
    Zone,
    colour,
)
from relia_core.scenes.controls import SEED, Control, Values, parameter_control
from relia_core.scenes.scene import Readout, Scene

__all__ = [
    "SEED",
    "Area",
    "Axis",
    "Bars",
    "Chart",
    "Colour",
    "Control",
    "Dash",
    "Line",
    "Mark",
    "Note",
    "Points",
    "Readout",
    "Rule",
    "Scene",
    "Values",
    "Zone",
    "colour",
    "parameter_control",
]
