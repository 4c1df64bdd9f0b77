"""Giving each column its role: as the user says, or by its header and its cells."""

from typing import Any

import numpy as np

from relia_core.data.column import Column, cell_key
from relia_core.data.draft import Draft
from relia_core.data.options import COLUMN_OPTIONS, NONE, flag
from relia_core.data.results import OpenQuestionError, ask, quoted
from relia_core.data.status import (
    STATUS_TAGS,
    State,
    inferred_meanings,
    is_status,
    is_worded,
    states_of,
    status_answers,
    truth_values,
    word_meaning,
)
from relia_core.data.time_columns import find_times
from relia_core.data.vocabulary import ENDLESS, HEADER_WORDS, header_words
from relia_core.errors import ReliaError

_LABELS = {"status", "mode", "group"}  # these may share a column
_TIME_TAGS = {"time", "unit", "age"}
_NEVER_STATUS = {"covariate", "name", "group"}


def assign_roles(draft: Draft) -> None:
    _take_given(draft)
    find_times(draft)
    _find_entry(draft)
    _find_tallies(draft)
    if not draft.roles.keys() & {"failures", "suspensions"}:
        _find_first(
            draft, "mode", [c for c in draft.free if "mode" in c.tags and c.levels and not c.is_dates]
        )
        _find_status(draft)
    _find_count(draft)
    groups = [c for c in draft.free if "group" in c.tags and 1 < len(c.levels) < c.cells.size]
    _find_first(draft, "group", [column for column in groups if "covariate" not in column.tags])


def _take_given(draft: Draft) -> None:
    for role in COLUMN_OPTIONS:
        wanted = getattr(draft.options, role)
        if wanted is not None and wanted.lower() != NONE:
            column = draft.table.find(wanted, role)
            for other, taken in draft.roles.items():
                if taken is column and not ({role, other} <= _LABELS or {role, other} == {"status", "end"}):
                    raise ReliaError(f"{flag(other)} and {flag(role)} name the same column. Change one.")
            draft.roles[role] = column
    ways = [way for way in ({"time"}, {"lower", "upper"}, {"start", "end"}) if way & draft.roles.keys()]
    if len(ways) > 1:
        raise ReliaError("Give the times in one way: --time, or --lower and --upper, or --start and --end.")
    if "status" in draft.roles and draft.roles.keys() & {"failures", "suspensions"}:
        raise ReliaError("--failures and --suspensions already tell each unit's state. Leave out --status.")


def _find_first(draft: Draft, role: str, candidates: list[Column]) -> None:
    if draft.is_open(role) and candidates:
        draft.roles[role] = candidates[0]


def _find_entry(draft: Draft) -> None:
    if not draft.is_open("entry"):
        return
    named = [column for column in draft.free if "entry" in column.tags]
    for column in named:
        if "upper" in column.tags or "right" in column.levels:
            raise ReliaError(
                f"{quoted(column.name)} shows right truncation, which Relia does not fit. "
                "Give --entry none to fit the data as if they were not truncated."
            )
    ages = [column for column in named if column.is_numeric and not column.tags & {"name", "number", "date"}]
    ages = [column for column in ages if not column.is_row_numbers and not column.tags & STATUS_TAGS]
    _find_first(draft, "entry", ages)


def _find_tallies(draft: Draft) -> None:
    """Numbers failed, suspended and inspected at each time."""
    roles, options = draft.roles, draft.options
    if not roles.keys() & {"time", "lower"} or "status" in roles or options.failed or "count" in roles:
        return
    whole = [
        c for c in draft.free if c.is_whole and not c.tags & (_TIME_TAGS | {"mode", "covariate", "type"})
    ]
    lost = [column for column in whole if column.tags & {"running", "censored", "censor"}]
    failed = [column for column in whole if column.tags & {"failed", "event"} and column not in lost]
    rest = [column for column in whole if column not in failed + lost and not column.is_row_numbers]
    totals = [c for c in rest if "inspected" in c.tags or _is_count(c) or _is_named_number(c)]
    if "failures" not in roles:
        if not failed or not draft.is_open("failures") or not _are_tallies(draft, failed[0], lost, totals):
            return
        roles["failures"] = failed[0]
    _find_first(draft, "suspensions", lost)
    _find_first(draft, "inspected", totals)


def _are_tallies(draft: Draft, failed: Column, lost: list[Column], totals: list[Column]) -> bool:
    if any(is_worded(column) for column in draft.free):
        return False
    if draft.roles.keys() & {"inspected", "suspensions"} or draft.options.layout:
        return True
    if failed.tags & {"count", "number"} or any("inspected" in column.tags for column in totals):
        return True
    if truth_values(failed):
        return "plural" in failed.tags and any(not truth_values(column) for column in lost + totals)
    return "plural" in failed.tags or bool(lost) or ("failed" in failed.tags and not failed.is_codes)


def _find_status(draft: Draft) -> None:
    if not draft.is_open("status"):
        return
    options = draft.options
    labels = [column for role, column in draft.roles.items() if role in _LABELS]
    free = [c for c in draft.free if c.tags & STATUS_TAGS or not c.tags & _NEVER_STATUS]
    clear = [column for column in free if is_status(column) and not _has_only_sides(column)]
    named = [c for c in free if c.tags & STATUS_TAGS and 0 < len(c.levels) <= 12 and not _is_measure(c)]
    if given := {cell_key(value) for value in (options.failed or ()) + (options.running or ())}:
        pools = [[c for c in pool if given & c.spellings.keys()] for pool in (clear, named, labels)]
        found = next(filter(None, pools), clear) or [c for c in free if given & c.levels]
        if not found:
            raise ReliaError("--failed and --running need a status column. Name it with --status.")
        column: Column | None = found[0] if len(found) == 1 else _agreed(found)
    elif "lower" in draft.roles and not any(map(is_worded, clear)) and _has_open_ends(draft):
        column = None
    else:
        column = _agreed(clear) if clear else _status_in_disguise(draft, named)
    if column is not None:
        draft.roles["status"] = column
    elif "lower" not in draft.roles:
        _ask_about_suspects(draft, free)


