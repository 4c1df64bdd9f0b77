"""Long work says what it is doing, and gives way to the user's next action."""

from playwright.sync_api import expect

from tests.browser.harness import settle
from tests.test_budget import MULTIPLYING


def test_a_slow_model_shows_progress_and_undo_stops_it(visit):
    page = visit("/system?model=system+%3D+series(0.9,+0.8)")
    box = page.get_by_role("textbox", name="Model text")
    box.fill("system = series(0.9, 0.7)")
    box.press("Control+Enter")
    settle(page)
    box.fill(MULTIPLYING)
    box.press("Control+Enter")
    progress = page.get_by_text("Working out the standby group on line 3").first
    expect(progress).to_be_in_viewport()
    page.get_by_role("button", name="Undo").click()
    settle(page)
    expect(box).to_have_value("system = series(0.9, 0.7)")
    expect(progress).to_have_count(0)
