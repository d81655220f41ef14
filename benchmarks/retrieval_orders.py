"""Seeded stock lists and orders for the retrieval benchmark."""

import random
from datetime import date, timedelta
from typing import Any

AS_OF = date(2026, 3, 16)
_STORE = {
    "as_of": AS_OF.isoformat(),
    "rack": {"cell_width_m": 1, "cell_height_m": 1, "row_pitch_m": 2.2, "conveyor_speed_mps": 2},
    "crane": {"horizontal_speed_mps": 1, "vertical_speed_mps": 1},
    "seconds_per_day": 0.5,
}
_SHELF_LIFE_DAYS = 360


def warehouse(loads: int, lines: int, policy: str, *, rules: bool = False) -> dict[str, Any]:
    """A line for each SKU, or with `rules` three: one plain, one for a shelf life, one for a lot.

    A third of the loads are part loads. A line asks for anything from a piece to ten full loads.
    """
    draw = random.Random(loads)
    skus = lines // 3 + 1 if rules else lines
    full = [draw.choice([1, 12, 48, 144, 1000]) for _ in range(skus)]
    stock = [_load(draw, row, row % skus, full[row % skus]) for row in range(loads)]
    order = []
    for index in range(lines):
        sku, kind = index % skus, index // skus
        line = {"sku": f"S{sku}", "quantity": round((10 * full[sku]) ** draw.random())}
        if kind == 1:
            line["min_shelf_life_days"] = 300
        if kind == 2:
            line["lot"] = stock[sku]["lot"]
        order.append(line)
    return _request(stock, order, policy)


def one_line(loads: int, full: int, quantity: int, policy: str) -> dict[str, Any]:
    """One SKU, whose full loads hold `full` pieces."""
    draw = random.Random(loads)
    stock = [_load(draw, row, 0, full) for row in range(loads)]
    return _request(stock, [{"sku": "S0", "quantity": quantity}], policy)


def _load(draw: random.Random, row: int, sku: int, full: int) -> dict[str, Any]:
    received = AS_OF - timedelta(7 * draw.randint(0, 17))
    is_part, share = draw.random() < 1 / 3, draw.random()
    return {
        "id": f"L{row}",
        "sku": f"S{sku}",
        "lot": f"{received:%y%m%d}",
        "row": draw.randint(1, 20),
        "column": draw.randint(1, 60),
        "tier": draw.randint(1, 20),
        "quantity": 1 + int(share * full) if is_part else full,
        "received_at": received.isoformat(),
        "expires_at": (received + timedelta(_SHELF_LIFE_DAYS)).isoformat(),
    }


def _request(stock: list[Any], order: list[Any], policy: str) -> dict[str, Any]:
    input = {**_STORE, "policy": policy, "stock": stock, "order": order}
    return {"problem": "retrieval-selection", "input": input}
