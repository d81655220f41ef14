"""The lists of an input and the fields of their rows, as the schemas have them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_origin

from pydantic import BaseModel, create_model

from highbay.schema import Schema
from highbay.validation import models_in

Kind = Literal["text", "number", "whole", "flag", "date"]
COORDINATES = ("row", "column", "tier")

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

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole") and not self.many

    @property
    def never_empty(self) -> bool:
        """An empty quantity beside filled ones is a gap or a zero, never the default of 1."""
        return self.required or self.name == "quantity"


@dataclass(frozen=True)
class Shape:
    """One list of an input."""

    name: str
    row: type[BaseModel]
    fields: tuple[RowField, ...]
    # Has the list as its only field, and checks its length without looking at the rows.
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
            schema = row.model_json_schema()
            fields = tuple(_fields(schema, schema.get("$defs", {})))
            only: dict[str, Any] = {name: (list[Any], info)}
            found[name] = Shape(name, row, fields, create_model("Rows", __base__=Schema, **only))
    return found


def _fields(
    row: dict[str, Any], definitions: dict[str, Any], within: str | None = None
) -> Iterator[RowField]:
    for name, declared in row["properties"].items():
        value = _first_type(declared, definitions)
        if value["type"] == "object":
            yield from _fields(value, definitions, name)
            continue
        many = value["type"] == "array"
        value = _first_type(value["items"], definitions) if many else value
        is_date = value.get("format") in ("date", "date-time")
        yield RowField(
            name=name,
            kind="date" if is_date else _KINDS[value["type"]],
            required=not within and name in row.get("required", ()),
            many=many,
            share=value.get("maximum") == 1,
            default=declared.get("default"),
            within=within,
        )


def _first_type(schema: dict[str, Any], definitions: dict[str, Any]) -> dict[str, Any]:
    if "$ref" in schema:
        return _first_type(definitions[schema["$ref"].rpartition("/")[2]], definitions)
    return _first_type(schema["anyOf"][0], definitions) if "anyOf" in schema else schema
