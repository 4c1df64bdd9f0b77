"""The example data sets."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from relia_core.fitting import METHODS, MODELS
from relia_ui import open_course
from relia_ui.paths import DATA

# What a course may say about how one of its data sets is analysed.
COURSE_CHOICES = {
    "analysis": ["lives", "accelerated", "repairs"],
    "dist": list(MODELS),
    "method": list(METHODS),
}


@dataclass(frozen=True)
class ExampleData:
    """`settings` are the link values that reproduce its published result."""

    title: str
    text: str
    credit: str
    shows: str
    settings: Mapping[str, str]


def examples() -> dict[str, ExampleData]:
    """Relia's data sets, and then the course's."""
    found = {}
    for key, (file, about) in open_course.shelf("data").items():
        settings = {name: about[name] for name, known in COURSE_CHOICES.items() if about.get(name) in known}
        settings |= {"unit": about["unit"][:30]} if "unit" in about else {}
        credit = about.get("source", f"the course's file {file.path}")
        found[key] = ExampleData(about.get("title", key), file.text, credit, about.get("about", ""), settings)
    return built_in_examples() | {key: each for key, each in found.items() if key not in built_in_examples()}


@cache
def built_in_examples() -> dict[str, ExampleData]:
    folder, found = DATA / "life", {}
    for entry in tomllib.loads((folder / "index.toml").read_text(encoding="utf-8"))["sets"]:
        settings = {
            "dist" if name == "distribution" else name: value for name, value in entry.get("fit", {}).items()
        }
        settings |= {"unit": entry["time_unit"], "tab": "groups" if entry.get("by_group") else "plot"}
        settings |= entry.get("link", {})
        text = (folder / entry["file"]).read_text(encoding="utf-8")
        found[entry["id"]] = ExampleData(entry["title"], text, entry["source"], entry["shows"], settings)
    return found
