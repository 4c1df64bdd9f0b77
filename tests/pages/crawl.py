"""Finding every link parameter, by opening each view and watching what it reads."""

from dataclasses import dataclass, field
from functools import cache
from unittest.mock import patch

from relia_ui import controls, url_state
from tests.pages.harness import open_page

ROUTES = (
    "",
    "explorer",
    "memoryless",
    "fit",
    "system",
    "plan",
    "lab",
    "examples",
    "practice",
    "glossary",
    "learn",
)
_BRANCHES = {"family", "item", "experiment", "example", "tab", "ask", "dist", "data"}
_DEEPER = {
    "explorer": [
        {"sample": 1},
        {"by": "rate"},
        {"by": "coefficient"},
        {"family": "exponential", "by": "mean"},
    ],
    "learn": [{"present": 1}],
    "memoryless": [{"guess": "skip"}],
    "practice": [{"tab": "class", "way": "moodle"}, {"tab": "class", "way": "sheets"}],
    "fit": [
        {"method": "rrx"},
        {"tab": "plan", "plan": "units"},
        {"tab": "plan", "plan": "length"},
        {"example": "tantalum_capacitors", "tab": "stress"},
    ],
    "system": [
        {"tab": "target", "improve": "several", "among": "chosen"},
        {"example": "repaired_pair", "tab": "working"},
    ],
    "plan": [{"plan": "units"}, {"plan": "length"}, {"fitted": "weibull(eta=1000, beta=2)"}],
}


@dataclass
class Seen:
    """One view: the link that opens it, and the defaults and choices of the settings that it read."""

    query: dict
    defaults: dict = field(default_factory=dict)
    scopes: dict = field(default_factory=dict)
    choices: dict = field(default_factory=dict)


def watch(route, query):
    seen, get, choice = Seen(query), url_state.Settings.get, controls.choice

    def watched_get(self, name, default, read, scope=""):
        if "#" not in scope:  # else it belongs to one part of one lesson, whose author may change it
            seen.defaults[name], seen.scopes[name] = default, scope
        return get(self, name, default, read, scope)

    def watched_choice(name, options, *others, **named):
        seen.choices[name] = list(options)
        return choice(name, options, *others, **named)

    with (
        patch.object(url_state.Settings, "get", watched_get),
        patch.object(controls, "choice", watched_choice),
    ):
        open_page(route, **query)
    return seen


@cache
def views_of(route):
    first = watch(route, {})
    revealed = {"guess": "skip"} if "guess" in first.defaults else {}
    branches = [
        {name: option} for name in sorted(_BRANCHES & set(first.choices)) for option in first.choices[name]
    ]
    return [first, *(watch(route, query | revealed) for query in [*branches, *_DEEPER.get(route, [])])]
