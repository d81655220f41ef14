"""The usual WMS rule: aisles in turn, the nearest open slot, first-come pairing."""

import math

import numpy as np

from highbay.problems.crane.batch import NONE, Batch
from highbay.problems.crane.plan import Plan, paired_up
from highbay.search.arrays import Ints


class _Shelves:
    """The open slots, handed out nearest first.

    Each aisle's slots are cut into blocks that know their strongest slot, so that a heavy load
    does not look at every weak slot on its way.
    """

    def __init__(self, batch: Batch) -> None:
        counts = np.diff(batch.aisle_starts)
        side = math.isqrt(int(counts.max())) + 1
        limits = np.full((batch.aisles, side * side), -np.inf)
        limits[np.arange(side * side) < counts[:, None]] = batch.limit_kg[batch.nearest]
        self._batch, self._side = batch, side
        self._limit_kg = limits.reshape(batch.aisles, side, side)
        self._block_kg = self._limit_kg.max(axis=2)
        self.strongest_kg = self._block_kg.max(axis=1)

    def take(self, aisle: int, mass_kg: float) -> int:
        blocks = self._block_kg[aisle]
        block = int((blocks >= mass_kg).argmax())
        limits = self._limit_kg[aisle, block]
        within = int((limits >= mass_kg).argmax())
        limits[within] = -np.inf
        blocks[block] = limits[limits.argmax()]
        self.strongest_kg[aisle] = blocks[blocks.argmax()]
        rank = block * self._side + within
        return int(self._batch.nearest[self._batch.aisle_starts[aisle] + rank])


def by_the_rule(batch: Batch) -> Plan | None:
    """None if a load finds no slot. An aisle that cannot take a load loses its turn."""
    shelves, slots, turn = _Shelves(batch), batch.pin.copy(), 0
    for load in batch.free.tolist():
        mass_kg, allowed = batch.mass_kg[load], batch.aisle_choices[batch.choice[load]]
        if not (allowed[turn] and shelves.strongest_kg[turn] >= mass_kg):
            able = np.flatnonzero(allowed & (shelves.strongest_kg >= mass_kg))
            if not len(able):
                return None
            turn = int(able[able.searchsorted(turn) % len(able)])
        slots[load] = shelves.take(turn, mass_kg)
        turn = (turn + 1) % batch.aisles
    return _first_come(batch, slots)


def in_aisles(batch: Batch, aisles: Ints) -> Plan:
    """The rule for loads whose aisles are known to hold them. The heaviest chooses first."""
    shelves, slots = _Shelves(batch), batch.pin.copy()
    for load in batch.free[np.argsort(-batch.mass_kg[batch.free], kind="stable")].tolist():
        slots[load] = shelves.take(aisles[load], batch.mass_kg[load])
    return _first_come(batch, slots)


def _first_come(batch: Batch, slots: Ints) -> Plan:
    return paired_up(batch, Plan(slots, np.full(len(slots), NONE)))
