"""Keeping what a user has entered in that user's own browser, so that it outlasts the session.

A page describes its state as a `KeptPart`, and gets it with `state_of`. docs/privacy.md has the stored format.
"""

from relia_ui.kept.records import DamagedRecord, Entries, Entry, record, shaped
from relia_ui.kept.runs import KeptPart, begin_run, offer_changes, state_of

__all__ = [
    "DamagedRecord",
    "Entries",
    "Entry",
    "KeptPart",
    "begin_run",
    "offer_changes",
    "record",
    "shaped",
    "state_of",
]
