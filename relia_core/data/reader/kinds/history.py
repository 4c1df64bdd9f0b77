"""The history of repaired machines in a table: whose row each is, when it happened, and where watching ended."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array, Integers, Mask
from relia_core.data.reader.columns.status_words import State, perhaps_running, word_meaning
from relia_core.data.reader.kinds.survey import (
    NEARLY_ALL,
    TableSurvey,
    names_a_record,
    names_units,
    same_unit,
)
from relia_core.data.reader.table.column import Column, tagged
from relia_core.data.reader.table.hints import counts_from_new, hints_at
from relia_core.data.reader.table.vocabulary import (
    LIFE_WORDS,
    TIME_TAGS,
    UNITS,
    header_words,
    is_age_at_repair,
    key,
    tags,
    unit_of,
)
from relia_core.data.repair_data import running_totals
from relia_core.data.trend_tests import SIGNIFICANCE, rank_trend

_MOST_EVENT_KINDS = 20  # a column with more distinct cells does not say what kind of event a row is
_MOST_STATUS_CODES = 3  # so few numbers may say what happened, and not in what order
_BRIEF = 0.05  # of the time between events; a duration that is shorter is a stoppage and not a life
_LATE_START = 10  # mean gaps; a first event that is later shows that the log began long after age 0
_EARLY_GAPS = 3  # of each machine; one that is getting worse is judged by these, which are its longest
_LATE_AGE = 3  # lengths of the record; an age said to count from new is believed up to this first failure
_LENGTH_WORDS = {"time", "duration", "dauer", "duree", "duracao", "duracion", "durata", "in", "of", "de"}
_WORDS_FOR_A_LIFE = LIFE_WORDS - _LENGTH_WORDS - UNITS.keys()  # the others say how long, but not of what
_LONGEST_STOPPAGE = 2  # days; a usual length above this is more likely a life
_FEWEST_STEADY = 10  # gaps; so many that do not shrink show that a long first one is not part of a trend
_EFFORT = {"cost", "costs", "labour", "labor", "man", "production", "usd", "eur", "gbp"}
_ORDINAL = {"seq", "sequence", "order", "index"}
_IN_DAYS = {"days": 1.0, "hours": 1 / 24, "minutes": 1 / 1440, "seconds": 1 / 86400}


@dataclass(frozen=True)
class Timing:
    """The columns that say when each row's event happened.

    Attributes:
        event: Its age or date.
        origin: The date or meter reading at which the machine entered service.
        restart: The date or meter reading at which the machine ran again.
        downtime: How long the machine stood still.
        state: What the machine was doing from then on, in a log of states such as Up and Down.
        gaps: Whether `event` holds the time since the row before, and not an age.
        spans: Whether each row is a span of running from `origin` to `event`, so that each has its own origin.
    """

    event: Column
    origin: Column | None = None
    restart: Column | None = None
    downtime: Column | None = None
    state: Column | None = None
    gaps: bool = False
    spans: bool = False

    @property
    def columns(self) -> list[Column]:
        return [column for column in vars(self).values() if isinstance(column, Column)]

    @property
    def is_log(self) -> bool:
        """Whether the events are in calendar time or are stoppages, with no word of when service began."""
        return self.origin is None and (self.event.is_dates or bool(self.restart or self.state))


@dataclass(frozen=True)
class History:
    """The events of one or more machines, sorted by machine and then by age.

    Attributes:
        timing: The columns that give the ages.
        unit: The column that names the machines, or None if there is only one machine.
        marker: The column that marks the end of each machine's observation, and the key of that mark.
        row: The table's row behind each event.
        machine: The number of each event's machine, counted from 0.
        age: The machine's age at each event, or the day number in a log. It is infinite for a row with no date.
        downtime: How long the machine then stood still; 0 where that is not known.
        failed: Which events are failures. The others are ends, starts or planned work.
        ends: Which events are the end of their machine's observation.
        starts: Which events are the start of their machine's observation.
        count: The number of repairs at each event, if a column gives it.
        repair_time: How long each repair took, or NaN for one of unknown length, if the table says.
        since, until: The age at which the observation of each event's machine began and ended, or NaN.
    """

    timing: Timing
    unit: Column | None
    marker: tuple[Column, str] | None
    row: Integers
    machine: Integers
    age: Array
    downtime: Array
    failed: Mask
    ends: Mask
    starts: Mask
    count: Integers | None = None
    repair_time: Array | None = None
    since: Array | None = None
    until: Array | None = None

    @property
    def later(self) -> Mask:
        """Which events follow another of the same machine."""
        return same_unit(self.machine)

    @property
    def machines(self) -> int:
        return int(np.count_nonzero(~self.later))

    @property
    def repeats(self) -> Mask:
        """Which events follow a failure of the same machine, as no row of ordinary life data can."""
        return np.asarray(self.later & np.append(False, self.failed[:-1]))

    @property
    def running_times(self) -> Array:
        """For each event that follows another of its machine, the time since that one's restart."""
        rows = np.flatnonzero(self.later)
        return np.asarray(self.age[rows] - (self.age + self.downtime)[rows - 1])

    @property
    def from_new(self) -> bool:
        """Whether the machines were watched from age 0, so that the time to the first failure is known."""
        event, known = self.timing.event, np.isfinite(self.age)
        if self.timing.gaps or self.timing.spans:
            return True
        if self.timing.origin is None and event.is_dates:
            return False
        gaps = self.later & known
        if not gaps.any():
            return True
        steps = np.diff(np.where(known, self.age, 0.0), prepend=0.0)
        rows = np.arange(steps.size)
        place = rows - np.maximum.accumulate(np.where(self.later, 0, rows))
        firsts = self.age[np.flatnonzero(gaps & (place == 1)) - 1]
        latest = _LATE_START * max(steps[gaps].mean(), steps[gaps & (place <= _EARLY_GAPS)].mean())
        if event.is_dates and gaps.sum() >= _FEWEST_STEADY:  # many a log is younger than its machines
            return bool(np.median(firsts) <= latest or self._gaps_shrink(steps[gaps], self.machine[gaps]))
        if self.timing.origin is not None or counts_from_new(event):
            latest = max(latest, _LATE_AGE * steps[gaps].sum() / firsts.size)
        return bool(np.median(firsts) <= latest)

    @staticmethod
    def _gaps_shrink(gaps: Array, machine: Integers) -> bool:
        test, _ = rank_trend(machine[gaps > 0], gaps[gaps > 0])
        return test is None or (test.z > 0 and test.p_value < SIGNIFICANCE)

    @property
    def renewed_at(self) -> Array:
        """For each event, the age at which its machine was new, or NaN if observation began later than that."""
        unsaid = 0.0 if self.from_new else np.nan
        if self.since is None:
            return np.full(self.row.size, unsaid)
        return np.where(np.isnan(self.since), unsaid, np.where(self.since == 0, 0.0, np.nan))


