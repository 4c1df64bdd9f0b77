"""Each key is worked out again from the numbers printed in its question, without Relia's mathematics."""

import hashlib
import re
from itertools import product
from math import exp, log, prod, sqrt

import pytest
from pytest import approx
from scipy import stats

from relia_core.teaching.lab import EXPERIMENTS
from relia_core.teaching.practice import (
    KINDS,
    MISTAKES,
    TOPICS,
    Problem,
    draw_problem,
    kinds_in,
    mark,
    roundings,
)

SEEDS = range(200)


def at_least(k, n, r):
    return sum(
        prod(r if up else 1 - r for up in state)
        for state in product((0, 1), repeat=int(n))
        if sum(state) >= k
    )


def suspended(units, stop, failed, *times):
    assert len(times) == failed and max(times) < stop
    return (sum(times) + (units - failed) * stop) / failed


def bound(n, total, level, _, degrees, low, high):
    assert degrees == 2 * n and (low, high) == approx(stats.chi2(degrees).interval(level / 100), rel=6e-4)
    return 2 * total / stats.chi2(degrees).interval(level / 100)[1]


BY_HAND = {
    "reliability": lambda mean, t: exp(-t / mean),
    "median": lambda rate: log(2) / rate,
    "fleet": lambda mean, drives, years, hours: drives * years * hours / mean,
    "hazard": lambda _, left, age, lost, span: lost / left / span,
    "rising": lambda slope, t: exp(-slope * t * t / 2),
    "b_life": lambda eta, beta, share: eta * (-log(1 - share / 100)) ** (1 / beta),
    "guaranteed": lambda start, rate, t: exp(-rate * (t - start)),
    "design_life": lambda start, rate, target: start - log(target) / rate,
    "used_fuse": lambda mean, age, more: exp(-(age + more) / mean) / exp(-age / mean),
    "used_bearing": lambda eta, beta, age, more: exp((age / eta) ** beta - ((age + more) / eta) ** beta),
    "suspensions": suspended,
    "bound": bound,
    "rank": lambda n, rank: (rank - 0.3) / (n + 0.4),
    "series": lambda *means: 1 / sum(1 / mean for mean in means),
    "parallel": lambda *pumps: 1 - prod(1 - r for r in pumps),
    "stages": lambda supply, switch, fan: supply * switch * at_least(1, 2, fan),
    "voting": at_least,
    "unlike": lambda eta, beta, mean, t: 1 - exp(-((t / eta) ** beta) - t / mean),
    "beta": lambda a, b: sqrt(a * b / (a + b) ** 2 / (a + b + 1)),
    "laplace": lambda _, mu, sigma: sqrt(2) * sigma,
}


