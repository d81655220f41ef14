"""The model one cycle at a time, in plain Python, and brute force over it."""

import math
from itertools import product

G = 9.8


def move_s(distance, speed, accel):
    if distance <= speed**2 / accel:
        return 2 * math.sqrt(distance / accel)
    return speed / accel + distance / speed


def leg(crane, start, end, load):
    dx, dz = abs(end[0] - start[0]), end[1] - start[1]
    v, a = crane["horizontal_speed_mps"], crane["horizontal_accel_mps2"]
    f, b = G * crane["rolling_resistance"], crane["braking_energy_factor"]
    r = min(dx, v * v / a) / 2
    middle = b * (a - f) * r if a > f else (f - a) * r
    along = (crane["mass_kg"] + load) * ((a + f) * r + middle + f * (dx - 2 * r))
    up = (crane["lift_mass_kg"] + load) * G * abs(dz) * (b if dz < 0 else 1)
    lift_s = move_s(abs(dz), crane["vertical_speed_mps"], crane["vertical_accel_mps2"])
    return max(move_s(dx, v, a), lift_s), (along + up) / crane["efficiency"] / 3.6e6


def cycle(input, load, slot, retrieval):
    """The seconds and kWh of one cycle. A slot is (row, column, tier)."""
    rack, crane = input["rack"], input["crane"]

    def at(slot):
        z = rack["first_tier_height_m"] + (slot[2] - 1) * rack["cell_height_m"]
        return slot[1] * rack["cell_width_m"], z

    stops = [(at(slot), load["mass_kg"])] if load else []
    stops += (
        [(at(key(retrieval)), 0), ((0, 0), retrieval["mass_kg"])] if retrieval else [((0, 0), 0)]
    )
    here, seconds, kwh = (0, 0), 2 * crane["handling_time_s"] * (bool(load) + bool(retrieval)), 0
    for there, carried in stops:
        more_s, more_kwh = leg(crane, here, there, carried)
        here, seconds, kwh = there, seconds + more_s, kwh + more_kwh
    return seconds, kwh


def key(slot):
    return slot["row"], slot["column"], slot["tier"]


def aisle(slot):
    return (slot[0] + 1) // 2


def slots_for(input, load):
    if load.get("slot"):
        return [key(load["slot"])]
    rack = input["rack"]
    pins = [other["slot"] for other in input["storages"] if other.get("slot")]
    listed = [*input.get("occupied", []), *input.get("blocked", []), *input["retrievals"], *pins]
    full = set(map(key, listed))
    limits = rack.get("max_load_kg_by_tier") or [math.inf] * rack["tiers"]
    sizes = 2 * rack["aisles"], rack["columns"], rack["tiers"]
    return [
        slot
        for slot in product(*(range(1, size + 1) for size in sizes))
        if slot not in full
        and aisle(slot) not in input.get("aisles_out_of_service", [])
        and aisle(slot) in load.get("aisles", [aisle(slot)])
        and load["mass_kg"] <= limits[slot[2] - 1]
    ]


def least_score(input, per_s, per_kwh):
    """Over every slot and pairing; None if there is no plan. A pair never shortens a crane's
    work, so a partial plan that is already no better than the best is dropped."""
    retrievals, loads = input["retrievals"], input["storages"]
    alone = [cycle(input, None, None, retrieval) for retrieval in retrievals]
    crane_s = [0.0] * (input["rack"]["aisles"] + 1)
    for retrieval, (seconds, _) in zip(retrievals, alone, strict=True):
        crane_s[aisle(key(retrieval))] += seconds

    def options(load):
        for slot in slots_for(input, load):
            yield slot, None, *cycle(input, load, slot, None)
            for index, retrieval in enumerate(retrievals):
                if aisle(key(retrieval)) == aisle(slot):
                    seconds, kwh = cycle(input, load, slot, retrieval)
                    yield slot, index, seconds - alone[index][0], kwh - alone[index][1]

    choices, best = [list(options(load)) for load in loads], math.inf

    def place(count, used, crane_s, energy):
        nonlocal best
        score = per_s * max(crane_s) + per_kwh * energy
        if score >= best:
            return
        if count == len(loads):
            best = score
            return
        for slot, index, seconds, kwh in choices[count]:
            if slot not in used and (index is None or index not in used):
                longer = list(crane_s)
                longer[aisle(slot)] += seconds
                place(count + 1, used | {slot, index}, longer, energy + kwh)

    place(0, frozenset(), crane_s, sum(kwh for _, kwh in alone))
    return None if best == math.inf else best
