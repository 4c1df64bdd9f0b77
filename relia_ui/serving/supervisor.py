"""`relia --workers N`: start the workers and nginx, start again any that ends, and stop them all."""

import os
import secrets
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path

from relia_core import ReliaError
from relia_ui.serving.address import LOOPBACK, Address, spare_ports
from relia_ui.serving.greeting import greet
from relia_ui.serving.lifeline import Child
from relia_ui.serving.nginx import nginx_settings, require_nginx
from relia_ui.serving.role import Role

_LONGEST_START = 180  # seconds
_LOOK_EVERY = 0.5  # seconds
_OPEN_FILES = 10_240  # the most that macOS allows
_THREAD_COUNTS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def supervise(public: Address, count: int) -> None:
    """Serve until Ctrl+C or SIGTERM."""
    program = require_nginx()
    if os.environ.get("STREAMLIT_SERVER_SSL_CERT_FILE"):
        raise ReliaError(
            "--workers serves plain HTTP, so it cannot use STREAMLIT_SERVER_SSL_CERT_FILE. Put your institution's "
            "HTTPS proxy in front of it, or run without --workers."
        )
    ports = {f"w{number}": port for number, port in enumerate(spare_ports(count, public.port), 1)}
    settings = {"RELIA_NGINX_SETTINGS": nginx_settings(public, ports, _allow_open_files())}
    folder = Path(tempfile.gettempdir(), f"relia-{secrets.token_hex(8)}")
    children: list[Child] = []
    _on_stop_signals(signal.default_int_handler)
    try:
        shared = _shared_environment()
        for name, port in ports.items():
            environment = shared | Role(name, public).as_environment()
            children.append(
                Child(f"worker {name[1:]}", ["relia_ui.serving.one_process", str(port)], environment)
            )
        for port in ports.values():
            _await_answer(Address(LOOPBACK, port), children)
        children.append(Child("nginx", ["relia_ui.serving.proxy_process", program, str(folder)], settings))
        base_path = _await_answer(
            Address(LOOPBACK, public.port) if public.is_everywhere else public, children
        )
        greet(public, base_path, workers=count)
        _keep_running(children, folder)
    except KeyboardInterrupt:
        pass
    finally:
        _on_stop_signals(signal.SIG_IGN)
        for child in children:
            child.release()
        for child in children:
            child.finish()
        shutil.rmtree(folder, ignore_errors=True)


def _on_stop_signals(handler: "signal._HANDLER") -> None:
    for each in _STOP_SIGNALS:
        if each.name != "SIGHUP" or signal.getsignal(each) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(each, handler)


def _shared_environment() -> dict[str, str]:
    """Each worker has one core, so its linear algebra gets one thread. All sign cookies with the same secret."""
    secret = os.environ.get("STREAMLIT_SERVER_COOKIE_SECRET") or secrets.token_hex()
    return dict.fromkeys(_THREAD_COUNTS, "1") | {"STREAMLIT_SERVER_COOKIE_SECRET": secret}


def _allow_open_files() -> int:
    """Raise the limit on open files, since a browser holds up to seven connections. Gives the new limit."""
    if sys.platform == "win32":
        return 1024
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
    return wanted


def _await_answer(address: Address, children: Sequence[Child]) -> str:
    """Wait until a worker answers at the address, and give the path under which it serves the dashboard."""
    deadline = time.monotonic() + _LONGEST_START
    while time.monotonic() < deadline:
        if ended := next((child for child in children if child.has_ended()), None):
            raise ReliaError(f"Relia could not start, because {ended.title} stopped. Its message is above.")
        connection = HTTPConnection(address.host, address.port, timeout=5)
        with suppress(OSError, HTTPException), closing(connection):
            connection.request("GET", "/relia/ready")
            if (reply := connection.getresponse()).status == 200:
                return reply.read().decode()
        time.sleep(0.05)
    raise ReliaError(f"Nothing answered at {address} within {_LONGEST_START} seconds. Try fewer --workers.")


def _keep_running(children: Sequence[Child], folder: Path) -> None:
    while True:
        time.sleep(_LOOK_EVERY)
        for child in filter(Child.has_ended, children):
            print(f"relia: {child.title} stopped, and is being started again.", file=sys.stderr, flush=True)
            child.finish()
            if child.title == "nginx":
                shutil.rmtree(folder, ignore_errors=True)
            child.start()
