"""The chart or block diagram beside a step of a worked example, and the sliders that move it."""

from dataclasses import replace

from relia_core.scenes import Control, Scene, Values
from relia_core.systems import System
from relia_core.teaching.examples import Example, Solution
from relia_ui.course.example_inputs import Inputs
from relia_ui.live import Shared, live, show
from relia_ui.system.diagram import PHONE_ROW_WIDTH, Folds, Look, arrange, svg_for_any_screen

_HEIGHT = 350  # pixels, which leaves the sliders on a laptop's first screen


def first_view(example: Example, given: Inputs, place: int, scope: str) -> None:
    """Show a step's picture with the example's sliders. Those that matter to the step come first."""
    sliders = {each.name: each for each in example.inputs if isinstance(each, Control)}
    wanted = example.solve().steps[place - 1].sliders or list(sliders)
    others = [replace(each, advanced=True) for name, each in sliders.items() if name not in wanted]
    lists = {name: text for name, text in given.items() if isinstance(text, str)}

    def draw(values: Values) -> Scene:
        return step_scene(example.during_drag(values, lists), place)

    shown, shared = [sliders[name] for name in wanted], Shared(draw, (example.work, place, *lists.items()))
    live(f"example-{scope}", [*shown, *others], shared, scope=scope, height=_HEIGHT)


def later_view(solution: Solution, place: int) -> None:
    """Show a step's own picture, if it has one, without sliders."""
    step = solution.steps[place - 1]
    if step.charts or step.diagram:
        show(f"step-{place}", step_scene(solution, place), height=_HEIGHT)


def step_scene(solution: Solution, place: int) -> Scene:
    """Make the scene of a step. A step with no picture of its own shows the example's first."""
    for step in (solution.steps[place - 1], *solution.steps):
        if step.diagram:
            return Scene([], picture=_block_diagram(step.diagram))
        if step.charts:
            on_one_axis = len({chart.x.title for chart in step.charts}) == 1
            return Scene(step.charts, linked=len(step.charts) > 1 and on_one_axis)
    return Scene([])


def _block_diagram(model: str) -> str:
    """Draw a system, with a key to its colours."""
    system = System.parse(model)
    look = Look(system.chances())
    wide, narrow = arrange(system.structure, Folds()), arrange(system.structure, Folds(), PHONE_ROW_WIDTH)
    return (
        f'<div class="course-diagram">{svg_for_any_screen(wide, narrow, look)}</div>'
        '<div class="course-key">Colour shows reliability: green is high, and orange low.</div>'
    )
