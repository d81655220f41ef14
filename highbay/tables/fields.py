"""The lists of an input and the fields of their rows, as the schemas have them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_origin

from pydantic import BaseModel, create_model

from highbay.errors import MOST_ERRORS, InvalidInputError
from highbay.schema import Schema
from highbay.validation import models_in, validate

Kind = Literal["text", "number", "whole", "flag", "date"]
COORDINATES = ("row", "column", "tier")

# Pydantic words every fault that it finds, so it is shown the values in parts.
_AT_ONCE = 500
_KINDS: dict[str, Kind] = {
    "string": "text",
    "number": "number",
    "integer": "whole",
    "boolean": "flag",
}


@dataclass(frozen=True)
class RowField:
    """What one column can hold."""

    name: str
    kind: Kind
    required: bool = False
    # Whether a cell holds a list.
    many: bool = False
    # Whether it runs from 0 to 1, and so may be written in percent.
    share: bool = False
    default: object = None
    # The object of the row that holds it, as `slot` holds `tier`.
    within: str | None = None
    # Checks a list of `values` as the row's schema would check each.
    rules: type[BaseModel] | None = None

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole") and not self.many

    @property
    def never_empty(self) -> bool:
        """An empty quantity beside filled ones is a gap or a zero, never the default of 1."""
        return self.required or self.name == "quantity"

    def refusals(self, values: Sequence[object]) -> dict[int, str]:
        """Why the schema refuses the first few values that it does, by their index."""
        found: dict[int, str] = {}
        for start in range(0, len(values), _AT_ONCE):
            if self.rules is None or len(found) >= MOST_ERRORS:
                break
            try:
                validate(self.rules, {"values": list(values[start : start + _AT_ONCE])})
            except InvalidInputError as refusal:
                found |= {start + int(e.pointer.split("/")[2]): e.detail for e in refusal.errors}
        return found


@dataclass(frozen=True)
class Shape:
    """One list of an input."""

    name: str
    fields: tuple[RowField, ...]
    # Checks how many `rows` there are, without looking at them.
    length: type[BaseModel]

    @property
    def has_coordinates(self) -> bool:
        return {field.name for field in self.fields} >= set(COORDINATES)


@cache
def shapes(input: type[BaseModel]) -> dict[str, Shape]:
    """The input's lists of objects, by name."""
    found = {}
    for name, info in input.model_fields.items():
        row = next(models_in(info.annotation), None)
        if row and get_origin(info.annotation) is list:
            length = create_model("Rows", __base__=Schema, rows=(list[Any], info))
            found[name] = Shape(name, tuple(_fields(row)), length)
    return found


def _fields(row: type[BaseModel], within: str | None = None) -> Iterator[RowField]:
    schema = row.model_json_schema()
    for name, info in row.model_fields.items():
        if inner := next(models_in(info.annotation), None):
            yield from _fields(inner, name)
            continue
        value = _first_type(schema["properties"][name])
        many = value["type"] == "array"
        value = _first_type(value["items"]) if many else value
        is_date = value.get("format") in ("date", "date-time")
        one: Any = info.rebuild_annotation()
        yield RowField(
            name=name,
            kind="date" if is_date else _KINDS[value["type"]],
            required=not within and info.is_required(),
            many=many,
            share=value.get("maximum") == 1,
            default=schema["properties"][name].get("default"),
            within=within,
            rules=create_model("Values", __base__=Schema, values=(list[one], ...)),
        )


def _first_type(schema: dict[str, Any]) -> dict[str, Any]:
    return _first_type(schema["anyOf"][0]) if "anyOf" in schema else schema
