"""What the fitter needs to know about a distribution: one record for each model that can be fitted.

The shape of the record follows `flexsurv.dists` in R's flexsurv package. A family lists its records in
`fit_models`, and `relia_core.fitting` does the rest.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from relia_core.arrays import Array
from relia_core.errors import ReliaError

if TYPE_CHECKING:
    from relia_core.lifetimes.families.base import Family

Numbers = Any  # a float, or an array that broadcasts
Params = Mapping[str, float]


@dataclass(frozen=True)
class Transform:
    """A map from a parameter's range to the whole line, where the search and the Fisher bounds work.

    Attributes:
        to_line: From the parameter to the whole line.
        from_line: Its inverse.
        reach: How far from 0 the search may go, for the parameter still to be a usable float.
    """

    to_line: Callable[[Numbers], Numbers]
    from_line: Callable[[Numbers], Numbers]
    reach: float = math.inf


IDENTITY = Transform(np.positive, np.positive)
LOG = Transform(np.log, np.exp, reach=600.0)
LOGIT = Transform(special.logit, special.expit, reach=40.0)  # at 40 a fraction has rounded to 1


@dataclass(frozen=True, eq=False)
class RoughData:
    """The data, simplified for choosing starting values: an interval stands at its middle.

    Attributes:
        time: Each row's time, in rising order.
        failed: The number of units that failed at each time.
        running: The number that were still running at each time.
        all_right_truncated: Whether the data could only ever hold units that had failed.
    """

    time: Array
    failed: Array
    running: Array
    all_right_truncated: bool = False

    def failure_time(self, fraction: float) -> float:
        """The time by which this fraction of the failures on record had happened."""
        total = np.cumsum(self.failed)
        return float(self.time[np.searchsorted(total, max(fraction * total[-1], 1e-300))])

    def unreliability(self, t: float) -> float:
        """A rough F(t) from the Nelson-Aalen estimate, which never reaches 1."""
        at_risk = np.cumsum((self.failed + self.running)[::-1])[::-1]
        return -math.expm1(-float((self.failed / at_risk)[self.time <= t].sum()))

    def mean_and_deviation(self, y: Array, rows: Any = slice(None)) -> tuple[float, float]:
        """The mean and standard deviation of some function `y` of the time, over the failures in these rows."""
        mean = np.average(y[rows], weights=self.failed[rows])
        return float(mean), float(np.sqrt(np.average((y[rows] - mean) ** 2, weights=self.failed[rows])))


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FitModel:
    """A distribution that `fit` can estimate. The first five fields are enough for the general path.

    Attributes:
        name: Its name in `fit`, on the command line and in links.
        title: Its name in a sentence.
        family: The class that `build` makes.
        transforms: The parameters to estimate, in order, each with its transform.
        starts: Gives one or more sets of starting values. The search climbs from each.
        limits: The largest value that the search may give a parameter. A climb that ends there is no estimate.
        edges: Values at the end of a parameter's range that are valid estimates, such as a fraction of 1.
        rule: For a likelihood that has no greatest value, a sentence on which local maximum is the estimate.
        relabel: Puts parameters in their standard order, where two orders describe the same lifetime.
        accept: Says whether a local maximum may be the estimate.
        obstacle: Gives the reason why such data cannot be fitted, if there is one.
        simpler: For a model of several populations, the name of the model with only one.
    """

    name: str
    title: str
    family: type[Family]
    transforms: Mapping[str, Transform]
    starts: Callable[[RoughData], Iterable[Params]]
    limits: Params = field(default_factory=dict)
    edges: tuple[Params, ...] = ()
    rule: str = ""
    relabel: Callable[[Params], Params] = lambda params: params
    accept: Callable[[Params, RoughData], bool] = lambda params, _: True
    obstacle: Callable[[RoughData, Params], str | None] = lambda _, fixed: None
    simpler: str | None = None

    @property
    def parameter_names(self) -> tuple[str, ...]:
        """The names of the parameters that the model estimates, unless they are fixed."""
        return tuple(self.transforms)

    @property
    def shifted(self) -> bool:
        """Whether the model estimates a guaranteed life (location)."""
        return "location" in self.transforms

    def build(self, params: Params) -> Family:
        """Make the lifetime that has these parameters."""
        return self.family(**params)

    def without_fast_path(self) -> FitModel:
        """The same model for the general path alone, against which its fast path is tested."""
        return FitModel(**{one.name: getattr(self, one.name) for one in fields(FitModel)})

    def checked(self, fixed: Params | None) -> dict[str, float]:
        """Check the parameters that a user has fixed, and convert them to the family's first parameterisation."""
        if fixed is None:
            return {}
        if not isinstance(fixed, Mapping):
            raise ReliaError(f"fixed is {fixed!r:.40}. Give names and values, such as {{'beta': 2}}.")
        family = self.family
        values = {key: family.parameter(str(key)).check(value, family.name) for key, value in fixed.items()}
        for spelling in family.spellings:
            name, first = spelling.parameter.name, spelling.replaces
            if name in values and first in values:
                raise ReliaError(f"{name} and {first} are one parameter, fixed twice. Keep one of them.")
            if name in values:
                if free := " and ".join(
                    n for n in spelling.needs if n in self.parameter_names and n not in values
                ):
                    raise ReliaError(f"The {name} depends on {free}. Fix {free} too, or fix {first} instead.")
                with np.errstate(all="ignore"):
                    value = spelling.to_first(np.float64(values.pop(name)), values)
                values[first] = family.parameter(first).check(value, family.name)
        return values

    def __repr__(self) -> str:
        return f"<FitModel {self.name}: {', '.join(self.parameter_names)}>"

    def __reduce__(self) -> tuple[Callable[[type[Family], str], FitModel], tuple[type[Family], str]]:
        """Pickled by name, so that a result can be copied or sent to another process."""
        return _model_of, (self.family, self.name)


def _model_of(family: type[Family], name: str) -> FitModel:
    return next(model for model in family.fit_models() if model.name == name)
