"""Telling from a column's header and values whether it is a stress, and how life is likely to depend on it."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relia_core.arrays import Array
from relia_core.data.reader.table.hints import text_hints_at
from relia_core.data.reader.table.vocabulary import header_words, key
from relia_core.errors import ReliaError
from relia_core.formatting import number, read_number

_WORDS = {
    kind: frozenset(map(key, words.split()))
    for kind, words in {
        "°C": "c degc degreesc celsius centigrade",
        "K": "k degk kelvin kelvins",
        "°F": "f degf degreesf fahrenheit",
        "temperature": "temp tmp deg degree degrees oven ambient junction tj température температура 温度",
        "swing": "delta δt dt swing range rise amplitude",
        "voltage": """v volt volts voltage kv mv vdc vac kilovolts bias field spannung tensao voltaje напряжение
            电压 電圧""",
        "humidity": "rh humidity feuchte humedad umidade humidite влажность 湿度",
        "load": """load loads stress strain force torque pressure current amps ma power watts speed rpm hz frequency
            mpa kpa gpa ksi psi bar kn lbf grms vibration last druck drehzahl carga charge presion pressao
            pression нагрузка 应力 応力""",
        "label": """lot batch id code type model vendor supplier manufacturer site plant line design material
            operator shift group rig chamber position cavity version number no nr""",
    }.items()
}
_SCALES = {"°C": "arrhenius", "K": "arrhenius_kelvin", "°F": "arrhenius_fahrenheit"}
_SCALE_NAMES = {"°C": "degrees Celsius", "K": "kelvin", "°F": "degrees Fahrenheit"}
_LOOKS_LIKE_KELVIN = 273  # tests seldom run wholly above 273 °C, or anywhere below 273 K
_WITH_UNIT = re.compile(r"([-+−]?[\d.,]+(?:e[-+]?\d+)?) ?((?:[^\W\d]|[°º˚℃℉%/. ]){0,12})", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]{1,12})[)\]]\s*$")
_SYMBOLS = "V kV VDC VAC kV/mm mA kW kN MPa kPa ksi psi bar rpm Hz kHz %RH %"
_UNITS = {symbol.lower(): symbol for symbol in _SYMBOLS.split()} | {
    "volts": "V",
    "kilovolts": "kV",
    "amps": "A",
}
_MOST_LABELS = 2000  # distinct cells that are tried as numbers before a column is taken for free text


@dataclass(frozen=True)
class StressProposal:
    """How a column would most likely enter an accelerated test.

    Attributes:
        transform: The transform to give to `fit_accelerated`.
        reason: A sentence on why.
        is_stress: Whether the column looks like a stress, and not like a lot or a number of unknown meaning.
        must_confirm: Whether it is a temperature whose scale the file does not state, so that the user must.

    >>> propose_transform("temp", [85, 105, 125]).must_confirm
    True
    """

    transform: str
    reason: str
    is_stress: bool = True
    must_confirm: bool = False


def propose_transform(name: str, values: ArrayLike) -> StressProposal:
    """Propose a stress's transform from its column.

    Args:
        name: The column's header.
        values: Its values: numbers, labels, or numbers with a unit, such as "85 °C".

    >>> [propose_transform(name, [150, 200]).transform for name in ("DegreesC", "Temp (°F)", "kV/mm", "Lot")]
    ['arrhenius', 'arrhenius_fahrenheit', 'log', 'factor']
    """
    numbers, unit = stress_numbers(np.asarray(values))
    known = numbers[np.isfinite(numbers)]
    mixes_scales = known.size and stated_scale("", unit) and "temperature" in _kinds(name)
    if 2 * known.size <= numbers.size and np.asarray(values).dtype.kind not in "fiu" and not mixes_scales:
        return StressProposal("factor", "The column holds labels, so each one gets a life of its own.", False)
    kinds, positive = _kinds(f"{name} {unit}"), bool((known > 0).all())
    scale = stated_scale(name, unit)
    is_temperature = scale or "temperature" in kinds or name.strip() == "T"
    if is_temperature and "swing" in kinds and positive:
        return StressProposal("log", "Life usually falls as a power of a temperature swing (Coffin-Manson).")
    if scale:
        return StressProposal(_SCALES[scale], f"The column is a temperature in {_SCALE_NAMES[scale]}.")
    if (
        is_temperature
        and not kinds & {"voltage", "humidity", "load"}
        and not {"id", "no", "number"} & _words(name)
    ):
        scale = "K" if known.size and known.min() >= _LOOKS_LIKE_KELVIN else "°C"
        span = f"from {number(known.min())} to {number(known.max())}" if known.size else "blank"
        reason = f"The column looks like a temperature, {span}, but the file does not give its scale."
        return StressProposal(_SCALES[scale], reason, must_confirm=True)
    if kinds & {"voltage", "humidity", "load"} and positive:
        law = (
            "humidity (Peck's model)"
            if "humidity" in kinds
            else "a voltage"
            if "voltage" in kinds
            else "a load"
        )
        return StressProposal("log", f"Life usually falls as a power of {law}.")
    if kinds & {"voltage", "humidity", "load"}:
        return StressProposal("linear", "The stress is not always above 0, so it cannot follow a power law.")
    if "label" in kinds:
        return StressProposal(
            "factor", "The numbers look like labels, so each gets a life of its own.", False
        )
    is_stress = text_hints_at(name, "condition")
    reason = (
        "The header does not say what kind of stress this is, so choose the law from what you know of it."
    )
    return StressProposal("log" if is_stress and positive else "linear", reason, is_stress)


def stated_scale(name: str, unit: str = "") -> str | None:
    """Give the temperature scale that a header or the cells' unit states: °C, K, °F or None.

    A lone letter counts only beside a degree sign or a word for temperature, or after a number in a cell.

    >>> [stated_scale(name) for name in ("temp_f", "T [K]", "Load (K)", "F", "°C")]
    ['°F', 'K', None, None, '°C']
    """
    for text, in_cells in ((unit, True), (name, False)):
        words = _words(text)
        about_heat = in_cells or "temperature" in _kinds(text) or "t" in words
        found = [s for s in _SCALES if any(len(word) > 1 or about_heat for word in words & _WORDS[s])]
        if len(found) == 1:
            return found[0]
    return None


def header_unit(name: str) -> str:
    """Give the unit that a header is, or ends with in brackets, unless it is a temperature's.

    >>> [header_unit(name) for name in ("Kilovolts", "Field [kV/mm]", "Load (nominal)", "Load")]
    ['kV', 'kV/mm', '', '']
    """
    found = _BRACKETED.search(name)
    return _UNITS.get((found[1] if found else name).strip().lower(), "")


def stress_numbers(values: NDArray[Any]) -> tuple[Array, str]:
    """Read a column as numbers, with NaN for each cell that is not one, and give the unit that the cells carry.

    A cell whose unit differs from the usual one is not a number either.

    >>> stress_numbers(np.array(["12 V", "24V", "30", "1 kV", "high"], dtype=object))
    (array([12., 24., 30., nan, nan]), 'V')
    """
    if values.dtype.kind in "fiub":
        return values.astype(float, copy=False), ""
    places: dict[str, int] = {}
    codes = np.array(
        [places.setdefault(str(value).strip(), len(places)) for value in values.tolist()], dtype=int
    )
    read = []
    for text in places:
        read.append(_number_and_unit(text))
        if len(read) == _MOST_LABELS and all(np.isnan(value) for value, _ in read):
            return np.full(values.size, np.nan), ""
    rows: dict[str, int] = {}
    for (_, unit), count in zip(read, np.bincount(codes), strict=True):
        rows[_plain(unit)] = rows.get(_plain(unit), 0) + int(count)
    usual = max((unit for unit in rows if unit), key=rows.__getitem__, default="")
    if rows.get("", 0) > rows.get(usual, 0) and not _kinds(usual):  # "8o" among plain numbers is a slip
        usual = ""
    numbers = np.array([value if _plain(unit) in ("", usual) else np.nan for value, unit in read])
    return numbers[codes], next((unit for _, unit in read if usual and _plain(unit) == usual), "")


def _number_and_unit(text: str) -> tuple[float, str]:
    found = _WITH_UNIT.fullmatch(text)
    try:
        return (read_number(found[1]), found[2].strip()) if found else (np.nan, "")
    except ReliaError:
        return np.nan, ""


def _plain(unit: str) -> str:
    return re.sub(r"deg(rees)?|[°º˚. ]", "", unit.replace("℃", "C").replace("℉", "F").lower())


def _words(text: str) -> set[str]:
    return set(header_words(re.sub("[°º˚]", " deg ", text.replace("℃", "°C").replace("℉", "°F"))))


def _kinds(text: str) -> set[str]:
    words = _words(text)
    kinds = {kind for kind, known in _WORDS.items() if words & known}
    return kinds | {"temperature"} if any("temperat" in word for word in words) else kinds
