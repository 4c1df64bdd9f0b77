"""Which columns are the stresses, their transforms and their use levels, as the link keeps them.

A link names a column by its number, and a factor's level too, so that no name from a user's file is in it:
`stress=4:arrhenius;5:log` and `use=4:40;5:12`. A stress with no transform takes the one that is proposed for it.
"""

from collections.abc import Mapping
from functools import partial

from relia_core import LifeData
from relia_core.data.reader.stress_data import stress_candidates, with_stresses
from relia_core.fitting.accelerated import TRANSFORMS, StressProposal, propose_transform
from relia_ui import url_state
from relia_ui.fit import analyses
from relia_ui.fit.data_input.datasets import Dataset
from relia_ui.fit.data_input.reader_process import in_child_process, small_source

MOST_STRESSES = 10


def numbered(dataset: Dataset) -> dict[str, str]:
    """Each column that could be a stress, by its number in the file. Those that it only implies come last."""
    reading = dataset.reading
    free = stress_candidates(reading)
    return {
        str(place): name
        for place, name in enumerate(dict.fromkeys([*reading.columns, *free]), 1)
        if name in free
    }


def stresses(dataset: Dataset) -> dict[str, str]:
    """The chosen stresses by name, each with its transform, or with nothing if that is still to be proposed."""
    chosen = _linked(dataset, "stress", dataset.defaults.get("stress") or _written(dataset, _likely(dataset)))
    return {name: law if law in TRANSFORMS else "" for name, law in list(chosen.items())[:MOST_STRESSES]}


def use_levels(dataset: Dataset) -> dict[str, str]:
    """The use level of each stress that has one, as it was typed. A factor's is the number of its level."""
    return {
        name: text for name, text in _linked(dataset, "use", dataset.defaults.get("use", "")).items() if text
    }


def set_stresses(dataset: Dataset, chosen: Mapping[str, str]) -> None:
    """Change the stresses. A use level is forgotten when it would mean something else under the new transform."""
    before, typed = stresses(dataset), use_levels(dataset)
    url_state.settings().put("stress", _written(dataset, chosen), dataset.scope)
    kept = {
        n: text for n, text in typed.items() if n in chosen and _scale(chosen[n]) == _scale(before.get(n, ""))
    }
    set_use_levels(dataset, kept)


def set_use_levels(dataset: Dataset, typed: Mapping[str, str]) -> None:
    url_state.settings().put("use", _written(dataset, typed), dataset.scope)


def add_stress(dataset: Dataset, name: str) -> None:
    """Analyse the data as an accelerated test, with this column among the stresses. Call it from a callback."""
    set_stresses(
        dataset,
        {name: "", **stresses(dataset)}
        if analyses.chosen(dataset) != "accelerated"
        else {**stresses(dataset), name: ""},
    )
    analyses.start(dataset, "accelerated")


def proposal(dataset: Dataset, data: LifeData, name: str) -> StressProposal:
    return dataset.memo.get(("proposal", data, name), lambda: propose_transform(name, data.covariates[name]))


def data_with(dataset: Dataset, names: tuple[str, ...]) -> LifeData:
    """The rows to fit, with these columns among their covariates."""
    reading, content, amendments = dataset.reading, dataset.content, dataset.amendments.get(None, ())
    if not isinstance(content, bytes | str) or set(names) <= set(reading.require_data().covariates):
        return dataset.selection(None)

    def make() -> LifeData:
        add = partial(with_stresses, reading=reading, stresses=names)
        source = small_source(content)
        data = add(source) if source else in_child_process(add, content)
        for remedy in amendments:
            data = remedy.applied_to(data)
        return data

    return dataset.memo.get(("with stresses", names, amendments), make)


def _likely(dataset: Dataset) -> dict[str, str]:
    """The columns that look like stresses. A second temperature is likely to be the first on another scale."""
    data, found, heated = dataset.selection(None), {}, False
    for name in data.covariates:
        proposed = proposal(dataset, data, name)
        is_temperature = bool(TRANSFORMS[proposed.transform].unit)
        if proposed.is_stress and not (heated and is_temperature):
            found[name], heated = "", heated or is_temperature
    return found


def _scale(transform: str) -> str:
    return (
        TRANSFORMS[transform].unit or ("level" if transform == "factor" else "") if transform else "proposed"
    )


def _written(dataset: Dataset, values: Mapping[str, str]) -> str:
    numbers = {name: place for place, name in numbered(dataset).items()}
    pairs = (
        (numbers[name], value.replace(";", " ").strip()) for name, value in values.items() if name in numbers
    )
    return ";".join(f"{place}:{value}" if value else place for place, value in pairs)


def _linked(dataset: Dataset, setting: str, default: str) -> dict[str, str]:
    """Read a setting that gives some columns a value each. It is kept as it is, since its file may be yet to come."""
    page, names = url_state.settings(), numbered(dataset)
    pairs = dict(
        part.partition(":")[::2] for part in page.get(setting, default, str, dataset.scope).split(";") if part
    )
    if wrong := sorted(pairs.keys() - names.keys()):
        notice = (
            f"The link's '{setting}' names column {wrong[0]:.20}, which cannot be a stress in these data."
        )
        page.notices += [] if notice in page.notices or dataset.credit else [notice]
    return {names[place]: value for place, value in pairs.items() if place in names}
