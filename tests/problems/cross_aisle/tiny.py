"""Sites with so few layouts that every one can be scored."""

import math
import random

from tests.problems.cross_aisle import by_hand
from tests.problems.cross_aisle.stores import PROBLEM, store


def request(seed, algorithm):
    draw = random.Random(seed)
    input = store(
        travel_model=draw.choice(["mean", "mean", "worst_case"]),
        max_utilization=draw.choice([0.7, 0.9, 1]),
        handling_time_s=draw.choice([0.5, 2, 4]),
        station_picks_per_h=draw.choice([200, 360, 900]),
        max_lifts=draw.randint(3, 6),
        cell={"width_m": draw.choice([0.8, 2.5]), "height_m": draw.choice([0.6, 0.8])},
        lift={"speed_mps": draw.choice([0.5, 6])},
        site={
            "length_m": draw.choice([10, 16]),
            "width_m": draw.choice([9, 12.5, 15]),
            "height_m": draw.choice([2.4, 4, 4.8]),
        },
    )
    input["prices"] = {k: price * draw.choice([0, 1, 1, 7]) for k, price in input["prices"].items()}
    # Needs near the figures of one layout, so that they rule out many and sometimes all.
    some = [draw.randint(1 + most // 3, most) for most in by_hand.room(input)]
    input["min_capacity"] = math.ceil(2 * math.prod(some[:3]) * draw.uniform(0.5, 1.2))
    pace = min(by_hand.throughputs(input, *some)) * input["max_utilization"]
    input["min_throughput_per_h"] = pace * draw.uniform(0.6, 1.2)
    if draw.random() < 0.6:
        input["max_cycle_time_s"] = by_hand.passage(input, *some) * draw.uniform(1.1, 2)
    if draw.random() < 0.3:
        index = draw.randrange(4)
        input["layout"] = {by_hand.COUNTS[index]: some[index]}
    parameters = {} if algorithm == "auto" else {"generations": 40}
    return {
        "problem": PROBLEM,
        "input": input,
        "algorithm": {"name": algorithm, **parameters},
        "seed": seed,
    }


def optimum(request):
    input = request["input"]
    layouts = by_hand.feasible_layouts(input)
    return min((by_hand.cost(input, *layout) for layout in layouts), default=None)
