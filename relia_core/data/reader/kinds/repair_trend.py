"""Checking that the times between failures neither shrink nor grow, as one fit to all of them assumes."""

from dataclasses import replace

import numpy as np

from relia_core.arrays import Array, Integers, Mask
from relia_core.data.cautions import Caution
from relia_core.data.life_data import LifeData
from relia_core.data.reader.kinds.survey import AS_HISTORY, NEARLY_ALL, TableSurvey, names_units, same_unit
from relia_core.data.reader.role_table import RoleTable
from relia_core.data.reader.table.hints import names_gaps
from relia_core.data.repair_data import RepairData, RepairRecords, running_totals
from relia_core.data.trend_tests import trend_tests

_LONG_FALL = 12  # steps; no machine's gaps shrink so many times running


def recognise_trend(table: RoleTable, data: LifeData, rows: Integers) -> Caution | None:
    """Give the caution for a trend in a file that lists times between failures, unless they are merely sorted."""
    time = table.roles.get("time")
    if time is None or not names_gaps(time) or len(data) != data.units or rows[-1] < 0:
        return None
    if not np.all((data.failed | data.right_censored) & (data.lower > 0)):
        return None
    survey = TableSurvey(table)
    unit = next((column for column in survey.columns if names_units(column) > 0 and column is not time), None)
    machine = survey.codes(unit or table.roles.get("group"))[rows]
    dates = [days for c in survey.columns if c.is_dates and np.ptp(days := survey.values(c)[rows]) > 0]
    order = np.lexsort((dates[0] if dates else rows, machine))
    machine, gaps, failed = machine[order], data.lower[order], data.failed[order]
    steps = np.diff(gaps[failed])[same_unit(machine[failed])[1:]]
    if not steps.size or (not dates and are_sorted(steps)):
        return None
    caution = trend_caution(machine, gaps, failed, strict=True)
    if caution is None or dates:
        return caution
    return replace(caution, text=f"{caution.text} This takes the rows to be in the order of the failures.")


def are_sorted(steps: Array) -> bool:
    """Tell sorting from a trend. People sort upwards, so only a long unbroken fall is taken for sorting."""
    return bool(np.mean(steps >= 0) >= NEARLY_ALL or (steps.size >= _LONG_FALL and np.all(steps <= 0)))


def trend_caution(machine: Integers, gaps: Array, failed: Mask, strict: bool = False) -> Caution | None:
    """Give the caution for a trend in the times between failures, which must be in order for each machine.

    `strict` asks for clearer evidence, for a file that might be plain life data.
    """
    machine = np.cumsum(~same_unit(machine)) - 1
    ages = running_totals(gaps, machine)
    end = ages[~np.append(same_unit(machine)[1:], False)]
    known = np.ones(end.size, dtype=bool)
    records = RepairRecords(range(end.size), machine[failed], ages[failed], 0 * end, end, known, known)
    test = trend_tests(RepairData.from_records(records)).deciding(strict)
    if test is None:
        return None
    who = "machine is" if end.size == 1 else "machines are"
    way, state = ("shorter", "deteriorating") if test.z > 0 else ("longer", "improving")
    return Caution(
        "repair_history",
        f"The times between failures are getting {way} ({test}), so the {who} {state}. The times do not come from "
        "one distribution, and a fit to them all does not predict the next one.",
        offers=(AS_HISTORY,),
    )
