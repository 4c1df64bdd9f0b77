"""The example data sets."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from relia_ui.paths import DATA


@dataclass(frozen=True)
class ExampleData:
    """`settings` are the link values that reproduce its published result."""

    title: str
    text: str
    credit: str
    shows: str
    settings: Mapping[str, str]


@cache
def examples() -> dict[str, ExampleData]:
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
