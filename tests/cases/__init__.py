"""Requests with values that were computed apart from Highbay, as `request` and `expected`."""

import gzip
import json
from pathlib import Path


def load_case(name):
    """A fresh copy of the case in NAME.json or NAME.json.gz."""
    plain = Path(__file__).parent / f"{name}.json"
    if plain.exists():
        return json.loads(plain.read_bytes())
    return json.loads(gzip.decompress(plain.with_name(f"{name}.json.gz").read_bytes()))
