"""Finds the examples that a problem ships as JSON files."""

import json
from functools import partial
from pathlib import Path
from typing import Any

from highbay.problems.interface import Examples


def examples_in(folder: Path) -> Examples:
    """Each `NAME.json` of the folder by its name, `paper` first, read when it is asked for."""
    files = sorted(folder.glob("*.json"), key=lambda file: (file.stem != "paper", file.stem))
    return {file.stem: partial(_read, file) for file in files}


def _read(file: Path) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(file.read_bytes())
    return document
