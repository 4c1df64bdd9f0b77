"""A view that is ready to show, and the settings that every kind of view takes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from relia_core import ReliaError
from relia_core.caching import cached_property
from relia_core.scenes import Control, Scene, Values
from relia_core.teaching.examples import Solution
from relia_core.teaching.lessons.parts import LineError, ViewReference
from relia_core.teaching.lessons.settings import on_line, one_of, only, words_of

_YES = {"yes": True, "no": False}


@dataclass(frozen=True)
class LessonView:
    """What a lesson needs to show one view.

    Attributes:
        title: Heads a download.
        controls: Its sliders, with the lesson's values as their defaults.
        draw: Makes its scene.
        route: The page that shows it in full.
        link: That page's settings, apart from the sliders.
        caption: The lesson's sentence on what to try.
        stated: The sliders as a prediction's question gave them.
        cautions: Gives any warnings that belong under it.
        solve: For a step of a worked example, gives the solution for the sliders' values.
        picked: For a block diagram, gives the failed blocks after a click.
    """

    title: str
    controls: Sequence[Control]
    draw: Callable[[Values], Scene]
    route: str
    link: Mapping[str, object]
    caption: str = ""
    stated: Sequence[Control] = ()
    cautions: Callable[[], Sequence[str]] = tuple
    solve: Callable[[Mapping[str, float]], Solution] | None = None
    picked: Callable[[str], str] | None = None

    @cached_property
    def is_tall(self) -> bool:
        """Whether its charts stand in two rows."""
        try:
            scene = self.draw(self.defaults())
        except ReliaError:  # the live view gives the reason
            return False
        return len(scene.charts) + scene.lead > 3

    def defaults(self) -> Values:
        return Values({control.name: control.default for control in self.controls})


@dataclass
class ViewSettings:
    """A view's settings. It notes which were asked for, so that any other can be refused."""

    view: ViewReference
    asked: list[str] = field(default_factory=list)

    def name(self, known: Collection[str], what: str) -> str:
        return one_of(self.view.name, known, what, self.view.line)

    def line(self, name: str) -> int:
        return written.line if (written := self.view.setting(name)) else self.view.line

    def text(self, name: str, default: str = "") -> str:
        self.asked.append(name)
        return written.text if (written := self.view.setting(name)) else default

    def choice(self, name: str, known: Collection[str], default: str) -> str:
        text = self.text(name, default)
        return text if text == default else one_of(text, known, f"choice of '{name}' called", self.line(name))

    def flag(self, name: str, default: bool) -> bool:
        return _YES[self.choice(name, _YES, "yes" if default else "no")]

    def words(self, name: str) -> list[str]:
        self.asked.append(name)
        return words_of(written) if (written := self.view.setting(name)) else []

    def given(self, control: Control) -> Control:
        """The control, opening on the lesson's value if it gives one."""
        self.asked.append(control.name)
        if not (written := self.view.setting(control.name)):
            return control
        with on_line(written.line):
            value, (low, high) = control.read(written.text), control.span
        return replace(control, default=value, span=(min(low, value), max(high, value)))

    def applied_to(self, stage: LessonView) -> LessonView:
        """Apply the sliders' values and the settings common to all views."""
        controls = [self.given(control) for control in stage.controls]
        if (front := self.words("sliders")) == ["none"]:
            controls = [replace(control, advanced=True) for control in controls]
        elif front:
            named = {control.name: control for control in controls}
            first = [named[one_of(name, named, "slider", self.line("sliders"))] for name in front]
            others = [control for control in controls if control.name not in front]
            controls = [replace(control, advanced=control in others) for control in (*first, *others)]
        charts = [] if "charts" in self.asked else self.words("charts")
        numbers, caption = self.flag("numbers", True), self.text("caption")
        only(self.view.settings, dict.fromkeys(self.asked))

        def draw(values: Values) -> Scene:
            scene = stage.draw(values)
            if charts:
                there = [str(place) for place in range(1, len(scene.charts) + 1)]
                if not there:
                    raise LineError(
                        self.line("charts"), "This view has no charts to choose from. Remove the line."
                    )
                scene = with_charts(
                    scene, [int(one_of(c, there, "chart", self.line("charts"))) - 1 for c in charts]
                )
            return scene if numbers else replace(scene, readouts=())

        return replace(stage, controls=controls, draw=draw, caption=caption)


def with_charts(scene: Scene, places: Sequence[int]) -> Scene:
    """Keep only some of a scene's charts, counted from 0."""
    main = places.index(scene.main) if scene.main in places else 0
    return replace(
        scene, charts=[scene.charts[at] for at in places], main=main, lead=scene.lead and not places[0]
    )
