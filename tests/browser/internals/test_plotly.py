"""Plotly's `_fullLayout`, its axes' `_offset`, `_length`, `d2p` and `p2d`, and `Plotly.Fx`."""

import pytest
from playwright.sync_api import expect
from pytest import approx

from relia_ui.bundles import source
from relia_ui.internals.plotly_script import plotly_script

DRAW = """() => Plotly.react(plot, [{ x: [1, 10], y: [2, 4], text: ["first", "second"], hoverinfo: "text" }], {
  width: 500, height: 300, margin: { l: 60, r: 40, t: 20, b: 80 },
  xaxis: { type: "log", range: [0, 2] }, yaxis: { range: [0, 8] },
}).then(() => null)"""


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content('<div id="plot"></div>')
        page.add_script_tag(content=f"{plotly_script()}\n;{source('internals/plotly.js')}")
        assert page.evaluate("drawnAxes(plot)") is None
        page.evaluate(DRAW)
        yield page


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        pytest.param("[...x.range, ...y.range]", [0, 2, 0, 8], id="_fullLayout"),
        pytest.param("[x.offset, y.offset]", [60, 20], id="_offset"),
        pytest.param("[x.length, y.length]", [400, 200], id="_length"),
        pytest.param("[x.pixelOf(10), y.pixelOf(2)]", [200, 150], id="d2p"),
        pytest.param("[x.valueAt(200), y.valueAt(150)]", [10, 2], id="p2d"),
    ],
)
def test_the_drawn_axes(page, asked, expected):
    assert page.evaluate(f"() => {{ const {{ x, y }} = drawnAxes(plot); return {asked}; }}") == approx(
        expected
    )


def test_fx_hover_and_unhover(page):
    page.evaluate("showTooltip(plot, [{ curveNumber: 0, pointNumber: 1 }])")
    expect(page.get_by_text("second")).to_be_visible()
    page.evaluate("hideTooltip(plot)")
    expect(page.get_by_text("second")).to_have_count(0)
