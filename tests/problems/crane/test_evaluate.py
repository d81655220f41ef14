import random

import pytest

from tests.cases import load_case
from tests.problems.crane import by_hand, tiny
from tests.problems.crane.batches import evaluate, fetch, load, slot, solve, store


def test_gives_the_tiny_case_its_expected_values():
    case = load_case("crane-tiny")
    expected = case["expected"]["evaluate"]
    scored = evaluate(case["request"]["input"], expected["decision"]["cycles"])
    assert scored.feasible
    assert scored.objectives == pytest.approx(expected["objectives"], rel=1e-9)
    assert scored.score == pytest.approx(case["expected"]["best_known_score"], rel=1e-9)


@pytest.mark.parametrize("factor", [0, 0.5, 1])
def test_charges_braking_and_lowering_by_the_factor(factor):
    # 10 m out and 2 m up with 100 kg, and back empty. Ramps are 4 m, and friction is 0.098 m/s².
    # Along: 2,100 kg in all times (0.598·4 + b·0.402·4 + 0.098·2). Up: 300·19.6 + b·200·19.6.
    input = store(aisles=1, columns=10, storages=[load("a")])
    input["crane"] |= {
        "horizontal_speed_mps": 2,
        "horizontal_accel_mps2": 0.5,
        "braking_energy_factor": factor,
    }
    joules = 2100 * (2.588 + factor * 1.608) + 5880 + factor * 3920
    scored = evaluate(input, [{"aisle": 1, "storage_id": "a", "slot": slot(1, 10, 3)}])
    assert scored.objectives["energy_kwh"] == pytest.approx(joules / 0.8 / 3.6e6)
    assert scored.objectives["makespan_s"] == pytest.approx(18)


@pytest.mark.parametrize("seed", range(12))
def test_times_each_cycle_as_a_calculation_by_hand_does(seed):
    input, draw = tiny.batch(seed), random.Random(seed)
    cycles, expected, clock = [], [], 0
    for storage, retrieval in [
        (draw.choice(input["storages"]), draw.choice([None, *input["retrievals"]]))
        for _ in range(5)
    ] + [(None, retrieval) for retrieval in input["retrievals"]]:
        place = (1, draw.randint(1, 9), draw.randint(1, 4))
        cycles.append({"aisle": 1, "retrieval_id": retrieval and retrieval["id"]})
        cycles[-1] |= {"storage_id": storage["id"], "slot": slot(*place)} if storage else {}
        seconds, kwh = by_hand.cycle(input, storage, place, retrieval)
        expected.append({"start_s": clock, "end_s": clock + seconds, "energy_kwh": kwh})
        clock += seconds
    for timed, wanted in zip(evaluate(input, cycles).details["cycles"], expected, strict=True):
        assert timed == pytest.approx(wanted, rel=1e-9)


def test_mean_cycles_approach_those_of_bozer_and_white():
    def errors(side):
        """Over a rack that is square in time, with T = `side` seconds."""
        draw = random.Random(0)
        cells = [(column + 1, tier + 1) for column in range(side) for tier in range(side)]
        cells = draw.sample(cells, min(len(cells), 4900))
        input = store(1, side, side)
        input["rack"]["first_tier_height_m"] = 0.5
        input["retrievals"] = [fetch(f"r{k}", 2, *cell) for k, cell in enumerate(cells)]
        input["storages"] = [load(f"s{k}") for k in range(len(cells))]
        singles = [
            {"aisle": 1, "storage_id": f"s{k}", "slot": slot(1, *cell)}
            for k, cell in enumerate(draw.sample(cells, len(cells)))
        ]
        duals = [cycle | {"retrieval_id": f"r{k}"} for k, cycle in enumerate(singles)]
        single, dual = (
            evaluate(input, cycles).objectives["makespan_s"] / len(cells) / side
            for cycles in (singles, duals)
        )
        return abs(single / (4 / 3) - 1), abs(dual / 1.8 - 1)

    coarse, fine = errors(7), errors(70)
    assert max(fine) < 0.01
    assert max(fine) < min(coarse) / 3


