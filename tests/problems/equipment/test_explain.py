import re

import pytest

from tests.problems.equipment import tiny
from tests.problems.equipment.warehouses import model, one_fleet, solve

DEAR = model("dear", 5, 25)
RULED_OUT = {
    "max_area_m2": one_fleet(10, model("cheap", 10, 10, 100), DEAR, max_area_m2=50),
    "max_units": one_fleet(10, model("cheap", 10, 10, max_units=0), DEAR),
    "min_utilization": one_fleet(10, model("cheap", 30, 10), DEAR, min_utilization=0.5),
}


@pytest.mark.parametrize("limit", RULED_OUT)
def test_names_the_limit_that_rules_out_a_cheaper_model_and_the_saving(limit):
    said = " ".join(solve(RULED_OUT[limit]).explanation)
    assert f'1 × cheap in "work" would save 40 a year, but would break {limit}.' in said
    assert "No fleet would be cheaper" not in said


@pytest.mark.parametrize("objective", ["cost", "roi"])
@pytest.mark.parametrize("limit", RULED_OUT)
def test_a_limit_that_rules_out_a_better_model_binds(limit, objective):
    result = solve(RULED_OUT[limit] | {"objective": objective, "annual_income": 500})
    assert limit in [binding["limit"] for binding in result.best.details["binding"]]
    assert "runs up against" in " ".join(result.explanation)


def test_min_units_can_rule_out_a_cheaper_model():
    input = one_fleet(20, model("big", 20, 10), model("small", 5, 6))
    input["activities"][0]["min_units"] = 3
    said = " ".join(solve(input).explanation)
    assert '1 × big in "work" would save 12 a year, but would break min_units.' in said


def test_names_the_limit_that_rules_out_only_a_cheaper_mix():
    # Two of a cost 20 on 2 m². One each of a and b cost 16 on 10 m², and four of b cost 24.
    input = one_fleet(14, model("a", 10, 10, 1), model("b", 4, 6, 9), max_area_m2=5)
    said = " ".join(solve(input).explanation)
    assert "Another mix would save 4 a year, but would break max_area_m2." in said
    assert "Another mix" not in " ".join(solve(input | {"max_area_m2": 10}).explanation)


def test_lifting_the_limits_that_are_named_gives_the_saving():
    named = set()
    for seed in range(120):
        input = tiny.warehouse(seed)
        result = solve(input)
        said = " ".join(result.explanation)
        assert "search missed" not in said
        if not (found := re.search(r"save ([\d.]+) a year, but would break ([^.]+)\.", said)):
            continue
        for limit in re.split(", | and ", found[2]):
            named.add(limit)
            binding = [binding["limit"] for binding in result.best.details["binding"]]
            assert limit in binding or "Another mix" in said
            for row in (input, *input["models"], *input["activities"]):
                row.pop(limit, None)
        assert solve(input).best.score <= result.best.score - float(found[1]) + 1e-9
    assert named == {"max_area_m2", "max_units", "min_units", "min_utilization"}
