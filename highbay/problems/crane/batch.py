"""The rack and its moves as arrays. Slots are rack numbers; aisles and moves count from 0.

A trip ends at the height where it began, so it goes down as far as it goes up. Charging each leg
half of both makes the empty crane's energy a distance, as its time is. Every plan then costs its
moves as single commands, less a saving for each dual command, and a load's own energy is its mass
times a constant of its slot.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from highbay.problems.crane.rack import coordinates, position_m, rack_numbers, slot_count
from highbay.problems.crane.schema import Input
from highbay.problems.crane.travel import carrying_kwh_per_kg, leg_energy_kwh, leg_time_s
from highbay.search.arrays import Bools, Floats, Ints

NONE = -1


@dataclass(frozen=True)
class Distance:
    """The time or the energy of the empty crane's legs."""

    # By slot: from the I/O point.
    reach: Floats
    # By the difference of two slots' `Batch.cell`.
    hop: Floats


@dataclass(frozen=True)
class Batch:
    input: Input
    # By slot. `limit_kg` is −inf where no load may be put, which includes the pinned slots.
    aisle: Ints
    cell: Ints
    limit_kg: Floats
    kwh_per_kg: Floats
    seconds: Distance
    kwh: Distance
    # By storage. `pin` is a slot or NONE. `choice` is a row of `aisle_choices`.
    mass_kg: Floats
    pin: Ints
    choice: Ints
    # Each set of allowed aisles as a row of flags. Row 0 allows none, and is the pinned loads'.
    aisle_choices: Bools
    # By retrieval.
    source: Ints
    # The retrievals as single commands: each crane's time, and the energy of all.
    fetch_s: Floats
    fetch_kwh: float

    @property
    def aisles(self) -> int:
        return self.input.rack.aisles

    @cached_property
    def free(self) -> Ints:
        """The storages that are not pinned."""
        return np.flatnonzero(self.pin == NONE)

    @property
    def has_choice(self) -> bool:
        """Whether there is a slot to choose or a pair to make. If not, there is only one plan."""
        return bool(len(self.free) or (len(self.pin) and len(self.source)))

    @cached_property
    def nearest(self) -> Ints:
        """The open slots by aisle, then travel time, then tier, column and row."""
        slots = np.flatnonzero(self.limit_kg >= self.mass_kg.min(initial=np.finfo(float).max))
        return slots[np.lexsort((self.cell[slots], self.seconds.reach[slots], self.aisle[slots]))]

    @cached_property
    def aisle_starts(self) -> Ints:
        """Where each aisle begins in `nearest`, and where the last one ends."""
        return np.searchsorted(self.aisle[self.nearest], np.arange(self.aisles + 1))

    @cached_property
    def strengths_kg(self) -> Floats:
        """The distinct load limits, rising."""
        return np.unique(self.input.rack.max_load_kg_by_tier or [np.inf])

    @cached_property
    def group(self) -> Ints:
        """By storage. Loads of one group may take the same slots. A pinned load is alone."""
        strength = np.searchsorted(self.strengths_kg, self.mass_kg)
        shared = self.choice * (len(self.strengths_kg) + 1) + strength
        return np.where(self.pin == NONE, shared, -1 - np.arange(len(shared)))

    @cached_property
    def heaviest_first(self) -> Ints:
        """The storages by group, and within it by falling mass."""
        return np.lexsort((-self.mass_kg, self.group))

    def may_take(self, loads: Ints, slots: Ints) -> Bools:
        """Whether the rules let these free loads go to these slots."""
        allowed: Bools = self.aisle_choices[self.choice[loads], self.aisle[slots]]
        return allowed & (self.limit_kg[slots] >= self.mass_kg[loads])

    def single_s(self, slots: Ints) -> Floats:
        return 2 * (self.seconds.reach[slots] + self.input.crane.handling_time_s)

    def single_kwh(self, slots: Ints, mass_kg: Floats | float = 0.0) -> Floats:
        return 2 * self.kwh.reach[slots] + mass_kg * self.kwh_per_kg[slots]

    def savings(self, slots: Ints, retrievals: Ints) -> tuple[Floats, Floats]:
        """The seconds and kWh that a dual command saves on two single ones. NONE saves nothing."""
        if not len(self.source):
            nothing = np.zeros(np.broadcast_shapes(slots.shape, retrievals.shape))
            return nothing, nothing
        sources, dual = self.source[retrievals], retrievals != NONE
        apart = self.cell[slots] - self.cell[sources]
        saved_s, saved_kwh = (
            (distance.reach[slots] + distance.reach[sources] - distance.hop[apart]) * dual
            for distance in (self.seconds, self.kwh)
        )
        return saved_s, saved_kwh


