"""Makes the rows of the list from the body of the table, or reports its bad cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from pydantic import ValidationError

from highbay.errors import MOST_ERRORS, FieldError, InvalidInputError, shown
from highbay.problems.wording import counted, joined
from highbay.tables.body import Body
from highbay.tables.cells import Column, read_column
from highbay.tables.conventions import settle
from highbay.tables.decoding import Doubt
from highbay.tables.fields import COORDINATES, Shape
from highbay.tables.locations import LocationPattern
from highbay.tables.numbers import currency
from highbay.tables.options import TableOptions, ask
from highbay.tables.texts import Bad, Noted, written
from highbay.validation import validate

Row = dict[str, Any]


def make_rows(
    body: Body,
    shape: Shape,
    pattern: LocationPattern | None,
    doubt: Doubt | None,
    options: TableOptions,
    separator: str | None,
    warnings: list[str],
) -> list[Row]:
    """Also takes out of `body.taken` a column that turns out not to be the rows' ids."""
    columns = {
        name: read_column(claim, body.numbers, [row[at] for row in body.rows])
        for at, (name, claim) in enumerate(body.taken.items())
    }
    if doubt:
        warnings.extend(islice(_encoding_doubts(columns, doubt), 1))
    questions = list(settle(list(columns.values()), options, separator, warnings))
    for column in columns.values():
        warnings.extend(_take_notes(column))
        _refuse_mixed_currencies(column)
    values = {name: [c.readings[cell] for cell in c.cells] for name, c in columns.items()}
    if "id" in columns and not _check_ids(columns["id"], values["id"], warnings):
        del columns["id"], values["id"], body.taken["id"]
    if pattern:
        _locate(pattern, shape, columns, values, warnings)
    fields = [field for field in shape.fields if field.name in values]
    names = [field.name for field in fields]
    rows = [
        {name: value for name, value in zip(names, row, strict=True) if value is not None}
        for row in zip(*(values[name] for name in names), strict=True)
    ]
    checker = _Checker(shape, columns, values, body.numbers, bool(questions))
    if faults := [*questions, *islice(checker.faults(rows), MOST_ERRORS)]:
        raise InvalidInputError(faults)
    return rows


def _encoding_doubts(columns: dict[str, Column], doubt: Doubt) -> Iterator[str]:
    for column in columns.values():
        for cell in column.readings:
            if isinstance(cell, str) and not cell.isascii():
                yield doubt.settle(column.where(cell), cell)


def _take_notes(column: Column) -> Iterator[str]:
    """Unwraps the noted values, and says what has to be said about the column."""
    noted = {cell: r for cell, r in column.readings.items() if isinstance(r, Noted)}
    column.readings.update({cell: reading.value for cell, reading in noted.items()})
    for empty in (False, True):
        if alike := [cell for cell, r in noted.items() if (r.value is None) == empty]:
            members = set(alike)
            more = sum(cell in members for cell in column.cells) - 1
            also = f" The same goes for {counted(more, 'more cell')}." if more else ""
            yield f"{column.quote(alike[0])} {noted[alike[0]].note}.{also}"
    if (claim := column.claim).scale != 1:
        yield f"{claim.label} was multiplied by {claim.scale:g} to give `{claim.field.name}`."


def _refuse_mixed_currencies(column: Column) -> None:
    if column.claim.field.name.endswith("_cost"):
        named = [(cell, money) for cell in column.readings if (money := currency(cell))]
        for cell, money in named:
            if money != named[0][1]:
                first = shown(named[0][0])
                column.readings[cell] = Bad(f"is in another currency than {first}. Convert it")


def _check_ids(column: Column, ids: list[object], warnings: list[str]) -> bool:
    """Marks repeated ids as bad. False if the column had better be left unused."""
    claim, first_rows = column.claim, dict[object, int]()
    for at, value in enumerate(ids):
        if isinstance(value, str) and (first := first_rows.setdefault(value, at)) != at:
            # A pallet's number repeats where it carries several lots.
            if not (claim.field.required or claim.mapped or claim.rank < 0):
                warnings.append(
                    f"{claim.label} was not used as `id`, since {shown(value)} stands in rows "
                    f"{column.numbers[first]} and {column.numbers[at]}."
                )
                return False
            ids[at] = Bad(f"is also the id of row {column.numbers[first]}. Give each its own")
    return True