def timings(survey: TableSurvey) -> Iterator[Timing]:
    """List the ways in which a table could say when its events happened, the likeliest first."""
    roles = survey.roles
    dated = [column for column in survey.columns if column.is_dates and "as of" not in column.tags]
    dated = [column for column in dated if column.name not in survey.window_names]
    numeric = [column for column in survey.numeric if column.name not in survey.window_names]
    downtimes = [c for c in survey.numeric if hints_at(c, "downtime") and not is_age_at_repair(c.header)]
    analysed = survey.options.treat_as == "history"
    downtimes += [c for c in numeric if dated and _may_be_downtime(survey, c, dated[0])]
    if analysed and dated:
        lengths = [
            c
            for c in numeric
            if hints_at(c, "duration") and not (hints_at(c, "gap") or hints_at(c, "running"))
        ]
        downtimes += [c for c in lengths if c not in downtimes and c.name != survey.options.time]
    durations = [c for c in numeric if c.tags & TIME_TAGS or c in downtimes]
    if not dated and set(survey.clocks) <= set(downtimes):  # a downtime needs a time at which it began
        downtimes = []
    ages = [column for column in survey.clocks if column not in downtimes and "start" not in roles]
    pair = [roles[role] for role in ("start", "end") if role in roles]
    if len(pair) < 2:
        pair = dated[:3] or tagged(numeric, {"start"})[:1] + tagged(numeric, {"end"})[:1]
    ordered = 1 / 2 if analysed else NEARLY_ALL  # the other rows are then bad rows
    for first, second in ((a, b) for a in pair for b in pair if a is not b and "entry" not in roles):
        ahead = survey.values(second) - survey.values(first)
        if np.count_nonzero(ahead >= 0) > ordered * np.count_nonzero(~np.isnan(ahead)):
            yield Timing(first, restart=second)
    named = [column for column in ages if column.tags or hints_at(column, "meter")]
    yield from (Timing(column) for column in named[:3])
    if "start" in roles or not named:
        yield from (Timing(b, origin=a) for a in pair for b in pair if a is not b)
    events = [column for column in dated if len(dated) == 1 or column is roles.get("time")]
    if len(dated) > 1 and not events:
        events = tagged(dated, {"failed", "event"})[:1] if not tagged(dated, {"start"}) else []
    for column in events:
        lives = [c for c in durations if c not in downtimes and not _is_brief(survey, c, column)]
        if not (analysed or _dates_events(column)):  # a number under an unknown header may be the life
            lives += [c for c in ages if c not in durations]
        if not lives and (analysed or durations or "start" not in column.tags):
            timed = [c for c in downtimes + durations if _days_in(c) and not hints_at(c, "total")]
            timed = [c for c in timed if not is_effort(c)]
            yield Timing(column, downtime=timed[0] if timed else None)
    yield from (Timing(column) for column in ages[:3] if column not in named)


