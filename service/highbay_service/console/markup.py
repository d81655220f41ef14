"""The report's building blocks. Text only ever enters as a node, so none is read as HTML."""

import math
import re
from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element

from highbay.views import Cell, Column
from highbay_service.console.vocabulary import written

# What fits across a printed page.
_MOST_COLUMNS = 9


def element(tag: str, *content: Element | str | None, **attributes: str) -> Element:
    """`class_` stands for `class`, and `http_equiv` for `http-equiv`."""
    node = Element(tag, {key.rstrip("_").replace("_", "-"): v for key, v in attributes.items()})
    for child in content:
        if isinstance(child, Element):
            node.append(child)
        elif child and len(node):
            node[-1].tail = (node[-1].tail or "") + child
        elif child:
            node.text = (node.text or "") + child
    return node


def prose(text: str) -> list[Element | str]:
    """A sentence in which backticks mark code."""
    parts = re.split(r"`([^`]+)`", text)
    return [element("code", part) if index % 2 else part for index, part in enumerate(parts)]


def note(text: str) -> Element:
    return element("p", text, class_="note")


def facts(pairs: Iterable[tuple[str, str]]) -> Element:
    items = (
        element(
            "div", element("dt", label), element("dd", value), class_="long" * (len(value) > 60)
        )
        for label, value in pairs
    )
    return element("dl", *items, class_="facts")


def grid(columns: Sequence[Column], rows: Sequence[tuple[int, Sequence[Cell]]]) -> list[Element]:
    """Rows with their numbers. A wide table becomes several, which those numbers tie together."""
    filled = [at for at in range(len(columns)) if any(row[at] is not None for _, row in rows)]
    count = math.ceil(len(filled) / _MOST_COLUMNS)
    parts = (
        filled[len(filled) * i // count : len(filled) * (i + 1) // count] for i in range(count)
    )
    return [
        _part([columns[at] for at in part], [(n, [row[at] for at in part]) for n, row in rows])
        for part in parts
    ]


def _part(columns: Sequence[Column], rows: Sequence[tuple[int, Sequence[Cell]]]) -> Element:
    kinds = [
        "number" if any(type(row[index]) in (int, float) for _, row in rows) else "text"
        for index in range(len(columns))
    ]
    headings = (
        element("th", column.label, element("span", column.unit, class_="unit"), class_=kind)
        for column, kind in zip(columns, kinds, strict=True)
    )
    lines = []
    for number, row in rows:
        cells = (
            element("td", written(value, column.decimals), class_=kind)
            for value, column, kind in zip(row, columns, kinds, strict=True)
        )
        lines.append(element("tr", element("td", str(number), class_="ordinal"), *cells))
    head = element("thead", element("tr", element("th", "#", class_="ordinal"), *headings))
    return element("div", element("table", head, element("tbody", *lines)), class_="scroll")
