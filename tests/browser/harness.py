"""A real server and a real browser, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

ROOT = Path(__file__).parents[2]
LECTURE_SCREEN: ViewportSize = {"width": 1366, "height": 768}
STREAMLIT_OPTIONS = ("--server.port={port}", "--server.headless=true")


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path


@contextmanager
def serve(command: Sequence[str] = (), folder: Path = ROOT) -> Iterator[Server]:
    """Start the dashboard on a free loopback port. `{port}` in the command stands for it."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = command or [sys.executable, "-m", "streamlit", "run", "app.py", *STREAMLIT_OPTIONS]
    with tempfile.TemporaryDirectory() as scratch, (log := Path(scratch, "server.log")).open("w") as output:
        arguments = [part.replace("{port}", str(port)) for part in command]
        process = subprocess.Popen(arguments, cwd=folder, stdout=output, stderr=subprocess.STDOUT)
        try:
            _await_port(port, process, log)
            yield Server(f"http://127.0.0.1:{port}", process.pid, log)
        finally:
            process.kill()
            process.wait()


def _await_port(port: int, process: subprocess.Popen[bytes], log: Path) -> None:
    deadline = time.monotonic() + 120
    while process.poll() is None and time.monotonic() < deadline:
        try:
            return socket.create_connection(("127.0.0.1", port), timeout=1).close()
        except OSError:
            time.sleep(0.05)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def find_chromium() -> str | None:
    """The one named in RELIA_CHROMIUM, or one on PATH. None leaves it to Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
    return os.environ.get("RELIA_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-quic"])
        try:
            yield browser
        finally:
            browser.close()


_SETTLED = """() => {
  const app = document.querySelector('[data-testid="stApp"]');
  const busy = app?.dataset.testScriptState !== "notRunning" || !document.querySelector("h1")
    || document.querySelector('[data-testid="stSkeleton"], [data-stale="true"], [class^="relia-"][aria-busy="true"]')
    || [...document.querySelectorAll('[data-testid^="stBidiComponent"]')].some((c) => !c.firstChild && !c.shadowRoot)
    || document.querySelector('[class*="st-key-live-"]:not(:has(.relia-live[aria-busy]))')
    || [...document.querySelectorAll(".relia-frame")].some((f) => f.clientWidth && !f.querySelector(".main-svg"));
  if (busy) window.quietSince = performance.now();
  return performance.now() - window.quietSince > 350;
}"""


def settle(page: Page) -> None:
    """Wait until the page has run and its charts are drawn."""
    page.evaluate("window.quietSince = performance.now()")
    page.wait_for_function(_SETTLED, polling=25, timeout=90_000)
