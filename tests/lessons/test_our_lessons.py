"""Every lesson in data/course opens, with every view in it, and holds no result that was written by hand."""

import pytest

from relia_core.teaching.lessons.parts import PredictionBlock, RevealBlock
from relia_ui import open_course
from relia_ui.learn.checking import slips_in_lesson
from relia_ui.learn.library import contents
from tests.lessons.numbers import hand_written, held, is_rounded_from
from tests.pages.harness import alerts, assert_sound, follow_link, open_page, views

each_lesson = pytest.mark.parametrize("name", contents())


def test_the_folder_has_no_mistakes():
    assert not open_course.folders()[0].slips


@each_lesson
def test_a_lesson_has_no_mistakes_and_each_view_draws(name):
    assert not list(map(str, slips_in_lesson(contents()[name].lesson)))


@each_lesson
def test_a_lesson_opens_before_and_after_its_predictions_and_reveals(name):
    lesson, app = contents()[name].lesson, open_page("learn", lesson=name)
    assert_sound(app)
    assert not alerts(app)
    asked = [block for block in lesson.blocks() if isinstance(block, PredictionBlock)]
    for block in lesson.blocks():
        if isinstance(block, RevealBlock):
            app.session_state[f"hidden-{name}-{block.number}"] = True
    follow_link(app, lesson=name, **{f"p{block.number}.guess": block.answer for block in asked})
    assert_sound(app)
    assert not alerts(app)
    assert sum("Right:" in said.value for said in app.markdown) == len(asked) > 0
    shown = [view for view in views(app) if view.get("scope", "").startswith(f"{name}#v")]
    assert len(shown) == len(lesson.views) - sum(block.set_up is not None for block in asked) > 0


@each_lesson
def test_every_result_is_computed_or_held(name):
    text, holds = contents()[name].file.text, held(name)
    assert not hand_written(text) - holds.keys(), (
        "Compute these with {{ }}, or hold them in tests/lessons/held/"
    )
    for written, value in holds.items():
        assert written in text.replace("{,}", ",").replace(r"\%", "%")
        assert is_rounded_from(written, value), (written, value)


def test_results_written_by_hand_are_noticed():
    text = """```values\nr = 0.95\n```\n```view lab hazard\ncaption: It\n  reaches 0.88.\n```
In 1963, 1,000 of 20 had a 90% or 95% chance, 0.95, {{ 0.123 }}, $R = 0.368$, $1{,}234$, $63.2\\%$, 37%, 2.5e-3, B10.
- [ ] About 560\n- [x] About 84%"""
    assert hand_written(text) == {"0.88", "0.368", "1,234", "63.2%", "37%", "2.5e-3", "84%"}
    assert is_rounded_from("63.2%", 0.63212) and not is_rounded_from("63.3%", 0.63212)
    assert is_rounded_from("38,000", 38025.7) and not is_rounded_from("2.5e-3", 0.00256)
