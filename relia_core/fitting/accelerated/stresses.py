"""The stresses of a test: checking their values, and turning them into the columns of a regression."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relia_core.arrays import Array, Mask
from relia_core.data import LifeData
from relia_core.data.reader.results import in_sentence, listed
from relia_core.data.stress_columns import header_unit, stated_scale, stress_numbers
from relia_core.errors import ReliaError, did_you_mean
from relia_core.fitting.accelerated.transforms import FACTOR, TRANSFORMS, StressTransform
from relia_core.fitting.labels import MOST_LABELS
from relia_core.fitting.no_estimate import places
from relia_core.fitting.options import choose
from relia_core.formatting import number

Setting = float | str  # the value of one stress: a number, or a factor's label
Conditions = Mapping[str, Setting]  # a value for each stress, by its name
MOST_COEFFICIENTS = 60  # the work grows as their square


@dataclass(frozen=True, eq=False)
class Stress:
    """One stress of an accelerated test.

    Attributes:
        name: The name of its column.
        transform: Its life-stress relationship.
        values: Its value in each row. For a factor, that is the row's place among the `labels`.
        labels: A factor's levels, in order of first appearance. The others are compared with the first.
        written_unit: The unit that the cells or the header give, if they give one.

    >>> data = LifeData([9, 4], [9, 4], covariates={"celsius": [40, 80]})
    >>> stresses_of(data, {"celsius": "arrhenius"})[0].describe(40)
    '40 °C'
    """

    name: str
    transform: StressTransform
    values: Array
    labels: tuple[str, ...] = ()
    written_unit: str = ""

    @property
    def quoted(self) -> str:
        """The name as it stands in a sentence."""
        return in_sentence(self.name)

    @property
    def unit(self) -> str:
        """The stress's unit, if it is known."""
        return self.transform.unit or self.written_unit

    def columns(self, values: Array) -> Array:
        """The regression's columns for these `values`, along the first axis."""
        if self.labels:
            return np.asarray(values == np.arange(1, len(self.labels))[:, None], dtype=float)
        return self.transform.x(values)[None]

    def setting(self, value: float) -> Setting:
        """One `value` of `values`, as a user would give it."""
        return self.labels[int(value)] if self.labels else float(value)

    def describe(self, setting: Setting) -> str:
        """Write a `setting` with its unit, or else with the stress's name."""
        if isinstance(setting, str):
            return f"{self.name} = {setting}"
        return f"{number(setting)} {self.unit}" if self.unit else f"{self.name} = {number(setting)}"

    def value_of(self, setting: object) -> float:
        """Check a `setting` that a user gave, and turn it into one of the kind in `values`."""
        if self.labels:
            for same in (str, str.casefold):
                found = [i for i, label in enumerate(self.labels) if same(label) == same(_label(setting))]
                if found:
                    return found[0]
            raise ReliaError(
                f"{self.quoted} was not tested at {in_sentence(_label(setting))}. Choose from {listed(self.labels)}."
            )
        (value,), unit = stress_numbers(np.array([str(setting)], dtype=object))
        if not math.isfinite(value):
            raise ReliaError(
                f"{self.quoted} is given as {in_sentence(str(setting))}. Give one finite number."
            )
        scale = self.transform.unit
        if unit and not (stated_scale("", unit) == scale if scale else unit == (self.written_unit or "%")):
            wanted = f"in {self.unit}" if self.unit else "in the unit of the column, with nothing after it"
            raise ReliaError(
                f"{self.quoted} is given as {in_sentence(str(setting))}. Give a number {wanted}."
            )
        if value <= self.transform.floor:
            raise ReliaError(
                f"{self.quoted} is given as {_too_low(self.transform, value)} Give a higher value."
            )
        return float(value)


def stresses_of(data: LifeData, transforms: Mapping[str, str]) -> tuple[Stress, ...]:
    """Find each stress among the data's covariates, and check its values against its transform."""
    if not isinstance(transforms, Mapping) or not transforms:
        raise ReliaError(
            f"stresses is {transforms!r:.40}. Give each column with its transform, such as {{'celsius': 'arrhenius'}}."
        )
    stresses = tuple(_stress(data, str(name), transform) for name, transform in transforms.items())
    if (size := sum(max(len(stress.labels) - 1, 1) for stress in stresses)) > MOST_COEFFICIENTS:
        raise ReliaError(
            f"These stresses need {size:,} coefficients, and the limit is {MOST_COEFFICIENTS}. Leave some out."
        )
    return stresses


