"""Figures and designs as words, for explanations, refusals and charts."""

from highbay.problems.shuttle_carrier.schema import Decision, Input


def figure(value: float) -> str:
    """Whole from 100 up, else to three digits."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def money(input: Input, amount: str) -> str:
    return f"{amount} {input.currency}" if input.currency else amount


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def structure(decision: Decision) -> str:
    return (
        f"{counted(decision.racks, 'rack')} of {counted(decision.tiers, 'tier')}, "
        f"{counted(decision.columns, 'column')} long and {decision.depth:,} deep"
    )
