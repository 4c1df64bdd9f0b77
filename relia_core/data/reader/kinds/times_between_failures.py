"""Turning a repair history into life data: the times from each repair to the next failure."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.data.life_data import LifeData
from relia_core.data.reader.kinds.history import History
from relia_core.data.reader.kinds.read_history import latest_restart, read_history
from relia_core.data.reader.kinds.repair_trend import trend_caution
from relia_core.data.reader.kinds.wide_histories import EVERY_CELL
from relia_core.data.reader.messages import message
from relia_core.data.reader.results import in_sentence
from relia_core.data.reader.role_table import RoleTable
from relia_core.errors import ReliaError
from relia_core.formatting import counted


def times_between_failures(table: RoleTable) -> tuple[LifeData, Integers, str]:
    """Make life data from the gaps in a repair history.

    Also gives the table's row at which each gap ends, and says in words how the table was read.
    """
    history = _without_empty_periods(read_history(table))
    until = np.full(history.row.size, math.nan) if history.until is None else history.until
    age = np.where(np.isinf(history.age), until, history.age)
    restart = latest_restart(history.machine, age + history.downtime)
    began = np.where(history.later, np.roll(restart, 1), history.renewed_at)
    gaps = np.round(age - began, 9)
    kept = (gaps > 0) & ~history.starts
    unclosed = ~np.append(history.later[1:], False) & ~history.ends
    after = np.round(until - restart, 9)
    still = unclosed & (after > 0)
    if not np.any(kept & history.failed):
        raise ReliaError(message("No time between two failures is above 0. Check {time} and {unit_id}."))
    _add_notes(table, history, gaps, int(np.count_nonzero(unclosed & np.isnan(after))))
    lower, rows = np.append(gaps[kept], after[still]), np.append(history.row[kept], history.row[still])
    failed = np.append(history.failed[kept], np.zeros(still.sum(), dtype=bool))
    machine = np.append(history.machine[kept], history.machine[still])
    order = np.argsort(machine, kind="stable")
    trend = trend_caution(machine[order], lower[order], failed[order])
    group, mode = table.roles.get("group"), table.roles.get("mode")
    data = LifeData(
        lower,
        np.where(failed, lower, math.inf),
        group=group.labels("(blank)")[rows] if group else None,
        mode=np.where(failed, mode.labels("(unknown)")[rows], "") if mode else None,
        line=table.cells.lines[rows],
    )
    said = f"{_source(history)} That gives {describe_gaps(data)}."
    return data.replace(cautions=[trend] if trend else []), rows, said


def _without_empty_periods(history: History) -> History:
    """Drop the rows that count no repair, as nothing was renewed there. A machine's last one is its end."""
    if history.count is None:
        return history
    last = ~np.append(history.later[1:], False)
    history = replace(history, ends=history.ends | (last & ~history.failed))
    kept = history.failed | history.ends | history.starts
    by_event: dict[str, Any] = {k: v[kept] for k, v in vars(history).items() if isinstance(v, np.ndarray)}
    return replace(history, **by_event)


def describe_gaps(data: LifeData) -> str:
    """Count the times between failures, which are not so many units.

    >>> describe_gaps(LifeData.from_times([90, 170], [40]))
    '2 times between failures and 1 censored time'
    """
    censored = data.counts["right_censored"]
    complete = f"{counted(data.counts['failures'], 'time')} between failures"
    return f"{complete} and {counted(censored, 'censored time')}" if censored else complete


def _add_notes(table: RoleTable, history: History, gaps: Array, unended: int) -> None:
    notes = table.notes
    notes.append(
        "Each time between failures is taken as one life. This assumes that each repair makes the machine as "
        "good as new (a renewal process)."
    )
    if history.unit is None and table.options.unit_id is None and table.unused:
        notes.append(message("All the rows are taken as one machine's. If they are not, give {unit_id}."))
    if np.isnan(history.renewed_at).any() and history.timing.state is None:
        notes.append(
            "The time before a machine's first row is not used, since the record may have begun late."
        )
    if merged := int(np.count_nonzero((gaps <= 0) & history.failed)):
        notes.append(f"Failures at the same moment count as one, which leaves out {counted(merged, 'row')}.")
    if planned := int(np.count_nonzero(~history.failed & ~history.ends & ~history.starts)):
        notes.append(
            f"Work done without a failure ({counted(planned, 'row')}) is also taken to renew the machine."
        )
    if unended or np.isnan(gaps[np.isinf(history.age)]).any():
        lost = (
            "Where the file does not say when observation ended, the time since the last failure is not used, "
            "which understates life. To count it as censored (still running), "
        )
        if history.timing.event.is_dates:
            notes.append(message(lost + "give {as_of}."))
        elif history.timing.restart is None:
            notes.append(lost + "add a row with the machine's latest reading and a plus sign, such as 5800+.")
        else:
            notes.append(message(lost + "give the latest reading as {as_of}."))


def _source(history: History) -> str:
    timing = history.timing
    event, length = in_sentence(timing.event.name), "time in days" if timing.event.is_dates else "time"
    if timing.state is not None:
        said = [
            f"Each life is the running {length} between two stoppages under {in_sentence(timing.state.name)}."
        ]
    elif timing.gaps:
        said = ["Each life is one of the times between failures."]
    elif timing.restart is not None:
        restart = in_sentence(timing.restart.name)
        span = f"from {restart} in one row to {event} in the next"
        said = [f"Each life is the running {length} between two stoppages, {span}."]
    else:
        less = f", less {in_sentence(timing.downtime.name)}" if timing.downtime else ""
        where = "" if timing.event.name == EVERY_CELL else f" in the {event} column"
        said = [f"Each life is the {length} between two failures{where}{less}."]
        said += (
            ["The first is counted from age 0."]
            if not np.isnan(history.renewed_at).any() and not history.starts.any()
            else []
        )
    if history.unit is not None and timing.event.name != EVERY_CELL:
        said.append(f"{in_sentence(history.unit.name)} names {counted(history.machines, 'machine')}.")
    if history.marker is not None:
        column, end = history.marker
        said.append(
            f"{in_sentence(column.spellings[end])} under {in_sentence(column.name)} ends the observation."
        )
    return " ".join(said)
