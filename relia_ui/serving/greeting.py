"""Telling the person at the terminal where the dashboard is, and opening it for them."""

import os
import sys
import webbrowser
from threading import Thread

from relia_core import __version__
from relia_ui.serving.address import LOOPBACK, Address, own_addresses

_OPEN_BROWSER = "RELIA_OPEN_BROWSER"


def ask_for_browser() -> None:
    """Have `greet` open a browser too."""
    os.environ[_OPEN_BROWSER] = "1"


def greet(address: Address, base_path: str, workers: int = 1, scheme: str = "http") -> None:
    """Call this once the server is listening."""
    path = f"/{base_path.strip('/')}/" if base_path.strip("/") else ""
    url = f"{scheme}://{Address(LOOPBACK, address.port) if address.is_everywhere else address}{path}"
    lines = [f"Relia {__version__} is running at {url}" + (f" with {workers} workers" if workers > 1 else "")]
    if address.is_everywhere:
        lines += [f"Others can open {scheme}://{host}:{address.port}{path}" for host in own_addresses()[:1]]
    print(*lines, "Press Ctrl+C to stop it.", sep="\n", flush=True)
    if os.environ.pop(_OPEN_BROWSER, "") and _has_screen():
        Thread(
            target=webbrowser.open, args=[url], daemon=True
        ).start()  # some browsers keep their caller waiting


def _has_screen() -> bool:
    """Without one, Python would start a text browser in the server's own terminal."""
    hints = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, hints))
