import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from relia_core import Normal, ReliaError, Weibull
from relia_core.lifetimes import FAMILIES
from relia_core.scenes import Area, Bars, Line, Note, Points, Values
from relia_core.teaching.explorer import KINDS, Subject, View, formula_rows, special_symbols, subject_controls
from relia_core.teaching.explorer.questions import answer, question_controls

PUMP = Subject("weibull", {"eta": 1000.0, "beta": 2.0})


@pytest.mark.parametrize(
    ("question", "values", "expected"),
    [
        ("survive", {"t": 500, "age": 0}, math.exp(-0.25)),
        ("survive", {"t": 2000, "age": 1000}, math.exp(-3)),
        ("survive", {"t": 500, "age": 1000}, 1),
        ("between", {"from": 500, "to": 1000, "age": 0}, math.exp(-0.25) - math.exp(-1)),
        ("between", {"from": 500, "to": 2000, "age": 1000}, 1 - math.exp(-3)),
        ("between", {"from": 100, "to": 200, "age": 1000}, 0),
        ("life", {"target": math.exp(-4), "age": 0}, 2000),
        ("life", {"target": math.exp(-3), "age": 1000}, 2000),
    ],
)
def test_questions(question, values, expected):
    assert answer(question, Weibull(eta=1000, beta=2), values, "hours").value == approx(expected)


def test_a_new_normal_unit_is_not_conditioned_on_reaching_time_zero():
    assert answer("survive", Normal(mu=0, sigma=1), {"t": 0, "age": 0}, "hours").value == 0.5


def test_the_shaded_area_is_the_probability():
    scene = View(PUMP, function="pdf", question="between").scene(
        Values({**PUMP.values, "from": 500, "to": 1000, "age": 0})
    )
    (shade,) = (mark for mark in scene.charts[0].marks if isinstance(mark, Area))
    assert np.trapezoid(shade.upper, shade.x) == approx(math.exp(-0.25) - math.exp(-1), rel=1e-3)


def test_the_sample_histogram_follows_the_density():
    scene = View(PUMP, function="pdf").scene(Values({**PUMP.values, "n": 100_000, "seed": 1}))
    (bars,) = (mark for mark in scene.charts[0].marks if isinstance(mark, Bars))
    assert bars.y == approx(stats.weibull_min(2, scale=1000).pdf(bars.x), abs=4e-5)


def test_no_bar_stands_inside_the_guaranteed_life():
    shifted = Subject("exponential", {"rate": 0.001, "location": 230.0})
    scene = View(shifted, function="pdf").scene(Values({**shifted.values, "n": 200, "seed": 1}))
    bars = scene.charts[0].marks[0]
    assert bars.x[0] - bars.width / 2 >= 230


def test_a_used_units_answer_is_marked_on_its_own_curve():
    scene = View(PUMP, function="reliability", question="survive").scene(
        Values({**PUMP.values, "t": 1500, "age": 1000})
    )
    _, used, dot = (mark for mark in scene.charts[0].marks if isinstance(mark, Line | Points))
    assert used.y == approx(np.exp(1 - (used.x / 1000) ** 2))
    assert (dot.x, dot.y) == ([1500], approx([math.exp(-1.25)]))


@pytest.mark.parametrize("beta", [0.1, 0.3, 1, 200])
def test_the_opening_question_is_about_the_middle_of_the_life(beta):
    life = Weibull(eta=1000, beta=beta)
    assert life.reliability(question_controls("survive", life, "hours")[0].default) == approx(0.5, abs=0.1)


@pytest.mark.parametrize(
    ("kind", "symbols"),
    [
        ("exponential", ""),
        ("weibull", "Γ"),
        ("normal", "φ"),
        ("lognormal", "φ"),
        ("gamma", "ΓΓ"),
        ("beta", "BI"),
        ("laplace", "s"),
        ("gumbel", "γ"),
    ],
)
def test_special_functions_are_explained(kind, symbols):
    life = Subject(kind, {control.name: control.default for control in subject_controls(kind)}).life
    assert "".join(sentence[0] for sentence in special_symbols(life)) == symbols


def test_the_time_axis_holds_while_the_scale_changes():
    held = {}
    first, second = (View(PUMP).scene(Values({"eta": eta, "beta": 2}, held)) for eta in (1000, 9000))
    assert first.charts[0].x == second.charts[0].x


@pytest.mark.parametrize("kind", KINDS)
def test_a_pin_survives_its_link_and_has_six_whole_formulas(kind):
    formula = "0.5*t" if kind == "hazard" else ""
    subject = Subject(kind, {control.name: control.default for control in subject_controls(kind)}, formula)
    assert Subject.from_code(subject.code) == subject
    rows = formula_rows(subject.life)
    assert len(rows) == 6
    assert not re.search(r"[<>|]", "".join(map("".join, rows)))


@pytest.mark.parametrize(
    "code", ["", "cauchy~a=1", "weibull~eta=1", "weibull~eta=x~beta=1", "hazard~formula=t+"]
)
def test_a_damaged_pin_is_refused(code):
    with pytest.raises(ReliaError):
        Subject.from_code(code)


@pytest.mark.parametrize("family", FAMILIES.values())
def test_the_scipy_spelling_is_the_same_distribution(family):
    values = {p.name: 30.0 if p.name == "location" else p.example for p in family.parameters}
    life = family(**values)
    t = life.quantile([0.05, 0.2])
    theirs = eval(life.in_other_tools()["SciPy"], vars(stats) | {"exp": math.exp, "t": t})
    assert (theirs.cdf(t) if hasattr(theirs, "cdf") else theirs) == approx([0.05, 0.2], rel=1e-5)


def test_a_bathtub_names_its_periods_and_says_what_its_figures_leave_out():
    values = {control.name: control.default for control in subject_controls("bathtub")}
    scene = View(Subject("bathtub", values), function="hazard").scene(Values(values))
    early, useful, wear = (mark for mark in scene.charts[0].marks if isinstance(mark, Note))
    assert [early.text, useful.text, wear.text] == ["← Infant mortality", "Useful life", "Wear-out"]
    # The falling hazard rate meets the constant one at 250 hours, and the rising one passes it at 5,347.
    assert early.x < 250 < useful.x < 5347 < wear.x
    assert all("with no burn-in or replacement" in readout.label for readout in scene.readouts)


@pytest.mark.parametrize("unit", ["km", "kWh"])
def test_an_axis_keeps_the_letter_case_of_its_unit(unit):
    *_, hazard, _, residual = View(PUMP, unit).scene(Values(PUMP.values)).charts
    assert (hazard.y.title, residual.y.title) == (f"Per {unit}", f"Life left ({unit})")


@pytest.mark.parametrize("shapes", [(3, 1), (1, 3)])
def test_a_level_hazard_rate_is_not_flattened_by_a_steep_one(shapes):
    shown, pin = (Subject("weibull", {"eta": 1000.0, "beta": beta}) for beta in shapes)
    (chart,) = View(shown, function="hazard", pins=[pin]).scene(Values(shown.values)).charts
    steep_at_b90 = 3 / 1000 * math.log(10) ** (2 / 3)
    assert steep_at_b90 < chart.y.range[1] < 7 * 0.001
