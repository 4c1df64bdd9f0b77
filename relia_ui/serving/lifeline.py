"""Child processes that cannot outlive their parent.

A child's standard input is a pipe that the parent holds and never writes to. The system closes it however the parent
ends, even by SIGKILL, and the child takes that as the order to stop.
"""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from threading import Thread

from relia_ui.paths import PACKAGE

_PATIENCE = 10  # seconds for a child to stop by itself


class Child:
    """One of Relia's modules, run in a process group of its own, where Ctrl+C does not reach it."""

    def __init__(self, title: str, arguments: Sequence[str], environment: Mapping[str, str]) -> None:
        self.title, self._arguments, self._environment = title, arguments, environment
        self.start()

    def start(self) -> None:
        # With -P, a file in the current folder cannot stand in for a library.
        search = [] if "PYTHONPATH" not in os.environ else [os.environ["PYTHONPATH"]]
        if not (PACKAGE / "bundled").is_dir():  # a checkout, which need not be installed
            search.insert(0, str(PACKAGE.parent))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", *self._arguments],
            stdin=subprocess.PIPE,
            env={**os.environ, **self._environment, "PYTHONPATH": os.pathsep.join(search)},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def release(self) -> None:
        """Tell it to stop."""
        assert self._process.stdin
        self._process.stdin.close()

    def finish(self) -> None:
        """Wait for it to stop, and end whatever is left of it and of its own children."""
        self.release()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_PATIENCE)
        if sys.platform != "win32":
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()


def when_released(stop: Callable[[], object]) -> None:
    """In a child, call `stop` from another thread once the parent has let go."""
    line = os.dup(0)
    with open(os.devnull) as nothing:  # so that this process's own children do not read the pipe
        os.dup2(nothing.fileno(), 0)

    def watch() -> None:
        os.read(line, 1)
        stop()

    Thread(target=watch, daemon=True).start()


def end_at_once() -> None:
    """In a child, end it and its own children. A worker has nothing to save."""
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGKILL)
    os._exit(0)
