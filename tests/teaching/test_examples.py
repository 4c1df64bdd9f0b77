"""Every figure of examples A to J, as the solutions show it. Sources are in docs/teaching.md."""

import math
import re
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import ReliaError, System, read_life_data
from relia_core.scenes import Control, Rule, Values
from relia_core.teaching.examples import EXAMPLES
from relia_ui.figures import figure

# The leading answers of each step.
FIGURES = {
    "A": [["0.017762"], [], [], ["56.3", "1", "2", "9"]],
    "B": [["0.0224331"], [], ["0.0232115"], ["0.0146541 to 0.031842"], ["0.776"]],
    "C": [["100", "0.00645161"], [], ["51.8205", "0.0053925"], []],
    "D": [[], ["0.115385", "0.0250696"], ["1", "0.130435", "6", "0.0386266"], []],
    "E": [[], ["0.702343"], ["0.425993"], [], ["55.2828"]],
    "F": [["0.9975", "0.99952"], ["0.768913"], []],
    "G": [[], ["0.67032"], ["0.294133"], ["0.975336"]],
    "H": [["1,200"], ["893.147"], ["251.293", "305.361"], ["1,000"]],
    "I": [["38,025.7"], ["38.0257", "63.2%"], []],
    "J": [["1", "1"], ["5", "1.028"]],
}


def answers(letter, step, **changed):
    return [
        float(a.value.replace(",", "")) for a in EXAMPLES[letter].solve(**changed).steps[step - 1].answers
    ]


def assert_sound(solution):
    for step in solution.steps:
        said = " ".join([step.text, *step.formulas, *(answer.value for answer in step.answers)])
        assert not re.search(r"\bnan\b|undefined", said), said
        assert all(formula.count("{") == formula.count("}") for formula in step.formulas)
        assert all(figure(chart)["data"] for chart in step.charts)


@pytest.mark.parametrize("letter", FIGURES)
def test_the_published_figures(letter):
    solution = EXAMPLES[letter].solve()
    assert_sound(solution)
    for step, figures in zip(solution.steps, FIGURES[letter], strict=True):
        assert [answer.value for answer in step.answers][: len(figures)] == figures


def test_the_table_and_curves_of_a():
    steps = EXAMPLES["A"].solve().steps
    t, f, failed, working, h = np.transpose(steps[2].table.rows)
    assert t == approx(range(0, 101, 10)) and working == approx(np.exp(-t / 56.3))
    assert failed == approx(1 - working) and f == approx(working / 56.3) and h == approx(1 / 56.3)
    assert [chart.x.range for chart in steps[1].charts] == [(0, 100)] * 4


def test_the_ranks_and_plots_of_c():
    steps = EXAMPLES["C"].solve().steps
    ranks = [0.32795, 0.57374, 0.72120, 0.81945, 0.86853, 0.96594]
    assert [float(row[2]) for row in steps[1].table.rows] == approx(ranks, abs=1.1e-5)
    assert [c.tab for c in steps[3].charts] == ["Probability plot", "Reliability", "PDF", "Hazard rate"]


def test_b_climbs_the_likelihood_before_it_gives_the_estimate():
    step = EXAMPLES["B"].solve(trial=0.03).steps[0]
    curve, peak, trial, _ = step.charts[0].marks
    for mark in (curve, peak, trial):
        assert mark.y == approx(26 * np.log(mark.x) - 1159 * np.asarray(mark.x))
    assert (peak.x, trial.x) == (approx([26 / 1159]), [0.03])
    assert r"d \ln L" in step.formulas[1] and "0.0224331" in step.formulas[2]


def test_b_and_c_plot_the_y_of_their_tables():
    for letter, column in (("B", 1), ("C", 0)):
        step = EXAMPLES[letter].solve().steps[1]
        points = step.charts[0].marks[0]
        assert points.x == approx([row[column] for row in step.table.rows])
        assert points.y == approx([-np.log(1 - float(row[2])) for row in step.table.rows], rel=1e-3)
    trial = EXAMPLES["B"].solve(trial=0.03).steps[1].charts[0].marks[1]
    assert trial.y == approx(0.03 * trial.x)


