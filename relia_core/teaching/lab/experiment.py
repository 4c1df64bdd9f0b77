"""What an experiment is made of."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from relia_core.scenes import Control, Scene, Values


@dataclass(frozen=True)
class Experiment:
    """A prediction, a seeded simulation under the exact answer, and the reason. All text is plain.

    The `question` is about the controls' defaults, and `answer` is a key of `options`. The `title` and the
    picture that `set_up` draws are seen before the prediction, so neither may give the answer away.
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

    def values(self, **changed: float) -> Values:
        """The controls' defaults, with any changes."""
        return Values({control.name: control.default for control in self.controls} | changed)


def count(name: str, label: str, default: int, span: tuple[int, int], most: int = 0) -> Control:
    """A whole number, from the start of its slider to `most`. A long slider is logarithmic."""
    limits = (span[0], most or span[1])
    return Control(name, label, default, span, log=span[1] > 100, whole=True, limits=limits, refits=True)


def mttf(name: str, label: str, default: float) -> Control:
    return Control(name, label, default, (200, 10_000), log=True, unit="hours", limits=(1e-3, 1e12))


def shape(default: float, label: str = "Weibull shape β") -> Control:
    return Control("beta", label, default, (0.5, 6), log=True, limits=(0.3, 20), refits=True)


LEVEL = Control("level", "Confidence level", 0.9, (0.5, 0.99), limits=(0.5, 0.99))


def generator(values: Values) -> np.random.Generator:
    return np.random.default_rng(int(values["seed"]))
