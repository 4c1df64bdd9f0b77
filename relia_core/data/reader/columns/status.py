"""Finding the column that says whether a unit failed."""

import numpy as np

from relia_core.arrays import Mask
from relia_core.data.reader.columns.censoring_codes import allowed_states, equal_ends, fitting_conventions
from relia_core.data.reader.columns.free_text import is_only_text
from relia_core.data.reader.columns.status_codes import inferred_meanings, states_of, status_answers
from relia_core.data.reader.columns.status_words import (
    LONGEST_CODE,
    STATE_OPTIONS,
    STATUS_TAGS,
    State,
    is_status,
    is_worded,
    perhaps_running,
    says_interval,
    truth_values,
    word_meaning,
)
from relia_core.data.reader.messages import message
from relia_core.data.reader.options import NONE
from relia_core.data.reader.results import OpenQuestionError, ask, quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.column import Column, cell_key
from relia_core.data.reader.table.condition_labels import starts_with_setting
from relia_core.data.reader.table.vocabulary import ACCUMULATED, TIME_TAGS, header_words
from relia_core.errors import ReliaError

LABELS = {"status", "mode", "group"}  # these roles may share a column
_MOST_STATUSES = 12  # a column with more distinct cells holds remarks or measurements
_MOST_SUSPECTS = 4  # columns in one question, each of which brings several answers
_SURE_TAGS = {"status", "censor", "censored"}
_CODES = {"-1", "0", "1", "2", "3"}
_NEVER_STATUS = {"covariate", "name", "group"}


def find_status(table: RoleTable) -> None:
    """Find the status column. Ask if there are several that disagree, or if one is only suspected."""
    if not table.is_open("status"):
        return
    options = table.options
    labels = [column for role, column in table.roles.items() if role in LABELS]
    unused = [c for c in table.available if c.tags & STATUS_TAGS or not c.tags & _NEVER_STATUS]
    unused = [column for column in unused if "entry" not in column.tags and not _counts_or_names(column)]
    unused = [column for column in unused if not (is_only_text(column) or _holds_settings(column))]
    unused = [
        column
        for column in unused
        if column.tags & {"status", "censor"} or column.is_codes or not column.is_row_numbers
    ]
    clear = [column for column in unused if is_status(column) and not _has_only_sides(column)]
    named = [
        c
        for c in unused
        if c.tags & STATUS_TAGS and 0 < len(c.categories) <= _MOST_STATUSES and not _is_measure(c)
    ]
    if "lower" in table.roles and not clear + named:
        named = [column for column in unused if _marks_the_intervals(table, column)]
    if given := {cell_key(value) for option in STATE_OPTIONS for value in getattr(options, option) or ()}:
        pools = [[c for c in pool if given & c.spellings.keys()] for pool in (clear, named, labels)]
        found = next(filter(None, pools), clear) or [c for c in unused if given & c.categories]
        if not found:
            raise ReliaError(message("{failed} and {running} need a status column. Name it with {status}."))
        column: Column | None = found[0] if len(found) == 1 else _one_if_they_agree(table, found)
    elif "lower" in table.roles and _ends_give_the_status(table, clear + named):
        column = None
    else:
        column = _one_if_they_agree(table, clear) if clear else _indirect_status(table, named)
    if column is not None:
        table.roles["status"] = column
    elif "lower" not in table.roles:
        _settle_suspects(table, unused)


def _holds_settings(column: Column) -> bool:
    """Tell whether a "Condition" is that of the test, as "85C" is, and not that of the unit."""
    return "state" in column.tags and all(map(starts_with_setting, column.sample))


def _counts_or_names(column: Column) -> bool:
    """Tell whether a column is a count or an ID despite a status word, as in "Number in State" or "Event
    ID".
    """
    if "count" in column.tags and column.is_numeric:
        return not column.tags & {"failed", "event"}
    return (
        "name" in column.tags and len(set(column.sample)) == len(column.sample) > 2 and not is_status(column)
    )


def _ends_give_the_status(table: RoleTable, statuses: list[Column]) -> bool:
    """Tell whether open upper ends already mark the running units, so that a status column adds nothing."""
    upper = table.roles["upper"]
    if not upper.open_ends.any() or any(map(is_worded, statuses)):
        return False
    if any(_codes_overrule_the_ends(table, status) for status in statuses if status.is_numeric):
        return False
    for status in (column for column in statuses if column.is_numeric or truth_values(column)):
        equal = equal_ends(table) & ~upper.open_ends
        running = {status.keys[place] for place in np.unique(status.places[upper.open_ends])}
        if len(running) > 1 or (len(status.categories) > 1 and np.any(status.rows_with(running) & equal)):
            return False
    return True


def _marks_the_intervals(table: RoleTable, column: Column) -> bool:
    """Tell whether a column, whatever its header, has one code for the intervals and others for the other rows."""
    if not 1 < len(column.categories) <= len(STATE_OPTIONS) or column.tags & {"count", "number", "mode"}:
        return False
    allowed = allowed_states(table, column)
    marks = list(allowed.values()).count({State.INTERVAL}) == 1
    telling = len(allowed) > 2 or allowed.keys() == {"0", "3"}
    return marks and telling and (bool(fitting_conventions(allowed)) or not column.is_numeric)


