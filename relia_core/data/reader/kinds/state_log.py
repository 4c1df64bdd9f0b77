"""A log of states, such as Up and Down, in which each row says what a machine was doing from then on."""

import numpy as np

from relia_core.arrays import Array, Integers
from relia_core.data.reader.kinds.history import History, Timing
from relia_core.data.reader.kinds.survey import TableSurvey, names_units, same_unit
from relia_core.data.reader.table.column import Column
from relia_core.data.reader.table.hints import hints_at
from relia_core.data.reader.table.units import conversion
from relia_core.data.reader.table.vocabulary import NO, TIME_TAGS, YES, header_words, unit_of
from relia_core.data.repair_data import running_totals

UNKNOWN, _UP, _DOWN, _IDLE = -1, 0, 1, 2
_STATES = {
    word.replace("_", " "): state
    for state, words in (
        (
            _UP,
            """up uptime run running on online operating operational working ok available start started restart
            restarted restored repaired fixed resumed production producing in_service back_up betrieb lauft marche
            operando funcionando""",
        ),
        (
            _DOWN,
            """down downtime off offline stop stopped fail failed failure fault faulted breakdown broken trip tripped
            outage repair in_repair under_repair unplanned unavailable error storung ausfall panne arret parada parado
            falha falla""",
        ),
        (
            _IDLE,
            "idle standby planned planned_stop planned_maintenance pm preventive maintenance setup changeover",
        ),
    )
    for word in words.split()
}
_ONLY_IN_LOGS = {"up", "down", "uptime", "downtime"}  # a status of life data never has these
_FEWEST_RESTARTS = 2
_ALTERNATING = 0.8  # of the steps change the state, unless the words leave no doubt
_KNOWN = 0.8  # of the rows have a known state; the others are bad rows


def states_of(column: Column) -> Integers:
    """Give each row's state, or `UNKNOWN`."""
    meanings = _meanings(column)
    return np.array([meanings.get(name, UNKNOWN) for name in column.keys], dtype=np.int64)[column.places]


def _meanings(column: Column) -> dict[str, int]:
    """Give the states of a column's words. A flag under a header such as "Running" has its header's state."""
    headed = _STATES.get(
        " ".join(word for word in header_words(column.header) if word not in ("is", "machine"))
    )
    if headed in (_UP, _DOWN) and column.categories <= {*YES, *NO, "0", "1"}:
        return {name: headed if name in {*YES, "1"} else _UP + _DOWN - headed for name in column.categories}
    if column.categories == {"failure", "repair"}:  # here the repair is what ends the stoppage
        return {"failure": _DOWN, "repair": _UP}
    return _STATES


def find_state_log(survey: TableSurvey) -> History | None:
    """Give the stoppages in a log of states, or None if the table is not one."""
    for column in survey.columns:
        meanings = _meanings(column) if survey.options.treat_as == "history" else _STATES
        if {meanings.get(name) for name in column.categories} >= {_UP, _DOWN}:
            timing = _timing(survey, column)
            known = timing is not None and np.mean(states_of(column) != UNKNOWN) >= _KNOWN
            if timing is not None and known and (history := _stoppages(survey, timing, column)) is not None:
                return history
    return None


def _timing(survey: TableSurvey, state: Column) -> Timing | None:
    """Find when each state began or how long it lasted. `restart` and `downtime` then belong to every state."""
    free = [c for c in survey.columns if c is not state and c.name not in survey.window_names]
    dated = [column for column in free if column.is_dates]
    timed = [c for c in free if c.is_numeric and c.tags & TIME_TAGS and not c.is_codes]
    lengths = [column for column in timed if hints_at(column, "duration")]
    if len(dated) == 2:
        first, second = sorted(dated, key=lambda column: np.nanmin(survey.values(column), initial=np.inf))
        return Timing(first, restart=second, state=state)
    if len(dated) == 1:
        lengths = [c for c in lengths if conversion(unit_of(c.header) or "", "days") > 0]
        return Timing(dated[0], downtime=lengths[0] if lengths else None, state=state)
    if dated or len(timed) != 1:
        return None
    ages = survey.values(timed[0])
    in_turn = bool(state.categories & _ONLY_IN_LOGS) and np.mean(np.diff(ages) < 0) > 1 / 3
    return Timing(timed[0], state=state, gaps=bool(lengths or in_turn))


