import pytest

from tests.problems.equipment.warehouses import model, one_fleet, paper, solve

# By hand: 8 reach forklifts, 8 lifting AGVs, 38 three-tier racks, 17 arms and 5 fast wrappers.
LEAST_FLOOR = 852.4
LEAST_COST = 1_583_240


def reasons(input, algorithm="auto"):
    result = solve(input, algorithm)
    assert (result.outcome, result.solutions) == ("infeasible", [])
    return " ".join(result.explanation)


@pytest.mark.parametrize("algorithm", ["auto", "ga"])
def test_too_little_floor_gives_the_least_that_would_do(algorithm):
    assert "least floor that would do is 852.4 m²" in reasons(paper(max_area_m2=852.3), algorithm)
    assert solve(paper(max_area_m2=LEAST_FLOOR)).outcome == "optimal"


def test_too_little_budget_gives_the_least_that_would_do():
    said = reasons(paper(max_annual_cost=LEAST_COST - 0.01))
    assert "least budget that would do is 1,583,240 CNY" in said
    assert solve(paper(max_annual_cost=LEAST_COST)).best.score == LEAST_COST


def test_limits_that_clash_give_a_remedy_for_each():
    input = one_fleet(1, model("small", 1, 9, 2), model("cheap", 1, 3, 7))
    said = reasons(input | {"max_area_m2": 5, "max_annual_cost": 5})
    assert "With the budget as it is, the least floor that would do is 7 m²" in said
    assert "With the floor as it is, the least budget that would do is 9 a year" in said
    said = reasons(input | {"max_area_m2": 1, "max_annual_cost": 1})
    assert "least floor that would do is 2 m². On that floor, the least budget" in said


@pytest.mark.parametrize(("one_model", "nearest"), [(True, "0.8333"), (False, "0.909")])
def test_a_window_that_no_whole_number_hits_names_the_fleet(one_model, nearest):
    # For a demand of 100, one model gives 120 at the least, and a mix 30 + 2 × 40 = 110.
    input = one_fleet(101, model("a", 30), model("b", 40), one_model_per_fleet=one_model)
    input["activities"][0] |= {"demand": 100, "fleet": "trucks", "max_utilization": 0.99}
    said = reasons(input | {"min_utilization": 0.95})
    assert '"trucks"' in said
    assert f"min_utilization of {nearest} would do" in said
    assert solve(input | {"min_utilization": float(nearest)}).outcome == "optimal"


def test_min_units_can_close_the_window():
    input = one_fleet(10, model("a", 10), min_utilization=0.5)
    input["activities"][0]["min_units"] = 4
    assert "min_utilization of 0.25 would do" in reasons(input)


def test_too_few_units_over_all_fleets_names_the_model():
    input = paper("equipment-separate")
    input["models"][5]["max_units"] = 5
    assert "reach-forklift from 5 to 6" in reasons(input)
    input["models"][0]["max_units"] = input["models"][1]["max_units"] = 0
    assert "rack-3-tier to 38 and reach-forklift to 6" in reasons(input)
