"""Reading a table that the user says is a repair history, up to the point where every row has been checked."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.data.reader.bad_rows import require_no_bad_rows
from relia_core.data.reader.kinds.history import History, Timing, extract_history, ordering_columns
from relia_core.data.reader.kinds.history_rows import (
    is_for_analysis,
    rows_of,
    with_counts,
    with_downtime,
    with_kinds_of_row,
)
from relia_core.data.reader.kinds.observation_window import with_window
from relia_core.data.reader.kinds.repair_history import find_history, histories, in_order, stops_and_restarts
from relia_core.data.reader.kinds.repair_trend import are_sorted
from relia_core.data.reader.kinds.state_log import UNKNOWN, find_state_log, states_of
from relia_core.data.reader.kinds.survey import NEARLY_ALL, TableSurvey, names_units
from relia_core.data.reader.kinds.wide_histories import EVERY_CELL
from relia_core.data.reader.layouts.unit_rows import read_days, require_times
from relia_core.data.reader.messages import message
from relia_core.data.reader.options import NONE
from relia_core.data.reader.results import ask, lines_were, quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table import dates
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.hints import counts_from_new, hints_at, names_gaps
from relia_core.data.reader.table.vocabulary import header_words
from relia_core.errors import ReliaError

_FEWEST_RISES = 3  # fewer times between failures could all rise by chance
_FEW_FALLS = 0.2  # of the steps; with more, the file is simply in another order
_AGES = ("ages, which count on from one failure to the next", {"repair_times": "ages"})
_GAPS = ("times between failures, in the order in which they happened", {"repair_times": "gaps"})


def read_history(table: RoleTable) -> History:
    """Read a table that the user says is a repair history, and give its columns their roles.

    Raises `BadRowsError` for the rows that cannot be read, and `ReliaError` if no machine fails twice.
    """
    survey = TableSurvey(table)
    history = find_state_log(survey) or _as_ages_or_gaps(table, survey, _find(table, survey))
    _take_roles(table, survey, history)
    _check_times(table, survey, history)
    if history.timing.state is None:
        for add in (with_counts, with_kinds_of_row, with_downtime):
            history = add(table, survey, history)
    _check_stoppages(table, survey, history)
    if is_for_analysis(table) and table.choices.get("repair_times") == "ages":
        _check_meter(table, survey, history)
    return with_window(table, survey, history)


def _find(table: RoleTable, survey: TableSurvey) -> History:
    if (history := find_history(survey)) is not None:
        return history
    possible = [h for h in histories(survey) if _may_name_machines(table, h)]
    told = table.options.unit_id is not None or survey.has_end
    possible = [h for h in possible if h.repeats.any() or (told and is_for_analysis(table))]
    history = min(possible, key=lambda found: found.timing.restart is not None, default=None)
    if history is None:
        for column in survey.columns:
            if names_units(column) > 0 and survey.kinds(column) < survey.size:
                table.reject(column.blank, column, "names no machine")
        require_no_bad_rows(table)
        raise ReliaError(
            message(
                "No machine has a row after its first failure, so this cannot be read as a repair history. "
                "Name the machines with {unit_id} and their ages with {time}, or read the rows as life data."
            )
        )
    unit = history.unit
    if (
        is_for_analysis(table)
        and unit is not None
        and table.options.unit_id is None
        and not names_units(unit)
    ):
        raise ask(
            "unit_id",
            f"Does {quoted(unit.name)} say which machine each row is about?",
            [("yes", {"unit_id": unit.name}), ("no, all the rows are one machine's", {"unit_id": NONE})],
        )
    if history.timing.restart is not None and _are_running_spans(history):
        timing = Timing(history.timing.restart, origin=history.timing.event, spans=True)
        return extract_history(survey, timing, unit) or history
    return history


def _are_running_spans(history: History) -> bool:
    """Tell spans of running, as from a part's installation to its failure, from stoppages, which are short."""
    timing = history.timing
    if stops_and_restarts(timing) or hints_at(timing.event, "repair") or not history.later.any():
        return False
    return bool(np.median(history.downtime) > np.median(history.running_times))