def _has_only_sides(column: Column) -> bool:
    """Left and Right under a header that does not say "status" may be the sides of a machine."""
    return (
        column.levels <= {"left", "right", "l", "r"} and bool(column.header) and not column.tags & STATUS_TAGS
    )


def _is_measure(column: Column) -> bool:
    return column.is_dates or (column.is_numeric and (bool(column.tags & _TIME_TAGS) or not column.is_whole))


def _has_open_ends(draft: Draft) -> bool:
    return not (ENDLESS | {"", "0", "-1"}).isdisjoint(draft.roles["upper"].keys)


def _agreed(candidates: list[Column]) -> Column:
    """One of several status columns, if they all divide the rows alike. A plain one is preferred."""
    if len(candidates) == 1:
        return candidates[0]
    running = {column: _running_rows(column) for column in candidates}
    plain = [column for column in candidates if running[column] is not None]
    best = min(plain or candidates, key=lambda column: (not column.tags & STATUS_TAGS, not is_worded(column)))
    first = running[best] if plain else best.rows_with({best.keys[0]})
    assert first is not None
    for column in candidates:
        other = running[column]
        if other is None:
            other = column.rows_with({column.keys[0]}) == first[0]
        if not np.array_equal(other, first):
            answers = [(quoted(column.name), {"status": column.name}) for column in candidates]
            raise ask("status", "Which column says whether a unit failed?", list(answers))
    return best


def _running_rows(column: Column) -> Any:
    try:
        return states_of(column, inferred_meanings(column)) == State.RUNNING
    except OpenQuestionError:
        return None


def _status_in_disguise(draft: Draft, named: list[Column]) -> Column | None:
    """A mode that also says "censored", a status in unknown words, or a failure date left blank."""
    mode = draft.roles.get("mode")
    if mode and any(word_meaning(level) == State.RUNNING or level == "none" for level in mode.levels):
        return mode
    if named:
        return min(named, key=lambda column: (not column.tags & {"status", "censor"}, len(column.levels)))
    if "end" in draft.roles:
        return None
    dates = [column for column in draft.free if column.is_dates and column.tags & {"failed", "end"}]
    if blank := [column for column in dates if "" in column.spellings]:
        return blank[0]
    return mode if mode and mode.spellings.keys() & {"", "0"} else None


def _ask_about_suspects(draft: Draft, free: list[Column]) -> None:
    """Before every unit is taken as failed: a column of two values may be a status under an unknown name."""
    time = draft.roles.get("time")
    foreign = time is not None and not time.tags
    suspects = [
        column
        for column in free
        if (truth_values(column) and len(column.spellings) > 1)
        or _has_only_sides(column) * len(column.levels) == 2
        or any(len(level) > 3 and word_meaning(level) is not None for level in column.levels)
        or (foreign and not column.tags and len(column.spellings) == 2 < column.cells.size)
    ]
    if suspects and "end" not in draft.roles:
        answers = [
            (f"{quoted(column.name)}: {label}", options)
            for column in suspects[:4]
            for label, options in status_answers(column)
        ]
        answers.append(("none does: every unit failed", {"status": NONE}))
        raise ask("status", "Does a column say whether a unit failed?", answers)


def _is_count(column: Column) -> bool:
    return "count" in column.tags and not column.tags & {"unit", "covariate"} and column.is_numeric


def _is_named_number(column: Column) -> bool:
    """ "n" or "Number of fans", but not "Lot number"."""
    words = header_words(column.header)
    of_things = len(words) > 2 and words[0] in HEADER_WORDS["number"] and words[1] in ("of", "de")
    alone = bool(words) and set(words) <= HEADER_WORDS["number"]
    return column.is_whole and (alone or of_things) and not column.tags & {"unit", "covariate"}


def _find_count(draft: Draft) -> None:
    if draft.roles.keys() & {"failures", "suspensions"} and draft.roles.keys() & {"time", "lower"}:
        return
    free = [column for column in draft.free if column.levels != {"1"} or column.tags]
    _find_first(draft, "count", [column for column in free if _is_count(column)])
    numbers = [column for column in free if _is_named_number(column) and not column.is_row_numbers]
    _find_first(draft, "count", [column for column in numbers if _counts_surely(column)])
    weights = [c for c in free if c.is_whole and c.tags == {"weight"} and len(header_words(c.header)) == 1]
    unnamed = not draft.table.header_line and draft.options.time is None and draft.options.lower is None
    nameless = [column for column in free if unnamed and column.is_whole and not column.is_row_numbers]
    if draft.is_open("count") and (doubtful := numbers + weights + nameless):
        raise ask(
            "count",
            f"Is {quoted(doubtful[0].name)} the number of units in each row?",
            [("yes", {"count": doubtful[0].name}), ("no: each row is one unit", {"count": NONE})],
        )


def _counts_surely(column: Column) -> bool:
    """A bare "No." may number the units instead."""
    words = header_words(column.header)
    return words in (["n"], ["units"]) or len(words) > 1 or column.sample.count("1") > 1
