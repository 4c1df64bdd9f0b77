"""What Streamlit and Plotly do not document is used in relia_ui/internals/ alone, and each file there has a test."""

import re
from pathlib import Path

import pytest

from relia_ui.internals.selectors import SELECTORS

ROOT = Path(__file__).parents[2]
INTERNALS = ROOT / "relia_ui" / "internals"
UNDOCUMENTED = {
    "a module of Streamlit": r"(from|import) streamlit\.(?!typing )|from streamlit import|\bst\.(runtime|web|_)",
    "a test id or class of Streamlit's": r"data-test|dataset\.test|data-stale|\.st[A-Z]|st-emotion|data-baseweb",
    "a setting of Streamlit's script": r"__streamlit",
    "a private member of a plot": r"_full(Layout|Data)|\._(offset|length|size)\b(?!\()|\.[dlcrp]2[dlcrp]\(|\.Fx\b",
    "a class of Plotly's": r"\.(modebar|nsewdrag|main-svg|js-plotly|js-line|svg-container|(hover|drag|info)layer)",
    "a file of Plotly's": r"package_data",
}
OTHER_SOURCES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "app.py", *ROOT.glob("pages/*"), *ROOT.glob("relia_ui/**/*")]
    if path.suffix in (".py", ".js", ".ts", ".css", ".html") and INTERNALS not in path.parents
}


@pytest.mark.parametrize("kind", UNDOCUMENTED)
def test_no_other_file_uses(kind):
    uses = {
        path: found[0]
        for path, text in OTHER_SOURCES.items()
        if (found := re.search(UNDOCUMENTED[kind], text))
    }
    assert not uses, f"These files use {kind}. Move that to relia_ui/internals/."


def test_the_named_selectors_are_those_in_use():
    assert {name for text in OTHER_SOURCES.values() for name in re.findall(":--([a-z-]+)", text)} == set(
        SELECTORS
    )


def test_each_internal_file_has_a_test_of_its_name():
    names = {path.stem for path in INTERNALS.glob("[a-z]*.*")}
    assert names <= {path.stem.removeprefix("test_") for path in ROOT.glob("tests/**/internals/test_*.py")}
