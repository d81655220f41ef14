"""A program written against a release keeps working. `record.py` says what a release has."""

import json
from pathlib import Path

import pytest

from tests.promises.compatibility import breaks
from tests.promises.surface import surface

RELEASED = Path(__file__).parent / "released"
JOB = "/v1/jobs/{job_id}"


def snapshot():
    return json.loads((RELEASED / "openapi.json").read_bytes())


def test_the_api_has_broken_nothing(shared_api):
    assert breaks(snapshot(), shared_api.get("/openapi.json").json()) == []


def test_no_name_argument_flag_or_setting_has_gone():
    assert set((RELEASED / "surface.txt").read_text().splitlines()) - set(surface()) == set()


def schema(document, name):
    return document["components"]["schemas"][name]


def field(document, name, key):
    return schema(document, name)["properties"][key]


INPUT, RESULT = "ShuttleCarrierDesignInput", "CraneSchedulingResult"
BREAKING = {
    "is gone": lambda d: d["paths"][JOB].pop("delete"),
    "no longer answers 304": lambda d: d["paths"][JOB]["get"]["responses"].pop("304"),
    "/query:label is gone": lambda d: d["paths"]["/v1/jobs"]["get"].update(parameters=[]),
    "/attempt is gone": lambda d: schema(d, "Job")["properties"].pop("attempt"),
    "/attempt is no longer required": lambda d: schema(d, "Job")["required"].remove("attempt"),
    "/attempt is no longer integer": lambda d: field(d, "Job", "attempt").update(type="string"),
    "/name may now be array": lambda d: field(d, "Job", "name")["anyOf"].append({"type": "array"}),
    "/gap is gone": lambda d: schema(d, RESULT)["properties"].pop("gap"),
    "/cell is now required": lambda d: schema(d, INPUT)["required"].append("cell"),
    "has lost a value": lambda d: field(d, INPUT, "travel_model")["enum"].pop(),
    "has another default": lambda d: field(d, INPUT, "travel_model").update(default="published"),
    "stricter maximum": lambda d: field(d, INPUT, "min_capacity").update(maximum=10),
}


@pytest.mark.parametrize("words", BREAKING)
def test_the_guard_sees_a_breaking_change(words):
    changed = snapshot()
    BREAKING[words](changed)
    assert any(words in line for line in breaks(snapshot(), changed))


def test_the_guard_lets_additions_pass():
    changed = snapshot()
    changed["paths"]["/v1/more"] = changed["paths"][JOB]
    for name in ("Job", INPUT):
        schema(changed, name)["properties"]["more"] = {"type": "string"}
    field(changed, INPUT, "travel_model")["enum"].append("more")
    field(changed, INPUT, "min_capacity")["maximum"] *= 2
    assert breaks(snapshot(), changed) == []