def _codes_overrule_the_ends(table: RoleTable, status: Column) -> bool:
    """Tell whether codes that follow a convention mark a row as left-censored where its ends do not."""
    conventions = fitting_conventions(allowed_states(table, status)).values()
    from_zero = table.roles["lower"].open_ends
    return any(
        state == State.LEFT and (name == "-1" or State.INTERVAL in meanings.values())
        for meanings in conventions
        for name, state in meanings.items()
        if not from_zero[status.rows_with({name})].all()
    )


def _has_only_sides(column: Column) -> bool:
    """Tell whether the cells are only Left and Right, which may be sides of a machine and not kinds of
    censoring.
    """
    return (
        column.categories <= {"left", "right", "l", "r"}
        and bool(column.header)
        and not column.tags & STATUS_TAGS
    )


def _marks_some_rows(column: Column) -> bool:
    """Tell whether a column has one sign or letter, such as * or x, in some rows and is blank in the rest."""
    return len(column.categories) == 1 and len(*column.categories) == 1 and "" in column.spellings


def _is_measure(column: Column) -> bool:
    return column.is_dates or (column.is_numeric and (bool(column.tags & TIME_TAGS) or not column.is_whole))


def _one_if_they_agree(table: RoleTable, candidates: list[Column]) -> Column:
    """Choose the most informative of several status columns. Ask if they disagree about which units
    failed.
    """
    if len(candidates) == 1:
        return candidates[0]
    running = {column: _running_rows(table, column) for column in candidates}
    plain = [column for column in candidates if running[column] is not None]
    best = max(
        plain or candidates, key=lambda c: (says_interval(c), bool(c.tags & STATUS_TAGS), is_worded(c))
    )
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


def _running_rows(table: RoleTable, column: Column) -> Mask | None:
    try:
        return np.asarray(states_of(column, inferred_meanings(table, column)) == State.RUNNING)
    except OpenQuestionError:
        return None


def _indirect_status(table: RoleTable, named: list[Column]) -> Column | None:
    """Find a column that gives the status indirectly.

    It may be a failure mode that also says "censored", a status in unknown words, or a failure date left
    blank.
    """
    mode = table.roles.get("mode")
    if mode and any(
        word_meaning(category) == State.RUNNING or category == "none" for category in mode.categories
    ):
        return mode
    if named:
        return min(named, key=lambda column: (not column.tags & {"status", "censor"}, len(column.categories)))
    if mode and perhaps_running(mode):
        return mode
    if "end" in table.roles:
        return None
    dates = [column for column in table.available if column.is_dates and column.tags & {"failed", "end"}]
    if blank := [column for column in dates if column.blank.any()]:
        return blank[0]
    return mode if mode and mode.spellings.keys() & {"", "0"} else None


def _may_be_codes(column: Column) -> bool:
    """Tell whether small numbers could be codes for kinds of censoring, though the header does not say so."""
    codes, words = column.categories, header_words(column.header)
    if not 1 < len(codes) <= len(STATE_OPTIONS) or truth_values(column) or column.tags - {"type"}:
        return False
    if words in (["code"], ["codes"]):
        return all(len(code.lstrip("-")) == 1 for code in codes) and len(codes) < column.cells.size
    return codes <= _CODES and bool(codes & {"-1", "0"}) and ACCUMULATED.isdisjoint(words)


def _settle_suspects(table: RoleTable, unused: list[Column]) -> None:
    """Ask about any column that could be a status under an unknown name, before assuming that all units
    failed.
    """
    time = table.roles.get("time")
    foreign = time is not None and not time.tags
    suspects = [
        column
        for column in unused
        if (truth_values(column) and len(column.spellings) > 1)
        or (_has_only_sides(column) and len(column.categories) == 2)
        or perhaps_running(column)
        or _marks_some_rows(column)
        or _may_be_codes(column)
        or any(
            len(category) > LONGEST_CODE and word_meaning(category) is not None
            for category in column.categories
        )
        or (
            foreign
            and not column.tags
            and column.categories
            and len(column.spellings) == 2 < column.cells.size
        )
    ]
    end = table.roles.get("end")
    suspects += [c for c in unused if c.tags & _SURE_TAGS and not _is_measure(c) and c not in suspects]
    if not suspects or (end and ("failed" in end.tags or end.blank.any())):
        return
    if len(suspects) == 1 and suspects[0].is_numeric and _may_be_codes(suspects[0]):
        table.roles["status"] = suspects[0]  # reading it asks what each code means
    else:
        answers = [
            (f"{quoted(column.name)}: {label}", options)
            for column in suspects[:_MOST_SUSPECTS]
            if column.sample or column.categories
            for label, options in status_answers(table, column)
        ]
        answers.append(("no column does: every unit failed", {"status": NONE}))
        raise ask("status", "Does a column say whether a unit failed?", answers)
