"""A lesson's views of the lab, the worked examples, the explorer and the memoryless property."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from relia_core import ReliaError
from relia_core.scenes import SEED, Control, Scene, Values
from relia_core.teaching import explorer, memoryless
from relia_core.teaching.examples import EXAMPLES, Numbers, Solution
from relia_core.teaching.lab import EXPERIMENTS
from relia_core.teaching.lessons.settings import on_line, one_of
from relia_core.teaching.lessons.slides import steps_of
from relia_core.teaching.reliability_functions import FUNCTION_NAMES
from relia_ui import explorer as explorer_page
from relia_ui.controls import TIME_UNITS
from relia_ui.course.example_view import step_scene
from relia_ui.learn.views.stage import LessonView, ViewSettings, with_charts
from relia_ui.predict import SKIPPED


def _is_set_up(settings: ViewSettings) -> bool:
    return settings.choice("show", ("result", "set-up"), "result") == "set-up"


def lab(settings: ViewSettings) -> LessonView:
    name = settings.name(EXPERIMENTS, "experiment")
    experiment, link = EXPERIMENTS[name], {"experiment": name}
    if _is_set_up(settings):

        def set_up(values: Values) -> Scene:
            return experiment.set_up(experiment.values(**values))

        return LessonView(experiment.title, experiment.set_up_controls, set_up, "lab", link)
    stated = [control for control in experiment.controls if control.name in experiment.stated]
    link["guess"] = SKIPPED
    return LessonView(experiment.title, experiment.controls, experiment.reveal, "lab", link, stated=stated)


def memoryless_view(settings: ViewSettings) -> LessonView:
    name = settings.name(memoryless.ITEMS, "item")
    item, link = memoryless.ITEMS[name], {"item": name}
    if _is_set_up(settings):  # its other sliders would change the question
        age, *others = item.set_up_controls()

        def set_up(values: Values) -> Scene:
            values.update({control.name: control.default for control in others})
            return memoryless.setting(item, values)

        return LessonView(item.title, [age], set_up, "memoryless", link)
    sliders = [memoryless.MOTION, *item.controls(), memoryless.UNITS, SEED]
    draw = partial(memoryless.reveal, item)
    return LessonView(
        item.title, sliders, draw, "memoryless", link | {"guess": SKIPPED}, stated=item.controls()
    )


def example(settings: ViewSettings) -> LessonView:
    """The first of the steps that the view lists."""
    letter = settings.name(EXAMPLES, "worked example")
    worked, steps = EXAMPLES[letter], EXAMPLES[letter].solve().steps
    settings.words("step")
    there = [str(place) for place in range(1, len(steps) + 1)]
    place, *_ = (int(one_of(step, there, "step", settings.line("step"))) for step in steps_of(settings.view))
    lists = {each.name: _typed(settings, each) for each in worked.inputs if isinstance(each, Numbers)}
    sliders = {each.name: each for each in worked.inputs if isinstance(each, Control)}
    wanted = steps[place - 1].sliders or list(sliders)
    others = [replace(each, advanced=True) for name, each in sliders.items() if name not in wanted]

    def draw(values: Values) -> Scene:
        return step_scene(worked.during_drag(values, lists), place)

    def solve(values: Mapping[str, float]) -> Solution:
        return worked.solve(**values, **lists)

    link = {"example": letter, "step": place, **lists}
    return LessonView(
        worked.title, [*(sliders[name] for name in wanted), *others], draw, "examples", link, solve=solve
    )


def _typed(settings: ViewSettings, numbers: Numbers) -> str:
    text = settings.text(numbers.name, numbers.default)
    with on_line(settings.line(numbers.name)):
        numbers.read(text)
    return text


def explorer_view(settings: ViewSettings) -> LessonView:
    kind = settings.name(explorer.KINDS, "distribution")
    unit, question = (
        settings.choice("unit", TIME_UNITS, "hours"),
        settings.choice("ask", explorer.QUESTIONS, "none"),
    )
    functions = [
        one_of(name, FUNCTION_NAMES, "chart", settings.line("charts")) for name in settings.words("charts")
    ]
    function = functions[0] if len(functions) == 1 else "all"
    ways = explorer.spellings(kind)
    spelling = next((way for way in ways if settings.view.setting(way)), "")
    settings.asked += [] if spelling else ways
    formula = settings.text("formula", explorer.EXAMPLE_FORMULA) if kind == "hazard" else ""
    sliders = [settings.given(each) for each in explorer.subject_controls(kind, spelling, unit, formula)]
    subject = explorer.Subject(kind, {each.name: each.default for each in sliders}, formula)
    with on_line(settings.line("formula")):
        sliders += explorer.question_controls(question, subject.life, unit)
    with on_line(settings.line("pins")):
        codes = [code.strip() for code in settings.text("pins").split("|") if code.strip()]
        if len(codes) > explorer_page.MOST_PINS:
            raise ReliaError(f"At most {explorer_page.MOST_PINS} curves can be pinned. Remove some.")
        pins = [explorer.Subject.from_code(code) for code in codes]
    until, sampled = settings.given(explorer_page.UNTIL).default, settings.flag("sample", False)
    view = explorer.View(subject, unit, function, question, pins, until)

    def draw(values: Values) -> Scene:
        scene = view.scene(values)
        return (
            with_charts(scene, [list(FUNCTION_NAMES).index(f) for f in functions]) if functions[1:] else scene
        )

    link = {"family": kind, "unit": unit, "ask": question, "show": function}
    more = {"by": spelling, "formula": formula, "pins": "|".join(codes), "until": until, "sample": sampled}
    sliders += explorer.SAMPLE_CONTROLS if sampled else []
    return LessonView(
        explorer.KINDS[kind], sliders, draw, "explorer", link | {k: v for k, v in more.items() if v}
    )
