"""A scene that is shared must be drawn once, and must be the one that its session would have drawn alone."""

from relia_core import ReliaError
from relia_core.scenes import Scene, Values
from relia_ui.live import Shared
from relia_ui.live.payload import frame_payload
from relia_ui.system.cached_results import cached_design_of
from relia_ui.system.examples import example_models
from relia_ui.system.scene import SystemView


class Drawing:
    def __init__(self):
        self.calls = 0

    def __call__(self, values):
        self.calls += 1
        if values["x"] < 0:
            raise ReliaError("It is negative.")
        return Scene([], f"{values['x']} on an axis to {values.hold('end', lambda: 2 * values['x'])}")


def session(draw, *places, large=False):
    """The headlines of a view at rest at the first place, and then dragged through the others."""
    held = {}
    frames = [frame_payload(draw, Values({"x": x}, held), large) for x in places]
    return [frame.get("refusal") or frame["scene"]["headline"] for frame in frames]


def test_a_class_that_makes_the_same_moves_costs_one_drawing_of_each():
    draw = Drawing()
    for _ in range(30):
        assert session(Shared(draw, draw), 1, 5, 1) == [
            "1 on an axis to 2",
            "5 on an axis to 2",
            "1 on an axis to 2",
        ]
    assert draw.calls == 2


def test_a_drag_keeps_the_axes_of_its_own_start():
    draw = Drawing()
    session(Shared(draw, draw), 1, 5)
    assert session(Shared(draw, draw), 3, 5) == ["3 on an axis to 6", "5 on an axis to 6"]
    assert session(Shared(draw, draw), 5) == ["5 on an axis to 10"]
    assert session(Shared(draw, draw), 1, 7) == ["1 on an axis to 2", "7 on an axis to 2"]


def test_another_name_or_a_projector_gets_its_own_scene_and_a_refusal_is_not_kept():
    draw = Drawing()
    for name, large in (((draw, 1), False), ((draw, 2), False), ((draw, 1), True)):
        assert session(Shared(draw, name), -1, 1, large=large) == ["It is negative.", "1 on an axis to 2"]
    assert draw.calls == 6


def test_only_views_of_example_systems_are_shared():
    example = cached_design_of(next(iter(example_models().values())).text)
    own = cached_design_of("system = series(0.9, 0.123)")
    views = SystemView(example, "hours"), SystemView(own, "hours"), SystemView(example, "hours", pinned=own)
    assert [isinstance(view.drawing(SystemView.scene), Shared) for view in views] == [True, False, False]
