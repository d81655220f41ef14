"""What a caller sends: the batch, a plan of their own, and the algorithms' parameters."""

from typing import Annotated, Literal

from pydantic import Field

from highbay.problems.parameters import (
    CrossoverProbability,
    Generations,
    MutationProbability,
    Population,
)
from highbay.schema import Count, Name, NonNegative, Positive, Schema, Share, limited_rows

MOST_AISLES = 1_000
MOST_TIER_LIMITS = 200

_FEW_ENOUGH_MOVES = limited_rows("max_crane_moves", "crane moves")
_FEW_ENOUGH_SLOTS = limited_rows("max_rack_slots", "slots")

Row = Annotated[Count, Field(description="The rack row, from 1. Aisle a has rows 2a − 1 and 2a.")]
Column = Annotated[Count, Field(description="The place along the aisle, from 1 at the I/O point.")]
Tier = Annotated[Count, Field(description="The level, from 1 at the bottom.")]
LoadMass = Annotated[Positive, Field(description="The mass of the load with its pallet.")]


class Slot(Schema):
    """The place of one pallet."""

    row: Row
    column: Column
    tier: Tier


class Rack(Schema):
    """A single-deep store: each aisle has one crane, and a row of slots on either side."""

    aisles: Count = Field(description="Aisles, each with one crane and two rows.")
    columns: Count = Field(description="Slots along a row.")
    tiers: Count = Field(description="Slots from the bottom of a row to its top.")
    cell_width_m: Positive = Field(description="From one column to the next.")
    cell_height_m: Positive = Field(description="From one tier to the next.")
    first_tier_height_m: NonNegative = Field(
        0.0, description="The height of tier 1 above the I/O point."
    )
    max_load_kg_by_tier: list[NonNegative] | None = Field(
        None,
        max_length=MOST_TIER_LIMITS,
        description="The heaviest load that a slot may take: one limit for each tier, from tier 1.",
    )


class Crane(Schema):
    """The stacker crane of each aisle. It travels and lifts at the same time."""

    horizontal_speed_mps: Positive = Field(description="The top speed along the aisle.")
    horizontal_accel_mps2: Positive = Field(description="Acceleration and braking along the aisle.")
    vertical_speed_mps: Positive = Field(description="The top speed of the platform.")
    vertical_accel_mps2: Positive = Field(description="Acceleration and braking of the platform.")
    mass_kg: Positive = Field(description="The whole crane with its platform, without a load.")
    lift_mass_kg: NonNegative = Field(description="The platform and its forks, without a load.")
    rolling_resistance: Share = Field(0.01, description="Rolling resistance over weight.")
    efficiency: float = Field(0.8, ge=1e-6, le=1, description="The efficiency of the drives.")
    handling_time_s: NonNegative = Field(0.0, description="Each pick-up, and each set-down.")
    braking_energy_factor: Share = Field(
        0.0,
        description="0: braking and lowering draw no power. "
        "1: they draw as much as accelerating and lifting.",
    )


class Storage(Schema):
    """An inbound load to put away."""

    id: Name = Field(description="Your name for the move, unique in the batch.")
    mass_kg: LoadMass
    aisles: Annotated[list[Count], Field(min_length=1, max_length=MOST_AISLES)] | None = Field(
        None, description="The only aisles that may take it; by default any."
    )
    slot: Slot | None = Field(None, description="Pins the load to this slot.")


class Retrieval(Schema):
    """A load to fetch. Its slot takes no other load in this batch."""

    id: Name = Field(description="Your name for the move, unique in the batch.")
    row: Row
    column: Column
    tier: Tier
    mass_kg: LoadMass


class Weights(Schema):
    """How much each objective counts. The two are scaled to sum to 1."""

    time: NonNegative = Field(0.5, description="The weight of the makespan.")
    energy: NonNegative = Field(0.5, description="The weight of the energy.")


class Reference(Schema):
    """The values that the score divides the objectives by."""

    makespan_s: Positive = Field(description="Divides the makespan.")
    energy_kwh: float = Field(ge=1e-12, le=1e12, description="Divides the energy.")


class Input(Schema):
    """A batch of loads to put away and to fetch."""

    rack: Rack = Field(description="The size of the store.")
    crane: Crane = Field(description="The crane that each aisle has.")
    storages: Annotated[list[Storage], _FEW_ENOUGH_MOVES] = Field(
        [], description="The loads to put away, in the order in which they stand on the conveyor."
    )
    retrievals: Annotated[list[Retrieval], _FEW_ENOUGH_MOVES] = Field(
        [], description="The loads to fetch."
    )
    occupied: Annotated[list[Slot], _FEW_ENOUGH_SLOTS] = Field(
        [], description="Slots that hold a load. Those of the retrievals need not be listed."
    )
    blocked: Annotated[list[Slot], _FEW_ENOUGH_SLOTS] = Field(
        [], description="Slots that take no load, such as damaged or reserved ones."
    )
    aisles_out_of_service: list[Count] = Field(
        [], max_length=MOST_AISLES, description="Aisles whose crane does not run."
    )
    weights: Weights = Field(Weights(), description="Time against energy; by default equal.")
    reference: Literal["baseline", "ideal"] | Reference = Field(
        "baseline",
        description="What the score divides by: the objectives of the usual WMS rule "
        "(`baseline`), the least of each objective alone (`ideal`), or your own values.",
    )


class Cycle(Schema):
    """One trip from the I/O point and back. A single command has null for the half it lacks."""

    aisle: Count = Field(description="The aisle whose crane makes the trip.")
    storage_id: Name | None = Field(None, description="The load that it takes in.")
    slot: Slot | None = Field(None, description="Where it puts that load.")
    retrieval_id: Name | None = Field(None, description="The load that it brings back.")


class Decision(Schema):
    """A plan for the batch."""

    cycles: Annotated[list[Cycle], _FEW_ENOUGH_MOVES] = Field(
        description="The cycles of all cranes, each crane's in running order."
    )


class Auto(Schema):
    """A greedy plan at once, then linear and mixed-integer programmes with a proven bound."""

    name: Literal["auto"] = Field("auto", description="The algorithm's name.")
    target_gap: Share = Field(
        0.002, description="Stops once the plan is proven to be within this share of the optimum."
    )


class Ga(Schema):
    """The paper's genetic algorithm: half-against-half crossover and neighbour mutation."""

    name: Literal["ga"] = Field("ga", description="The algorithm's name.")
    population: Population = 100
    generations: Generations = 100
    crossover_probability: CrossoverProbability = 0.8
    mutation_probability: MutationProbability = 0.3


class Pch(Schema):
    """The paper's permutation-combination heuristic: arrange, offset, cross and change."""

    name: Literal["pch"] = Field("pch", description="The algorithm's name.")
    population: Population = 100
    generations: Generations = 100
    crossover_probability: CrossoverProbability = 0.8
    mutation_probability: MutationProbability = 0.3
