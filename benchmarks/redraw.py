"""From a slider's change to redrawn curves: the live view against `st.slider` with `st.plotly_chart`.

Both draw the same figures under the same server settings, and the baseline reruns only a fragment.
The clock starts when the control can first report (a move for the live slider, the release for
Streamlit's) and stops on the first frame in which every curve has changed.
"""

import statistics
import sys

from playwright.sync_api import Browser

from benchmarks.timing import duration, table_with_misses
from tests.browser.harness import LECTURE_SCREEN, STREAMLIT_OPTIONS, chromium, serve, settle

CHANGES = 21
TARGET = 0.5
BASELINE = [sys.executable, "-m", "streamlit", "run", "benchmarks/redraw_baseline.py", *STREAMLIT_OPTIONS]

_TIME_THE_NEXT = """(eventName) => {
  const curves = () => [...document.querySelectorAll(".js-plotly-plot")].map(
    (plot) => plot.querySelector(".js-line")?.getAttribute("d"));
  const before = curves();
  window.redraw = new Promise((resolve) => addEventListener(eventName, () => {
    const start = performance.now();
    const look = () => {
      const now = curves();
      const done = now.length === before.length && now.every((curve, i) => curve && curve !== before[i]);
      if (done || performance.now() - start > 20000) resolve(performance.now() - start);
      else requestAnimationFrame(look);
    };
    look();
  }, { once: true, capture: true }));
}"""


def median_redraw(browser: Browser, url: str, live: bool) -> float:
    page = browser.new_page(viewport=LECTURE_SCREEN)
    page.goto(url)
    settle(page)
    page.locator(".js-line").last.wait_for(state="attached")
    slider = page.get_by_role("slider", name="Shape β") if live else page.get_by_test_id("stSlider")
    box = slider.bounding_box()
    assert box
    y, times = box["y"] + box["height"] * (0.5 if live else 0.7), []
    if live:
        page.mouse.move(box["x"] + box["width"] / 2, y)
        page.mouse.down()
    for change in range(CHANGES + 2):
        x = box["x"] + box["width"] * (0.3 + 0.2 * (change % 2) + 0.01 * change)
        page.wait_for_timeout(400)
        page.evaluate(_TIME_THE_NEXT, "input" if live else "pointerup")
        (page.mouse.move if live else page.mouse.click)(x, y)
        times.append(page.evaluate("window.redraw") / 1000)
    page.close()
    return float(statistics.median(times[2:]))


def main() -> None:
    rows = []
    with serve() as relia, serve(BASELINE) as baseline, chromium() as browser:
        for title, show in (("One chart", "pdf"), ("Six charts", "all")):
            ours = median_redraw(browser, f"{relia.url}/explorer?ask=none&show={show}", live=True)
            theirs = median_redraw(browser, f"{baseline.url}/?show={show}", live=False)
            ratio = ours / theirs
            rows.append(
                (
                    [title, duration(ours), duration(theirs), f"{ratio:.2f}", f"{TARGET} at most"],
                    ratio <= TARGET,
                )
            )
    print(table_with_misses(["Figure", "Live view", "Streamlit's own", "Ratio", "Target"], rows))


if __name__ == "__main__":
    main()
