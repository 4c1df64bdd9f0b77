"""A script that reads a workbook on standard input and writes its sheets to standard output.

It runs in a process of its own, under caps on memory and time, because a damaged or enormous workbook can abort
the library that parses it. Of Relia's code it loads only the `spreadsheets` folder, so that it starts at once.
"""

import contextlib
import marshal
import os
import sys
import types

_PACKAGE = "relia_core.data.reader.formats"


def main() -> None:
    memory, seconds, most_cells = map(int, sys.argv[1:])
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has such a cap
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for kind, most in ((resource.RLIMIT_CPU, seconds), (resource.RLIMIT_AS, memory)):
            with contextlib.suppress(ValueError):  # a lower cap has been inherited
                resource.setrlimit(kind, (most, most))
    # With these two packages listed as imported, Python does not run their code, which would load NumPy.
    sys.modules.update({name: types.ModuleType(name) for name in ("relia_core", _PACKAGE)})
    sys.modules[_PACKAGE].__path__ = [os.path.dirname(__file__)]
    from relia_core.data.reader.formats.spreadsheets.sheets import sheets

    sys.stdout.buffer.write(marshal.dumps(sheets(sys.stdin.buffer.read(), most_cells)))


if __name__ == "__main__":
    main()
