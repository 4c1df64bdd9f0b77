"""`relia` with no command: run the dashboard."""

import argparse
import os

from relia_ui.cli import course
from relia_ui.serving.address import LOOPBACK, free_address

_MOST_WORKERS = 64


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default=LOOPBACK, help=f"address to listen on (default: {LOOPBACK})")
    parser.add_argument("--port", type=int, help="port to listen on (default: the first free one from 8501)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--course", metavar="DIR", help="serve the lessons, data and problems in this folder too"
    )
    parser.add_argument(
        "--workers",
        type=worker_count,
        default=1,
        metavar="N",
        help="serve a large class with N processes behind nginx, or 'auto' for one on each core (default: 1)",
    )


def worker_count(text: str) -> int:
    if text == "auto":
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(cores or 1, _MOST_WORKERS)
    if text.isdecimal() and 1 <= int(text) <= _MOST_WORKERS:
        return int(text)
    raise argparse.ArgumentTypeError(
        f"give a whole number from 1 to {_MOST_WORKERS}, or 'auto', not '{text}'"
    )


def run(arguments: argparse.Namespace) -> None:
    from relia_ui.serving import greeting, one_process, supervisor  # the other commands need none of these

    address = free_address(arguments.host, arguments.port or _port_in_environment())
    if arguments.course is not None:
        course.serve(arguments.course)
    if not arguments.no_browser:
        greeting.ask_for_browser()
    if arguments.workers == 1:
        one_process.run_streamlit(address)
    else:
        supervisor.supervise(address, arguments.workers)


def _port_in_environment() -> int | None:
    port = os.environ.get("STREAMLIT_SERVER_PORT", "")
    return int(port) if port.isdecimal() else None
