"""Links, and what outlasts a visit to another page."""

from playwright.sync_api import expect

from tests.browser.actions import MTTF, click, headline, open_from_menu, query, readouts, select, type_value
from tests.browser.harness import settle

HISTOGRAM = "Array.from(document.querySelector('.js-plotly-plot')._fullData[0].y)"


def test_a_copied_link_restores_the_view(visit):
    page = visit("/explorer?sample=1")
    click(page, "Pin to compare")
    select(page, "Distribution", "Gamma")
    type_value(page, "Shape k", "7")
    click(page, "More sliders")
    type_value(page, "Random seed", "42")
    copy = visit(page.url)
    assert query(copy) == query(page)
    assert readouts(copy) == readouts(page)
    assert readouts(copy)[MTTF] == "2,100"
    assert copy.evaluate(HISTOGRAM) == page.evaluate(HISTOGRAM)
    expect(copy.locator(".relia-legend").first).to_contain_text("Weibull: η = 1,000, β = 1.5")
    expect(copy.get_by_test_id("stAlert")).to_have_count(0)


def test_a_damaged_link_falls_back_with_a_notice(visit):
    page = visit("/explorer?eta=2000&beta=![x](http://127.0.0.1:1/x.png)&bta=1")
    expect(page.get_by_test_id("stAlert").first).to_contain_text("The link's 'beta' could not be used")
    expect(page.get_by_test_id("stAlert").last).to_contain_text("'bta'")
    expect(page.get_by_test_id("stAlert").locator("img, a")).to_have_count(0)
    assert query(page) == {"eta": "2000"}
    assert readouts(page)[MTTF] == "1,805"


def test_settings_outlast_another_page_and_follow_the_back_button(visit):
    page = visit("/explorer")
    type_value(page, "Shape β", "1")
    open_from_menu(page, "Memoryless")
    assert query(page) == {}
    open_from_menu(page, "Explorer")
    assert query(page) == {"beta": "1", "t": "800"}
    type_value(page, "Characteristic life (scale) η", "50")
    page.go_back()
    settle(page)
    assert readouts(page)[MTTF] == "1,000"


def test_another_parameterisation_shows_the_same_distribution(visit):
    page = visit("/explorer?eta=100&beta=2")
    before = headline(page).inner_text()
    click(page, "Options")
    select(page, "Parameterisation", "Coefficient a")
    expect(page.get_by_label("Coefficient a, typed")).to_have_value("0.0001")
    expect(headline(page)).to_have_text(before)


def test_back_leaves_a_link_that_spells_out_defaults(visit):
    page = visit("/examples?example=H")
    page.get_by_test_id("stPageLink-NavLink").first.click()
    settle(page)
    assert query(page)["rate"] == "0.001"
    page.go_back()
    settle(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("Worked examples")