def _may_name_machines(table: RoleTable, history: History) -> bool:
    return history.unit is None or "unit_id" in table.roles or names_units(history.unit) >= 0


def _as_ages_or_gaps(table: RoleTable, survey: TableSurvey, history: History) -> History:
    timing = history.timing
    if timing.event.is_dates or timing.origin or timing.restart:
        if table.options.repair_times == "gaps":
            raise ReliaError(
                message("{repair_times} is 'gaps', which needs one column of numbers. Give it as {time}.")
            )
        return history
    meaning = table.choices["repair_times"] = table.options.repair_times or _meaning(table, survey, history)
    if meaning == "ages":
        return history
    return extract_history(survey, replace(timing, gaps=True), history.unit) or history


def _meaning(table: RoleTable, survey: TableSurvey, history: History) -> str:
    """Tell ages from times between failures, by the header and by whether each machine's numbers rise."""
    event = history.timing.event
    are_gaps = names_gaps(event) and not counts_from_new(event)
    if not is_for_analysis(table):
        return "gaps" if are_gaps else "ages"
    order = np.lexsort((history.row, history.machine))
    finite = order[np.isfinite(history.age[order])]
    steps = np.diff(history.age[finite])[np.diff(history.machine[finite]) == 0]
    dated = any(column.is_dates and np.ptp(survey.values(column)) > 0 for column in survey.columns)
    where = "The times" if event.name == EVERY_CELL else f"The times under {quoted(event.name)}"
    if are_gaps:
        numbered = any(not column.is_row_numbers for column in ordering_columns(survey, history.machine))
        if dated or numbered or steps.size <= _FEWEST_RISES or not steps.any() or not are_sorted(steps):
            return "gaps"
        text = f"{where} are in order of size. If they were sorted, the trend is lost and cannot be tested."
        raise ask("repair_times", f"{text} What are they?", [_GAPS, _AGES])
    closed = history.marker is not None and history.machines > 2
    if counts_from_new(event) or hints_at(event, "meter") or closed or not steps.size:
        return "ages"
    rising = bool(np.mean(steps >= 0) >= NEARLY_ALL)
    if survey.has_end and np.all(steps >= 0):
        return "ages"
    is_life = not {"ttf", "to", "life", "mtbf"}.isdisjoint(header_words(event.header))
    if (rising and not is_life and steps.size >= _FEWEST_RISES - (history.marker is not None)) or (
        dated and in_order(survey, history)
    ):
        return "ages"
    text = f"{where} could be ages or times between failures. Which are they?"
    raise ask("repair_times", text, [_AGES, _GAPS] if rising else [_GAPS, _AGES])


def _take_roles(table: RoleTable, survey: TableSurvey, history: History) -> None:
    timing = history.timing
    start, end = (timing.origin, timing.event) if timing.origin else (timing.event, timing.restart)
    roles = {"start": start, "end": end} if end else {"time": start}
    status = timing.state or (
        history.marker[0] if history.marker else survey.status and table.roles.get("status")
    )
    found = roles | {"unit_id": history.unit, "status": status}
    table.also_used += (timing.downtime,) if timing.downtime else ()
    table.also_used += tuple(ordering_columns(survey, survey.codes(history.unit))) if timing.gaps else ()
    kept = {role: table.roles.get(role) for role in ("group", "mode", "as_of", "observed_from", "downtime")}
    if table.options.count is not None:
        kept["count"] = table.roles.get("count")
    if kept["group"] is history.unit and table.options.group is None:
        del kept["group"]
    if is_for_analysis(table):  # it pools all the repairs, so these columns are listed as not used
        kept |= {"group": None, "mode": None}
    table.roles = {role: column for role, column in (kept | found).items() if column is not None}


