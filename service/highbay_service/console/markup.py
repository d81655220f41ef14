"""The report's building blocks. Text only ever enters as a node, so none is read as HTML."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element


def element(tag: str, *content: Element | str | None, **attributes: str) -> Element:
    """`class_` stands for `class`, and `http_equiv` for `http-equiv`. Empty ones are left out."""
    given = {key.rstrip("_").replace("_", "-"): v for key, v in attributes.items() if v}
    node = Element(tag, given)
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
