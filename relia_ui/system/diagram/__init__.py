"""Drawing a reliability block diagram: which parts to show, where each shape goes, and the SVG at one time."""

from relia_ui.system.diagram.arrangement import PHONE_ROW_WIDTH, ROW_WIDTH, arrange
from relia_ui.system.diagram.folding import Folds
from relia_ui.system.diagram.shapes import Box
from relia_ui.system.diagram.spots import read_junction, spots_svg, stamp_of
from relia_ui.system.diagram.svg import read_pick, svg, svg_for_any_screen
from relia_ui.system.diagram.symbols import Look, written_chance

__all__ = [
    "PHONE_ROW_WIDTH",
    "ROW_WIDTH",
    "Box",
    "Folds",
    "Look",
    "arrange",
    "read_junction",
    "read_pick",
    "spots_svg",
    "stamp_of",
    "svg",
    "svg_for_any_screen",
    "written_chance",
]
