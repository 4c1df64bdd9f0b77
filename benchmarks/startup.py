"""Start-up and first paint, against a Streamlit app that only draws the explorer's charts its own way."""

import statistics
import time
from collections.abc import Sequence

from playwright.sync_api import Browser

from benchmarks.redraw import BASELINE
from benchmarks.timing import duration, markdown_table
from tests.browser.harness import LECTURE_SCREEN, chromium, serve

RUNS = 5
SIX_CHARTS = "document.querySelectorAll('.js-line').length >= 6"
STAGES = ("Command to listening", "First visitor's six charts", "Next visitor's six charts")


def stages(browser: Browser, command: Sequence[str], path: str) -> list[float]:
    """Each visitor has an empty browser cache."""
    start = time.perf_counter()
    with serve(command) as server:
        times = [time.perf_counter() - start]
        for _ in range(2):
            page = browser.new_page(viewport=LECTURE_SCREEN)
            start = time.perf_counter()
            page.goto(server.url + path, wait_until="commit")
            page.wait_for_function(SIX_CHARTS)
            times.append(time.perf_counter() - start)
            page.close()
    return times


def main() -> None:
    with chromium() as browser:
        runs = [
            (stages(browser, (), "/explorer"), stages(browser, BASELINE, "/?show=all")) for _ in range(RUNS)
        ]
    rows = []
    for index, stage in enumerate(STAGES):
        ours, theirs = (statistics.median(run[side][index] for run in runs) for side in (0, 1))
        rows.append([stage, duration(ours), duration(theirs), f"{ours / theirs:.2f}"])
    print(markdown_table(["", "Relia", "Plain Streamlit", "Ratio"], rows))


if __name__ == "__main__":
    main()
