"""Recognising a table whose rows are repeated failures or stoppages of the same machines."""

from collections.abc import Iterator

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.data.cautions import Caution, Offer
from relia_core.data.reader.kinds.conditions import rank_correlation
from relia_core.data.reader.kinds.history import History, Timing, extract_history, is_effort, timings
from relia_core.data.reader.kinds.state_log import find_state_log
from relia_core.data.reader.kinds.survey import (
    AS_HISTORY,
    AS_LIVES,
    NEARLY_ALL,
    Finding,
    TableSurvey,
    is_plain_word,
    names_a_machine,
    names_units,
    same_unit,
)
from relia_core.data.reader.messages import OptionValues, message
from relia_core.data.reader.results import quoted
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.hints import counts_from_new, hints_at, text_hints_at
from relia_core.data.reader.table.vocabulary import header_words, tags
from relia_core.formatting import counted

_MOST_UNIT_COLUMNS = 4  # tried for each way of timing the events
_FEWEST_REPEATS = 3  # fewer could be slips of typing, or be in order by chance
_REPEATING = 0.1  # of the rows; fewer repeats than this hardly change a fit
_DISTINCT_IDS = 0.8  # below this fraction of distinct IDs, the repeats are too many to be slips of typing
_MOSTLY_UP = 0.2  # of the time; a machine that is "down" for longer is more likely running through its lives
_MOSTLY_APART = 0.5  # of the spans that are headed as stoppages; the rest may be jobs done at the same time
_DISTINCT_AGES = 0.6  # of the failures; where more are tied, they were found at shared inspections
_SLIPS = 0.05  # of the steps of one meter may go backwards, through slips of typing
_ROUNDING = 1e-9  # of the greatest age; spans that overlap by less only touch
_FEWEST_IN_STEP, _IN_STEP = 5, 0.99  # rows, and their rank correlation, by which ages keep step with dates
_MANY_EVENTS = 8  # of one machine; with fewer, the likelihood ratio says little
# The log-likelihood ratio needed where a header hints at machines, and what each reason for doubt adds to it.
# These give under 1% of false alarms on lives sorted within lots: see benchmarks/data_kinds.py.
_EVIDENCE, _PER_DOUBT = -2.0, 4.0
_SURE_SIGNS = 3  # of a log, where the rows are in no order; each one fewer is a reason for doubt
_FEWEST_SHUFFLED = 4  # repeats; the spacing of so few ages says nothing
_SHAPES = np.geomspace(0.3, 30, 60)
_GAP_SHAPES = np.geomspace(1, 6, 20)  # outside this range, the gaps between sorted lives can fit by chance


def histories(survey: TableSurvey) -> Iterator[History]:
    """List every way in which the table can be read as a history, the likeliest first."""
    for timing in timings(survey):
        units: list[Column | None] = [*survey.unit_columns(*timing.columns)[:_MOST_UNIT_COLUMNS]]
        named = [c for c in survey.columns if names_units(c) > 0 and c not in timing.columns]
        if "unit_id" not in survey.roles and (not named or survey.options.unit_id is not None):
            # In a log, a column of unknown meaning is more likely to give the cause than the machine.
            known = sum(c is not None and _may_be_machine(c) for c in units)
            units.sort(key=lambda column: column is None or not _may_be_machine(column))
            if not timing.is_log:
                doubted = [c for c in units[known:] if c and _describes_events(survey, timing, c)]
                units = [column for column in units if column not in doubted] + doubted
                known = len(units) - len(doubted)
            units.insert(known, None)
        for unit in units:
            if (history := extract_history(survey, timing, unit)) is not None:
                yield history


def _may_be_machine(column: Column) -> bool:
    return names_units(column) > 0 or hints_at(column, "place")


def _describes_events(survey: TableSurvey, timing: Timing, column: Column) -> bool:
    """Tell whether a column such as "Work done" describes the events of one machine, and names no machines.

    The ages of several machines would not rise together from the top of the file to the bottom.
    """
    ages = survey.values(timing.event)
    steps = np.diff(ages[~np.isnan(ages)])
    if timing.origin or not steps.size or max(np.mean(steps >= 0), np.mean(steps <= 0)) < 1 - _SLIPS:
        return False
    in_words = np.mean([sum(map(str.isalpha, text)) > 2 for text in column.sample]) > NEARLY_ALL
    return bool(
        in_words or names_units(column) < 0 or _numbers_repairs(survey) or _has_one_clock(survey, timing)
    )