RULES = store(
    aisles=3,
    limits=[500, 500, 50],
    storages=[load("a"), load("b", aisles=[1]), load("c", slot=slot(3, 1, 1))],
    retrievals=[fetch("x", 1, 4, 1), fetch("y", 4, 4, 1)],
    occupied=[slot(1, 3, 1)],
    blocked=[slot(1, 3, 2)],
    aisles_out_of_service=[3],
)
SOUND = [
    {"aisle": 1, "storage_id": "a", "slot": slot(1, 1, 1), "retrieval_id": "x"},
    {"aisle": 1, "storage_id": "b", "slot": slot(2, 1, 1)},
    {"aisle": 2, "storage_id": "c", "slot": slot(3, 1, 1)},
    {"aisle": 2, "retrieval_id": "y"},
]


@pytest.mark.parametrize(
    ("index", "change", "codes"),
    [
        (0, {}, []),
        (0, {"slot": slot(1, 3, 1)}, ["slot_occupied"]),
        (1, {"slot": slot(1, 4, 1)}, ["slot_occupied"]),
        (0, {"slot": slot(1, 3, 2)}, ["slot_blocked"]),
        (0, {"slot": slot(2, 1, 1)}, ["slot_shared"]),
        (0, {"slot": slot(1, 10**9, 10**9)}, ["slot_off_rack"]),
        (0, {"slot": slot(1, 1, 3)}, ["load_too_heavy"]),
        (0, {"slot": slot(3, 2, 1)}, ["wrong_aisle"]),
        (0, {"slot": None}, ["slot_missing"]),
        (0, {"storage_id": None}, ["slot_without_storage", "storage_missing"]),
        (0, {"storage_id": "z"}, ["unknown_storage", "storage_missing"]),
        (0, {"retrieval_id": "z"}, ["unknown_retrieval", "retrieval_missing"]),
        (1, {"storage_id": "a"}, ["storage_repeated", "storage_missing"]),
        (1, {"retrieval_id": "x"}, ["retrieval_repeated"]),
        (1, {"aisle": 2, "slot": slot(4, 1, 1)}, ["aisle_not_allowed"]),
        (2, {"slot": slot(4, 1, 1)}, ["pin_ignored"]),
        (3, {"aisle": 1}, ["wrong_aisle"]),
        (3, {"aisle": 3}, ["aisle_out_of_service", "wrong_aisle"]),
        (3, {"aisle": 10**9}, ["unknown_aisle", "wrong_aisle"]),
        (3, {"retrieval_id": None}, ["empty_cycle", "retrieval_missing"]),
    ],
)
def test_names_each_broken_rule(index, change, codes):
    cycles = [cycle | change if k == index else cycle for k, cycle in enumerate(SOUND)]
    scored = evaluate(RULES, cycles)
    assert [violation.code for violation in scored.violations] == codes
    assert scored.feasible == (not codes)


def test_totals_each_crane_in_any_order_of_the_cycles():
    for cycles in (SOUND, SOUND[::-1]):
        details = evaluate(RULES, cycles).details
        counts = [(c["storages"], c["retrievals"], c["dual_commands"]) for c in details["cranes"]]
        assert counts == [(2, 1, 1), (1, 1, 0), (0, 0, 0)]
        assert [crane["time_s"] for crane in details["cranes"]] == pytest.approx([10, 10, 0])
        assert details["dual_command_share"] == 0.25


def test_scores_by_scaled_weights_and_gives_no_score_for_the_ideal():
    given = {
        "reference": {"makespan_s": 5, "energy_kwh": 1e12},
        "weights": {"time": 3, "energy": 1},
    }
    assert evaluate(RULES | given, SOUND).score == pytest.approx(0.75 * 10 / 5)
    ideal = evaluate(RULES | {"reference": "ideal"}, SOUND)
    assert (ideal.score, ideal.details["reference"]) == (None, None)


def test_scores_a_plan_for_a_batch_that_has_no_feasible_one():
    input = store(limits=[1, 1, 1], storages=[load("a")])
    assert solve(input).outcome == "infeasible"
    scored = evaluate(input, [{"aisle": 1, "storage_id": "a", "slot": slot(1, 1, 1)}])
    assert (scored.feasible, scored.score, scored.details["baseline"]) == (False, None, None)
