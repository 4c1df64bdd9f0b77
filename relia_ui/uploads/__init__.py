"""The memory that users' files take, with what is worked out from them: one bound for all sessions, and no disk."""

from relia_ui.uploads.gate import UploadGate, arriving, take
from relia_ui.uploads.room import hold, measure_again, release, require_room
from relia_ui.uploads.sweeper import keep_sweeping

__all__ = [
    "UploadGate",
    "arriving",
    "hold",
    "keep_sweeping",
    "measure_again",
    "release",
    "require_room",
    "take",
]
