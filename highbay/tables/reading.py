"""Reads a CSV file or a workbook as one list of a problem's input."""

from typing import Any

from pydantic import Field

from highbay.limits import Limits
from highbay.problems.interface import AnyProblem
from highbay.schema import Record
from highbay.tables.options import TableOptions


class ColumnUse(Record):
    """One column of the file, and what it was taken for."""

    letter: str = Field(description="Its place, as a spreadsheet shows it: A, B, C.")
    header: str = Field(description="Its header, as the file has it.")
    field: str | None = Field(description="The field that it was taken for; null if not used.")


class ReadTable(Record):
    """A file, read as one list of an input."""

    rows: list[dict[str, Any]] = Field(description="The list, ready to use as `input[field]`.")
    columns: list[ColumnUse] = Field(description="The file's columns, from left to right.")
    sheet: str | None = Field(description="The sheet that was read; null for a text file.")
    warnings: list[str] = Field(description="Rows that were left out, and readings to check.")


def table_fields(problem: AnyProblem) -> list[str]:
    """The fields of the problem's input that a table can fill."""
    raise NotImplementedError


def read_table(
    data: bytes, problem: AnyProblem, field: str, options: TableOptions, limits: Limits
) -> ReadTable:
    """The file's rows as `input[field]`. Raises `InvalidInputError` or `TooLargeError`."""
    raise NotImplementedError
