"""Slots as rack numbers: equations 34 to 37 of Zhou et al., but counted from 0."""

from collections.abc import Sequence

import numpy as np

from highbay.problems.crane.schema import Rack, Retrieval, Slot
from highbay.search.arrays import Floats, Ints

Located = Slot | Retrieval


def slot_count(rack: Rack) -> int:
    return 2 * rack.aisles * rack.columns * rack.tiers


def aisle_of(slot: Located) -> int:
    return (slot.row + 1) // 2


def on_rack(rack: Rack, slot: Located) -> bool:
    return slot.row <= 2 * rack.aisles and slot.column <= rack.columns and slot.tier <= rack.tiers


def rack_number(rack: Rack, slot: Located) -> int:
    return ((slot.tier - 1) * 2 * rack.aisles + slot.row - 1) * rack.columns + slot.column - 1


def rack_numbers(rack: Rack, slots: Sequence[Located]) -> Ints:
    return np.array([rack_number(rack, slot) for slot in slots], dtype=np.int64)


def coordinates(rack: Rack, numbers: Ints) -> tuple[Ints, Ints, Ints]:
    """The rows, columns and tiers of rack numbers, from 0."""
    rest, column = np.divmod(numbers, rack.columns)
    tier, row = np.divmod(rest, 2 * rack.aisles)
    return row, column, tier


def slots_at(rack: Rack, numbers: Ints) -> list[Slot]:
    places = (np.column_stack(coordinates(rack, numbers)) + 1).tolist()
    return [Slot(row=row, column=column, tier=tier) for row, column, tier in places]


def position_m(rack: Rack, column: Ints, tier: Ints) -> tuple[Floats, Floats]:
    """x and z from the I/O point, for columns and tiers counted from 0."""
    x_m = (column.astype(np.float64) + 1) * rack.cell_width_m
    return x_m, rack.first_tier_height_m + tier.astype(np.float64) * rack.cell_height_m


def named(slot: Located) -> str:
    return f"row {slot.row}, column {slot.column}, tier {slot.tier}"
