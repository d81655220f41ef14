"""Whether every load can have a slot, as a maximum flow. Needed only where the usual rule fails."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from highbay.problems.crane.batch import NONE, Batch
from highbay.search.arrays import Ints

_SOURCE, _SINK, _FIRST_SHELF = 0, 1, 2


@dataclass(frozen=True)
class Shortage:
    """Loads that outnumber all the slots that any of them may take (Hall's condition)."""

    loads: Ints
    slots: int


def share_out(batch: Batch) -> Ints | Shortage:
    """An aisle for each free load such that all fit, or the proof that there is none.

    Loads flow from their group to a shelf, which is the slots of one strength in one aisle, and
    from there into its slots or on to the next stronger shelf.
    """
    if len(batch.free) > len(batch.nearest) and len(np.unique(batch.group[batch.free])) == 1:
        slots = int(batch.may_take(batch.free[:1], batch.nearest).sum())
        return Shortage(batch.free, slots)

    from scipy.sparse import csgraph, csr_array

    # One level more than there are strengths, without slots, for loads that no tier bears.
    levels, plenty = len(batch.strengths_kg) + 1, len(batch.free) + 1
    level = np.searchsorted(batch.strengths_kg, batch.limit_kg[batch.nearest])
    room = np.bincount(batch.aisle[batch.nearest] * levels + level, minlength=batch.aisles * levels)
    shelves = _FIRST_SHELF + np.arange(len(room))
    weaker = shelves.reshape(-1, levels)[:, :-1].ravel()

    _, first, group, sizes = np.unique(
        batch.group[batch.free], return_index=True, return_inverse=True, return_counts=True
    )
    samples, groups = batch.free[first], shelves[-1] + 1 + np.arange(len(sizes))
    sender, aisle = np.nonzero(batch.aisle_choices[batch.choice[samples]])
    needed = np.searchsorted(batch.strengths_kg, batch.mass_kg[samples])
    entries = groups[sender], shelves[aisle * levels + needed[sender]]

    arcs: list[tuple[ArrayLike, ...]] = [
        (_SOURCE, groups, sizes),
        (*entries, plenty),
        (weaker, weaker + 1, plenty),
        (shelves, _SINK, room),
    ]
    tails, heads, capacity = np.hstack([np.broadcast_arrays(*arc) for arc in arcs]).astype(np.int32)
    network = csr_array((capacity, (tails, heads)), shape=(groups[-1] + 1,) * 2)
    found = csgraph.maximum_flow(network, _SOURCE, _SINK)

    if found.flow_value < len(batch.free):
        reached = csgraph.breadth_first_order((network - found.flow) > 0, _SOURCE)[0]
        loads = batch.free[np.isin(groups, reached)[group]]
        return Shortage(loads, int(room[np.isin(shelves, reached)].sum()))
    aisles = np.full(len(batch.pin), NONE)
    aisles[batch.free[np.argsort(group, kind="stable")]] = np.repeat(aisle, found.flow[entries])
    return aisles
