"""The numbers in homework follow from its secret, and nothing that a student is given leads to them."""

import re
from functools import partial

import pytest

from relia_core import ReliaError
from relia_core.teaching.practice import KINDS, Problem, draw_problem
from relia_core.teaching.practice.kinds import Kind
from relia_ui.homework.assignment import Assignment, new_secret, read_secret
from relia_ui.homework.canvas import canvas_package
from relia_ui.homework.moodle import moodle_xml
from relia_ui.homework.sheets import draw_versions, key_html, sheets_html
from tests.homework.readers import SECRET, CanvasPackage, Shown

SOME = {name: KINDS[name] for name in ("reliability", "used_bearing", "life_table", "paper_life", "diagram")}
SET = Assignment(SOME, SECRET)


def counting(most):
    def make(draws):
        n = draws.whole(1, most)
        return Problem(f"Double {n}.", 2 * n, "", {}, "", ["Multiply."])

    return {"double": Kind(0, "Doubling", make)}


def questions(assignment, use="quiz", most=10, kind="used_bearing"):
    return [problem.question for problem in assignment.variants(kind, use, most)]


def test_variants_differ_and_more_of_them_leave_the_first_alone():
    assert len(set(questions(SET, most=30))) == 30
    assert questions(SET, most=30)[:10] == questions(SET) == questions(Assignment(SOME, SECRET, "Retitled"))


def test_a_quiz_a_sheet_another_set_and_another_secret_each_have_their_own_numbers():
    kinds = counting(10**9)
    one, more = Assignment(kinds, SECRET), Assignment(kinds | SOME, SECRET)
    sets = [(one, "quiz"), (one, "sheet"), (more, "quiz"), (Assignment(kinds, SECRET[::-1]), "quiz")]
    drawn = [question for each, use in sets for question in questions(each, use, kind="double")]
    practice = {draw_problem("double", seed, kinds).question for seed in range(2000)}
    assert len(set(drawn)) == 40 and not practice & set(drawn)


def test_the_first_practice_problems_are_set_only_when_the_others_run_out():
    kinds = counting(25)
    practised = {draw_problem("double", seed, kinds).question for seed in range(1, 21)}
    is_practised = [q in practised for q in questions(Assignment(kinds, SECRET), most=100, kind="double")]
    assert is_practised == sorted(is_practised) and set(is_practised) == {False, True}


def test_a_kind_with_few_variants_gives_them_once_to_a_quiz_and_in_turn_to_sheets():
    few = Assignment(counting(2), SECRET)
    assert sorted(questions(few, kind="double")) == ["Double 1.", "Double 2."]
    a, b, c = (version.problems for version in draw_versions(few, 3))
    assert a == c != b


def test_numbers_that_cannot_be_used_are_passed_over():
    def make(draws, most):
        if (n := draws.whole(1, 6)) > most:
            raise ReliaError("The formula has no value.")
        return Problem(f"Double {n}.", 2 * n, "", {}, "", [])

    some, none = (Assignment({"own": Kind(0, "", partial(make, most=most))}, SECRET) for most in (2, 0))
    assert sorted(questions(some, kind="own")) == ["Double 1.", "Double 2."]
    with pytest.raises(ReliaError, match="No numbers could be drawn for 'own'"):
        questions(none, kind="own")


def test_a_problem_too_long_to_repeat_many_times_is_refused():
    problem = Problem("Why? " * 2001, 1.0, "", {}, "", [])
    with pytest.raises(ReliaError, match="'own' is too long"):
        moodle_xml(Assignment({"own": Kind(0, "Long", lambda draws: problem)}, SECRET), 1)


def test_a_secret_is_new_each_time_and_is_read_in_either_case():
    secret = new_secret()
    assert read_secret(f" {secret.upper()} ") == secret != new_secret()


@pytest.mark.parametrize("text", ["", "7", SECRET[:-1], f"{SECRET}0", "0" * 31 + "1", "g" + SECRET[1:]])
def test_a_short_or_made_up_secret_is_refused(text):
    with pytest.raises(ReliaError, match="32 random characters"):
        read_secret(text)


def test_only_the_key_holds_the_secret():
    package = CanvasPackage(canvas_package(SET, 2)).files
    for content in (sheets_html(SET, 2), moodle_xml(SET, 2), *package.values(), "".join(package).encode()):
        assert SECRET[:8].encode() not in content.lower()
    assert SECRET.encode() in key_html(SET, 2)


def test_a_sheet_has_its_versions_problems_and_neither_answers_nor_links():
    markup = sheets_html(SET, 3).decode()
    sheets, key = markup.split("<article")[1:], Shown(key_html(SET, 3).decode()).text
    assert not re.search("(?i)seed|secret|href|/practice", Shown(markup).text) and "href" not in markup
    for letter, sheet, version in zip("ABC", map(Shown, sheets), draw_versions(SET, 3), strict=True):
        code = re.search(f"Version {letter}code ([0-9A-F]{{6}})", sheet.text)[1]
        assert f"Version {letter}, code {code}" in key and len(sheet.images) == 2
        for place, problem in enumerate(version.problems, 1):
            asked, answer = (
                f"{letter}{place}.{problem.question}",
                f"Answer: {problem.written(problem.answer)}",
            )
            assert asked in sheet.text and answer not in sheet.text and problem.solution[-1] not in sheet.text
            assert answer in key.partition(asked)[2].partition(f"{letter}{place + 1}.")[0]


def test_a_versions_code_changes_if_its_problems_do():
    before, after = (draw_versions(Assignment(counting(most), SECRET), 1)[0] for most in (10**6, 10**7))
    assert before.code != after.code


def test_the_key_gives_the_range_to_accept():
    problem = Problem("How many?", 30.66, "failures", {}, "", ["So."])
    key = key_html(Assignment({"own": Kind(0, "Fleet", lambda draws: problem)}, SECRET), 1)
    assert "30.353 to 30.967, or 31" in Shown(key.decode()).text
