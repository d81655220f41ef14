"""The paper's stores, with changes."""

import highbay
from tests.cases import load_case
from tests.problems.cross_aisle.by_hand import COUNTS

PROBLEM = "cross-aisle-design"
CASES = ("small", "e-commerce", "oblong")
ALGORITHMS = ("auto", "pso", "ipso")


def store(case="small", **changes):
    """A change to an object, such as `site={"height_m": 4}`, keeps its other fields."""
    input = load_case(f"cross-aisle-{case}")["request"]["input"]
    for key, value in changes.items():
        input[key] = input.get(key, {}) | value if isinstance(value, dict) else value
    return input


def layout(*counts):
    return dict(zip(COUNTS, counts, strict=True))


def solved(input, algorithm="auto", **more):
    request = {"problem": PROBLEM, "input": input, "algorithm": {"name": algorithm}}
    result = highbay.solve(request | more)
    assert not [warning for warning in result.warnings if "report this" in warning]
    return result


def scored(input, *counts):
    return highbay.evaluate(PROBLEM, input, layout(*counts))
