"""The live view: sliders and charts in one component, which redraws while a slider is dragged."""

from relia_ui.live.sharing import Shared
from relia_ui.live.view import live, show

__all__ = ["Shared", "live", "show"]
