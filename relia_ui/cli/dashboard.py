"""`relia` with no command: run the dashboard."""

import argparse
import socket

from relia_core import ReliaError
from relia_ui.cli import course
from relia_ui.paths import ROOT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: 127.0.0.1)")
    parser.add_argument("--port", type=int, help="port to listen on (default: the first free one from 8501)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--course", metavar="DIR", help="serve the lessons, data and problems in this folder too"
    )


def run(arguments: argparse.Namespace) -> None:
    """Streamlit reads the other settings from the .streamlit folder beside app.py."""
    _check_address(arguments.host, arguments.port or 0)
    if arguments.course is not None:
        course.serve(arguments.course)
    from streamlit.web.cli import main

    options = [f"--server.address={arguments.host}"]
    if arguments.host in ("0.0.0.0", "::"):  # or Streamlit asks the internet for this machine's address
        options.append(f"--browser.serverAddress={socket.gethostname()}")
    if arguments.port:
        options.append(f"--server.port={arguments.port}")
    if arguments.no_browser:
        options.append("--server.headless=true")
    main(["run", str(ROOT / "app.py"), *options], prog_name="relia")


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, OverflowError) as fault:
        raise ReliaError(
            f"Cannot listen on {host}, port {port}: {fault}. Choose another --host or --port."
        ) from None
