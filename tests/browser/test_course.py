"""The lab and practice, as a class uses them."""

from playwright.sync_api import expect

from relia_core.teaching.practice import draw_problem
from tests.browser.actions import click, open_from_menu
from tests.browser.harness import settle


def test_an_instructor_sets_problems_and_a_student_solves_one(visit):
    page = visit("/practice?tab=class&seed=7")
    page.get_by_role("combobox", name="Lessons").click()
    page.get_by_role("option", name="3. The memoryless property").click()
    page.keyboard.press("Escape")
    settle(page)
    expect(page.get_by_test_id("stCode")).to_contain_text("used_curve")
    problem = draw_problem("used_fuse", 7)

    student = visit(page.get_by_test_id("stCode").inner_text().strip())
    box = student.get_by_role("textbox", name="Your answer")
    box.fill(f"{problem.mistakes['No conditioning']:.3f}")
    click(student, "Check")
    expect(student.get_by_test_id("stAlert")).to_contain_text("you need the conditional reliability")
    box.fill(f"{problem.answer:.2%}")
    box.press("Enter")
    settle(student)
    expect(student.get_by_text("1 of 4 right")).to_be_visible()
    open_from_menu(student, "Course", "Lab")
    open_from_menu(student, "Course", "Practice")
    expect(box).to_have_value(f"{problem.answer:.2%}")