def _check_times(table: RoleTable, survey: TableSurvey, history: History) -> None:
    """Reject the rows whose machine or age cannot be read, which the survey passed over."""
    timing = history.timing
    timed = [column for column in timing.columns if column not in (timing.downtime, timing.state)]
    if timing.event.is_dates:
        ends = [c for role in ("as_of", "observed_from") if (c := table.roles.get(role)) and c.is_dates]
        order = table.choices["day_order"] = table.options.day_order or dates.day_order(timed + ends)
        table.time_unit = "days"
        for column in timed:
            read_days(table, column, order)
    else:
        for column, numbers in zip(timed, table.numbers(*timed), strict=True):
            require_times(table, column, numbers, optional=True)
    if history.unit is not None:
        table.reject(history.unit.blank, history.unit, "names no machine")
    if timing.origin is not None:
        table.reject(timing.origin.blank, timing.origin, "gives no start")
    if timing.state is not None:
        table.reject(
            states_of(timing.state) == UNKNOWN, timing.state, "is not a known state; write Up, Down or Idle"
        )
        table.reject(np.isnan(survey.values(timing.event)), timing.event, "gives no time")
        return
    cause = "is before the start" if timing.origin else "gives no time"
    table.reject(~rows_of(table, history, history.age >= 0), timing.event, cause)
    if timing.spans:
        backwards = survey.values(timing.event) < survey.values(timing.origin or timing.event)
        table.reject(backwards, timing.event, "is before the start")
        within = rows_of(table, history, np.roll(history.downtime < 0, 1))
        table.reject(within, timing.origin, "is before the end of the same machine's earlier row")
    elif timing.origin is not None and is_for_analysis(table):
        origin = survey.values(timing.origin)[history.row]
        moved = history.later & (origin != np.roll(origin, 1))
        table.reject(
            rows_of(table, history, moved), timing.origin, "differs from the machine's start in another row"
        )


def _check_meter(table: RoleTable, survey: TableSurvey, history: History) -> None:
    """Find the ages that go backwards, through a slip or a new meter. Sorting would hide them."""
    event, timed = history.timing.event, np.isfinite(history.age) & ~history.ends & ~history.starts
    dated = [column for column in table.unused if column.is_dates and np.ptp(survey.values(column)) > 0]
    when = survey.values(dated[0])[history.row] if len(dated) == 1 else history.row
    order = np.flatnonzero(timed)[np.lexsort((history.age[timed], when[timed], history.machine[timed]))]
    follows = np.diff(history.machine[order]) == 0
    fallen = np.zeros(timed.size, dtype=bool)
    fallen[order[1:]] = follows & (np.diff(history.age[order]) < 0)
    rows = rows_of(table, history, fallen)
    if len(dated) == 1:
        cause = "is less than the machine's age at an earlier date; if the meter was replaced, add its last reading"
        table.reject(rows, event, cause)
    elif 0 < fallen.sum() <= _FEW_FALLS * follows.sum():
        lines = lines_were(tuple(np.unique(table.cells.lines[rows]).tolist()))
        table.notes.append(
            f"{lines} out of order under {quoted(event.name)}. The ages were sorted, so check for a slip."
        )


def _check_stoppages(table: RoleTable, survey: TableSurvey, history: History) -> None:
    timing = history.timing
    column: Column | None = timing.restart or timing.downtime
    if timing.restart is not None:
        backwards = survey.values(timing.restart) < survey.values(timing.event)
        cause = f"is before {quoted(timing.event.name)}, which makes the downtime negative"
        table.reject(backwards, column, cause)
    elif column is not None:
        table.reject(survey.values(column) < 0, column, "makes the downtime negative")
    if column is not None and timing.state is None and is_for_analysis(table):
        known = np.where(np.isfinite(history.age), history.age, 0.0)
        down_until = np.roll(latest_restart(history.machine, known + history.downtime), 1)
        whole_days = timing.event.is_dates and not np.any(known % 1)
        # A date with no time of day may mean any hour of it.
        doubt = 1 - 1e-6 if whole_days and np.any(history.downtime % 1) else 1e-12 * known.max()
        within = history.later & ~history.ends & (history.age + doubt < down_until)
        cause = (
            "is during an earlier stoppage of the same machine; one stoppage must end before the next begins"
        )
        table.reject(rows_of(table, history, within), timing.event, cause)


def latest_restart(machine: Integers, restart: Array) -> Array:
    """Give the latest of each machine's restarts so far, since one stoppage may lie within another."""
    values, ranks = np.unique(np.nan_to_num(restart), return_inverse=True)
    offset = machine * values.size
    return np.asarray(values[np.maximum.accumulate(ranks + offset) - offset])
