"""The `name: text` lines of a lesson's head, of its views and of its practice."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from relia_core.errors import ReliaError, did_you_mean
from relia_core.teaching.lessons.parts import LineError, WrittenSetting

SETTING = re.compile(r"([A-Za-z][\w-]*) *:(.*)")
_MOST_LISTED = 40


def read_settings(lines: Sequence[str], first: int) -> list[WrittenSetting]:
    """Read settings, of which the first stands on line `first`. An indented line continues the one above.

    >>> read_settings(["caption: Drag the age,", "  then play it."], 7)
    [WrittenSetting(name='caption', text='Drag the age, then play it.', line=7)]
    """
    found: list[WrittenSetting] = []
    for line, text in enumerate(lines, first):
        if not text.strip():
            continue
        if text[0].isspace() and found:
            found[-1] = WrittenSetting(found[-1].name, f"{found[-1].text} {text.strip()}", found[-1].line)
        elif not (match := SETTING.fullmatch(text.strip())):
            raise LineError(
                line,
                f"'{text.strip():.40}' is not a setting. Write a name, a colon and a value, as in 'seed: 2'. "
                "To continue the line above, indent this one.",
            )
        elif any(each.name == match[1] for each in found):
            raise LineError(line, f"'{match[1]:.30}' is set twice. Remove one of the two lines.")
        else:
            found.append(WrittenSetting(match[1], match[2].strip(), line))
    return found


def one_of(word: str, known: Collection[str], what: str, line: int) -> str:
    """Return `word` if it is known, and otherwise say what could have stood there."""
    if word in known:
        return word
    fault = f"There is no {what} '{word:.40}'." if word else f"The {what} is missing."
    listed = ", ".join(list(known)[:_MOST_LISTED]) + ", …" * (len(known) > _MOST_LISTED)
    raise LineError(line, f"{fault}{did_you_mean(word[:40], known)} The choices are: {listed}.")


def only(settings: Iterable[WrittenSetting], known: Collection[str]) -> dict[str, WrittenSetting]:
    """Give the settings by name, and refuse any whose name is not known."""
    return {one_of(each.name, known, "setting", each.line): each for each in settings}


def words_of(setting: WrittenSetting) -> list[str]:
    """The items of a list, which has commas or spaces between them. A repeated item counts once."""
    words = list(dict.fromkeys(setting.text.replace(",", " ").split()))
    if not words:
        raise LineError(setting.line, f"'{setting.name}' lists nothing. Complete the line, or remove it.")
    return words


@contextmanager
def on_line(line: int) -> Iterator[None]:
    """Give this line to any refusal that has none yet."""
    try:
        yield
    except LineError:
        raise
    except ReliaError as refusal:
        raise LineError(line, refusal) from None