def _stoppages(survey: TableSurvey, timing: Timing, column: Column) -> History | None:
    units = survey.unit_columns(*timing.columns)
    unit = next(
        (c for c in units if survey.options.unit_id or names_units(c) > 0 or hints_at(c, "place")), None
    )
    machine, times, state = survey.codes(unit), survey.values(timing.event), states_of(column)
    known = np.flatnonzero((times >= 0) & (state != UNKNOWN))
    row = known[np.lexsort((known if timing.gaps else times[known], machine[known]))]
    machine, state, later = machine[row], state[row], same_unit(machine[row])
    changes = ~later | (state != np.roll(state, 1))
    restarts = np.count_nonzero(later & (state == _UP) & (np.roll(state, 1) == _DOWN))
    plain = bool(column.categories & _ONLY_IN_LOGS) or not {"up", "down"}.isdisjoint(
        header_words(column.header)
    )
    if restarts < _FEWEST_RESTARTS - plain or not (
        plain or _alternates(survey, timing, changes[later].mean())
    ):
        return None
    last = ~np.append(later[1:], False)
    spans = _spans(survey, timing)
    if spans is None:
        age, lasts = times[row], np.where(last, 0.0, np.diff(times[row], append=0.0))
    else:
        lasts = np.nan_to_num(spans[row])
        begun = 0.0 if timing.gaps else times[row][~later][np.cumsum(~later) - 1]
        age = begun + running_totals(lasts, machine) - lasts
    run = np.cumsum(changes) - 1
    length = np.bincount(run, lasts)[run]
    unfinished = np.bincount(run, last & (True if spans is None else np.isnan(spans[row])))[run] > 0
    opens, stops = ~later & (state == _UP), changes & (state != _UP)
    closes = last & (~changes if spans is None else ~unfinished)
    parts = [np.flatnonzero(rows) for rows in (opens, stops, closes)]
    at, kind = np.concatenate(parts), np.repeat([0, 1, 2], [part.size for part in parts])
    order = np.lexsort((kind, at))
    at, kind = at[order], kind[order]
    downtime = np.where(kind == 1, length[at], 0.0)
    return History(
        timing,
        unit,
        None,
        row[at],
        machine[at],
        age[at] + np.where(kind == 2, lasts[at], 0.0),
        downtime,
        failed=(kind == 1) & (state[at] == _DOWN),
        ends=kind == 2,
        starts=kind == 0,
        repair_time=np.where((kind == 1) & unfinished[at], np.nan, downtime),
    )


def _alternates(survey: TableSurvey, timing: Timing, changing: float) -> bool:
    """Tell a log from life data whose statuses are "running" and "failed", which have lives and no such order."""
    if changing < _ALTERNATING or any(
        names_units(c) > 0 and survey.kinds(c) == survey.size for c in survey.columns
    ):
        return False
    lives = [c for c in survey.numeric if c.tags & TIME_TAGS and c not in timing.columns]
    if timing.restart is not None:
        begins, ends = survey.values(timing.event), survey.values(timing.restart)
        return bool(np.isin(ends, begins).mean() > 1 / 2) and not lives
    return timing.event.is_dates and not lives and not timing.event.tags & {"start", "shipped"}


def _spans(survey: TableSurvey, timing: Timing) -> Array | None:
    """Give the length of each row's state, if the row says so."""
    if timing.restart is not None:
        return survey.values(timing.restart) - survey.values(timing.event)
    if timing.downtime is not None:
        return survey.values(timing.downtime) * conversion(unit_of(timing.downtime.header) or "", "days")
    return survey.values(timing.event) if timing.gaps else None