def _has_one_clock(survey: TableSurvey, timing: Timing) -> bool:
    """Tell whether the ages and a column of dates rise in step, as those of a single machine do."""
    for column in survey.columns:
        if column.is_dates and column not in timing.columns:
            ages, days = survey.values(timing.event), survey.values(column)
            known = ~np.isnan(ages + days)
            if known.sum() >= _FEWEST_IN_STEP and rank_correlation(ages[known], days[known]) > _IN_STEP:
                return True
    return False


def find_history(survey: TableSurvey) -> History | None:
    """Give the history that the table holds, or None if it does not look like one."""
    if "lower" in survey.roles or survey.roles.keys() & {"suspensions", "inspected"}:
        return None
    return next((history for history in histories(survey) if _is_convincing(survey, history)), None)


def recognise_repairs(survey: TableSurvey) -> Finding | None:
    """Give the caution for a repair history, if the table is one."""
    history = find_state_log(survey) or find_history(survey)
    return None if history is None else _finding(history)


def recognise_dated_events(survey: TableSurvey) -> Finding | None:
    """Give the caution for a table with one column of dates and no times, which can be nothing but a log."""
    if sum(column.is_dates for column in survey.columns) != 1 or survey.clocks:
        return None
    logs = (h for h in histories(survey) if h.timing.is_log and h.repeats.sum() >= _FEWEST_REPEATS)
    history = next((h for h in logs if h.unit is None or names_units(h.unit) > 0), None)
    return None if history is None else _finding(history)


def recognise_spans(survey: TableSurvey) -> Finding | None:
    """Give the caution for rows such as `id, tstart, tstop`, where a machine runs on after each failure."""
    for spans in histories(survey):
        start, stop, unit = spans.timing.event, spans.timing.restart, spans.unit
        if stop is None or unit is None or names_units(unit) < 1 or not spans.later.any():
            continue
        if np.mean(spans.running_times >= -_ROUNDING * spans.age.max()) < NEARLY_ALL:
            continue  # the spans of one machine cannot overlap
        history = extract_history(survey, Timing(stop, origin=start, spans=True), unit)
        if history is not None and history.repeats.sum() >= _FEWEST_REPEATS - 1:
            return _finding(history)
    return None


def _finding(history: History) -> Finding:
    offers = (AS_HISTORY, Offer("Fit the times between failures", {"treat_as": "repairs"}), AS_LIVES)
    caution = Caution("repair_history", _describe(history), offers=offers)
    if history.marker is None:
        return Finding(caution)
    column, end = history.marker
    return Finding(caution, {"status": column.name, "running": (column.spellings[end],)})


def repeated_unit_notes(survey: TableSurvey) -> list[str]:
    """Say what is assumed where the same units come again and again, but their times do not count on."""
    counts_on = "start" in survey.roles or any(map(_says_total, survey.clocks))
    hinted = counts_on or _lists_costs(survey)
    units = [column for column in survey.unit_columns()[:1] if names_units(column) + hinted >= 2]
    if not units or "entry" in survey.roles or survey.counts or survey.is_numbered_afresh(units[0]):
        return []
    if not 1 < survey.kinds(units[0]) < _DISTINCT_IDS * survey.size:
        return []
    said = (
        "{name} repeats, and each row is taken as a life of its own. If the times are the ages of repaired "
    )
    repairs = OptionValues({"treat_as": "history"})
    return [
        message(said + "machines, read the file with {repairs}.", name=quoted(units[0].name), repairs=repairs)
    ]