def _locate(
    pattern: LocationPattern,
    shape: Shape,
    columns: dict[str, Column],
    values: dict[str, list[Any]],
    warnings: list[str],
) -> None:
    """Adds the coordinates that the location codes hold."""
    if "location" not in columns:
        if not set(COORDINATES) <= set(columns):
            raise ask(
                "map",
                "No column was found for `location`, which `location_pattern` needs. "
                "Name it with `map=location:Header`.",
            )
        warnings.append("No column was found for `location`, so `location_pattern` was not used.")
        return
    column, codes = columns["location"], values["location"]
    places = {code: pattern.find(code) for code in set(codes) if isinstance(code, str)}
    if places and not any(places.values()):
        example = next(cell for cell, code in column.readings.items() if code in places)
        raise ask(
            "location_pattern",
            f"No location holds {pattern.text}; one is {column.quote(example)}. "
            "Change `location_pattern`.",
        )
    required = any(field.required for field in shape.fields if field.name in COORDINATES)
    coordinates = [values.setdefault(name, [None] * len(codes)) for name in COORDINATES]
    unplaced = []
    for at, code in enumerate(codes):
        place, given = places.get(code), [each[at] for each in coordinates]
        if isinstance(place, Bad):
            codes[at] = place
        elif place and any(old not in (None, new) for old, new in zip(given, place, strict=True)):
            codes[at] = Bad(
                "is not the row, column and tier beside it. Mend one, or drop `location_pattern`"
            )
        elif place:
            for each, value in zip(coordinates, place, strict=True):
                each[at] = value
        elif not any(given) and not isinstance(code, Bad):
            if required:
                codes[at] = Bad(f"does not hold {pattern.text}. Mend it, or `location_pattern`")
            elif code:
                unplaced.append(at)
    for name in COORDINATES:
        columns.setdefault(name, replace(column, readings={}))
    if unplaced:
        rows = joined((str(column.numbers[at]) for at in unplaced), 20)
        warnings.append(
            f"{counted(len(unplaced), 'row')} got no coordinates, for a location such as "
            f"{shown(codes[unplaced[0]])} that does not hold {pattern.text}: {rows}."
        )


class _Checker:
    """Finds the cells that could not be read, and those whose values the schema refuses."""

    def __init__(
        self,
        shape: Shape,
        columns: dict[str, Column],
        values: dict[str, list[Any]],
        numbers: Sequence[int],
        has_gaps: bool,
    ) -> None:
        self._shape, self._columns, self._numbers = shape, columns, numbers
        # Cells that wait for an answer were left empty, so a missing field says nothing.
        self._has_gaps = has_gaps
        self._bad: dict[int, dict[str, Bad]] = {}
        for name, column in values.items():
            for at in islice((at for at, v in enumerate(column) if type(v) is Bad), MOST_ERRORS):
                self._bad.setdefault(at, {})[name] = column[at]

    def faults(self, rows: list[Row]) -> Iterator[FieldError]:
        """Also moves nested fields into their objects."""
        nested = [(field.within, field.name) for field in self._shape.fields if field.within]
        check = self._shape.row.model_validate
        placed = not self._has_gaps and set(COORDINATES) & set(self._columns)
        for at, row in enumerate(rows):
            bad = self._bad.get(at, {})
            if placed and 0 < ("row" in row) + ("column" in row) + ("tier" in row) < 3:
                gap = Bad("is empty. Give a row, a column and a tier, or none of them")
                bad = dict.fromkeys(set(COORDINATES) - set(row), gap) | bad
            for name, why in sorted(bad.items()):
                row.pop(name, None)
                yield self._fault(at, name, f" {why.reason}.")
            for within, name in nested:
                if name in row:
                    row.setdefault(within, {})[name] = row.pop(name)
            try:
                check(row)
            except ValidationError:
                yield from self._refusals(at, row, quiet=bool(bad) or self._has_gaps)

    def _refusals(self, at: int, row: Row, quiet: bool) -> Iterator[FieldError]:
        try:
            validate(self._shape.row, row)
        except InvalidInputError as refusal:
            for error in refusal.errors:
                path = error.pointer.split("/")
                name = next((part for part in reversed(path) if part in self._columns), "")
                if not (quiet and error.detail.startswith("The required field")):
                    yield self._fault(
                        at,
                        name,
                        f" does not suit `{name}`. {error.detail}" if name else error.detail,
                    )

    def _fault(self, at: int, name: str, words: str) -> FieldError:
        place = f"Row {self._numbers[at]}"
        if name not in self._columns:
            return FieldError("", f"{place}: {f'`{name}`' if name else ''}{words}")
        column = self._columns[name]
        text = written(column.cells[at])
        return FieldError(
            "", f"{place}, {column.claim.label}: {shown(text) if text else 'the cell'}{words}"
        )
