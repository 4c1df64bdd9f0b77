"""A report's title, author and comment, as they are kept."""

from dataclasses import fields

from relia_ui.kept.records import Entries, shaped
from relia_ui.report import Cover

_NAMES = [field.name for field in fields(Cover)]


def read_cover(stored: object) -> Cover:
    found = shaped(stored, dict.fromkeys(_NAMES, str))
    return Cover(*(found[name] for name in _NAMES))


def add_drafts(cover: Cover, entries: Entries, part: str) -> None:
    """Put in whatever was still being typed."""
    for name in _NAMES:
        if draft := entries.get(f"{part}/draft/{part}-report-{name}"):
            setattr(cover, name, shaped(draft, {"text": str})["text"])