def is_effort(column: Column) -> bool:
    """Tell whether a header gives what a repair took in work or money, which is not how long the machine stood."""
    return not _EFFORT.isdisjoint(header_words(column.header))


def _may_be_downtime(survey: TableSurvey, column: Column, date: Column) -> bool:
    """Tell whether an "Ausfallzeit", which is German for both downtime and time of failure, is the first."""
    if not any(word.startswith("ausfallzeit") for word in key(column.header).split()):
        return False
    days = survey.values(date)
    if np.isnan(days).all() or not (_dates_events(date) or survey.options.treat_as == "history"):
        return False
    usual = np.nanmedian(survey.values(column)) * (_days_in(column) or np.inf)
    return bool(usual < _BRIEF * (np.nanmax(days) - np.nanmin(days)) and usual < _LONGEST_STOPPAGE)


def _dates_events(column: Column) -> bool:
    return (
        bool(column.tags & {"failed", "event"}) or hints_at(column, "repair") or hints_at(column, "downtime")
    )


def _days_in(column: Column) -> float | None:
    """Give the length in days of the unit that a column's header names."""
    return _IN_DAYS.get(unit_of(column.header) or ("minutes" if "unit" in column.tags else ""))


def _is_brief(survey: TableSurvey, duration: Column, date: Column) -> bool:
    """Tell whether durations take up so little of the calendar that they must be stoppages."""
    days, spans = survey.values(date), survey.values(duration)
    if set(header_words(duration.header)) & _WORDS_FOR_A_LIFE or np.isnan(days).all():
        return False
    units = survey.unit_columns(duration, date)
    named = bool(units) and names_units(units[0]) > 0
    if not (hints_at(duration, "duration") or (named and _dates_events(date))):
        return False
    if not named and _may_list_tests(survey, date):
        return False
    calendar = (np.nanmax(days) - np.nanmin(days)) * (survey.kinds(units[0]) if named else 1)
    return bool(np.nansum(spans) * (_days_in(duration) or np.inf) < _BRIEF * calendar)


def _may_list_tests(survey: TableSurvey, date: Column) -> bool:
    """Tell whether dated durations may be tests of separate units: they have a status, or each has its own ID."""
    if survey.status or hints_at(date, "class") or date.tags & {"start", "shipped"}:
        return True
    labels = [c for c in survey.columns if not (c.is_numeric or c.is_dates or names_a_record(c))]
    return any(
        survey.kinds(column) == survey.size and all(text[-1].isdecimal() for text in column.sample)
        for column in labels
    )


def extract_history(survey: TableSurvey, timing: Timing, unit: Column | None) -> History | None:
    """Sort a table's rows into each machine's events, or give None if the columns cannot be read that way."""
    machine, age = survey.codes(unit), survey.values(timing.event)
    downtime = np.zeros(survey.size)
    if timing.origin is not None:
        origin = origins(survey, timing, unit)
        firsts = np.unique(machine, return_index=True)[1]
        if np.mean(origin == origin[firsts][machine]) < NEARLY_ALL:
            return None
        age = np.where(timing.event.blank, np.inf, age) - origin
    elif timing.restart is not None:
        downtime = np.nan_to_num(survey.values(timing.restart) - age)
    elif timing.downtime is not None:
        downtime = np.nan_to_num(survey.values(timing.downtime)) * (_days_in(timing.downtime) or 0.0)
    if timing.gaps:
        age = _summed(survey, machine, age)
    if timing.origin is None and survey.has_end:  # a machine that never failed has one row, with no time
        age = np.where(timing.event.blank & (np.bincount(machine)[machine] == 1), np.inf, age)
    known = np.flatnonzero(age >= 0)
    if known.size < max(2, survey.size / 2):
        return None
    row = known[np.lexsort((age[known], machine[known]))]
    marker = _find_marker(survey, timing, unit, row, age)
    ends = marker[0].rows_with({marker[1]}) if marker else np.isinf(age)
    ends = ends | survey.marked_running(timing.event)
    starts, planned = _other_events(survey, marker)
    row = row[np.lexsort((~starts[row], ends[row], age[row], machine[row]))]
    failed = ~(ends | starts | planned)[row]
    last = ~np.append(same_unit(machine[row])[1:], False)
    if timing.spans and timing.origin is not None:
        resumed = np.roll(survey.values(timing.origin)[row], -1)
        downtime[row] = np.nan_to_num(np.where(last, 0.0, resumed - survey.values(timing.event)[row]))
    ended = ends[row] | (last & planned[row])
    return History(
        timing, unit, marker, row, machine[row], age[row], downtime[row], failed, ended, starts[row]
    )