def _is_convincing(survey: TableSurvey, history: History) -> bool:
    unit, repeats = history.unit, int(history.repeats.sum())
    naming = 0 if unit is None else names_units(unit)
    if unit is not None and history.timing.restart is not None and hints_at(unit, "place"):
        naming = 0
    hinted = _mentions_repairs(survey) or hints_at(history.timing.event, "total")
    if naming < 0 and not (_ends_in_words(history) or (hinted and history.marker is None)):
        return False
    are_gaps = hints_at(history.timing.event, "gap") and not counts_from_new(history.timing.event)
    if not repeats or (are_gaps and history.timing.origin is None):
        return False
    if any(np.any(survey.values(c)[history.row[history.ends]] > 1) for c in survey.counts):
        return False  # the survivors of each lot, in one row
    if history.timing.restart is not None:
        return naming >= 0 and _are_stoppages(history, naming)
    if history.marker is not None and history.machines > 1 and _closes_histories(survey, history, naming):
        return True
    if survey.counts and not hints_at(history.timing.event, "total"):
        return False
    if history.machines == 1:
        return _is_one_machine(survey, history, naming)
    if unit is None or repeats < max(_FEWEST_REPEATS - (naming > 1), _REPEATING * history.row.size):
        return False
    if survey.is_numbered_afresh(unit) or _has_own_serials(survey, history):
        return False
    if history.timing.is_log:
        return naming > 0
    idle = ~history.failed & ~history.ends & ~history.starts
    if idle.mean() > 1 - NEARLY_ALL and not (hinted and naming == 2):
        return False  # several units of one lot are still running
    if naming == 2 and (history.timing.origin is not None or _says_total(history.timing.event)):
        return True
    if naming == 1 and hints_at(history.timing.event, "meter") and _lists_work(survey):
        return True
    costed = _lists_costs(survey)
    lots = _looks_like_lots(history, unit)
    are_makes = all(map(is_plain_word, unit.sample))
    if naming == 1 and _says_total(history.timing.event) and (costed or not (lots or are_makes)):
        return True  # the ages cannot settle it: those of a worsening machine look just like lives
    if not in_order(survey, history):
        doubts = max(_SURE_SIGNS - naming - hinted - costed, 0) + lots
        needed = _EVIDENCE + _PER_DOUBT * doubts
        return naming > 0 and repeats > _FEWEST_SHUFFLED and _evidence_for_repairs(history) > needed
    if naming + hinted >= 2 or (naming == 0 and _numbers_repairs(survey)):
        return repeats >= _FEWEST_REPEATS
    doubts = (naming + hinted < 1) + (naming < 0) + lots
    return repeats > _FEWEST_REPEATS and _evidence_for_repairs(history) > _EVIDENCE + _PER_DOUBT * doubts


def _lists_costs(survey: TableSurvey) -> bool:
    """Tell whether a column gives what each event cost, in money or in labour."""
    return any(is_effort(column) for column in survey.numeric if column not in survey.clocks)


def _lists_work(survey: TableSurvey) -> bool:
    """Tell whether a column such as "Repair" or "Work done" says what was done each time."""
    worded = [column for column in survey.columns if not (column.is_numeric or column.is_dates)]
    return any(hints_at(column, "repair") or hints_at(column, "work") for column in worded)


def _looks_like_lots(history: History, unit: Column) -> bool:
    """Tell whether the groups are like those of a planned test: of specimens, or large and all of one size."""
    sizes = np.unique(history.machine, return_counts=True)[1]
    return hints_at(unit, "specimen") or bool(np.ptp(sizes) == 0 and sizes[0] >= _MANY_EVENTS)


def _ends_in_words(history: History) -> bool:
    return history.marker is not None and "end" in tags(history.marker[1]) and history.machines > 2


def _closes_histories(survey: TableSurvey, history: History, naming: int) -> bool:
    """Tell whether one closing row for each machine is more than the chance of one survivor in each lot."""
    assert history.marker is not None
    if naming > 0 or "end" in tags(history.marker[1]) or _mentions_repairs(survey):
        return True
    if history.machines > _FEWEST_REPEATS and np.sum(history.repeats & history.ends) >= _FEWEST_REPEATS:
        return True
    return history.machines >= _FEWEST_REPEATS and in_order(survey, history)


def _are_stoppages(history: History, naming: int) -> bool:
    """Tell whether each machine's spans follow one another, and are short beside the gaps between them."""
    later = history.later
    gaps = history.running_times
    fewest = (
        _FEWEST_REPEATS - 1 if naming > 0 else _FEWEST_REPEATS + (history.machines > 1) * history.machines
    )
    said = stops_and_restarts(history.timing)
    apart = _MOSTLY_APART if said else NEARLY_ALL
    if gaps.size < max(fewest, _REPEATING * later.size) or np.mean(gaps >= 0) < apart:
        return False
    if not history.timing.event.is_dates and np.ptp(history.downtime) == 0:
        return False
    if said:
        return True
    most = _MOSTLY_UP if naming > 0 else _MOSTLY_UP / 4
    return bool(history.downtime.mean() < most * (history.downtime.mean() + gaps.mean()))


