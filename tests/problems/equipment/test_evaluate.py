import pytest

import highbay
from tests.cases import load_case
from tests.problems.equipment.warehouses import PROBLEM, model, one_fleet, paper, solve


def evaluate(input, *rows):
    units = [dict(zip(("fleet", "model", "count"), row, strict=True)) for row in rows]
    return highbay.evaluate(PROBLEM, input, {"units": units})


def codes(solution):
    return [violation.code for violation in solution.violations]


def test_the_papers_scheme_2_costs_what_the_paper_says():
    expected = load_case("equipment-pooled")["expected"]["evaluate"]
    solution = highbay.evaluate(PROBLEM, paper(), expected["decision"])
    assert solution.feasible
    assert solution.score == 2_099_400
    assert solution.objectives == pytest.approx(expected["objectives"], rel=1e-12)
    loads = {fleet["fleet"]: fleet["utilization"] for fleet in solution.details["fleets"]}
    assert loads["forklifts"] == 240 / (8 * 30)
    assert loads["transport"] == 480 / (18 * 60)
    assert solution.details["area_m2"] == pytest.approx(43.2 + 27 + 728 + 96 + 80)


@pytest.mark.parametrize(
    ("changes", "rows", "expected"),
    [
        ({}, [("work", "a", 2), ("work", "b", 1), ("work", "a", 1)], []),
        ({}, [], ["demand_not_met", "units_below_minimum"]),
        ({}, [("work", "a", 3)], ["demand_not_met"]),
        ({"max_utilization": 0.8}, [("work", "a", 4)], ["utilization_above_maximum"]),
        ({"min_utilization": 0.9}, [("work", "a", 5)], ["utilization_below_minimum"]),
        ({"one_model_per_fleet": True}, [("work", "a", 2), ("work", "b", 1)], ["models_mixed"]),
        ({"one_model_per_fleet": True}, [("work", "a", 4), ("work", "b", 0)], []),
        ({"max_area_m2": 3.9}, [("work", "a", 4)], ["area_above_limit"]),
        ({"max_annual_cost": 3.9}, [("work", "a", 4)], ["cost_above_limit"]),
        ({}, [("work", "b", 3)], ["units_above_maximum"]),
        ({}, [("work", "other", 1)], ["model_not_allowed", "demand_not_met"]),
        ({}, [("work", "a", 4), ("play", "c", 1)], ["unknown_fleet", "unknown_model"]),
    ],
)
def test_names_each_rule_that_a_proposal_breaks(changes, rows, expected):
    input = one_fleet(40, model("a", 10), model("b", 20, max_units=2), **changes)
    input["models"].append(model("other", 100))
    solution = evaluate(input, *rows)
    assert codes(solution) == expected
    assert solution.feasible == (not expected)


def test_a_shared_fleet_adds_demands_and_takes_the_strictest_rules():
    activities = [
        {"id": "in", "demand": 10, "models": ["a", "b", "c"], "fleet": "f", "min_units": 5},
        {"id": "out", "demand": 20, "models": ["b", "a"], "fleet": "f", "max_utilization": 0.5},
        {"id": "up", "demand": 5, "models": ["a", "b"], "fleet": "f", "one_model": True},
    ]
    input = {"models": [model(id, 10) for id in "abc"], "activities": activities}
    solution = evaluate(input, ("f", "a", 2), ("f", "b", 2))
    assert codes(solution) == ["utilization_above_maximum", "units_below_minimum", "models_mixed"]
    assert solution.details["fleets"][0]["demand"] == 35
    assert "model_not_allowed" in codes(evaluate(input, ("f", "c", 7)))
    assert evaluate(input, ("f", "a", 7)).feasible


def test_a_figure_right_on_a_limit_keeps_it_despite_rounding():
    input = one_fleet(2.1, model("a", 0.7, 0.1, 0.1), min_utilization=1)
    assert 3 * 0.7 < 2.1
    assert 3 * 0.1 > 0.3
    solution = evaluate(input | {"max_area_m2": 0.3, "max_annual_cost": 0.3}, ("work", "a", 3))
    assert solution.feasible
    assert {binding["limit"] for binding in solution.details["binding"]} == {
        "max_area_m2",
        "max_annual_cost",
        "min_utilization",
        "max_utilization",
    }


def test_purchase_costs_give_depreciation_investment_and_payback():
    bought = model("a", 10, None, purchase_cost=1000, service_life_years=5, annual_variable_cost=50)
    solution = evaluate(one_fleet(20, bought, annual_income=900), ("work", "a", 2))
    assert solution.objectives == {"annual_cost": 500, "roi": 2, "capacity": 20}
    assert (solution.details["investment"], solution.details["payback_years"]) == (2000, 2.5)
    at_a_loss = evaluate(one_fleet(20, bought, annual_income=100), ("work", "a", 2))
    assert at_a_loss.details["payback_years"] is None
    assert evaluate(one_fleet(20, bought), ("work", "a", 2)).objectives["roi"] is None


@pytest.mark.parametrize("scaling", ["ideal", "none"])
def test_a_compromise_is_scored_by_its_distance_from_the_ideal(scaling):
    # Two to four units: the ideal is (4, 3, 40), and three units give (6, 2, 30).
    input = one_fleet(20, model("a", 10, 2), min_utilization=0.5, annual_income=12)
    input |= {"objective": "compromise", "compromise_scaling": scaling}
    solution = evaluate(input, ("work", "a", 3))
    expected = {"ideal": (1 / 4 + 1 / 9 + 1 / 16) ** 0.5, "none": (4 + 1 + 100) ** 0.5}[scaling]
    assert solution.details["ideal"] == {"annual_cost": 4, "roi": 3, "capacity": 40}
    assert solution.score == pytest.approx(expected)
    assert solve(input).best.details["ideal"] == solution.details["ideal"]
