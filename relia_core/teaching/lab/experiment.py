"""The parts of a lab experiment, and the controls that several experiments use."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from relia_core.arrays import Array
from relia_core.lifetimes import Lifetime
from relia_core.scenes import Control, Scene, Values
from relia_core.teaching import predictions

ENOUGH = 100  # fewer draws than this are too few to quote a correlation, a spread or a percentile from


@dataclass(frozen=True)
class Experiment:
    """One experiment: a question to predict, a seeded simulation beside the exact answer, and the explanation.

    All the text is plain. The title and the picture from `set_up` are seen before the prediction, so neither
    may give the answer away.

    Attributes:
        title: The experiment's name in the menu.
        question: What the student is asked to predict, for the controls' default values.
        options: The possible answers, by their keys in links.
        answer: The key of the right option.
        controls: The sliders that are shown with the result.
        set_up: A function that draws what is seen before the prediction.
        reveal: A function that draws the result.
        why: The explanation of the result.
        try_it: A suggestion of what to change next.
        formula: The key result, in LaTeX.
        set_up_controls: The sliders that are shown before the prediction. They must not change the question.
        stated: The names of the controls whose default values the question relies on.
        symbols: A sentence that says what the formula's symbols stand for.

    >>> from relia_core.teaching.lab import EXPERIMENTS
    >>> experiment = EXPERIMENTS["scaling"]
    >>> experiment.reveal(experiment.values()).headline
    'Whatever the MTTF, only 36.8% of units reach it.'
    """

    title: str
    question: str
    options: Mapping[str, str]
    answer: str
    controls: Sequence[Control]
    set_up: Callable[[Values], Scene]
    reveal: Callable[[Values], Scene]
    why: str
    try_it: str
    formula: str = ""
    set_up_controls: Sequence[Control] = ()
    stated: Sequence[str] = ()
    symbols: str = ""

    def values(self, **changed: float) -> Values:
        """Return the controls' default values, ready for `set_up` or `reveal`.

        Args:
            **changed: Values to use in place of the defaults, by the controls' names.
        """
        every = (*self.controls, *self.set_up_controls)
        return Values({control.name: control.default for control in every} | changed)

    def departures(self, values: Mapping[str, float]) -> str:
        """Say which numbers the answer was for, if the sliders have left them. Otherwise the text is empty.

        Args:
            values: The controls' present values, by name.

        >>> from relia_core.teaching.lab import EXPERIMENTS
        >>> experiment = EXPERIMENTS["gaps"]
        >>> experiment.departures(experiment.values(n=20))
        'This answer is for Lamps = 10. The sliders have moved since.'
        """
        return predictions.departures(
            (c for c in self.controls if c.name in self.stated), self.values(), values
        )


def count(name: str, label: str, default: int, span: tuple[int, int], most: int = 0) -> Control:
    """Make a control for a whole number. Values up to `most` may be typed, and a long slider is logarithmic."""
    limits = (span[0], most or span[1])
    return Control(name, label, default, span, log=span[1] > 100, whole=True, limits=limits, refits=True)


def draws(name: str, label: str, default: int, end: int, most: int = 0) -> Control:
    """Make the control that counts a simulation's draws. Its slider runs from 1 to `end`, and `most` may be typed."""
    limits = (1, most or end)
    return Control(
        name, label, default, (1, end), log=True, whole=True, limits=limits, draws=True, opens_playing=True
    )


def clock(label: str, default: float, end: float, unit: str = "hours") -> Control:
    """Make the control "time", which plays the lives of the units that are shown with the result."""
    return Control("time", label, default, (0, end), unit=unit, limits=(0, end), plays=True)


def set_up_clock(label: str, default: float, end: float, unit: str = "hours") -> Control:
    """Make the control "elapsed", which plays the set-up before the prediction."""
    return Control(
        "elapsed", label, default, (0, end), unit=unit, limits=(0, end), plays=True, opens_playing=True
    )


def set_up_count(label: str, end: int, start: int = 1) -> Control:
    """Make the control "elapsed" for a set-up that is played one event at a time."""
    span = (start, end)
    return Control("elapsed", label, end, span, whole=True, limits=span, plays=True, opens_playing=True)


def story(
    name: str,
    label: str,
    default: float,
    end: float,
    unit: str = "",
    rests: tuple[float, ...] = (),
    refits: bool = False,
) -> Control:
    """Make the control that plays a result from its start, in an experiment that does not count draws."""
    span = (0, end)
    return Control(
        name,
        label,
        default,
        span,
        unit=unit,
        limits=span,
        refits=refits,
        plays=True,
        opens_playing=True,
        rests=rests,
    )


def mttf(name: str, label: str, default: float, advanced: bool = False) -> Control:
    return Control(
        name, label, default, (200, 10_000), log=True, unit="hours", limits=(1e-3, 1e12), advanced=advanced
    )


def shape(default: float, label: str = "Weibull shape β") -> Control:
    return Control("beta", label, default, (0.5, 6), log=True, limits=(0.3, 20), refits=True)


LEVEL = Control("level", "Confidence level", 0.9, (0.5, 0.99), limits=(0.5, 0.99), advanced=True)


def generator(values: Values) -> np.random.Generator:
    """Make a random number generator from the "seed" control."""
    return np.random.default_rng(int(values["seed"]))


def typical(life: Lifetime, size: int) -> Array:
    """List lives at evenly spaced quantiles, for a set-up so small that a random sample could mislead."""
    return np.asarray(life.quantile((np.arange(size) + 0.5) / size))


def samples(life: Lifetime, values: Values, rows: float, size: float, batch: int) -> Array:
    """Draw `rows` samples of `size` lives, with a row for each.

    They are drawn in whole batches of `batch` rows, a column at a time. So more rows leave the earlier rows
    as they were, and in the first batch a larger sample keeps the same lives and adds more.
    """
    shape = (math.ceil(rows / batch), int(size), batch)
    lives = life.sample(math.prod(shape), generator(values)).reshape(shape)
    return lives.transpose(0, 2, 1).reshape(-1, int(size))[: int(rows)]
