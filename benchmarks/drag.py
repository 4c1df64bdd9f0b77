"""A drag over a slow network, beside the first release: `python -m benchmarks.drag`. It needs git.

The explorer's shape slider is moved 40 times in two seconds and released. Chromium itself delays each request, so
everything stays on loopback. A frame counts when the first curve has changed on the screen before the release.
"""

import statistics
import time

import psutil
from playwright.sync_api import Browser

from benchmarks.release import released
from benchmarks.timing import duration, table_with_misses
from tests.browser.harness import LECTURE_SCREEN, Server, chromium, serve, settle

MOVES, SECONDS_A_MOVE, LATENCY_MS = 40, 0.05, 150
LEAST_FRAMES = 30
ROUNDS = (
    7  # after one that warms the servers; the cases take turns, so that a change of speed affects them all
)

_COUNT_FRAMES = """() => {
  const curve = () => document.querySelector(".js-line").getAttribute("d");
  let last = curve();
  window.shownFrames = 0;
  const look = () => {
    if (curve() !== last) window.shownFrames++;
    last = curve();
    requestAnimationFrame(look);
  };
  look();
}"""


def drag(browser: Browser, server: Server, latency: int) -> tuple[int, float]:
    """The frames that one drag shows, and the server's processor time for it and for its release."""
    page = browser.new_page(viewport=LECTURE_SCREEN)
    page.goto(f"{server.url}/explorer")
    settle(page)
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    network.send("Network.emulateNetworkConditions", {**unlimited, "latency": latency})
    box = page.get_by_role("slider", name="Shape β").bounding_box()
    assert box
    y, process = box["y"] + box["height"] / 2, psutil.Process(server.pid)
    page.mouse.move(box["x"] + 0.5 * box["width"], y)
    page.evaluate(_COUNT_FRAMES)
    before = sum(process.cpu_times()[:2])
    page.mouse.down()
    start = time.monotonic()
    for move in range(1, MOVES + 1):
        page.mouse.move(box["x"] + (0.5 + 0.46 * move / MOVES) * box["width"], y)
        time.sleep(max(start + move * SECONDS_A_MOVE - time.monotonic(), 0))
    time.sleep(2 * latency / 1000)  # the last frames are still on their way
    frames = page.evaluate("window.shownFrames")
    page.mouse.up()
    settle(page)
    spent = sum(process.cpu_times()[:2]) - before
    page.close()
    return frames, spent


def main() -> None:
    with released() as folder, serve(folder=folder) as then, serve() as now, chromium() as browser:
        cases = {
            "First release, loopback": (then, 0),
            f"First release, {LATENCY_MS} ms": (then, LATENCY_MS),
            "Now, loopback": (now, 0),
            f"Now, {LATENCY_MS} ms": (now, LATENCY_MS),
        }
        rounds = [[drag(browser, *case) for case in cases.values()] for _ in range(ROUNDS + 1)][1:]
    medians = [list(map(statistics.median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]
    budget = medians[0][1]
    rows = [
        [title, frames, duration(spent), f"{spent / budget:.2f}", ""]
        for title, (frames, spent) in zip(cases, medians, strict=True)
    ]
    frames, spent = medians[-1]
    rows[-1][-1] = f"{LEAST_FRAMES} frames, and 1 at most"
    on_target = [True] * (len(rows) - 1) + [frames >= LEAST_FRAMES and spent <= budget]
    header = ["Drag", "Frames", "Server time", "Over the first row's", "Target"]
    print(table_with_misses(header, zip(rows, on_target, strict=True)))


if __name__ == "__main__":
    main()
