import math

import pytest

import highbay
from tests.problems.shuttle_carrier.stores import NSGA2, PROBLEM, first_design, solved, store


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"bounds": {"lift_speed_mps": {"min": -1, "max": 2}}}, "/bounds/lift_speed_mps/min", "-1"),
        ({"bounds": {"tiers": {"min": 9, "max": 3}}}, "/bounds/tiers", "min 9 and max 3"),
        (
            {"bounds": {"lift_speed_mps": {"min": 2.0000001, "max": 2}}},
            "/bounds/lift_speed_mps",
            "min 2.0000001 and max 2",
        ),
        ({"bounds": {"tiers": {"min": 1, "max": 2.5}}}, "/bounds/tiers/max", "whole number"),
        ({"bounds": {"tiers": {"min": 1, "max": 10**30}}}, "/bounds/tiers/max", "100,000"),
        ({"bounds": {"racks": {"min": 1, "max": 2, "step": 0}}}, "/bounds/racks/step", "least 1"),
        ({"cell": {"width_m": math.nan}}, "/cell/width_m", "NaN"),
        ({"limits": {"max_height_m": math.inf}}, "/limits/max_height_m", "finite"),
        ({"lift": {"efficiency": 90}}, "/lift/efficiency", "at most 1"),
        ({"lift": {"eficiency": 0.9}}, "/lift/eficiency", 'Did you mean "efficiency"?'),
        ({"min_capacity": "15000"}, "/min_capacity", "without quotes"),
        ({"travel_model": "exact"}, "/travel_model", "discrete"),
        ({"prices": {}}, "/prices/lift", "missing"),
    ],
)
def test_bad_input_is_refused_at_its_place(changes, pointer, words):
    with pytest.raises(highbay.InvalidInputError) as refusal:
        solved(**changes)
    assert refusal.value.errors[0].pointer == "/input" + pointer
    assert words in refusal.value.errors[0].detail


@pytest.mark.parametrize(("name", "value"), [("population", 10**6), ("front_size", 0)])
def test_a_bad_parameter_is_refused_at_its_place(name, value):
    with pytest.raises(highbay.InvalidInputError, match=f"/algorithm/{name}"):
        solved(NSGA2 | {name: value})


@pytest.mark.parametrize(("name", "value"), [("lift_speed_mps", -1.4), ("tiers", 0)])
def test_a_design_that_cannot_be_scored_is_refused_at_its_place(name, value):
    with pytest.raises(highbay.InvalidInputError, match=f"/decision/{name}"):
        highbay.evaluate(PROBLEM, store(), first_design(**{name: value}))