def stops_and_restarts(timing: Timing) -> bool:
    """Tell whether the headers say that each span begins with a stop and ends with a start."""
    assert timing.restart is not None
    stops = timing.event.tags & {"end", "failed"} or any(
        hints_at(timing.event, h) for h in ("downtime", "opened")
    )
    return bool(stops and ("start" in timing.restart.tags or hints_at(timing.restart, "restart")))


def _is_one_machine(survey: TableSurvey, history: History, naming: int) -> bool:
    """Tell one machine's events from a sorted sample of lives, which takes some sign besides their order."""
    event = history.timing.event
    if history.repeats.sum() < _FEWEST_REPEATS - 1 or _has_own_serials(survey, history):
        return False
    if history.timing.is_log:
        alone = len(survey.columns) == 1 or history.timing.downtime is not None
        return naming > 0 or (alone and bool(event.tags & {"failed", "event"} or history.timing.downtime))
    if not in_order(survey, history) or np.count_nonzero(~history.failed & ~history.starts) > 1:
        return False
    whole_system = "age" in event.tags and "system" in header_words(event.header)
    if history.timing.origin is None and (
        hints_at(event, "total") or whole_system or _adds_up_another(survey, history)
    ):
        return not any(c.tags & {"failed"} and not c.is_codes for c in survey.counts)
    numbered = history.unit is not None and any(map(str.isdecimal, history.unit.sample[0]))
    closed = history.marker is not None and "end" in tags(history.marker[1])
    signs = max(naming, 0) - (naming == 2 and not numbered) + closed + _mentions_repairs(survey)
    if not any(hints_at(column, "claim") for column in survey.columns):
        signs += _signs_of_a_logbook(survey, history.timing)
    if signs == 1 and naming == 1 and numbered and history.row.size >= _MANY_EVENTS:
        return _evidence_for_repairs(history) > _EVIDENCE / 2
    return signs >= 2 or _numbers_repairs(survey)


def _signs_of_a_logbook(survey: TableSurvey, timing: Timing) -> int:
    """Count the signs that sorted ages were copied from the logbook of one machine."""
    event = timing.event
    metered = hints_at(event, "meter") or (hints_at(event, "machine") and "unit" in event.tags)
    is_life = bool(event.tags & {"failed", "age"} or "life" in header_words(event.header))
    running = hints_at(event, "running") and not is_life
    worked = any(hints_at(c, "work") and not c.is_numeric and c is not survey.status for c in survey.columns)
    dated = (metered or running or worked or _mentions_repairs(survey)) and _has_one_clock(survey, timing)
    titled = [
        text for text in survey.titles if text_hints_at(text, "history") or text_hints_at(text, "repair")
    ]
    titled = [text for text in titled if "test" not in header_words(text)]
    in_title = bool(titled) + any(map(names_a_machine, titled))
    return (
        metered + dated + ((running or metered) and (worked or (dated and _idles(survey, timing)))) + in_title
    )


def _idles(survey: TableSurvey, timing: Timing) -> bool:
    """Tell whether the ages grow at under a full day for each day, unlike those of units on a life test."""
    days = next(survey.values(c) for c in survey.columns if c.is_dates and c not in timing.columns)
    ages = survey.values(timing.event)
    return bool(np.nanmax(ages) - np.nanmin(ages) < NEARLY_ALL * 24 * (np.nanmax(days) - np.nanmin(days)))


def _adds_up_another(survey: TableSurvey, history: History) -> bool:
    """Tell whether the ages are the running total of another column, which holds the times between failures."""
    steps = np.diff(history.age)
    others = [c for c in survey.numeric if c is not history.timing.event]
    return bool(np.ptp(steps)) and any(np.allclose(survey.values(c)[history.row[1:]], steps) for c in others)


def _says_total(column: Column) -> bool:
    return counts_from_new(column) or hints_at(column, "meter")


def _mentions_repairs(survey: TableSurvey) -> bool:
    """Tell whether the time's header speaks of repairs, or most cells of some column do."""
    if any(hints_at(column, "repair") for column in survey.clocks) or _numbers_repairs(survey):
        return True
    worded = [column for column in survey.columns if column.categories and not column.is_numeric]
    spoken = [c.rows_with({name for name in c.categories if text_hints_at(name, "repair")}) for c in worded]
    return any(rows.mean() > 0.5 for rows in spoken)


