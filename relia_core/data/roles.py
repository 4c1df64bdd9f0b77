"""Giving each column its role: as the user says, or by its header and its cells."""

from relia_core.data.column import Column
from relia_core.data.draft import Draft
from relia_core.data.options import COLUMN_OPTIONS, NONE, flag
from relia_core.data.results import ask, quoted
from relia_core.data.status_columns import LABELS, find_status
from relia_core.data.status_words import STATUS_TAGS, is_status, truth_values
from relia_core.data.time_columns import find_times
from relia_core.data.vocabulary import HEADER_WORDS, TIME_TAGS, header_words
from relia_core.errors import ReliaError


def assign_roles(draft: Draft) -> None:
    _take_given(draft)
    find_times(draft)
    _find_entry(draft)
    _find_tallies(draft)
    if not draft.roles.keys() & {"failures", "suspensions"}:
        _find_first(
            draft, "mode", [c for c in draft.free if "mode" in c.tags and c.levels and not c.is_dates]
        )
        find_status(draft)
    _find_count(draft)
    groups = [c for c in draft.free if "group" in c.tags and 1 < len(c.levels) < c.cells.size]
    _find_first(draft, "group", [column for column in groups if "covariate" not in column.tags])


def _take_given(draft: Draft) -> None:
    for role in COLUMN_OPTIONS:
        wanted = getattr(draft.options, role)
        if wanted is not None and wanted.lower() != NONE:
            column = draft.table.find(wanted, role)
            for other, taken in draft.roles.items():
                if taken is column and not ({role, other} <= LABELS or {role, other} == {"status", "end"}):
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
    whole = [c for c in draft.free if c.is_whole and not c.tags & (TIME_TAGS | {"mode", "covariate", "type"})]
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
    if any(is_status(column) for column in draft.free if column not in (failed, *lost, *totals)):
        return False
    if draft.roles.keys() & {"inspected", "suspensions"} or draft.options.layout:
        return True
    if failed.is_row_numbers and not failed.tags & {"plural", "count"} and not lost + totals:
        return False
    if failed.tags & {"count", "number"} or any("inspected" in column.tags for column in totals):
        return True
    if truth_values(failed):
        return "plural" in failed.tags and any(not truth_values(column) for column in lost + totals)
    return "plural" in failed.tags or bool(lost) or ("failed" in failed.tags and not failed.is_codes)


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
    _find_first(draft, "count", [column for column in weights if {"1", "2"} & set(column.sample)])
    unnamed = not draft.table.header_line and draft.options.time is None and draft.options.lower is None
    nameless = [
        column for column in free if column.is_whole and not column.tags and not column.is_row_numbers
    ]
    if not (unnamed or _looks_grouped(draft, nameless)):
        nameless = []
    if draft.is_open("count") and (doubtful := numbers + weights + nameless):
        raise ask(
            "count",
            f"Is {quoted(doubtful[0].name)} the number of units in each row?",
            [("yes", {"count": doubtful[0].name}), ("no: each row is one unit", {"count": NONE})],
        )


def _looks_grouped(draft: Draft, nameless: list[Column]) -> bool:
    """Intervals that never repeat, or the times 1, 2, 3, call for counts under whatever name."""
    roles = draft.roles
    if "time" in roles:
        return roles["time"].is_row_numbers and "status" not in roles and draft.options.time is None
    if "lower" not in roles or len(nameless) != 1 or draft.table.lines.size > 1000:
        return False
    intervals = list(zip(roles["lower"].cells, roles["upper"].cells, strict=True))
    return len(set(intervals)) == len(intervals) and not nameless[0].is_codes


def _counts_surely(column: Column) -> bool:
    """A bare "No." may number the units instead."""
    words = header_words(column.header)
    return words in (["n"], ["units"]) or len(words) > 1 or column.sample.count("1") > 1
