"""Playing a slider, building up a simulation, dragging on a chart, and the axes that follow."""

import math

import numpy as np
import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.browser.actions import click, headline, query, type_value
from tests.browser.harness import settle

MOVING = {"reduced_motion": "no-preference"}
PLOT = "document.querySelector('.js-plotly-plot')"
RECORD = """(read) => {
  window.seen = [];
  const look = () => {
    const now = JSON.stringify(new Function(`return ${read}`)() ?? null);
    if (now !== window.seen.at(-1)) window.seen.push(now);
  };
  const everyFrame = () => { look(); requestAnimationFrame(everyFrame); };
  everyFrame();
  new MutationObserver(look).observe(document.body, { subtree: true, childList: true }); // a busy browser drops frames
}"""
# A busy machine can take longer over one frame than a whole movement lasts. Here the movement waits for it.
STEADY_FRAMES = """() => {
  const request = requestAnimationFrame;
  let real = 0, shown = 0;
  window.requestAnimationFrame = (draw) => request((now) => {
    [real, shown] = [now, shown + Math.min(now - real, 100)];
    draw(shown);
  });
}"""


def record(page, read):
    """From now on, keep each new value of a JavaScript expression."""
    page.evaluate(RECORD, read)
    return lambda: page.evaluate("window.seen.map(JSON.parse)")


def box_of(label):
    return f"""document.querySelector('[aria-label="{label}, typed"]')?.value"""


def drag_handle(page, name, to):
    """Drag a line on the first chart that has it to a value on that chart's axis."""
    handle = page.locator(f'[data-drags="{name}"]').first
    start = handle.bounding_box()
    x, y = start["x"] + start["width"] / 2, start["y"] + start["height"] / 2
    end = handle.evaluate(
        """(handle, to) => {
          const frame = handle.parentElement, box = frame.getBoundingClientRect();
          const { xaxis, yaxis } = frame.firstChild._fullLayout;
          return [box.left + xaxis._offset + xaxis.d2p(to), box.top + yaxis._offset + yaxis.d2p(to)];
        }""",
        to,
    )
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(*((x, end[1]) if start["width"] > start["height"] else (end[0], y)), steps=8)
    page.mouse.up()
    settle(page)
    return float(query(page)[name])


def test_a_slider_plays_pauses_and_steps(visit):
    page = visit("/explorer?beta=0.5&show=hazard&ask=none", **MOVING)
    curves = record(page, "document.querySelector('.js-line').getAttribute('d')")
    page.get_by_role("button", name="Play: Shape β").click()
    page.wait_for_function("window.seen.length > 6")
    page.get_by_role("button", name="Pause: Shape β").click()
    settle(page)
    paused, frames = float(query(page)["beta"]), len(curves())
    assert 0.5 < paused <= 10
    expect(headline(page)).to_contain_text(f"β = {paused:g}")
    settle(page)
    assert len(curves()) == frames
    page.get_by_role("button", name="Step back: Shape β").click()
    settle(page)
    assert 0.75 * paused < float(query(page).get("beta", 1.5)) < paused


def test_memoryless_plays_its_cut_rescale_and_slide_and_then_builds_up_its_simulation(visit):
    page = visit("/memoryless", **MOVING)
    titles = record(page, "[...document.querySelectorAll('.relia-chart b')].map((b) => b.textContent)")
    click(page, "As good as new")
    stages = list(dict.fromkeys(each[0][:6] for each in titles() if len(each) == 3))
    assert [stage for stage in stages if stage.startswith("Step")] == ["Step 1", "Step 2", "Step 3"]
    simulated = [each[2] for each in titles() if len(each) == 3]
    assert any(title.endswith(" of 1 reached that age") for title in simulated)
    assert len(set(simulated)) > 10 and "of 5,000" in simulated[-1]
    assert query(page) == {"guess": "same"}


def test_nothing_plays_by_itself_under_reduced_motion(visit):
    page = visit("/memoryless")
    values = record(page, box_of("Build the used curve"))
    click(page, "As good as new")
    assert values() == [None, "1"]


def test_draws_add_to_a_simulation_and_starting_again_takes_a_new_sample(visit):
    page = visit("/memoryless?guess=skip")
    title = page.locator(".relia-chart b").last
    click(page, "Start again")
    assert query(page).items() >= {"units": "1", "seed": "2"}.items()
    click(page, "Draw one")
    expect(title).to_contain_text("of 2 reached that age")
    click(page, "Draw 100")
    expect(title).to_contain_text("of 102 that reached that age")
    assert query(page).items() >= {"units": "102", "seed": "2"}.items()


def test_the_marker_is_dragged_on_the_chart_without_zooming(visit):
    page = visit("/explorer?beta=2")
    before = page.evaluate(f"{PLOT}.layout.xaxis.range")
    t = drag_handle(page, "t", 1500)
    assert t == approx(1500, abs=30)
    expect(headline(page)).to_contain_text(f"probability {math.exp(-((t / 1000) ** 2)):.4g}.")
    assert page.evaluate(f"{PLOT}.layout.xaxis.range") == before


@pytest.mark.parametrize(
    ("path", "name", "to"),
    [
        ("/explorer?ask=between&show=pdf", "to", 2000),
        ("/explorer?age=300&show=reliability", "age", 600),
        ("/explorer?ask=life&show=reliability", "target", 0.5),
        ("/explorer?family=bathtub", "replace_at", 6000),
        ("/memoryless?item=bearing&guess=skip", "age", 9000),
    ],
)
def test_an_edge_an_age_or_a_target_is_dragged_on_the_chart(visit, path, name, to):
    assert drag_handle(visit(path), name, to) == approx(to, rel=0.02)


def test_after_a_change_the_axes_ease_to_fit_beside_a_ghost_of_the_old_curve(visit):
    page = visit("/explorer?show=pdf&ask=none", **MOVING)
    old = page.evaluate(f"Array.from({PLOT}._fullData[0].y)")
    page.evaluate(STEADY_FRAMES)
    tops = record(page, f"{PLOT}._fullLayout.yaxis.range[1]")
    type_value(page, "Shape β", "6")
    peak = 6 / 1000 * (5 / 6) ** (5 / 6) * math.exp(-5 / 6)
    assert tops()[0] < peak < tops()[-1]
    assert any(tops()[0] < top < tops()[-1] for top in tops())
    ghost = page.evaluate(f"Array.from({PLOT}._fullData.find((trace) => trace.meta === 'ghost').y)")
    assert np.array_equal(ghost, old)
    expect(page.get_by_text("Before the change")).to_be_visible()
