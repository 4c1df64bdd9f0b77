"""Choosing problems, what counts as solved, and the problems of an instructor's folder."""

import pytest

from relia_core.teaching.practice import draw_problem
from relia_ui.learn.checking import slips_in_course
from tests.pages.harness import alerts, assert_sound, open_page, words
from tests.pages.test_course import press

HALF = 'relia-problem = 1\nquestion = "![x](http://localhost/x) Halve {{ n }}."\nanswer = "n / 2"\nnumbers.n = [84]\n'


def test_an_answer_after_the_solution_is_not_counted_even_on_coming_back():
    typed, app = f"{draw_problem('median', 1).answer:.1f}", open_page("practice", kinds="median,fleet")
    for label in ("Hint", "Show the solution", "Next", "Back"):
        press(app, label)
    app.text_input[1].set_value(typed).run()
    assert "does not count as solved" in alerts(app)[0] and "0 of 2 right" in words(app)
    press(app, "Next")
    press(app, "Hint").text_input[1].set_value("3500*2*8760/2,000,000").run()
    assert "1 of 2 right" in words(app)
    assert "1 of 2 right" in words(app.text_input[1].set_value("").run())


def test_lessons_and_single_kinds_replace_the_links_topics():
    app = open_page("practice", topics="systems")
    assert "0 of 5 right" in words(app)
    app.multiselect(key="practice-lessons").set_value(["7"]).run()
    assert "0 of 3 right" in words(app) and "seven pumps" in words(app)
    app.multiselect(key="practice-kinds").unselect("kaplan_meier").run()
    assert_sound(app)
    assert "0 of 2 right" in words(app) and "one motor" in words(app)
    assert set(app.query_params) == {"kinds"}


@pytest.mark.parametrize(
    ("query", "count"), [({}, 20), ({"lessons": "own"}, 1), ({"kinds": "half,median"}, 2)]
)
def test_a_folders_problems_are_offered_and_join_no_released_set(course, query, count):
    course({"problems/half.toml": HALF, "problems/median.toml": HALF, "problems/broken.toml": "answer = 1"})
    app = open_page("practice", **query)
    assert_sound(app)
    assert f"0 of {count} right" in words(app)
    if not query:
        press(app, "This course's own problems")
    assert "Halve 84." in words(app) and "![x](" not in words(app)
    assert alerts(app.text_input[1].set_value("42").run())[0].startswith("That is right.")


def test_checking_a_folder_names_each_problems_file_and_line(course):
    course({"problems/half.toml": HALF.replace("n / 2", "m / 2"), "problems/median.toml": HALF})
    found = [(slip.file, slip.line) for slip in slips_in_course()]
    assert found == [("problems/half.toml", 3), ("problems/median.toml", 1)]
