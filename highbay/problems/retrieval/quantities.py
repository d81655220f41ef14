"""Quantities. Inside they are whole thousandths, so that they add up exactly."""

from typing import Annotated

from pydantic import AfterValidator, Field

PER_PIECE = 1000
# In thousandths, the sum over the longest stock list still fits 64 bits.
MOST = 1e10


def thousandths(quantity: float) -> int:
    return round(quantity * PER_PIECE)


def pieces(amount: int) -> float:
    return amount / PER_PIECE


def written(quantity: float) -> str:
    """1,250.5 and 36."""
    return f"{quantity:,.3f}".rstrip("0").rstrip(".")


def _three_decimals(quantity: float) -> float:
    if quantity.is_integer():
        return quantity
    scaled = quantity * PER_PIECE
    # The allowance is for a caller's own float arithmetic, as in 0.1 + 0.2.
    if abs(scaled - round(scaled)) > 1e-6 + 1e-15 * abs(scaled):
        raise ValueError(
            f"Must have at most three decimals; got {quantity!r}. "
            "Round it, or count in a smaller unit."
        )
    return quantity


Quantity = Annotated[float, Field(ge=0, le=MOST), AfterValidator(_three_decimals)]
Balance = Annotated[float, Field(ge=-MOST, le=MOST), AfterValidator(_three_decimals)]
