"""Short ways to state an order and to read its picks."""

import highbay

PROBLEM = "retrieval-selection"


def solve(input, algorithm="auto", **parameters):
    algorithm = {"name": algorithm, **parameters}
    return highbay.solve({"problem": PROBLEM, "input": input, "algorithm": algorithm})


def order_of(stock, *lines, **more):
    """An input for the SKU "A". A line is a quantity, or its fields."""
    order = [line if isinstance(line, dict) else {"quantity": line} for line in lines]
    return {
        "as_of": "2026-03-10",
        "stock": [{"sku": "A", **load} for load in stock],
        "order": [{"sku": "A", **line} for line in order],
        **more,
    }


def picks(result):
    return [tuple(pick.values()) for pick in result.best.decision["picks"]]
