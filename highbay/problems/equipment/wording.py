"""Figures of a purchase as words."""

ROI = "return on annual fixed cost"


def exact(value: float) -> str:
    """With every digit that matters when a figure is held against a limit."""
    return f"{value:,.13g}" if abs(value) < 1e13 else f"{value:,.0f}"


def share(value: float) -> str:
    """A bound on utilization, as it was given: 40%, 92.5%."""
    return f"{100 * value:.10g}%"
