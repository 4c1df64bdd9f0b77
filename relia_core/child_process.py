"""Running a child process as part of a request: its time is charged to the budget, and it ends with the request."""

import math
import os
import signal
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from time import monotonic
from typing import IO, Any, NamedTuple

from relia_core.budget import CHILD_RATE, budget_in_force, checkpoint

_PATIENCE = 0.05  # seconds between checkpoints while waiting


class Finished(NamedTuple):
    """A child's exit status, its output, and the processor time that it and its own children used."""

    status: int
    output: bytes
    errors: bytes
    seconds: float


def run_child(
    command: Sequence[str],
    content: bytes,
    *,
    own_group: bool = False,
    timeout: float = math.inf,
    **options: Any,
) -> Finished:
    """Run a command on some content. Everything passes through pipes, and nothing through a file.

    Args:
        command: The program and its arguments.
        content: Its standard input.
        own_group: Whether the child starts children of its own, which must end with it.
        timeout: Seconds after which the child is ended, for systems on which it cannot cap its own time.
        options: For `subprocess.Popen`.
    """
    pipe, own_group = subprocess.PIPE, own_group and os.name == "posix"
    start = monotonic()
    with (
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=own_group, **options
        ) as child,
        ThreadPoolExecutor(3) as threads,
    ):
        assert child.stdin and child.stdout and child.stderr
        try:
            threads.submit(_feed, child.stdin, content)
            output, errors = threads.submit(child.stdout.read), threads.submit(child.stderr.read)
            while wait([output, errors], _PATIENCE).not_done:
                checkpoint()
                if os.name != "posix" and monotonic() - start > timeout:
                    child.kill()
        except BaseException:
            with suppress(ProcessLookupError, PermissionError):  # it has just ended
                os.killpg(child.pid, signal.SIGKILL) if own_group else child.kill()
            raise
        seconds = _reap(child, monotonic() - start)
    if budget := budget_in_force():
        budget.charged += CHILD_RATE * seconds
        budget.look()
    return Finished(child.returncode, output.result(), errors.result(), seconds)


def _feed(stream: IO[bytes], content: bytes) -> None:
    with suppress(OSError), stream:  # a child that ends early is judged by its exit status
        stream.write(content)


def _reap(child: subprocess.Popen[bytes], elapsed: float) -> float:
    """Wait for the child, and give its processor time. Windows does not report that, so the time elapsed stands in."""
    if not hasattr(os, "wait4"):
        child.wait()
        return elapsed
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    return usage.ru_utime + usage.ru_stime
