"""The point of the three single optima, from which `compromise` measures."""

from dataclasses import replace
from typing import Any

import numpy as np

from highbay.problems.equipment.model import Ideal, Model, points
from highbay.problems.equipment.single import best_roi, least_cost, most_capacity
from highbay.search.progress import Run

# The share of the time that finding the ideal may take.
SHARE = 0.6


def calibrate(model: Model, run: Run[Any]) -> Model:
    if model.input.objective != "compromise":
        return model
    return replace(model, ideal=find_ideal(model, run.share(SHARE)))


def find_ideal(model: Model, run: Run[Any]) -> Ideal | None:
    """None if no feasible design was found."""
    solvers = [least_cost, best_roi, most_capacity]
    if model.input.annual_income is None:
        solvers.remove(best_roi)
    found = [
        solve(model, run.share(1 / (len(solvers) - done))) for done, solve in enumerate(solvers)
    ]
    designs = np.array([best.design for best in found if best.design is not None])
    if not len(designs):
        return None
    point = points(model, designs).min(axis=0)
    return Ideal(point, designs, all(best.is_proven for best in found))