def origins(survey: TableSurvey, timing: Timing, unit: Column | None) -> Array:
    """Give the date or reading at which each row's machine had age 0."""
    if timing.origin is None:
        return np.zeros(survey.size)
    if not timing.spans:
        return survey.values(timing.origin)
    earliest = np.full(survey.kinds(unit), np.nan)
    np.fmin.at(earliest, survey.codes(unit), survey.values(timing.origin))
    return np.asarray(earliest[survey.codes(unit)])


def ordering_columns(survey: TableSurvey, machine: Integers) -> list[Column]:
    """Find what gives the order of events, however the rows are sorted: dates, and then a "Failure no"."""
    dated = [column for column in survey.columns if column.is_dates and np.ptp(survey.values(column)) > 0]
    return dated[:1] + [c for c in survey.numeric if _numbers_events(survey, c, machine)][:1]


def _numbers_events(survey: TableSurvey, column: Column, machine: Integers) -> bool:
    """Tell whether a column numbers the events one by one, through the file or afresh for each machine."""
    words, values = set(header_words(column.header)), survey.values(column)
    named = column.tags & {"number", "failed", "event"} or words & _ORDINAL or hints_at(column, "repair")
    if not named or column.tags & {*TIME_TAGS, "plural", "count"} or np.isnan(values).any():
        return False
    if survey.kinds(column) <= _MOST_STATUS_CODES:
        return False
    order = np.lexsort((values, machine))
    steps = np.diff(values[order])[same_unit(machine[order])[1:]]
    if not steps.size or steps.min() < 1:
        return False
    return bool(max(np.mean(steps == 1), np.mean(np.diff(np.sort(values)) == 1)) >= NEARLY_ALL)


def _summed(survey: TableSurvey, machine: Integers, gaps: Array) -> Array:
    """Add up each machine's times between failures, in the order of their dates, numbers or rows."""
    rows = np.flatnonzero(gaps >= 0)
    keys = [survey.values(column)[rows] for column in ordering_columns(survey, machine)]
    rows = rows[np.lexsort((*reversed(keys), machine[rows]))]
    ages = np.full(gaps.size, np.nan)
    ages[rows] = running_totals(gaps[rows], machine[rows])
    return ages


def _find_marker(
    survey: TableSurvey, timing: Timing, unit: Column | None, row: Integers, age: Array
) -> tuple[Column, str] | None:
    """Find a value, such as "End", that each machine has just once, at its greatest age."""
    machine, age = survey.codes(unit)[row], age[row]
    group = np.cumsum(~same_unit(machine)) - 1
    sizes = np.bincount(group)
    at_end = age == age[np.cumsum(sizes) - 1][group]
    candidates = [c for c in survey.columns if c is not unit and c not in timing.columns and c.categories]
    candidates = [
        c for c in candidates if not (c.is_numeric and _numbers_events(survey, c, survey.codes(unit)))
    ]
    for column in sorted(candidates, key=lambda c: (c is not survey.status, c.is_numeric)):
        codes = survey.codes(column)[row]
        if not 1 < survey.kinds(column) <= _MOST_EVENT_KINDS or not at_end.any():
            continue
        code = np.bincount(codes[np.cumsum(sizes) - 1]).argmax()
        marked = codes == code
        name = column.keys[column.places[row[marked.argmax()]]]
        once = (np.bincount(group, marked) == 1) & (np.bincount(group, marked & at_end) == 1)
        if min(once.mean(), once[sizes > 1].sum() / max(1, np.sum(sizes > 1))) < NEARLY_ALL:
            continue
        said = bool(tags(name) & {"end"}) or word_meaning(name) == State.RUNNING
        if column is survey.status and survey.running is not None:
            said = said or bool(survey.running[row[marked.argmax()]])
        elif not said and word_meaning(name) is None:  # in an unknown word, only its place speaks for it
            said = column is survey.status or bool(sizes.size > 2 and np.ptp(sizes) > 0)
        if said:
            return column, name
    return None


def _other_events(survey: TableSurvey, marker: tuple[Column, str] | None) -> tuple[Mask, Mask]:
    """Find the rows that start an observation, and those at which the machine had not failed."""
    column, nothing = marker[0] if marker else survey.status, np.zeros(survey.size, dtype=bool)
    if column is None or not column.categories:
        return nothing, nothing if survey.running is None else survey.running
    starts = column.rows_with({name for name in column.categories if "start" in tags(name)})
    known = survey.running if column is survey.status else None
    if known is not None and (marker is None or known[column.rows_with({marker[1]})].all()):
        return starts, known
    running = {name for name in column.categories if word_meaning(name) == State.RUNNING and len(name) > 1}
    return starts, column.rows_with(running | set(perhaps_running(column)))
