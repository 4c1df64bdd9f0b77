"""Practice covers every lesson, and each key agrees with a calculation by hand from what the problem shows."""

import hashlib
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from relia_core.teaching.practice import KINDS, LESSONS, draw_problem, kinds_of_lessons, mark
from relia_ui.course.problem_figure import figures
from tests.teaching.practice_by_hand import SOLVERS, printed

SEEDS, MARKED = range(200), 10
# A class link must give these problems in every release. Add a line for a new kind; change none.
PINNED = json.loads(Path(__file__).with_name("practice_pinned.json").read_text("utf-8"))


def digest(problems):
    shown = [
        (printed(each.question), each.table and each.table.rows, f"{each.answer:.4e}") for each in problems
    ]
    return hashlib.sha256(json.dumps(shown).encode()).hexdigest()[:8]


def test_every_lesson_has_three_kinds_and_something_to_read():
    assert list(LESSONS) == list(range(1, 15)) and sorted(kinds_of_lessons(LESSONS)) == sorted(KINDS)
    assert set(SOLVERS) == {name for name, kind in KINDS.items() if not kind.topic}
    assert len({kind.title for kind in KINDS.values()}) == len(KINDS)
    for lesson in LESSONS:
        problems = [draw_problem(kind, 1) for kind in kinds_of_lessons([lesson])]
        assert len(problems) >= 3 and any(each.table or each.plot or each.diagram for each in problems)


@pytest.mark.parametrize("kind", SOLVERS)
def test_keys_agree_with_a_hand_calculation(kind):
    problems = [draw_problem(kind, seed) for seed in SEEDS]
    assert len({(each.question, each.answer, each.plot and each.plot.description) for each in problems}) >= 20
    for problem in problems:
        expected = SOLVERS[kind](problem, *printed(problem.question))
        between_points = problem.tolerance(problem.answer) / 20 if problem.plot else 0
        assert problem.answer == approx(expected, rel=1e-7, abs=between_points), problem.question
        assert problem.unit != "probability" or 0.001 < problem.answer < 0.9999
        for axis, name in ((problem.plot.chart.x, "x"), (problem.plot.chart.y, "y")) if problem.plot else ():
            values = np.concatenate([np.ravel(getattr(each, name)) for each in problem.plot.chart.marks])
            assert axis.range[0] - 1e-9 <= values.min() and values.max() <= axis.range[1] + 1e-9
    assert digest(problems) == PINNED[kind]


@pytest.mark.parametrize("kind", SOLVERS)
def test_the_solution_ends_in_the_answer_and_each_mistake_is_named(kind):
    for problem in (draw_problem(kind, seed) for seed in range(MARKED)):
        last = [line for line in problem.solution if "=" in line][-1]
        assert (
            mark(problem, last).outcome == mark(problem, problem.written(problem.answer)).outcome == "right"
        )
        assert problem.mistakes and problem.hint.endswith(".")
        for name, value in problem.mistakes.items():
            assert mark(problem, f"{value:.6g}").mistake == name
            assert re.fullmatch(r"[A-Z]\S* \S+ .*\.", problem.told(name))


@pytest.mark.parametrize("kind", [kind for kind in SOLVERS if figures(draw_problem(kind, 1))])
def test_a_figure_does_not_give_the_answer_away(kind):
    told = 0
    for problem in (draw_problem(kind, seed) for seed in range(MARKED)):
        ((svg, description),) = figures(problem)
        root = ElementTree.fromstring(svg)
        assert root.get("aria-label") == description and "<title" not in svg
        words = description + (" ".join(root.itertext()) if problem.diagram else "")
        told += any(value == approx(problem.answer, rel=0.002) for value in printed(words))
    assert (
        told <= 2 or kind == "km_plot"
    )  # by coincidence; but the age to be found is one of the listed steps
