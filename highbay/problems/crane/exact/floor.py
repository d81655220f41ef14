"""A bound that takes no solving: each cycle is at least a single command to its farther slot."""

import numpy as np

from highbay.problems.crane.batch import NONE, Batch
from highbay.problems.crane.plan import Goal
from highbay.search.arrays import Floats


def floor_score(batch: Batch, goal: Goal, makespan_s: float = 0.0) -> float:
    """`makespan_s` is a lower bound on the makespan, if one is known."""
    pinned, handling_s = batch.pin != NONE, batch.input.crane.handling_time_s

    def least(by_slot: Floats) -> Floats:
        """The lowest values that the free loads can have, rising."""
        return np.sort(by_slot[batch.nearest])[: len(batch.free)]

    def trips(reach: Floats) -> float:
        storing = least(reach).sum() + reach[batch.pin[pinned]].sum()
        return 2 * float(max(storing, reach[batch.source].sum()))

    all_cranes_s = trips(batch.seconds.reach) + 2 * handling_s * (len(pinned) + len(batch.source))
    makespan_s = max(makespan_s, all_cranes_s / batch.aisles, batch.fetch_s.max())

    carrying_kwh = least(batch.kwh_per_kg) @ np.sort(batch.mass_kg[batch.free])[::-1]
    carrying_kwh += batch.kwh_per_kg[batch.pin[pinned]] @ batch.mass_kg[pinned]
    carrying_kwh += batch.fetch_kwh - 2 * batch.kwh.reach[batch.source].sum()
    return float(goal.per_s * makespan_s + goal.per_kwh * (carrying_kwh + trips(batch.kwh.reach)))
