"""The paper's store, with changes."""

import numpy as np

import highbay
from tests.cases import load_case

PROBLEM = "shuttle-carrier-design"
MODELS = ("discrete", "published")
COUNTS = ("tiers", "columns", "depth", "racks")
RATES = (
    "shuttle_speed_mps",
    "shuttle_accel_mps2",
    "lift_speed_mps",
    "lift_accel_mps2",
    "carrier_speed_mps",
)
AUTO = {"name": "auto", "front_size": 12}
NSGA2 = {"name": "nsga2", "front_size": 12, "population": 40, "generations": 25}


def store(**changes):
    return load_case("shuttle-carrier-discrete")["request"]["input"] | changes


def first_design(**changes):
    """The first row of the paper's Table 5."""
    return load_case("shuttle-carrier-discrete")["expected"]["evaluate"]["decision"] | changes


def request(algorithm=AUTO, **changes):
    return {"problem": PROBLEM, "input": store(**changes), "algorithm": algorithm}


def solved(algorithm=AUTO, **changes):
    result = highbay.solve(request(algorithm, **changes))
    assert not [warning for warning in result.warnings if "report this" in warning]
    return result


def points(result):
    return np.array([list(solution.objectives.values()) for solution in result.solutions])
