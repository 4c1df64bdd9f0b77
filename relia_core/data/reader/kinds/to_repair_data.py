"""Making `RepairData` from a table that holds a repair history, and saying how that was done."""

import numpy as np

from relia_core.arrays import Array, Mask
from relia_core.data.reader.kinds.history import History, ordering_columns
from relia_core.data.reader.kinds.read_history import latest_restart, read_history
from relia_core.data.reader.kinds.survey import TableSurvey
from relia_core.data.reader.kinds.wide_histories import EVERY_CELL
from relia_core.data.reader.messages import Message, OptionValues, message
from relia_core.data.reader.results import ask, in_sentence, lines_were, quoted
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table import dates
from relia_core.data.repair_data import ONLY_MACHINE, RepairData, RepairRecords, running_totals
from relia_core.errors import ReliaError
from relia_core.formatting import counted

_DAY_PLACES = 9  # a date's time of day is known to no more decimal places of a day
_UNEVEN = 0.12  # by which periods may differ in length, as months do
_MANY_TWICE = 0.1  # of the repairs; fewer at the same time as another are usual in a log kept by the day
_FEWEST_PERIODS = 3


def to_repair_data(table: RoleTable) -> tuple[RepairData, str]:
    """Read a table as a repair history, with downtime taken out of the ages, and say how it was read."""
    history = read_history(table)
    first, last = ~history.later, ~np.append(history.later[1:], False)
    machine, period = np.cumsum(first) - 1, _period(history)
    until = np.full(machine.size, np.nan) if history.until is None else history.until
    clock = np.where(np.isinf(history.age), until, history.age)
    _require_ends(table, history, clock)
    began, start, opens = _beginnings(history, clock, period)
    if history.downtime.any():
        restart = latest_restart(machine, clock + history.downtime)
        running = np.maximum(clock - np.where(first, began[machine], np.roll(restart, 1)), 0.0)
        age = start[machine] + running_totals(running, machine)
    else:
        restart, age = clock, clock - (began - start)[machine]
    lengths = history.repair_time
    stopped = history.ends | (np.isnan(lengths) & _lists_restarts(history) if lengths is not None else False)
    end = np.where(stopped | ~(until > restart), age, until - (restart - age))[last]
    if history.timing.event.is_dates:
        age, start, end = (np.round(ages, _DAY_PLACES) for ages in (age, start, end))
    if not np.any(end > start):
        raise ReliaError(
            message("No machine ran for any time. Check {time}, or give {observed_from} and {as_of}.")
        )
    count = np.where(opens[machine] & first, 0, history.failed if history.count is None else history.count)
    known = (history.ends | ~np.isnan(until) | (period is not None))[last]
    fresh = opens | (~np.isnan(history.renewed_at)[first] & (start == 0))
    downtimes = None if lengths is None else lengths[history.failed & ~np.isnan(lengths)]
    records = RepairRecords(
        _names(history, first),
        np.repeat(machine, count),
        np.repeat(age, count),
        start,
        end,
        known,
        fresh,
        downtimes if downtimes is not None and downtimes.any() else None,
        period,
    )
    data = RepairData.from_records(records)
    _add_notes(table, history, data, opens)
    return data, _sentence(table, history, data)


def _lists_restarts(history: History) -> bool:
    """Tell whether a last stoppage with no length is still going on, and not just untimed."""
    return history.timing.restart is not None or history.timing.state is not None


def _period(history: History) -> float | None:
    """Give the length of the periods, if each row counts the repairs in one, as in a table by month."""
    if history.count is None or not np.isfinite(history.age).all():
        return None
    steps = np.diff(history.age)[history.later[1:] & ~history.ends[1:]]
    if steps.size < _FEWEST_PERIODS or steps.min() <= 0 or np.ptp(steps) > _UNEVEN * steps.min():
        return None
    return float(np.median(steps))


def _require_ends(table: RoleTable, history: History, clock: Array) -> None:
    if np.isnan(clock).any():
        event = history.timing.event
        latest = float(np.nanmax(TableSurvey(table).values(event), initial=0.0))
        raise ask(
            "as_of",
            "Some rows have no failure, so their machines are still running. When did observation end?",
            [
                (
                    "at the latest failure in the file",
                    {"as_of": dates.date_text(latest) if event.is_dates else latest},
                )
            ],
        )


def _beginnings(history: History, clock: Array, period: float | None) -> tuple[Array, Array, Mask]:
    """Give each machine's start on the file's clock, its age then, and whether its first row only opens its record."""
    first, timing = ~history.later, history.timing
    since = np.full(first.sum(), np.nan) if history.since is None else history.since[first]
    given = np.where(history.starts[first] & np.isnan(since), clock[first], since)
    if period is not None:
        unset = np.isnan(given) | (clock[first] - given < period * (1 - _UNEVEN))
        return (
            np.where(unset, clock[first] - period, given),
            np.zeros(given.size),
            np.zeros(given.size, dtype=bool),
        )
    opens = np.isnan(given) & (not history.from_new or (timing.state is not None and not timing.gaps))
    began = np.where(opens, clock[first], np.nan_to_num(given))
    return began, np.where(opens | timing.is_log, 0.0, began), opens


