"""The report's building blocks. Text only ever enters as a node, so none is read as HTML."""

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


def note(text: str) -> Element:
    return element("p", text, class_="note")


def facts(pairs: Iterable[tuple[str, str]]) -> Element:
    items = (element("div", element("dt", label), element("dd", value)) for label, value in pairs)
    return element("dl", *items, class_="facts")


def grid(columns: Sequence[Column], rows: Sequence[tuple[int, Sequence[Cell]]]) -> list[Element]:
    """Rows with their numbers. A wide table becomes several, which those numbers tie together."""
    parts = -(-len(columns) // _MOST_COLUMNS)
    width = -(-len(columns) // parts)
    return [
        _part(columns[start : start + width], [(n, row[start : start + width]) for n, row in rows])
        for start in range(0, len(columns), width)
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
