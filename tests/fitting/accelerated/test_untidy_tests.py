"""Accelerated tests whose stresses are written in labels, on the wrong scale, or changed together."""

import pytest

from relia_core import ReliaError, fit, fit_accelerated, read_life_data
from relia_core.data import Source, interpret
from relia_core.data.reader.stress_data import columns_behind, notes_beside
from relia_core.fitting.accelerated import propose_transform

LIVES = [400, 620, 750, 910, 1080, 1400]


def read(header, levels):
    rows = [f"{label},{life * factor}" for label, factor in levels.items() for life in LIVES]
    return read_life_data("\n".join([f"{header},Hours", *rows]).encode())


def offered(data):
    return [offer.stress for caution in fit(data).cautions for offer in caution.offers if offer.stress]


def test_a_label_gives_each_of_its_stresses():
    data = read("Condition", {"85C/60%RH": 40, "85C/85%RH": 10, "125C/60%RH": 4, "125C/85%RH": 1})
    assert data.covariates["temperature (°C)"][::6].tolist() == [85, 85, 125, 125]
    assert data.covariates["humidity (%RH)"][::6].tolist() == [60, 85, 60, 85]
    assert offered(data) == ["temperature (°C)"]


def test_the_label_that_gave_a_stress_is_not_listed_as_unused():
    rows = [f"{label},{life},7" for label in ("85C/60%RH", "125C/85%RH") for life in LIVES]
    reading = interpret(Source.from_text("\n".join(["Condition,Hours,Rig", *rows])))
    assert "Not used: 'Condition', 'Rig'." in reading.notes
    assert "Not used: 'Rig'." in notes_beside(reading.notes, columns_behind(reading, ["temperature (°C)"]))


def test_a_column_for_each_temperature_is_offered_as_an_accelerated_test():
    rows = [f"{20 * life},{5 * life},{life}" for life in LIVES]
    assert offered(read_life_data("\n".join(["85C,105C,125C", *rows]).encode())) == ["temperature (°C)"]


def test_a_stress_that_changed_with_the_fitted_one_is_named():
    together = fit_accelerated(
        read("Temp C,Volts", {"85,10": 9, "125,20": 1}), stresses={"Temp C": "arrhenius"}
    )
    assert together.notes[0].startswith('"Volts" also changed')
    same = fit_accelerated(
        read("Temp C,Temp F", {"85,185": 9, "125,257": 1}), stresses={"Temp C": "arrhenius"}
    )
    assert "also changed" not in " ".join(same.notes)


def test_kelvin_and_celsius_are_not_mixed_up_in_silence():
    data = read("Temp", {"358.15": 9, "398.15": 1})
    assert "seems to be in K" in fit_accelerated(data, stresses={"Temp": "arrhenius"}).notes[0]
    test = fit_accelerated(data, stresses={"Temp": "arrhenius_kelvin"})
    assert "looks like a value in °C" in test.at(Temp=40).extrapolation.sentence
    assert "°C" not in test.at(Temp=313).extrapolation.sentence


def test_a_column_on_two_scales_is_refused_at_its_line():
    data = read("Temp", {"85C": 9, "398K": 1})
    with pytest.raises(ReliaError, match=r"Line 8 .* \"398K\""):
        fit_accelerated(data, stresses={"Temp": propose_transform("Temp", data.covariates["Temp"]).transform})
