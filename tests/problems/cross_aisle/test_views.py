import pytest

from highbay.problems.cross_aisle import PROBLEM
from highbay.problems.cross_aisle.schema import MOST, Input
from tests.problems.cross_aisle.stores import layout, solved, store


def typed(input):
    return Input(**input), PROBLEM.result_type.model_validate(solved(input).model_dump())


def test_the_explanation_cautions_where_busy_lifts_would_block_the_shuttles():
    def cautions(lifts, **changes):
        changes |= {"layout": layout(4, 4, 62, lifts), "min_throughput_per_h": 950}
        result = solved(store(station_picks_per_h=450, handling_time_s=3, **changes))
        return "block each other" in " ".join(result.explanation)

    assert cautions(3)
    assert not cautions(6)
    assert not cautions(3, simulation={"hours": 0.5, "replications": 1})


def test_the_explanation_gives_the_layout_its_bottleneck_and_what_binds():
    said = " ".join(solved(store("e-commerce", currency="kEUR")).explanation)
    assert "8 tiers, 5 aisles of 125 columns and 6 lifts, and costs 1,300 kEUR" in said
    assert "picking stations are the bottleneck, busy 93%" in said
    assert "whole length" in said
    assert "7 tiers, 6 aisles of 120 columns and 6 lifts, for 1,318.20 kEUR" in said


def test_the_first_table_starts_with_the_layout_to_build():
    rows = PROBLEM.summarize(*typed(store())).tables[0].rows
    assert rows[0][:6] == [True, 4, 3, 42, 5, 430.32]
    assert [row[0] for row in rows[1:]] == [False] * 5


def test_the_stages_are_drawn_against_the_need_and_the_headroom():
    bars, need, headroom = PROBLEM.charts(*typed(store("oblong")))[0].data
    assert bars["x"][3] == 7 * 360
    assert [need["x"][0], headroom["x"][0]] == pytest.approx([2000, 2000 / 0.9])


def test_the_plan_is_to_scale_and_has_every_machine_of_a_tier():
    traces = {trace["name"]: trace for trace in PROBLEM.charts(*typed(store()))[1].data}
    racks = traces["Racks"]
    assert racks["x"].count(None) == 6
    assert [max(filter(None, racks[axis])) for axis in "xy"] == [33.6, 9]
    assert traces["Aisle shuttle"]["y"] == [1.5, 4.5, 7.5]
    assert len(traces["Lift"]["y"]) == len(traces["Picking station"]["y"]) == 5


def test_the_plan_of_the_largest_layout_stays_light():
    site = dict.fromkeys(["length_m", "width_m", "height_m"], 1e4)
    plan = PROBLEM.charts(*typed(store(site=site, layout=MOST, min_throughput_per_h=1)))[1]
    assert len(plan.model_dump_json()) < 500_000
