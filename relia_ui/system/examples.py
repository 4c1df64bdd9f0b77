"""The example models on the System page's menu."""

import tomllib
from dataclasses import dataclass
from functools import cache

from relia_core.systems import read_model
from relia_core.systems.language.rewriting import declared
from relia_ui import open_course
from relia_ui.controls import TIME_UNITS
from relia_ui.paths import DATA

DEFAULT = "plant"
BLANK = "a = 0.9\nsystem = a\n"


@dataclass(frozen=True)
class ExampleModel:
    """One example. `shows` says what it teaches, and `time` is its mission time if it has one."""

    key: str
    title: str
    text: str
    shows: str
    unit: str
    time: float | None


def example_models() -> dict[str, ExampleModel]:
    """Relia's models, and then the course's."""
    found = dict(built_in_models())
    for key, (file, about) in open_course.shelf("models").items():
        title, shows = about.get("title", key), about.get("about", "")
        found.setdefault(key, ExampleModel(key, title, file.text, shows, _unit_of(file.text), None))
    return found


@cache
def _unit_of(text: str) -> str:
    return declared(text).unit or TIME_UNITS[0]


@cache
def built_in_models() -> dict[str, ExampleModel]:
    folder = DATA / "models"
    return {
        entry["id"]: ExampleModel(
            entry["id"],
            entry["title"] + (f" (example {entry['example']})" if "example" in entry else ""),
            read_model(folder / entry["file"]),
            entry["shows"],
            entry.get("time_unit", "hours"),
            entry.get("mission_time"),
        )
        for entry in tomllib.loads((folder / "index.toml").read_text(encoding="utf-8"))["models"]
    }


def example_model_of(text: str) -> ExampleModel | None:
    """Find the example that has exactly this text, if there is one."""
    return next((example for example in example_models().values() if example.text == text), None)