def printed_numbers(question):
    return [float(n.replace(",", "")) for n in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?(?:e-\d+)?", question)]


@pytest.mark.parametrize("kind", BY_HAND)
def test_keys_agree_with_a_hand_calculation_and_differ_from_their_mistakes(kind):
    problems = [draw_problem(kind, seed) for seed in SEEDS]
    assert len({problem.question for problem in problems}) >= 20
    for problem in problems:
        expected = BY_HAND[kind](*printed_numbers(problem.question))
        assert problem.answer == approx(expected, rel=1e-9)
        assert mark(problem, repr(float(expected))).outcome == "right"
        assert mark(problem, problem.written(problem.answer)).outcome == "right"
        last = [line for line in problem.solution if "=" in line][-1]
        assert mark(problem, last).outcome == "right", last
        for name, value in problem.mistakes.items():
            assert mark(problem, repr(float(value))).mistake == name
            assert mark(problem, f"{value:.3g}").outcome != "right"
        if problem.unit == "probability":
            assert 0.02 < problem.answer < 0.9999 and mark(problem, "1").outcome != "right"


@pytest.mark.parametrize(
    ("kind", "name", "mistaken"),
    [
        ("reliability", "F for R", lambda mean, t: 1 - exp(-t / mean)),
        ("median", "Rate for mean", lambda rate: rate * log(2)),
        ("guaranteed", "Forgotten guaranteed life", lambda _, rate, t: exp(-rate * t)),
        (
            "used_bearing",
            "No conditioning",
            lambda eta, beta, age, more: exp(-(((age + more) / eta) ** beta)),
        ),
        ("suspensions", "Ignored suspensions", lambda _, stop, failed, *times: sum(times) / failed),
        ("stages", "Parallel taken as series", lambda supply, switch, fan: supply * switch * fan * fan),
    ],
)
def test_a_student_who_makes_a_mistake_is_told_which(kind, name, mistaken):
    for problem in (draw_problem(kind, seed) for seed in SEEDS):
        marking = mark(problem, f"{mistaken(*printed_numbers(problem.question)):.4g}")
        assert (marking.mistake, marking.message) == (name, MISTAKES[name])


def test_feedback_is_a_sentence_and_a_question_spells_out_its_abbreviations():
    assert not [name for name, said in MISTAKES.items() if said.startswith(f"{name}.") or said[-1] != "."]
    for question in (draw_problem(kind, 1).question for kind in KINDS):
        assert "MTTF" not in question or question.index("to failure (MTTF") < question.index("MTTF")


def test_every_topic_and_mistake_is_used():
    assert {kind.experiment for kind in KINDS.values()} <= {"", *EXPERIMENTS}
    assert kinds_in(TOPICS) == list(BY_HAND) and all(kinds_in([topic]) for topic in TOPICS)
    problems = [draw_problem(kind, 1) for kind in KINDS]
    assert {name for each in problems for name in each.mistakes if name not in each.feedback} == set(MISTAKES)


@pytest.mark.parametrize(
    ("answer", "unit", "outcome", "typings"),
    [
        (
            0.95,
            "probability",
            "right",
            ["0.95", "95%", "95 %", "0,95", ".95", "95", "9.5e-1", "19/20", "R = 0.95."],
        ),
        (0.95, "probability", "close", ["0.951", "94.9"]),
        (0.95, "probability", "wrong", ["1", "0.95%", "9500", "-0.95", "0.9"]),
        (0.9995, "probability", "right", ["0.9995", "99,95"]),
        (0.9995, "probability", "wrong", ["1", "100%", "0.9999"]),
        (
            0.0025,
            "per hour",
            "right",
            ["2.5e-3", "2,5E-3", "2.5 x 10^-3", "0.0025 per hour", "0.0025/h", "1/400"],
        ),
        (1234, "hours", "right", ["1,234", "1 234", "1234 h", "1,230 hours", "1234,0"]),
        (1234, "hours", "close", ["1200"]),
        (1.234, "", "right", ["1,234"]),
        (95, "failures", "wrong", ["95%", "0.95"]),
        (95, "failures", "unreadable", ["many", "nan", "inf", "1e999", "1/0", "9,5,0", "h", "=", "95 or 96"]),
    ],
)
def test_answers_as_people_type_them(answer, unit, outcome, typings):
    problem = Problem("", answer, unit, {}, "", [])
    assert {typed: mark(problem, typed).outcome for typed in typings} == dict.fromkeys(typings, outcome)


@pytest.mark.parametrize(
    ("kind", "places"), [("parallel", 4), ("parallel", 3), ("fleet", 0), ("voting", 3), ("reliability", 2)]
)
def test_a_rightly_rounded_answer_is_right_and_its_neighbours_are_not(kind, places):
    for problem in (draw_problem(kind, seed) for seed in SEEDS):
        near, step = round(problem.answer, places), 10**-places
        if near != 1 and all(
            abs(near - value) > step + problem.tolerance(value) for value in problem.mistakes.values()
        ):
            assert mark(problem, f"{near:.{places}f}").outcome == "right"
        for other in (near - 2 * step, near + 2 * step):
            if abs(other - problem.answer) > 1.001 * problem.tolerance(problem.answer):
                assert mark(problem, f"{other:.{places}f}").outcome != "right"
        if abs(near - problem.answer) > 1.001 * problem.tolerance(problem.answer):
            assert (near in roundings(problem)) == (mark(problem, f"{near:.{places}f}").outcome == "right")


@pytest.mark.parametrize(
    ("answer", "unit", "mistakes", "right", "not_right"),
    [
        (30.66, "failures", {}, ["31", "31 failures", "about 31", "30.7"], ["30", "31.0", "32"]),
        (8.76, "failures", {}, ["9"], ["8"]),
        (8.76, "hours", {}, ["8.8"], ["9"]),
        (
            0.99752,
            "probability",
            {},
            ["0.998", "99.8%", "99,8", "0.9975"],
            ["0.997", "0.9980", "1.00", "100%"],
        ),
        (0.9995, "probability", {}, ["0.9995"], ["1", "1.0", "1.000", "100", "100.0%"]),
        (0.0012345, "per hour", {}, ["0.0012", "1.2e-3"], ["0.001", "0.0013"]),
        (0.9921, "probability", {"F for R": 0.9885}, ["0.992"], ["0.99"]),
        (-23.44, "", {}, ["-23", "−23.4"], ["23"]),
    ],
)
def test_rounding_passes_neither_certainty_nor_a_mistake(answer, unit, mistakes, right, not_right):
    problem = Problem("", answer, unit, mistakes, "", [])
    assert [typed for typed in right + not_right if mark(problem, typed).outcome == "right"] == right


@pytest.mark.parametrize(
    ("value", "typings"),
    [
        (exp(-23 / 60), ["exp(-2300/6000)", "R = EXP(−2,300 / 6,000)", "e^(-2300/6000)", "e**-(23/60)."]),
        (exp(-0.25), ["exp[-(500/1000)²]", "exp(-0,25)", "exp(-2.5e-4 x 1000)", "1/√(e^0.5)"]),
        (1000 * log(2), ["ln 2 / 0.001", "1000ln(2) hours", "1,000 × log(2)", "1e3(ln(2))"]),
        (0.98, ["1-(1-0.9)(1-0.8)", "1 − 10% * 20%", "0.49√4"]),
        (3, ["log(1000)", "log10(1000)", "log(8)/log(2)"]),
    ],
)
def test_an_expression_is_worked_out(value, typings):
    problem = Problem("", value, "", {}, "", [], relative=1e-9)
    assert {typed: mark(problem, typed).outcome for typed in typings} == dict.fromkeys(typings, "right")


@pytest.mark.parametrize(
    "typed",
    ["exp(", "9^9^9^9", "ln(0)", "(-8)^0.5", "__import__('os')", "(" * 99 + "1", "1+" * 500 + "1", "t/2"],
)
def test_an_expression_with_no_value_is_unreadable(typed):
    marking = mark(Problem("", 2, "", {}, "", []), typed)
    assert marking.outcome == "unreadable" and marking.message.startswith("Your answer could not be read. ")


def test_a_count_must_be_exact():
    problem = Problem("", 227, "units", {}, "", [], margin=0).with_mistake("Down", 226, "Round up.")
    typings = ("227", "227 units", "226", "228", "230", "227.2")
    assert [mark(problem, typed).outcome for typed in typings] == [
        "right",
        "right",
        "mistake",
        *["wrong"] * 3,
    ]


# A class link must give these problems in every release. Change none.
PINNED = {
    "reliability": ([6000, 2300], "cfb57c44"),
    "median": ([0.00076], "1099f20a"),
    "fleet": ([2000000, 3500, 2, 8760], "36748163"),
    "hazard": ([3000, 1050, 2500, 7, 10], "d3b695cd"),
    "rising": ([0.06, 2], "f708a983"),
    "b_life": ([7250, 3, 1], "b82d074b"),
    "guaranteed": ([600, 0.002, 1300], "0703429e"),
    "design_life": ([300, 0.002, 0.8], "35c03386"),
    "used_fuse": ([6000, 1000, 600], "3971b132"),
    "used_bearing": ([5000, 3, 4500, 800], "bee3c724"),
    "suspensions": ([8, 1100, 4, 50, 570, 670, 740], "05b32599"),
    "bound": ([10, 4500, 95, 95, 20, 9.591, 34.17], "567abcb8"),
    "rank": ([12, 11], "49b8edac"),
    "series": ([1500, 7000, 9000], "e26dc4aa"),
    "parallel": ([0.8, 0.79, 0.95], "7e899e34"),
    "stages": ([0.93, 0.92, 0.83], "4bba9025"),
    "voting": ([3, 5, 0.82], "ff369513"),
    "unlike": ([3500, 2, 5000, 1500], "90dd1c4d"),
    "beta": ([8, 4], "a0eb3fce"),
    "laplace": ([2, 900, 65], "e2d08c7b"),
}


@pytest.mark.parametrize("kind", BY_HAND)
def test_a_seed_gives_the_same_numbers_in_every_release(kind):
    numbers = [printed_numbers(draw_problem(kind, seed).question) for seed in SEEDS]
    assert (numbers[1], hashlib.sha256(repr(numbers).encode()).hexdigest()[:8]) == PINNED[kind]
