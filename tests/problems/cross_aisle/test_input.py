import json
import random

import pytest

import highbay
from highbay.problems.cross_aisle import PROBLEM
from highbay.problems.cross_aisle.schema import MOST, Input
from tests.problems.cross_aisle.stores import ALGORITHMS, scored, solved, store

HUGE_SITE = dict.fromkeys(["length_m", "width_m", "height_m"], 1e12)


def test_the_defaults_are_the_papers_with_a_tenth_of_headroom():
    full = store(max_utilization=0.9)
    required = {k: full[k] for k in ("min_capacity", "min_throughput_per_h", "prices", "site")}
    assert Input(**required) == Input(**full)


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"max_utilization": 1.1}, "/input/max_utilization"),
        ({"site": {"height_m": 0}}, "/input/site/height_m"),
        ({"layout": {"tiers": 2.5}}, "/input/layout/tiers"),
        ({"layout": {"lifts": 6}, "max_lifts": 5}, "/input/layout/lifts"),
        ({"simulation": {"buffer_slots": 0}}, "/input/simulation/buffer_slots"),
        ({"simulation": {"days": 1}}, "/input/simulation/days"),
    ],
)
def test_a_fault_is_refused_at_its_field(changes, pointer):
    with pytest.raises(highbay.InvalidInputError) as refusal:
        solved(store(**changes))
    assert [error.pointer for error in refusal.value.errors] == [pointer]


def test_warns_of_returning_totes_always_and_of_no_headroom():
    returns, headroom = solved(store()).warnings
    assert "Only retrievals" in returns
    assert "max_utilization of 1 " in headroom
    assert solved(store(max_utilization=0.9)).warnings == [returns]


def test_a_boundless_site_is_solved_within_the_largest_counts():
    result = solved(store(site=HUGE_SITE))
    assert result.best.score == 430.32
    assert "more than 500 tiers, 500 aisles and 10,000 columns" in result.warnings[-1]


def test_shapes_that_all_cost_the_same_do_not_stall_the_search():
    instant = {"speed_mps": 1e12, "accel_mps2": 1e12}
    input = store(
        site={"width_m": 600, "height_m": 160},
        prices={"aisle_shuttle": 0, "cross_shuttle": 0, "cell": 0},
        handling_time_s=0,
        conveyor={"length_m": 0},
        max_cycle_time_s=10.3,
        **dict.fromkeys(["aisle_shuttle", "cross_shuttle", "lift"], instant),
    )
    # M/D/1: the wait is 5ρ / (1 − ρ) = 0.3 s at ρ = 0.0566, which takes 73.6 stations.
    assert solved(input).best.decision["lifts"] == 74


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.filterwarnings("error")
def test_extreme_numbers_give_finite_answers(seed):
    draw = random.Random(seed)

    def stretched(value):
        if isinstance(value, dict):
            return {key: stretched(inner) for key, inner in value.items()}
        return draw.choice([1e-6, 1e12]) if draw.random() < 0.15 else value

    input = store(max_cycle_time_s=1e6)
    kept = {key: input.pop(key) for key in ("min_capacity", "travel_model", "max_utilization")}
    input = stretched(input) | kept | {"simulation": {"hours": 0.01, "replications": 2}}
    result = solved(input, ALGORITHMS[seed % 3], time_limit_s=0.1)
    largest = scored(input, *MOST.values())
    json.dumps([result.model_dump(), largest.model_dump()], allow_nan=False)
    assert result.explanation
    if result.solutions:
        typed = Input(**input), PROBLEM.result_type.model_validate(result.model_dump())
        views = [PROBLEM.summarize(*typed), *PROBLEM.charts(*typed)]
        json.dumps([view.model_dump() for view in views], allow_nan=False)
