"""A reader who follows a tutorial meets every label (in bold), number and picture that it mentions."""

import re

import pytest

from tests.browser.tutorials import FOLDER, TUTORIALS, Reader

_CODE_LINKS_AND_YEARS = re.compile(r"(?s)```.*?```|`[^`]*`|\]\([^)]*\)|, \d{4}\)")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*%?")


@pytest.mark.parametrize("name", TUTORIALS)
def test_the_screen_says_what_the_tutorial_says(name, visit):
    reader = Reader(visit("/"))
    TUTORIALS[name](reader)
    screen = " ".join(" ".join(reader.seen).split())
    tutorial = (FOLDER / f"{name}.md").read_text("utf-8")
    prose = " ".join(_CODE_LINKS_AND_YEARS.sub(" ", tutorial).split())

    assert [label for label in re.findall(r"\*\*(.+?)\*\*", prose) if label not in screen] == []
    quoted = {number for number in _NUMBER.findall(prose) if len(number) > 1}
    assert quoted - set(_NUMBER.findall(screen)) == set()
    assert re.findall(r"\(pictures/([\w-]+)\.png\)", tutorial) == reader.pictures
