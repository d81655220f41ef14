"""Requests for tests that are about the service, not about a problem."""

import json

from tests.cases import load_case


def brief(**fields):
    """A job of the long queue that is solved in a moment."""
    algorithm = {"name": "nsga2", "population": 8, "generations": 2, "front_size": 5}
    return load_case("shuttle-carrier-discrete")["request"] | {"algorithm": algorithm} | fields


def endless(time_limit_s=600, **fields):
    """A job of the long queue that runs until it is stopped."""
    algorithm = {"name": "nsga2", "population": 20, "generations": 10**9, "front_size": 5}
    return brief(algorithm=algorithm, time_limit_s=time_limit_s, **fields)


def parse_events(text):
    """A stream of server-sent events as (id, name, data)."""
    frames = (dict(line.split(": ", 1) for line in f.splitlines()) for f in text.split("\n\n"))
    return [(int(f["id"]), f["event"], json.loads(f["data"])) for f in frames if "id" in f]
