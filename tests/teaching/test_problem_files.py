"""The problem file: what it makes, how its slips are named, and that no damage to it does worse than a slip."""

import random
from math import exp
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

from relia_core import ReliaError
from relia_core.teaching.practice import draw_problem, mark
from relia_core.teaching.practice.problem_file import read_problem
from relia_ui.course.problem_figure import figures
from tests.teaching.practice_by_hand import printed

ROOT = Path(__file__).parents[2]
FULL = '''relia-problem = 1
title = "Two pumps"
question = """
Each pump has an MTTF of {{ mean }} hours, and the valve a reliability of {{ r }}.
Find the reliability at {{ t }} hours.
"""
answer = "r * (1 - (1 - pump)^2)"
unit = "probability"
tolerance = "2%"
hint = "Reduce the pair first."
solution = """
answer = one pump, then the pair
R = {{ r * (1 - (1 - pump)^2) }}
"""

[numbers]
mean = { from = 1000, to = 4000, step = 500 }
r = [0.9, 0.95, 0.987654]
t = { from = 500, to = "mean", step = 100 }
pump = "exp(-t / mean)"

[[mistake]]
answer = "r * pump^2"
feedback = "The pumps are in parallel."

[[mistake]]
answer = "r * pump"
feedback = "There are two pumps."

[table]
columns = ["Block", "MTTF"]
rows = [
  ["Pump", "{{ mean }}"],
  ["Spare", 1200],
]

[plot]
x = "Age (hours)"
y = "Reliability"
curve = "exp(-x / mean)"
x_to = 4000
points = [["t", "pump"]]
description = "A falling curve."

[diagram]
model = """
valve = {{ r }}
pump = {{ pump }}
system = series(valve, parallel(2 * pump))
"""
description = "A valve, and then two pumps in parallel."
'''


def drawn(text, seed=1):
    kind, slips = read_problem(text)
    assert not slips
    return draw_problem("ours", seed, {"ours": kind})


def test_a_file_makes_a_problem_with_its_table_plot_and_diagram():
    assert read_problem(FULL, thorough=True)[1] == []
    for problem in (drawn(FULL, seed) for seed in range(12)):
        mean, r, t = printed(problem.question)
        pump = exp(-t / mean)
        assert problem.answer == approx(r * (2 * pump - pump**2)) and 500 <= t <= mean
        assert mark(problem, f"{r} * exp(-2 * {t} / {mean})").message == "The pumps are in parallel."
        assert problem.table.rows == [["Pump", f"{mean:,.0f}"], ["Spare", "1,200"]]
        assert problem.plot.chart.marks[0].y[-1] == approx(exp(-4000 / mean))
        assert f"valve = {r}\n" in problem.diagram.model and len(figures(problem)) == 2


def test_the_starter_problem_and_the_manuals_are_sound():
    manual = (ROOT / "docs" / "practice.md").read_text("utf-8").split("```toml\n")
    starter = (ROOT / "data" / "starter_course" / "problems" / "fan_life.toml").read_text("utf-8")
    for text in (starter, "\n".join(part.split("```")[0] for part in manual[1:])):
        assert read_problem(text, thorough=True)[1] == []
    eta, beta, t = printed(drawn(starter).question)
    assert drawn(starter).answer == approx(1 - exp(-((t / eta) ** beta)))


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("relia-problem = 1", "relia-problem = 2", "version mark"),
        ('title = "Two pumps"', "title = Two pumps", "not TOML"),
        ("hint =", "hints =", "Did you mean 'hint'"),
        ("at {{ t }} hours", "at {{ tt }} hours", "'tt' has no value"),
        ("at {{ t }} hours", "at {{ t } hours", "not complete"),
        ('answer = "r * (1', 'answer = "2 + r * (1', "a probability here lies between"),
        ('"2%"', '"two"', "'tolerance' is a percentage"),
        ("R = {{ r *", "R = {{ r ** *", "out of place"),
        ("step = 500", "step = 0", "in steps of 0"),
        ("[0.9, 0.95, 0.987654]", "{ from = 0.9, to = 0.99 }", "Give a smaller one"),
        ('"exp(-t / mean)"', '"exp(-t / mean) + 0 / (mean - 2500)"', "This happens with mean = 2,500"),
        ('answer = "r * pump"', 'answer = "r * (2 * pump - pump^2)"', "too close to the answer"),
        ('answer = "r * pump"', 'answer = "r * pump * pump"', "too close to mistake 1"),
        ('answer = "r * pump"', 'answer = "exponential(mean=mean)"', "is a distribution"),
        ('"There are two pumps."', "2", "'feedback' takes"),
        ('"There are two pumps."', '"A bell\\u0007"', "control character"),
        ('"{{ mean }}"],', '"{{ mien }}"],', "'mien' has no value"),
        ("x_to = 4000", "x_to = 600", "Move 'x_to'"),
        ("system = series(valve,", "system = series(vlave,", "vlave"),
    ],
)
def test_a_slip_is_named_with_its_line(old, new, said):
    assert FULL.count(old) == 1
    slips = read_problem(FULL.replace(old, new), thorough="mean - 2500" in new)[1]
    assert [(slip.line, said in str(slip)) for slip in slips] == [
        (FULL[: FULL.index(old)].count("\n") + 1, True)
    ]


