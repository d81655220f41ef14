"""`auto` for the `compromise` objective: the point of the front that lies nearest to the ideal."""

from contextlib import suppress
from typing import Any

import numpy as np

from highbay.problems.equipment.bounds import least_sum
from highbay.problems.equipment.front import sieves, trade_offs
from highbay.problems.equipment.goal import Goal
from highbay.problems.equipment.linear import minimize
from highbay.problems.equipment.model import Ideal, Model, Rules, distance, points, scales
from highbay.problems.equipment.sieve import GaveUpError
from highbay.problems.equipment.single import Best, Listener
from highbay.search.arrays import Floats
from highbay.search.progress import Run

# Cuts are eased by this share, so that rounding error never rules out a design.
_EASE = 1e-9


def nearest(model: Model, run: Run[Any], tell: Listener) -> Best:
    ideal = model.ideal
    if ideal is None:
        return Best(None, np.inf, 0.0)
    design, score = ideal.designs[0], np.inf

    def consider(designs: Floats) -> None:
        nonlocal design, score
        distances = distance(model, ideal, points(model, designs))
        if distances.min() < score:
            design, score = designs[distances.argmin()], float(distances.min())
            tell(Best(design, score, 0.0))

    consider(ideal.designs)
    for sieve in sieves(model, run.share(0.8), "combining fleets"):
        if not score:
            break
        with suppress(GaveUpError):
            if found := trade_offs(model, ideal, _cuts(model, ideal, design), sieve):
                closest = distance(model, ideal, found.points).argmin(keepdims=True)
                consider(found.designs(closest))
            if sieve.is_exact and ideal.is_proven:
                return Best(design, score, score)
    if not ideal.is_proven:
        # The score is measured from a point that may not be the ideal: nothing holds of it.
        return Best(design, score, -np.inf)
    if not score:
        return Best(design, score, score)
    weights, offset = _tangent(model, ideal, design)
    goal = Goal(model, weights)
    goal.consider(design)
    minimize(goal, run, "bounding")
    consider(np.array([goal.design]))
    return Best(design, score, max(min(goal.bound + offset, score) * (1 - _EASE), 0.0))


def _cuts(model: Model, ideal: Ideal, design: Floats) -> Rules:
    """What holds of every design that is no further from the ideal than this one."""
    reach = float(distance(model, ideal, points(model, design)))
    cost, minus_roi, minus_capacity = ideal.point + reach * scales(model, ideal)
    weights, offset = _tangent(model, ideal, design)
    rows = [weights, model.cost, model.variable_cost - minus_roi * model.fixed_cost]
    rows.append(-model.capacity)
    limits = np.array([reach - offset, cost, model.input.annual_income, minus_capacity])
    return Rules(np.array(rows), limits + _EASE * (np.abs(limits) + np.abs(rows) @ design))


def _tangent(model: Model, ideal: Ideal, design: Floats) -> tuple[Floats, float]:
    """Weights and an offset whose sum is at most the distance, for any design as near as this one.

    A distance is at least its projection on this design's direction. In that, the shortfall in ROI
    is (variable + best ROI × fixed cost − income) / fixed cost, and the divisor has a ceiling.
    """
    income, scale = model.input.annual_income or 0, scales(model, ideal)
    deviation = np.maximum(points(model, design) - ideal.point, 0) / scale
    reach = float(np.linalg.norm(deviation))
    cost, minus_roi, _ = ideal.point + reach * scale
    least_variable = least_sum(model, model.variable_cost)
    most_fixed = cost - least_variable
    if minus_roi < 0:
        most_fixed = min(most_fixed, (income - least_variable) / -minus_roi)
    most_fixed = max(most_fixed, float(design @ model.fixed_cost)) * (1 + _EASE)
    shares = deviation / (reach or 1) / scale / [1, most_fixed, 1]
    sums = [model.cost, model.variable_cost - ideal.point[1] * model.fixed_cost, -model.capacity]
    return shares @ sums, -float(shares @ [ideal.point[0], income, ideal.point[2]])
