"""The format of what a browser keeps. Whatever comes back from one is checked here before it is used."""

import json
import math
from collections.abc import Mapping
from typing import Any

VERSION = 1
RAW = ".bytes"  # an entry whose name ends so holds a file as it is; any other holds a JSON record

Entry = dict[str, Any] | bytes
Entries = Mapping[str, Any]  # by name


class DamagedRecord(Exception):
    """What the browser sent is not what Relia stored."""


class NewerRecord(Exception):
    """A later version of Relia stored this."""


def record(**fields: object) -> dict[str, Any]:
    """Make a record. Its fields must be JSON's own types, and must not change afterwards."""
    return {"version": VERSION, **fields}


def encoded(entry: Entry) -> bytes:
    return entry if isinstance(entry, bytes) else json.dumps(entry, separators=(",", ":")).encode()


def decoded(name: str, stored: bytes) -> Entry:
    """Read one entry.

    >>> decoded("fit/pasted", b'{"version": 1, "text": "120, 250+"}')
    {'version': 1, 'text': '120, 250+'}
    """
    if name.endswith(RAW):
        return stored
    try:
        found = json.loads(stored)
        json.dumps(found, ensure_ascii=False, allow_nan=False).encode()  # no page can show a lone surrogate
    except (ValueError, RecursionError):
        raise DamagedRecord from None
    if (version := shaped(found, {"version": int})["version"]) != VERSION:
        raise NewerRecord if version > VERSION else DamagedRecord
    return dict(found)


def shaped(value: Any, shape: Any) -> Any:
    """Give back a value if it has this shape, and otherwise raise `DamagedRecord`.

    A shape is a type, a constant, a tuple of alternatives, `[shape]` for a list, `{str: shape}` for a table with
    any keys, or a dictionary of the fields that a record must have.

    >>> shaped({"lines": [7, 12], "note": None}, {"lines": [int], "note": (str, None)})
    {'lines': [7, 12], 'note': None}
    """
    if not _fits(value, shape):
        raise DamagedRecord
    return value


def _fits(value: Any, shape: Any) -> bool:
    if isinstance(shape, tuple):
        return any(_fits(value, option) for option in shape)
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(item, shape[0]) for item in value)
    if isinstance(shape, dict):
        if not isinstance(value, dict):
            return False
        if str in shape:
            return all(_fits(item, shape[str]) for item in value.values())
        return all(name in value and _fits(value[name], field) for name, field in shape.items())
    if shape is float:
        return type(value) in (int, float) and abs(value) < 1e308 and math.isfinite(value)
    return type(value) is shape if isinstance(shape, type) else bool(value == shape)


def joined(entries: Mapping[str, bytes | None], revision: int = 0) -> bytes:
    """Pack entries for the network: a line of JSON with their names and lengths, and then their bytes.

    >>> joined({"a": b"xyz", "gone": None}, 4)
    b'{"revision": 4, "lengths": {"a": 3, "gone": null}}\\nxyz'
    """
    lengths = {name: None if stored is None else len(stored) for name, stored in entries.items()}
    head = json.dumps({"revision": revision, "lengths": lengths}).encode()
    return b"".join([head, b"\n", *filter(None, entries.values())])


def parted(body: bytes) -> dict[str, bytes]:
    """Undo `joined`."""
    start, entries = body.find(b"\n") + 1, {}
    try:
        head = shaped(json.loads(body[:start]), {"lengths": {str: int}})
    except (ValueError, RecursionError):
        raise DamagedRecord from None
    for name, length in head["lengths"].items():
        if not 0 <= length <= len(body) - start:
            raise DamagedRecord
        entries[name] = body[start : start + length]
        start += length
    return entries
