"""Saving a model with its unit, and sending a fit to one, in a real browser."""

import math
from urllib.parse import quote

from playwright.sync_api import expect

from relia_core import LifeData, fit
from tests.browser.actions import click, headline, open_from_menu, select
from tests.browser.harness import settle

PUMP = quote("pump = exponential(mean=1000)\nsystem = pump")


def upload(page, name, content):
    page.locator("input[type=file]").first.set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )
    settle(page)


def test_the_unit_and_the_mission_time_survive_saving_opening_and_reloading(visit):
    page, answer = visit(f"/system?model={PUMP}"), f"at 500 days is {math.exp(-0.5):.4f}"
    select(page, "Time unit", "Time in days")
    expect(page.get_by_text("relabelled, and not converted")).to_be_visible()
    box = page.get_by_role("textbox", name="Mission time, typed")
    box.fill("500")
    box.press("Enter")
    settle(page)
    click(page, "Open and save")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the model (.rbd)").click()
    page = visit("/system")
    click(page, "Open and save")
    upload(page, "saved.rbd", download.value.path().read_bytes())
    expect(headline(page)).to_contain_text(answer)
    page.reload()
    settle(page)
    expect(page.get_by_text("has been restored")).to_be_visible(timeout=30_000)
    expect(headline(page)).to_contain_text(answer)


def test_a_fit_in_days_joins_a_model_in_hours_once(visit):
    days = [41, 66, 80, 97, 113, 128, 150, 171, 204, 260]
    both = math.exp(-1.2) * fit(LifeData(days, days), "weibull").distribution.reliability(50)
    page, answer = visit(f"/system?model={PUMP}&t=1200"), f"at 1,200 hours is {both:.4f}"
    open_from_menu(page, "Fit")
    upload(page, "seals.csv", "\n".join(map(str, ["Days to failure", *days])).encode())
    expect(page.get_by_text("seals.csv").first).to_be_visible()
    click(page, "To a system")
    click(page, "Add the fit")
    expect(headline(page)).to_contain_text(answer)
    assert "seals" in page.get_by_role("textbox", name="Model text").input_value() and "seals" not in page.url
    alone = f"at 1,200 hours is {math.exp(-1.2):.4f}"
    for step, shown in ((page.go_back, alone), (page.go_forward, answer), (page.reload, answer)):
        step()
        settle(page)
        expect(headline(page)).to_contain_text(shown)