def _names(history: History, first: Mask) -> list[str]:
    return (
        [ONLY_MACHINE] if history.unit is None else list(map(history.unit.text, history.row[first].tolist()))
    )


def _add_notes(table: RoleTable, history: History, data: RepairData, opens: Mask) -> None:
    notes, timing = table.notes, history.timing
    if history.unit is None and table.options.unit_id is None and table.unused:
        notes.append(message("All the rows are taken as one machine's. If they are not, give {unit_id}."))
    if opens.any():
        whose = "the machine's" if data.machines == 1 else "each machine's"
        remedy = "give {observed_from}." if timing.is_log else "as from new, use {new}."
        why = "The file does not say when observation began"
        if timing.origin is not None and timing.event.is_dates:
            why = f"The log seems to begin long after the dates under {quoted(timing.origin.name)}"
            remedy = "give the date on which the log began as {observed_from}."
        notes.append(
            Message(
                f"{why}, so {whose} age is counted from its first row, and a "
                "failure in that row only starts the clock. To count the time before it, ",
                message(remedy, new=OptionValues({"observed_from": "0"})),
            )
        )
    if data.machines == 1 and not data.end_known[0]:
        notes.append(
            message(
                "The file does not say when observation ended, so the record ends at its last row (failure "
                "truncation). If the machine has run since then, give {as_of}."
            )
        )
    twice = history.repeats & history.failed & (history.age == np.roll(history.age, 1))
    if twice.sum() > _MANY_TWICE * history.failed.sum() and history.count is None:
        lines = lines_were(tuple(np.unique(table.cells.lines[history.row[twice]]).tolist()))
        notes.append(
            f"{lines} at the same time as another repair of the same machine. Each counts as a repair, so leave out "
            "any that only repeats one."
        )
    idle = ~history.failed & ~history.ends & ~history.starts
    if idle.any() and history.count is None:
        less = ", though their downtime is taken out of the age" if history.downtime[idle].any() else ""
        notes.append(f"Rows without a failure ({idle.sum():,}) are not counted as repairs{less}.")
    if history.repair_time is not None and (
        untimed := int(np.sum(history.failed & np.isnan(history.repair_time)))
    ):
        notes.append(f"The MTTR leaves out {counted(untimed, 'stoppage')} of unknown length.")
    if timing.event.is_dates:
        notes.append(
            "Ages are calendar days, so a machine is taken to run whenever the file does not say that it stood."
        )
    elif data.downtimes is not None and not history.downtime.any():
        notes.append("The ages are taken as operating time, so the downtime is not subtracted from them.")


def _sentence(table: RoleTable, history: History, data: RepairData) -> str:
    timing, names = history.timing, {role: in_sentence(column.name) for role, column in table.roles.items()}
    event = "Each cell" if timing.event.name == EVERY_CELL else in_sentence(timing.event.name)
    if timing.state is not None:
        said = [f"{names['status']} says when the machine was up and when it was down."]
    elif timing.restart is not None:
        said = [f"Each stoppage lasts from {event} to {in_sentence(timing.restart.name)}."]
    elif timing.spans:
        said = [f"Each row is a span of running, which ends at {event}."]
    elif timing.gaps:
        said = [f"{event} gives the time between failures."]
        survey = TableSurvey(table)
        order = ordering_columns(survey, survey.codes(history.unit))[:1]
        said += [f"They are put in the order of {in_sentence(column.name)}." for column in order]
    else:
        what = "date of" if timing.event.is_dates else "age at"
        when = "each repair" if data.period is None else "the end of each period"
        said = [f"{event} gives the {what} {when}."]
    if timing.origin is not None and (
        history.from_new or (history.since is not None and not np.isnan(history.since).all())
    ):
        said.append(f"Ages are counted from {in_sentence(timing.origin.name)}.")
    if timing.restart is None and "downtime" in names:
        said.append(f"{names['downtime']} gives the downtime.")
    if history.downtime.any():
        said.append("The downtime is taken out of the operating age.")
    if "count" in names:
        said.append(f"{names['count']} counts the repairs.")
    if history.unit is not None and timing.event.name != EVERY_CELL:
        said.append(f"{names['unit_id']} names the machine.")
    if history.marker is not None:
        column, end = history.marker
        said.append(
            f"{in_sentence(column.spellings[end])} under {in_sentence(column.name)} ends the observation."
        )
    for role, verb, limits in (("observed_from", "starts", history.since), ("as_of", "ends", history.until)):
        if limits is not None and not np.isnan(limits).all():
            said.append(f"Observation {verb} at {names.get(role) or getattr(table.options, role)}.")
    return f"{' '.join(said)} That gives {data.summary()}."