def test_b_judges_the_cv_against_those_of_exponential_samples():
    step = EXAMPLES["B"].solve().steps[4]
    outside = stats.variation(stats.expon.rvs(size=(26, 100_000), random_state=3), ddof=1)
    said = [float(end) for end in re.search(r"from (\S+) to (\S+)\. ", step.text).groups()]
    assert said == approx(np.quantile(outside, [0.025, 0.975]), abs=0.02)
    assert step.answers[1].value == "not rejected" and "Tests can differ" in step.note


def test_b_gives_both_conventions_for_the_chi_square_subscript():
    step = EXAMPLES["B"].solve(level=0.9).steps[3]
    assert r"_{52,\,0.05}" in step.formulas[0] and f"{stats.chi2.ppf(0.05, 52):.4f}" in step.formulas[0]
    assert "our χ²(52, 0.05) is their χ²(52, 0.95)" in step.note


@pytest.mark.parametrize(
    ("letter", "step", "changed", "said"),
    [
        ("B", 5, {}, "is not rejected. That does not prove"),
        ("B", 5, {"times": "82 91 97 104 110 123"}, "points to wear-out"),
        ("B", 5, {"times": "0.001 0.02 0.3 1 4 30 200 900 7000"}, "points to infant mortality"),
        ("B", 5, {"times": "5 5 5"}, "points to wear-out"),
        ("B", 5, {"times": "10 11 12 13 14 15 16 17 18 19 20 90"}, "but the Anderson-Darling test rejects"),
        ("C", 3, {"times": "100 400 410 420 430 440", "counts": "1 1 1 1 1 100"}, "the data contradict"),
        ("F", 3, {}, "than stage e"),
        ("F", 3, {"spares": 1}, "than stage d"),
        ("F", 3, {"stages": "0.9; 0"}, "Stage b is certain to fail"),
        ("F", 3, {"stages": "1; 1"}, "No stage can fail"),
        ("J", 2, {"burnt": 0}, "the curves coincide"),
    ],
)
def test_the_words_follow_the_numbers(letter, step, changed, said):
    found = EXAMPLES[letter].solve(**changed).steps[step - 1]
    assert said in f"{found.text} {found.note}"


@pytest.mark.parametrize("letter", EXAMPLES)
def test_every_step_has_a_picture_that_its_first_slider_moves(letter):
    example = EXAMPLES[letter]
    sliders = {each.name: each for each in example.inputs if isinstance(each, Control)}
    for place, step in enumerate(example.solve().steps):
        first, memory = sliders[(step.sliders or list(sliders))[0]], {}
        low, high = (
            example.during_drag(Values({first.name: end}, memory), {}).steps[place] for end in first.span
        )
        assert (low.diagram, [*map(figure, low.charts)]) != (high.diagram, [*map(figure, high.charts)])
        assert [chart.x for chart in low.charts] == [chart.x for chart in high.charts]
        for rule in (m for chart in step.charts for m in chart.marks if isinstance(m, Rule) and m.drags):
            assert rule.x == approx(sliders[rule.drags].default)


def test_the_density_of_e():
    line = EXAMPLES["E"].solve().steps[3].charts[0].marks[0]
    x = line.x - 40
    assert line.y == approx((0.027 + 0.00025 * x**2) * np.exp(-0.027 * x - 0.00025 * x**3 / 3))


@pytest.mark.parametrize(
    ("letter", "slip", "changed"),
    [
        ("B", "0.023", {"times": "1 2 3"}),
        ("C", "0.05392", {"counts": "1 1 1 1 1 1"}),
        ("E", "shifted Weibull", {"constant": 0}),
        ("G", "0.98", {"before": 100}),
    ],
)
def test_a_slip_is_noted_only_for_the_published_figures(letter, slip, changed):
    assert sum(slip in step.slip for step in EXAMPLES[letter].solve().steps) == 1
    assert not any(step.slip for step in EXAMPLES[letter].solve(**changed).steps)


