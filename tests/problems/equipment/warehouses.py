"""Inputs for the tests and the benchmark."""

import math
import random

import highbay
from tests.cases import load_case

CASES = ("equipment-separate", "equipment-pooled", "equipment-one-fleet")
PROBLEM = "equipment-selection"


def solve(input, algorithm="auto", *, seed=0, time_limit_s=60, **parameters):
    request = {"problem": PROBLEM, "input": input, "seed": seed, "time_limit_s": time_limit_s}
    return highbay.solve(request | {"algorithm": {"name": algorithm, **parameters}})


def paper(case="equipment-pooled", **changes):
    """The paper's warehouse. A change to None removes the field."""
    input = load_case(case)["request"]["input"] | changes
    return {key: value for key, value in input.items() if value is not None}


def model(id, capacity, cost=1, area_m2=1, **more):
    figures = {"capacity": capacity, "area_m2": area_m2, "annual_variable_cost": 0}
    return {"id": id, "annual_fixed_cost": cost, **figures, **more}


def one_fleet(demand, *models, **more):
    activity = {"id": "work", "demand": demand, "models": [model["id"] for model in models]}
    return {"models": list(models), "activities": [activity], **more}


def crowded(activities, seed, **more):
    """Ten models for each activity, where the compact ones cost more, on a tight floor.

    The floor lies a quarter of the way from the most compact single models to the cheapest.
    """
    draw = random.Random(seed)
    models, rows, tightest, cheapest = [], [], 0, 0
    for number in range(activities):
        demand, own = draw.randint(100, 900), []
        for letter in "abcdefghij":
            capacity, compactness = draw.randint(15, 90), draw.uniform(0.6, 1.6)
            cost = 600 * capacity * compactness * draw.uniform(0.9, 1.1)
            own.append(
                model(
                    f"model-{number}{letter}",
                    capacity,
                    round(cost * draw.uniform(0.6, 0.8)),
                    round(0.12 * capacity / compactness * draw.uniform(0.9, 1.1), 1),
                    annual_variable_cost=round(cost * draw.uniform(0.2, 0.4)),
                )
            )
        alone = [
            (count * (m["annual_fixed_cost"] + m["annual_variable_cost"]), count * m["area_m2"])
            for m in own
            for count in [math.ceil(demand / m["capacity"])]
        ]
        tightest += min(area for _, area in alone)
        cheapest += min(alone)[1]
        models += own
        rows.append({"id": f"work-{number}", "demand": demand, "models": [m["id"] for m in own]})
    return {
        "models": models,
        "activities": rows,
        "min_utilization": 0.4,
        "max_area_m2": round(tightest + (cheapest - tightest) / 4),
        "annual_income": 1_500_000 * activities,
        **more,
    }