def test_numbers_that_give_no_answer_are_drawn_again():
    text = 'relia-problem = 1\nquestion = "{{ n }}"\nanswer = "1 / n"\n[numbers]\nn = [0, 2, 4]'
    kind, slips = read_problem(text, thorough=True)
    assert [slip.line for slip in slips] == [3]
    assert {draw_problem("ours", seed, {"ours": kind}).answer for seed in range(40)} == {0.5, 0.25}


@pytest.mark.parametrize(
    "text",
    [
        FULL + "#\n" * 400,
        FULL.replace("Reduce the pair first.", "{{t}}" * 190),
        FULL.replace("step = 500", "step = 1e-9"),
        FULL.replace("2 * pump))", "40 * pump))"),
        FULL.replace("[0.9,", "[" * 2000),
    ],
    ids=range(5),
)
def test_work_is_bounded(text):
    kind, slips = read_problem(text)
    assert kind is None and slips


def test_a_figures_words_stay_text():
    markup = "<script>x</script>&'"
    text = FULL.replace("Age (hours)", markup).replace("A falling curve.", markup + '\\"')
    root = ElementTree.fromstring(figures(drawn(text))[0][0])
    assert markup in root.itertext() and root.get("aria-label") == markup + '"'
    assert {each.tag.split("}")[1] for each in root.iter()} <= {"svg", "rect", "path", "text", "circle"}


def test_random_files_give_the_numbers_and_answers_that_they_state():
    for seed in range(60):
        chance = random.Random(seed)
        low, step, steps = chance.randint(1, 99), chance.choice((1, 5, 0.25, 0.001)), chance.randint(0, 30)
        options, power = chance.sample(range(2, 10_000), 3), chance.randint(-2, 2)
        problem = drawn(
            f'relia-problem = 1\nquestion = "{{{{a}}}} and {{{{ b }}}}"\nanswer = "a^{power} * b"\n'
            f"[numbers]\nb = {options}\n[numbers.a]\nfrom = {low}\nto = {low + step * steps}\nstep = {step}\n",
            seed,
        )
        a, b = printed(problem.question)
        assert b in options and any(a == approx(low + at * step) for at in range(steps + 1))
        assert problem.answer == approx(a**power * b, rel=1e-12)


VALUES = (
    "0",
    "-1",
    "1e308",
    "nan",
    "inf",
    "true",
    '""',
    '"x"',
    '"{{"',
    '"1/0"',
    "[]",
    "[[]]",
    "{}",
    "[1, 2]",
)
VALUES += ("1979-05-27", '{ from = "t" }', '"{{ 9^9^9 }}"', "1e-300", "9" * 400, "[{ a = 1 }]", '"-1e99"')


def damaged(chance):
    lines = FULL.split("\n")
    for at in chance.sample(range(len(lines)), chance.randint(1, 2)):
        line, cut = lines[at], chance.randrange(len(lines[at]) + 1)
        revalued = f"{line.partition('=')[0]}= {chance.choice(VALUES)}" if "=" in line else ""
        inserted = line[:cut] + chance.choice('{}[]"-.0e*\\é') + line[cut:]
        lines[at] = chance.choice(("", revalued, revalued, revalued, inserted, chance.choice(lines)))
    return "\n".join(lines)


def test_a_damaged_file_gives_a_problem_or_slips_on_its_own_lines():
    usable = 0
    for seed in range(300):
        text = damaged(random.Random(seed))
        kind, slips = read_problem(text)
        assert kind or slips, text
        assert all(1 <= slip.line <= text.count("\n") + 1 and str(slip)[-1] in ".?" for slip in slips), text
        if kind:
            usable += 1
            try:
                problem = draw_problem("ours", seed, {"ours": kind})
            except ReliaError:
                assert read_problem(text, thorough=True)[1], text
                continue
            assert mark(problem, repr(problem.answer)).outcome == "right", text
            assert all(ElementTree.fromstring(svg) is not None for svg, _ in figures(problem))
    assert 20 < usable < 250
