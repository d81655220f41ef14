"""Faults in the input that span fields."""

from collections.abc import Iterator, Sequence

from highbay.errors import FieldError, pointer_to, shown
from highbay.limits import Limits
from highbay.problems.crane.rack import Located, aisle_of, named, on_rack, slot_count
from highbay.problems.crane.schema import MOST_AISLES, Input, Rack, Slot, Storage

_Key = tuple[int, int, int]


def check(input: Input, limits: Limits) -> Iterator[FieldError]:
    if oversize := list(_oversize(input, limits)):
        yield from oversize
        return
    rack, tier_limits = input.rack, input.rack.max_load_kg_by_tier
    if tier_limits is not None and len(tier_limits) != rack.tiers:
        yield FieldError(
            "/rack/max_load_kg_by_tier",
            f"Must have one limit for each of the {rack.tiers:,} tiers; got {len(tier_limits):,}. "
            "List them from tier 1 up, or leave the field out.",
        )
    if not input.weights.time + input.weights.energy:
        yield FieldError("/weights", "time and energy are both 0. Give one of them a weight.")
    yield from _unknown_aisles(rack, input.aisles_out_of_service, "aisles_out_of_service")
    yield from _repeated_ids(input)
    yield from _retrievals(input)
    yield from _storages(input)
    for field, slots in (("occupied", input.occupied), ("blocked", input.blocked)):
        for index, slot in enumerate(slots):
            if not on_rack(rack, slot):
                yield from _off_rack(rack, slot, field, index)


def _oversize(input: Input, limits: Limits) -> Iterator[FieldError]:
    moves = len(input.storages) + len(input.retrievals)
    if breach := limits.breach("max_rack_slots", slot_count(input.rack), "rack slots"):
        yield FieldError("/rack", breach)
    elif input.rack.aisles > MOST_AISLES:
        yield FieldError(
            "/rack/aisles",
            f"Must be at most {MOST_AISLES:,}; got {input.rack.aisles:,}. Split the store.",
        )
    if breach := limits.breach("max_crane_moves", moves, "crane moves"):
        yield FieldError("/storages", f"With the retrievals, {breach}")


def _repeated_ids(input: Input) -> Iterator[FieldError]:
    first: dict[str, str] = {}
    stored, fetched = [load.id for load in input.storages], [load.id for load in input.retrievals]
    for field, ids in (("storages", stored), ("retrievals", fetched)):
        for index, id in enumerate(ids):
            here = f"{field}/{index}"
            if (there := first.setdefault(id, here)) != here:
                yield FieldError(
                    f"/{here}/id",
                    f"The id {shown(id)} is also that of {there}. "
                    "Give each move of the batch an id of its own.",
                )


def _retrievals(input: Input) -> Iterator[FieldError]:
    closed, first = set(input.aisles_out_of_service), dict[_Key, int]()
    for index, retrieval in enumerate(input.retrievals):
        if not on_rack(input.rack, retrieval):
            yield from _off_rack(input.rack, retrieval, "retrievals", index)
        elif aisle_of(retrieval) in closed:
            yield FieldError(
                pointer_to("retrievals", index),
                f"{shown(retrieval.id)} is in aisle {aisle_of(retrieval)}, which is out of "
                "service. Leave it for a later batch, or put the aisle back in service.",
            )
        elif (other := first.setdefault(_key(retrieval), index)) != index:
            yield FieldError(
                pointer_to("retrievals", index),
                f"{shown(retrieval.id)} and {shown(input.retrievals[other].id)} are both fetched "
                f"from {named(retrieval)}, and a slot holds one load. Correct or remove one.",
            )


def _storages(input: Input) -> Iterator[FieldError]:
    pins = {_key(load.slot) for load in input.storages if load.slot}
    taken: dict[_Key, str] = {}
    for state, slots in (("is occupied", input.occupied), ("is blocked", input.blocked)):
        taken |= dict.fromkeys(pins.intersection(map(_key, slots)) if pins else (), state)
    for retrieval in input.retrievals:
        taken[_key(retrieval)] = f"holds {shown(retrieval.id)} for the whole batch"

    closed = set(input.aisles_out_of_service)
    for index, load in enumerate(input.storages):
        yield from _unknown_aisles(input.rack, load.aisles or (), "storages", index, "aisles")
        if load.slot is None:
            continue
        if not on_rack(input.rack, load.slot):
            yield from _off_rack(input.rack, load.slot, "storages", index, "slot")
        elif fault := taken.get(_key(load.slot)) or _unfit(input.rack, load, load.slot, closed):
            yield FieldError(
                pointer_to("storages", index, "slot"),
                f"{shown(load.id)} is pinned to {named(load.slot)}, which {fault}. "
                "Pin it to another slot, or remove the pin.",
            )
        taken.setdefault(_key(load.slot), f"{shown(load.id)} is pinned to as well")


def _unfit(rack: Rack, load: Storage, slot: Slot, closed: set[int]) -> str | None:
    aisle, limits = aisle_of(slot), rack.max_load_kg_by_tier or []
    if aisle in closed:
        return f"is in aisle {aisle}, and that is out of service"
    if load.aisles and aisle not in load.aisles:
        return f"is in aisle {aisle}, and that is not among its aisles"
    if slot.tier <= len(limits) and load.mass_kg > limits[slot.tier - 1]:
        return f"bears {limits[slot.tier - 1]:,.15g} kg and not its {load.mass_kg:,.15g} kg"
    return None


def _off_rack(rack: Rack, slot: Located, *path: str | int) -> Iterator[FieldError]:
    for field, most in (("row", 2 * rack.aisles), ("column", rack.columns), ("tier", rack.tiers)):
        if (value := getattr(slot, field)) > most:
            yield FieldError(
                pointer_to(*path, field),
                f"The slot at {named(slot)} is off the rack, whose {field}s run from 1 to "
                f"{most:,}; got {value:,}. Correct the slot or the rack's size.",
            )


def _unknown_aisles(rack: Rack, aisles: Sequence[int], *path: str | int) -> Iterator[FieldError]:
    for index, aisle in enumerate(aisles):
        if aisle > rack.aisles:
            yield FieldError(
                pointer_to(*path, index),
                f"The rack's aisles run from 1 to {rack.aisles:,}; got {aisle:,}. "
                "Give an aisle's number, not a row's.",
            )


def _key(slot: Located) -> _Key:
    return slot.row, slot.column, slot.tier
