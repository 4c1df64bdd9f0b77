"""A message names options as data, and Python, the command line and the page each word them."""

import ast
import copy
import pickle
import re
from dataclasses import fields
from pathlib import Path
from string import Formatter

import pytest

import relia_core
from relia_core import ReliaError, read_life_data
from relia_core.data import ReadOptions
from relia_ui.cli.reading import with_flags
from relia_ui.fit.data_input.option_labels import LABELS, with_labels
from tests.data.reader.test_layouts import read

OPTIONS = {option.name for option in fields(ReadOptions)}
SOURCES = {path: path.read_text(encoding="utf-8") for path in Path(relia_core.__file__).parent.rglob("*.py")}


@pytest.mark.parametrize("carried", [lambda x: x, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_each_caller_gets_its_own_wording(carried):
    refusal = carried(read("installed,removed / 2024-01-01,2024-02-01 / 2024-01-01,", as_of="May")).refusal
    assert refusal.startswith("`as_of` is 'May'.")
    assert with_flags(refusal).startswith("--as-of is 'May'.")
    assert with_labels(refusal).startswith("“Observed until (as of)” is 'May'.")
    (row,) = carried(read("hours,entry / 5,1 / 7,9")).bad_rows
    assert "(entry='none' ignores" in row.cause
    assert "(--entry none ignores" in with_flags(row.cause)
    assert "(“Left truncation (entry age)” set to none ignores" in with_labels(row.cause)


@pytest.mark.parametrize(
    ("content", "options", "flags"),
    [
        (b"t,my cens\n1,1\n5,0\n9,1", {}, "--status 'my cens' --failed 1: "),
        (
            b"t,entry\n5,1\n7,9",
            {},
            "(--entry none ignores the column)\nCorrect it, or leave it out with --exclude 3",
        ),
        (b"t\n5\n7", {"day_order": "x"}, "--day-order is 'x'"),
        (b"t,TrunType\n5,Right\n7,Right", {}, "give it with --truncated-at."),
    ],
)
def test_an_error_keeps_its_options_through_pickling(content, options, flags):
    with pytest.raises(ReliaError) as raised:
        read_life_data(content, **options)
    assert "--" not in str(raised.value)
    assert flags in with_flags(pickle.loads(pickle.dumps(raised.value)))


@pytest.mark.parametrize("text", ["see --time", "{time}", "`time`", "{", "{0} %s"])
def test_a_users_text_is_never_reworded(text):
    unknown = read("hours / 5 / 7", time=text).refusal
    (row,) = read(f"hours,entry / 5,1 / {text},2 / 9,3").bad_rows
    (note,) = read(f"hours,state,{text.replace('time', 'sheet')} / 5,F,a / 7,S,b").notes
    for wording in (str, with_flags, with_labels):
        assert f"'{text}'" in wording(unknown)
        assert f"'{text}'" in wording(row.cause)
        assert wording(note) == f"Not used: '{text.replace('time', 'sheet')}'."


def test_the_core_holds_no_flag():
    assert not [path.name for path, text in SOURCES.items() if re.search(r"(?<![\w-])--[a-z]{2}", text)]


def test_templates_are_literal_and_name_only_real_options():
    calls = [
        node
        for path, text in SOURCES.items()
        if "reader" in path.parts
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "message"
    ]
    assert calls
    for call in calls:
        parts = list(ast.walk(call.args[0]))
        assert not any(isinstance(part, ast.JoinedStr) for part in parts)
        template = "".join(part.value for part in parts if isinstance(part, ast.Constant))
        names = {name for _, name, _, _ in Formatter().parse(template) if name}
        assert names - {keyword.arg for keyword in call.keywords} <= OPTIONS, template


def test_every_option_has_a_label():
    assert LABELS.keys() == OPTIONS
