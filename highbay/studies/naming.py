"""Short names for what a study varies, to head columns and label axes."""

from typing import Any

from highbay.studies.records import Study
from highbay.views import Cell

_UNITS = {
    "_per_h": "per h",
    "_kwh": "kWh",
    "_mps2": "m/s²",
    "_mps": "m/s",
    "_m2": "m²",
    "_kg": "kg",
    "_m": "m",
    "_s": "s",
}


def label_and_unit(name: str) -> tuple[str, str]:
    """For a field's name or a JSON Pointer: /input/cell/width_m is Cell width, in m."""
    name = name.removeprefix("/input/")
    suffix = next((suffix for suffix in _UNITS if name.endswith(suffix)), "")
    words = name.removesuffix(suffix).replace("/", " ").replace("_", " ")
    return words.strip().capitalize(), _UNITS.get(suffix, "")


def title(name: str) -> str:
    label, unit = label_and_unit(name)
    return f"{label} ({unit})" if unit else label


def cell(study: Study, pointer: str, value: Any) -> Cell:
    """A plain value as it is. An object goes by its `name`, or else by its place in the list."""
    if not isinstance(value, dict | list):
        plain: Cell = value
        return plain
    options = study.vary[pointer]
    names = [option.get("name") if isinstance(option, dict) else None for option in options]
    index = options.index(value)
    if isinstance(name := names[index], str) and names.count(name) == 1:
        return name
    return f"option {index + 1}"


def objective_names(study: Study) -> list[str]:
    return list(dict.fromkeys(name for row in study.rows for name in row.objectives or ()))