def columns_at(stresses: Sequence[Stress], conditions: Conditions) -> Array:
    """The x of each coefficient at some conditions, starting with the intercept's 1."""
    names = [stress.name for stress in stresses]
    for name in conditions:
        if name not in names:
            raise ReliaError(
                f"{in_sentence(str(name))} is not a stress of this test.{did_you_mean(str(name), names)} "
                f"Give a value for {listed(names)}."
            )
    if missing := [name for name in names if name not in conditions]:
        raise ReliaError(f"No value is given for {listed(missing)}. Give one for every stress.")
    parts = [
        stress.columns(np.array([stress.value_of(conditions[stress.name])]))[:, 0] for stress in stresses
    ]
    return np.concatenate([[1.0], *parts])


def describe(stresses: Sequence[Stress], conditions: Conditions) -> str:
    """Write some conditions, such as '85 °C, volts = 35'."""
    units = [stress.unit for stress in stresses]
    return ", ".join(
        (f"{stress.name} = " if stress.unit and units.count(stress.unit) > 1 else "")
        + stress.describe(conditions[stress.name])
        for stress in stresses
    )


def _stress(data: LifeData, name: str, transform_name: str) -> Stress:
    if name not in data.covariates:
        known = list(data.covariates)
        others = f"They have {listed(known)}. " if known else ""
        raise ReliaError(
            f"The data have no covariate named {in_sentence(name)}.{did_you_mean(name, known)} {others}"
            "Give it to LifeData in covariates, or read the file with read_accelerated_data."
        )
    transform = TRANSFORMS[choose(transform_name, TRANSFORMS, "transform")]
    cells, used = data.covariates[name], data.count > 0
    if not used.all():  # a row of no units takes no part, whatever its stress
        cells = np.where(used, cells, cells[used.argmax()])

    def require(good: Mask, fault: str) -> None:
        if (rows := np.flatnonzero(~good & used)).size:
            raise ReliaError(f"{places(data, rows).capitalize()}: {in_sentence(name)} is {fault}")

    require(~_blank(cells), "blank. Give the stress that the unit ran at, or leave the row out.")
    if transform is FACTOR:
        return _factor(name, cells)
    values, unit = stress_numbers(cells)
    finite = np.isfinite(values)
    require(
        finite,
        f"{in_sentence(str(cells[(finite | ~used).argmin()]))}, which is not a finite number"
        f"{f' in {unit}' if unit else ''}. Correct it, or treat the column as a factor if it holds labels.",
    )
    allowed = values > transform.floor
    remedy = "Correct it, or choose " + ("the right scale." if transform.unit else "the linear transform.")
    require(allowed, f"{_too_low(transform, values[(allowed | ~used).argmin()])} {remedy}")
    return Stress(name, transform, values, written_unit=unit or header_unit(name))


def _too_low(transform: StressTransform, value: float) -> str:
    if transform.unit:
        zero = f"{number(transform.floor)} {transform.unit}"
        return f"{number(value)} {transform.unit}, which is at or below absolute zero ({zero})."
    return (
        f"{number(value)}, but the inverse power law takes the logarithm of a stress, which must be above 0."
    )


def _blank(cells: NDArray[Any]) -> Mask:
    if cells.dtype != object:
        return np.isnan(cells)
    return np.array([cell is None or cell != cell or not str(cell).strip() for cell in cells.tolist()])


def _factor(name: str, cells: NDArray[Any]) -> Stress:
    codes: dict[str, int] = {}
    values = np.array([codes.setdefault(_label(cell), len(codes)) for cell in cells.tolist()], dtype=float)
    if len(codes) > MOST_LABELS:
        raise ReliaError(
            f"{in_sentence(name)} has {len(codes):,} different values, and a factor can have {MOST_LABELS}. "
            "Choose another transform if they are measurements, or merge some of them."
        )
    return Stress(name, FACTOR, values, tuple(codes))


def _label(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()
