"""Headers that name a test condition, such as "85C", "12 V" or "Hours at 300 MPa"."""

import re

_QUANTITIES = {
    "temperature": "°C °F K",
    "voltage": "V kV mV VDC VAC",
    "current": "A mA",
    "power": "W kW",
    "load": "N kN kg lb lbf Nm",
    "stress": "MPa ksi",
    "pressure": "bar psi kPa",
    "speed": "rpm",
    "frequency": "Hz kHz",
    "humidity": "%RH",
    "stress level": "%",
}
_NAMES = {
    unit.lower().lstrip("°"): f"{quantity} ({unit})"
    for quantity, units in _QUANTITIES.items()
    for unit in units.split()
}
_NUMBER = r"(?<![\w.,])-?\d{1,6}(?:[.,]\d{1,4})?"
_SETTING = re.compile(
    rf"({_NUMBER}) ?(?:[°º˚]|deg(?:rees)?\.?)? ?({'|'.join(sorted(_NAMES, key=len, reverse=True))})(?![^\W_])",
    re.IGNORECASE,
)
_LONGEST_LABEL = 60  # characters; a longer cell is a remark


def starts_with_setting(text: str) -> bool:
    """Tell whether a cell begins with a number and a unit of stress."""
    return bool(_SETTING.match(_plain(text)))


def is_one_setting(text: str) -> bool:
    """Tell whether a cell is a number and a unit of stress, and nothing more."""
    return bool(_SETTING.fullmatch(_plain(text)))


def settings_in(headers: list[str]) -> dict[str, list[str]]:
    """Give the settings of each stress that varies, if the headers differ in nothing else.

    >>> settings_in(["Hours at 85C", "Hours at 105 °C"]), settings_in(["Hours at 85C", "Count at 85C"])
    ({'temperature (°C)': ['85', '105']}, {})
    """
    texts = list(map(_plain, headers))
    found = [_SETTING.findall(text) for text in texts]
    units = {tuple(unit.lower() for _, unit in settings) for settings in found}
    if len(units) != 1 or len({_SETTING.sub("", text).casefold() for text in texts}) > 1:
        return {}
    stresses = {_NAMES[unit]: [one[place][0] for one in found] for place, unit in enumerate(units.pop())}
    return {name: values for name, values in stresses.items() if len(set(values)) > 1}


def stresses_named(text: str) -> set[str]:
    """Give the names of the stresses that a label sets.

    >>> sorted(stresses_named("85C/60%RH"))
    ['humidity (%RH)', 'temperature (°C)']
    """
    return {_NAMES[unit.lower()] for _, unit in _SETTING.findall(_plain(text))}


def _plain(text: str) -> str:
    return text[:_LONGEST_LABEL].replace("_", " ").replace("℃", "°C").replace("% RH", "%RH")
