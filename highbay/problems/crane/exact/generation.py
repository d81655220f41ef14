"""Column generation: a small LP gives duals, and the whole rack priced at them gives a bound."""

from dataclasses import dataclass, replace

import numpy as np

from highbay.problems.crane.exact.pricing import Priced, Pricing
from highbay.problems.crane.exact.programme import Duals, Posed, pose
from highbay.problems.crane.exact.relaxation import Relaxation
from highbay.problems.crane.exact.standing import SAME, Standing
from highbay.problems.crane.greedy import mean_move_s
from highbay.problems.crane.moves import prices_of
from highbay.search.arrays import Floats
from highbay.search.milp import minimize

_MOST_ROUNDS = 25
_COLUMNS_A_MOVE = 2
# From this many columns on, the interior point method is several times quicker than the simplex.
_MANY_COLUMNS = 4_000
# Presolve gains nothing here, and does not look at the cancel flag.
_INTERIOR_POINT = {"solver": "ipm", "presolve": "off"}
# The LP is solved once its bound could rise by no more than this share of the target gap.
_CLOSE_ENOUGH = 0.1


@dataclass(frozen=True)
class Generated:
    """The last LP with its solution, and its duals priced over the whole rack."""

    posed: Posed
    x: Floats
    pricing: Pricing
    priced: Priced


def generate_columns(standing: Standing, relaxation: Relaxation) -> Generated | None:
    """None if no LP was solved, as when the budget runs out."""
    goal, plan, budget = standing.goal, standing.plan, standing.run.budget
    pricing = Pricing(relaxation, goal, _first_duals(standing, relaxation), budget)
    priced, columns, generated = pricing.priced(), relaxation.used_by(plan), None
    for _ in range(_MOST_ROUNDS):
        if priced is None:
            break
        count, columns = len(columns), columns | pricing.promising(priced, _COLUMNS_A_MOVE)
        if (generated and len(columns) == count) or budget.exhausted():
            break
        posed = pose(relaxation, goal, columns, plan)
        options = _INTERIOR_POINT if len(columns) > _MANY_COLUMNS else None
        solved = minimize(posed.programme, budget, options=options)
        if solved.duals is None or solved.x is None:
            break
        pricing = replace(pricing, duals=posed.duals(solved.duals, relaxation, goal))
        if (priced := pricing.priced()) is None:
            break
        generated = Generated(posed, solved.x, pricing, priced)
        standing.note("bounding", bound=priced.bound)
        to_gain = (solved.bound * posed.score_unit - priced.bound) / standing.score
        if standing.on_target or to_gain <= max(_CLOSE_ENOUGH * standing.target_gap, SAME):
            break
    return generated


def _first_duals(standing: Standing, relaxation: Relaxation) -> Duals:
    """Prices on time alone, as the descent would set them."""
    batch, plan = standing.batch, standing.plan
    return Duals(
        load=np.zeros(len(relaxation.bands)),
        retrieval=np.zeros(len(batch.source)),
        room=np.zeros(len(relaxation.places.slot)),
        per_s=prices_of(batch, standing.goal, plan, mean_move_s(batch, plan) / 2).per_s,
        per_step=np.zeros(batch.aisles),
    )