def _numbers_repairs(survey: TableSurvey) -> bool:
    """Tell whether a column such as "Repair number" counts the repairs from 1."""
    numbering = [c for c in survey.numeric if hints_at(c, "repair") and c.is_row_numbers]
    columns = [c for c in numbering if "number" in c.tags or len(header_words(c.header)) == 1]
    return any(column.sample[0] == "1" for column in columns)


def _has_own_serials(survey: TableSurvey, history: History) -> bool:
    """Tell whether another column names a different unit in every row."""
    return any(
        names_units(column) > 0
        and survey.kinds(column) == survey.size
        and column not in history.timing.columns
        for column in survey.columns
    )


def in_order(survey: TableSurvey, history: History) -> bool:
    """Tell whether each machine's ages rise down the file, or up it, or with the dates in another column."""
    dated = [c for c in survey.columns if c.is_dates and c not in history.timing.columns]
    moved = history.later & (history.age != np.roll(history.age, 1))
    for order in (history.row, -history.row, *(survey.values(column)[history.row] for column in dated)):
        rises = (order > np.roll(order, 1))[moved]
        if rises.size and rises.mean() > NEARLY_ALL:
            return True
    return False


def _evidence_for_repairs(history: History) -> float:
    """Give the log-likelihood ratio of "the gaps are Weibull lives" to "the ages are Weibull lives, sorted".

    Each machine has its own scale under both. A sample of n lives can be sorted from any of n! orders, so
    the second likelihood has that factor.
    """
    machine, age = history.machine[history.failed], history.age[history.failed]
    several = np.bincount(machine)[machine] > 1  # a single failure is both a gap and a life
    machine, age = machine[several], age[several]
    distinct = np.unique(age)
    if distinct.size < max(_FEWEST_REPEATS, _DISTINCT_AGES * age.size):
        return -np.inf
    later, least = same_unit(machine), np.diff(distinct).min() / 2
    group = np.cumsum(~later) - 1
    gaps = np.where(later, np.diff(age, prepend=0.0), age)
    place = np.arange(age.size) - np.flatnonzero(~later)[group] + 1
    as_gaps = _greatest_log_likelihood(np.maximum(gaps, least), group, _GAP_SHAPES)
    as_lives = _greatest_log_likelihood(np.maximum(age, least), group, _SHAPES)
    return float(as_gaps - as_lives - np.log(place).sum())


def _greatest_log_likelihood(times: Array, group: Integers, shapes: Array) -> float:
    """Give the Weibull log-likelihood at the best of some shapes, with the best scale for each group."""
    sizes, logs = np.bincount(group), np.log(times)
    centred = logs - (np.bincount(group, logs) / sizes)[group]
    with np.errstate(over="ignore"):
        spreads = [sizes @ np.log(np.bincount(group, np.exp(shape * centred)) / sizes) for shape in shapes]
    return float(np.max(times.size * (np.log(shapes) - 1) - spreads) - logs.sum())


def _describe(history: History) -> str:
    timing, unit = history.timing, history.unit
    who = "one machine" if history.machines == 1 else counted(history.machines, "machine")
    who += f" (under {quoted(unit.name)})" if unit is not None else ""
    failures, rows = int(history.failed.sum()), f"{history.row.size:,}"
    if timing.state is not None:
        return (
            f"This looks like a log of {counted(failures, 'stoppage')} of {who}. {quoted(timing.state.name)} says "
            "when it was up and when it was down, so the rows are not the lives of separate units."
        )
    if timing.is_log:
        what = "stoppage" if timing.restart or timing.downtime else "failure"
        if timing.restart is not None:
            seen = f"The span from {quoted(timing.event.name)} to {quoted(timing.restart.name)} is downtime"
        elif timing.downtime is not None:
            seen = f"{quoted(timing.downtime.name)} is downtime"
        else:
            seen = f"{quoted(timing.event.name)} gives the date of each failure"
        return (
            f"This looks like a log of {counted(failures, what)} of {who}. {seen}, not a life. "
            f"The lives are the running times from one {what} to the next."
        )
    return (
        f"This looks like a repair history: {counted(failures, 'failure')} of {who}, with "
        f"{quoted(timing.event.name)} counting on from one failure to the next. The rows are not the lives of "
        f"{rows} separate units, and a fit that takes them so can show wear-out where there is none."
    )
