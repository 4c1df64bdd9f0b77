"""Reading a large file in a process of its own.

Splitting a million rows holds the interpreter for seconds, which would freeze every other session, and takes
ten times the memory of the data that result.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from threading import BoundedSemaphore
from typing import TypeVar

from relia_core import ReliaError
from relia_core.data import Source
from relia_ui.paths import PACKAGE

Result = TypeVar("Result")

LARGE_FILE = 500_000  # bytes
_AT_ONCE = BoundedSemaphore(2)


def source_of(content: bytes | str) -> Source:
    return Source.from_text(content) if isinstance(content, str) else Source.from_file(content)


def in_child_process(read: Callable[[Source], Result], content: bytes | str) -> Result:
    """Apply `read`, which must be a function that can be pickled, to the content of a file."""
    with _AT_ONCE:
        done = subprocess.run(
            [sys.executable, "-m", __name__],
            input=pickle.dumps((read, content)),
            stdout=subprocess.PIPE,
            cwd=PACKAGE.parent,
        )
    if done.returncode:
        raise ReliaError(
            "Reading this file stopped short; the server may be out of memory. "
            "Save only the columns that you need, or fit it with the relia fit command."
        )
    result: Result | ReliaError = pickle.loads(done.stdout)
    if isinstance(result, ReliaError):
        raise result
    return result


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    read, content = pickle.load(sys.stdin.buffer)
    try:
        result = read(source_of(content))
    except ReliaError as refusal:
        result = ReliaError(str(refusal))
    pickle.dump(result, sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    main()
