"""The manual's links lead somewhere, and its index leaves no page out."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
INDEX = ROOT / "docs" / "README.md"
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(INDEX.parent.rglob("*.md"))]


def without_listings(page):
    return re.sub(r"(?ms)^(`{3,}).*?^\1$", "", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each link or picture that stays within the repository."""
    for target in re.findall(r"\]\(([^):]+)\)", re.sub(r"`[^`]*`", "", without_listings(page))):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """The anchors that GitHub gives to a page's headings."""
    headings = re.findall(r"(?m)^#+ (.*)", without_listings(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_has_a_target(page):
    for path, anchor in links(page):
        assert path.exists()
        assert not anchor or anchor in anchors(path), (path.name, anchor)


def test_the_index_lists_every_page():
    assert set(INDEX.parent.rglob("*.md")) - {path for path, _ in links(INDEX)} == {INDEX}
