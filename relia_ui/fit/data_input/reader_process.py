"""Reading a large file in a process of its own.

Splitting a million rows holds the interpreter for seconds, which would freeze every other session, and takes
ten times the memory of the data that result. The child is capped in memory and time, and ends with its request.
"""

import io
import os
import pickle
import sys
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import BoundedSemaphore
from typing import TypeVar

from relia_core import ReliaError
from relia_core.budget import checkpoint, seconds_for_child, working_on
from relia_core.child_process import run_child
from relia_core.data import Source
from relia_core.data.reader.formats.workbook import TooManyCells, is_workbook, read_sheets
from relia_ui.paths import PACKAGE

Result = TypeVar("Result")

LARGE_FILE = 500_000  # bytes
_LARGE_UNPACKED = 10_000_000  # bytes of a workbook's XML
_LARGE_CELLS = 500_000
_MOST_MEMORY = 3 * 2**30
_MOST_SECONDS = 3600  # the request's budget is the real limit
_AT_ONCE = BoundedSemaphore(2)
_SMALLER = "Save only the columns that you need"


def _source_of(content: bytes | str) -> Source:
    return Source.from_text(content) if isinstance(content, str) else Source.from_file(content)


def small_source(content: bytes | str) -> Source | None:
    """Load a file in this process, or give None if it is too large. A tiny workbook can stand for a huge table."""
    if len(content) > LARGE_FILE:
        return None
    if isinstance(content, str) or not is_workbook(content):
        return _source_of(content)
    damage = zipfile.BadZipFile, ValueError, OSError, RuntimeError, OverflowError  # the reader words it
    with suppress(*damage), zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _LARGE_UNPACKED:
            return None
    try:
        return Source(*read_sheets(content, _LARGE_CELLS))
    except TooManyCells:
        return None


def in_child_process(read: Callable[[Source], Result], content: bytes | str) -> Result:
    """Apply `read`, which must be a function that can be pickled, to the content of a file."""
    with _turn(), working_on("reading the data", _SMALLER):
        seconds = seconds_for_child(_MOST_SECONDS)
        done = run_child(
            [sys.executable, "-m", __name__, str(seconds)],
            pickle.dumps((read, content)),
            own_group=True,
            timeout=seconds,
            cwd=PACKAGE.parent,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread would reserve memory under the cap
        )
    if done.status:
        sys.stderr.write(done.errors.decode(errors="replace"))
        raise ReliaError(
            f"Reading this file stopped short. It may need more than the {_MOST_MEMORY >> 30} GB of memory that the "
            f"server allows. {_SMALLER}, or fit it with the relia fit command."
        )
    result: Result | ReliaError = pickle.loads(done.output)
    if isinstance(result, ReliaError):
        raise result
    return result


@contextmanager
def _turn() -> Iterator[None]:
    with working_on("waiting for other large files to be read", "Try again in a minute"):
        while not _AT_ONCE.acquire(timeout=0.05):
            checkpoint()
    try:
        yield
    finally:
        _AT_ONCE.release()


def _limit_this_process(seconds: int) -> None:
    if os.name != "posix":
        return
    import resource

    os.nice(10)
    caps = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: seconds, resource.RLIMIT_AS: _MOST_MEMORY}
    for kind, most in caps.items():  # a core dump would put the file on the disk
        with suppress(ValueError, OSError):  # a lower cap has been inherited, or the system has no such cap
            resource.setrlimit(kind, (most, most))


def main() -> None:
    _limit_this_process(int(sys.argv[1]))
    read, content = pickle.load(sys.stdin.buffer)
    try:
        result = read(_source_of(content))
    except ReliaError as refusal:
        result = ReliaError(str(refusal))
    pickle.dump(result, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    main()
