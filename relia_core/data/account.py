"""Saying how a file was read."""

from typing import Any

from relia_core.data.draft import Draft
from relia_core.data.life_data import LifeData
from relia_core.data.results import line_ranges, listed, quoted
from relia_core.data.vocabulary import unit_of
from relia_core.formatting import counted

_ROLES = {
    "count": "counts",
    "inspected": "numbers inspected",
    "entry": "entry ages",
    "group": "groups",
    "mode": "failure modes",
}


def sentence(draft: Draft, data: LifeData) -> str:
    """Such as "38 units: 11 failed, 27 still running; time from Kilometers"."""
    names = {role: column.name for role, column in draft.roles.items()}
    parts = [data.summary(), *_times(draft, names)]
    if "status" in names:
        parts.append(f"status from {names['status']}{_codes(draft.choices)}")
    parts += [f"{words} from {names[role]}" for role, words in _ROLES.items() if role in names]
    return "; ".join(parts)


def _times(draft: Draft, names: dict[str, str]) -> list[str]:
    parts = []
    if "time" in names:
        parts.append(f"time from {names['time']}")
    if "lower" in names:
        parts.append(f"time between {names['lower']} and {names['upper']}")
    if "start" in names:
        unit = f" in {draft.time_unit}" if draft.time_unit else ""
        until = names.get("as_of", draft.options.as_of)
        parts.append(
            f"time{unit} from {names['start']} to {names['end']}" + (f", or to {until}" if until else "")
        )
    words = ("numbers failed", "numbers running") if parts else ("failure times", "suspension times")
    lists = zip(("failures", "suspensions"), words, strict=True)
    return parts + [f"{word} from {names[role]}" for role, word in lists if role in names]


def _codes(choices: dict[str, Any]) -> str:
    senses = {"failed": "failed", "running": "running", "left": "failed earlier"}
    said = [f"{listed(choices[name], 4)} = {sense}" for name, sense in senses.items() if choices.get(name)]
    return f" ({'; '.join(said)})" if said else ""


def notes(draft: Draft, excluded: tuple[int, ...], encoding: str | None) -> tuple[str, ...]:
    """What was assumed, and everything that was left out."""
    said = list(draft.notes)
    if draft.choices.get("decimal") == "comma":
        said.append("The comma is the decimal mark.")
    if order := draft.choices.get("day_order"):
        said.append(f"Dates are {order}.")
    if encoding and not encoding.startswith("utf") and draft.options.encoding is None:
        said.append(f"The text is not Unicode and was read as {encoding}.")
    if not draft.table.header_line:
        said.append("No line names the columns.")
    elif (time := draft.roles.get("time")) and not time.tags and draft.options.time is None:
        said.append(f"Line {draft.table.header_line}, with {quoted(time.name)}, was taken as the header.")
    for lines, what in (
        (draft.table.skipped, "above the data, taken as a title"),
        (excluded, "left out as asked"),
        (tuple(sorted(draft.options.corrections or ())), "corrected"),
    ):
        if lines:
            said.append(f"{counted(len(lines), 'line')} {what}: {line_ranges(lines)}.")
    if draft.free:
        said.append(f"Not used: {listed([column.name for column in draft.free], 20)}.")
    return tuple(said)


def time_unit(draft: Draft) -> str | None:
    names = (
        draft.roles[role].header for role in ("time", "lower", "upper", "failures") if role in draft.roles
    )
    return draft.time_unit or next(filter(None, map(unit_of, names)), None)