def as_batch(input: Input) -> Batch:
    rack, crane = input.rack, input.crane
    row, column, tier = coordinates(rack, np.arange(slot_count(rack)))
    aisle = row // 2
    x_m, z_m = position_m(rack, np.arange(rack.columns), np.arange(rack.tiers)[:, None])
    dx_m = np.arange(1 - rack.columns, rack.columns, dtype=np.float64) * rack.cell_width_m
    dz_m = np.arange(1 - rack.tiers, rack.tiers, dtype=np.float64)[:, None] * rack.cell_height_m

    def empty_kwh(dx_m: Floats, dz_m: Floats) -> Floats:
        return (leg_energy_kwh(crane, dx_m, dz_m) + leg_energy_kwh(crane, dx_m, -dz_m)) / 2

    def distance(reach: Floats, hop: Floats) -> Distance:
        # With the hop of length 0 rolled to the front, negative differences index from the end.
        return Distance(reach[tier, column], np.roll(hop.ravel(), -(hop.size // 2)))

    seconds = distance(leg_time_s(crane, x_m, z_m), leg_time_s(crane, dx_m, dz_m))
    kwh = distance(empty_kwh(x_m, z_m), empty_kwh(dx_m, dz_m))

    source = rack_numbers(rack, input.retrievals)
    fetched_kg = np.array([retrieval.mass_kg for retrieval in input.retrievals])
    home_kwh_per_kg = carrying_kwh_per_kg(crane, x_m, -z_m)[tier[source], column[source]]
    fetch_s = 2 * (seconds.reach[source] + crane.handling_time_s)

    pin = np.full(len(input.storages), NONE)
    pins = {index: load.slot for index, load in enumerate(input.storages) if load.slot}
    pin[list(pins)] = rack_numbers(rack, list(pins.values()))
    limit_kg = np.array(rack.max_load_kg_by_tier or [np.inf] * rack.tiers)[tier]
    limit_kg[np.isin(aisle + 1, input.aisles_out_of_service)] = -np.inf
    for full in (rack_numbers(rack, input.occupied + input.blocked), source, pin[pin != NONE]):
        limit_kg[full] = -np.inf

    choice, aisle_choices = _aisle_choices(input)
    return Batch(
        input=input,
        aisle=aisle,
        cell=tier * len(dx_m) + column,
        limit_kg=limit_kg,
        kwh_per_kg=carrying_kwh_per_kg(crane, x_m, z_m)[tier, column],
        seconds=seconds,
        kwh=kwh,
        mass_kg=np.array([load.mass_kg for load in input.storages]),
        pin=pin,
        choice=choice,
        aisle_choices=aisle_choices,
        source=source,
        fetch_s=np.bincount(aisle[source], fetch_s, rack.aisles).astype(np.float64),
        fetch_kwh=float(np.sum(2 * kwh.reach[source] + fetched_kg * home_kwh_per_kg)),
    )


def _aisle_choices(input: Input) -> tuple[Ints, Bools]:
    anywhere = frozenset(range(1, input.rack.aisles + 1))
    rows: dict[frozenset[int], int] = {frozenset(): 0}
    choice = [
        0 if load.slot else rows.setdefault(frozenset(load.aisles or anywhere), len(rows))
        for load in input.storages
    ]
    flags = np.zeros((len(rows), input.rack.aisles + 1), dtype=np.bool_)
    for aisles, index in rows.items():
        flags[index, list(aisles)] = True
    return np.array(choice, dtype=np.int64), flags[:, 1:]
