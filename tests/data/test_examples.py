"""The example data, under the settings in their index, give the published figures (see data/README.md)."""

import tomllib
from pathlib import Path

import pytest

from relia_core import fit, read_life_data
from relia_core.fitting import fit_groups

FOLDER = Path(__file__).parents[2] / "data" / "life"
SETS = tomllib.loads((FOLDER / "index.toml").read_text(encoding="utf-8"))["sets"]
PUBLISHED = {
    "shock_absorbers": [{"eta": 27718.71813, "beta": 3.160470315}],
    "twenty_six_times": [{"rate": 26 / 1159}],
    "grouped_failures": [{"rate": 0.00539250, "location": 51.8205}],
    "leukaemia_remission": [{"rate": 0.130435, "location": 1}, {"rate": 0.0386266, "location": 6}],
    "bearing_cages": [{"eta": 11792.17817, "beta": 2.03531861}],
    "engine_fans": [{"eta": 26296.84517, "beta": 1.05844585}],
    "ball_bearings": [{"shape": 4.024706436, "scale": 17.94438187}],
    "alloy_fatigue": [{"eta": 93.26415018, "beta": 1.320151356, "location": 92.9927523}],
    "warranty_returns": [{"eta": 814.2927495, "beta": 3.199833561}],
}


@pytest.mark.parametrize(
    "example", [example for example in SETS if "fit" in example], ids=lambda example: example["id"]
)
def test_the_settings_reproduce_the_published_fit(example):
    data, settings = read_life_data(FOLDER / example["file"]), example["fit"]
    fits = fit_groups(data, **settings).fits.values() if example.get("by_group") else [fit(data, **settings)]
    for result, params in zip(fits, PUBLISHED[example["id"]], strict=True):
        assert result.params == pytest.approx(params, rel=1e-5)


def test_every_file_is_indexed_and_credited():
    assert {example["file"] for example in SETS} == {path.name for path in FOLDER.glob("*.csv")}
    credits = (FOLDER.parent / "README.md").read_text(encoding="utf-8")
    for example in SETS:
        assert all(example[name] for name in ("title", "time_unit", "source", "shows"))
        assert example["file"] in credits