def test_solutions_follow_their_inputs():
    near = {"rel": 1e-5}
    assert answers("A", 1, mean=200) == approx([0.005])
    assert answers("B", 1, times="10, 20, 50") == approx([3 / 80])
    assert answers("C", 1, times="10 30", counts="1 3", t=25) == approx([10, 4 / 60, math.exp(-1)], **near)
    assert answers("D", 2, placebo="1 3", relapsed="2 4", censored="")[:2] == approx([1 / 2, 1 / 3], **near)
    assert answers("E", 2, constant=0, growth=0.003) == approx([math.exp(-1)], **near)
    assert answers("F", 2, stages="0,9 0,8; 50%") == approx([0.49])
    assert answers("F", 2, stages="0.9; 0.5", spares=2) == approx([0.9 * (1 - 0.5**3)])
    assert answers("G", 2, beta=1, coefficient=1e-4) == approx([math.exp(-0.35)], **near)
    assert answers("H", 2, location=0, rate=0.5) == approx([2 * math.log(2)], **near)
    assert answers("I", 1, rate=1e-6) == approx([1e6 / 8766], **near)
    assert answers("J", 1, mean=7, age=30) == approx([7, 7])


@pytest.mark.parametrize("letter", EXAMPLES)
def test_extreme_inputs_are_solved_or_refused(letter):
    controls = [each for each in EXAMPLES[letter].inputs if isinstance(each, Control)]
    solved = 0
    for corner in product(*(control.limits for control in controls)):
        try:
            solution = EXAMPLES[letter].solve(**{c.name: v for c, v in zip(controls, corner, strict=True)})
        except ReliaError:
            continue
        assert_sound(solution)
        solved += 1
    assert solved


@pytest.mark.parametrize(
    ("letter", "changed"),
    [
        ("B", {"times": "5 5 5"}),
        ("B", {"times": "0 1e12"}),
        ("C", {"times": "300 1 200 1", "counts": "1 50 1 100000"}),
        ("D", {"placebo": "0 1", "censored": "0 0 1e9"}),
        ("F", {"stages": "0; 1"}),
        ("F", {"stages": "1 1; 1"}),
        ("F", {"stages": "0.9999999 0.9999999; 0.99999999"}),
    ],
)
def test_awkward_lists_are_solved(letter, changed):
    assert_sound(EXAMPLES[letter].solve(**changed))


@pytest.mark.parametrize(
    ("letter", "changed", "message"),
    [
        ("B", {"times": "1 two 3"}, "Failure times, number 2: 'two' is not a number"),
        ("B", {"times": "1 -2"}, "number 2 is -2. Give 0 or more"),
        ("B", {"times": ""}, "Give 2 to 200 numbers"),
        ("B", {"times": "0 0"}, "time"),
        ("C", {"counts": "1 2"}, "6 times and 2 counts"),
        ("C", {"counts": "1 2 3 4 5 6.5"}, "a whole number"),
        ("C", {"times": "5 5", "counts": "1 1"}, "All the failures are at 5"),
        ("E", {"age": 70}, "rising order"),
        ("F", {"stages": "0.9; 95"}, "1 or less"),
        ("F", {"stages": "0.9 0.8"}, "semicolons"),
    ],
)
def test_bad_inputs_are_refused_with_their_place(letter, changed, message):
    with pytest.raises(ReliaError, match=message):
        EXAMPLES[letter].solve(**changed)


def test_changed_inputs_travel_with_the_link(tmp_path):
    assert not EXAMPLES["D"].solve().links[0].data
    (file := tmp_path / "d.csv").write_text(EXAMPLES["D"].solve(censored="7.5").links[0].data)
    data = read_life_data(file)
    assert (data.units, data.lower[data.right_censored].tolist()) == (31, [7.5])
    assert set(data.group) == {"Placebo", "6-MP"}
    model = EXAMPLES["F"].solve(stages="0.9 0.8; 0.5").links[0].settings["model"]
    assert System.parse(model).reliability() == approx(0.49)
