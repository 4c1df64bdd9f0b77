"""The one kind of refusal."""

from collections.abc import Iterable
from difflib import get_close_matches


class ReliaError(ValueError):
    """A refusal. Its message names the cause, the place and the remedy."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence naming the known word nearest to a mistyped one, or nothing.

    >>> did_you_mean("wiebull", ["normal", "weibull"])
    " Did you mean 'weibull'?"
    """
    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    return f" Did you mean '{by_lower_case[nearest[0]]}'?" if nearest else ""
