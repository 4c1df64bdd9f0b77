"""The live views that a lesson can set in its text. Each is made of the scenes that its own page shows."""

from collections.abc import Callable, Mapping

from relia_core.caching import Memo
from relia_core.teaching.lessons.parts import ViewReference
from relia_core.teaching.lessons.settings import on_line
from relia_ui.learn.views import fit, system, teaching
from relia_ui.learn.views.stage import LessonView, ViewSettings

_MAKERS: Mapping[str, Callable[[ViewSettings], LessonView]] = {
    "lab": teaching.lab,
    "example": teaching.example,
    "explorer": teaching.explorer_view,
    "memoryless": teaching.memoryless_view,
    "fit": fit.fit_view,
    "system": system.system_view,
}
_STAGES = Memo(256)  # a class reads the same lessons, and nothing of a reader's own is in a stage


def stage_of(view: ViewReference) -> LessonView:
    """Make a view ready to show. A mistake in it is refused with its line."""

    def make() -> LessonView:
        settings = ViewSettings(view)
        with on_line(view.line):
            return settings.applied_to(_MAKERS[view.kind](settings))

    return _STAGES.get(view, make)
