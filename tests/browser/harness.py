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

from playwright.sync_api import Browser, ViewportSize, sync_playwright

from tests.browser.settling import settle as settle

ROOT = Path(__file__).parents[2]
LECTURE_SCREEN: ViewportSize = {"width": 1366, "height": 768}
STREAMLIT_OPTIONS = ("--server.port={port}", "--server.headless=true")
# Without the second, the headless shell sets text wider than the full browser does.
_FLAGS = ("--disable-quic", "--font-render-hinting=none")


@dataclass(frozen=True)
class Server:
    url: str
    pid: int
    log: Path


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


@contextmanager
def serve(command: Sequence[str] = (), folder: Path = ROOT, port: int = 0) -> Iterator[Server]:
    """Start the dashboard on a loopback port, by default a free one. `{port}` in the command stands for it."""
    port = port or free_port()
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
    names = (
        "chromium-headless-shell",
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
    )
    return os.environ.get("RELIA_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=[*_FLAGS, *flags])
        try:
            yield browser
        finally:
            browser.close()
