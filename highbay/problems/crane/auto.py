"""A greedy descent, then column generation for a bound, then MILPs while the gap is too wide.

Every phase ends on a count, never on the clock, so a run that completes repeats itself.
"""

from collections.abc import Iterator

import numpy as np

from highbay.problems.crane.batch import Batch
from highbay.problems.crane.exact.core import core_of
from highbay.problems.crane.exact.floor import floor_score
from highbay.problems.crane.exact.generation import Generated, generate_columns
from highbay.problems.crane.exact.pace import pace_of
from highbay.problems.crane.exact.programme import Posed, pose
from highbay.problems.crane.exact.relaxation import Relaxation, relax
from highbay.problems.crane.exact.standing import Standing
from highbay.problems.crane.greedy import descend
from highbay.problems.crane.model import Model
from highbay.problems.crane.plan import Goal, Plan
from highbay.problems.crane.schema import Auto, Decision
from highbay.problems.interface import Answer
from highbay.search.arrays import Floats
from highbay.search.milp import minimize
from highbay.search.progress import Run

# A batch of up to this many moves is taken to its optimum, whatever the target.
_FEW_MOVES = 12

# The smooth maximum's width in mean moves: at the start of a descent, of a polish, at the end.
_WIDE, _POLISH, _NARROW = 0.8, 0.15, 0.04
_MOST_DESCENTS = 4
# A descent that gains less than this share of the score is the last.
_STALLED = 2e-5

# Past these, a core that can be solved soon is too small to raise the bound.
_MOST_LOADS_FOR_A_CORE, _MOST_MOVES_FOR_A_CORE = 50, 300
# While the gap is wide, up to this many loads are still shared out among the cranes. With more,
# HiGHS can go for over a second without a look at the budget.
_WIDE_GAP, _MOST_LOADS_TO_SHARE = 0.005, 130
_CORE_SIZES = (1_500, 6_000)
_SHARING_NODES = 200
# With every variable whole, a core gets this many nodes over its columns squared.
_NODE_WORK = 3e8
_ROUNDING_NODES = 200
# The heuristics that solve a MILP of their own are slow here, and do not look at the budget.
_MILP = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
}


def solve(model: Model, parameters: Auto, run: Run[Answer[Decision]]) -> Answer[Decision]:
    return search(model.batch, model.goal, model.start, parameters.target_gap, run).answer()


def search(
    batch: Batch, goal: Goal, plan: Plan, target_gap: float, run: Run[Answer[Decision]]
) -> Standing:
    moves, rng = len(batch.pin) + len(batch.source), np.random.default_rng(run.seed)
    standing = Standing(batch, goal, plan, 0.0 if moves <= _FEW_MOVES else target_gap, run)
    if not batch.has_choice:
        standing.note("greedy", plan, bound=standing.score)
        return standing
    standing.note("greedy", plan, floor_score(batch, goal))
    _descend(standing, plan, _WIDE, min(20 + moves // 4, 200), rng)
    if standing.finished():
        return standing

    pace = pace_of(batch, run.budget)
    standing.note("bounding", bound=floor_score(batch, goal, pace.makespan_s))
    if standing.finished():
        return standing
    relaxation = relax(batch, standing.plan, pace, run.budget)
    generated = generate_columns(standing, relaxation) if relaxation else None
    if generated and not standing.proven:
        rounded = _round(standing, generated.pricing.relaxation, generated.posed, generated.x)
        standing.note("rounding", rounded)
        if rounded and not standing.finished():
            _descend(standing, rounded, _POLISH, min(10 + moves // 8, 100), rng)
    for _ in range(_MOST_DESCENTS):
        score = standing.score
        if not standing.finished():
            _descend(standing, standing.plan, _WIDE, min(20 + moves // 2, 300), rng)
        if standing.score >= score * (1 - _STALLED):
            break
    if generated and moves <= _MOST_MOVES_FOR_A_CORE:
        few = len(batch.free) <= _MOST_LOADS_FOR_A_CORE
        wide = standing.bound < standing.score * (1 - _WIDE_GAP)
        if few or (wide and len(batch.free) <= _MOST_LOADS_TO_SHARE):
            _branch_on_loads(standing, generated)
        if few:
            _branch_on_all(standing, generated)
    return standing


def _descend(
    standing: Standing, plan: Plan, width: float, rounds: int, rng: np.random.Generator
) -> None:
    widths = np.geomspace(width, _NARROW, rounds).tolist()
    for tried in descend(standing.batch, standing.goal, plan, widths, rng, standing.run.budget):
        standing.note("greedy", tried)


def _round(standing: Standing, relaxation: Relaxation, posed: Posed, x: Floats) -> Plan | None:
    """Rounds the LP's few fractions. But for the makespan it is a flow, so a rounding exists."""
    solved = minimize(
        posed.rounding(x),
        standing.run.budget,
        gap=standing.target_gap / 10,
        options={**_MILP, "mip_max_nodes": _ROUNDING_NODES},
    )
    if solved.x is None:
        return None
    return relaxation.plan_of(posed.used_in(solved.x))


def _branch_on_loads(standing: Standing, generated: Generated) -> None:
    """Shares out whole loads among the cranes, and rounds the fractions left within each.

    With a handful of loads a crane, most of the LP's gap comes from splitting them between cranes.
    """
    relaxation = generated.pricing.relaxation
    for posed, outside in _cores(standing, generated):
        solved = minimize(
            posed.in_whole_loads(),
            standing.run.budget,
            gap=standing.target_gap / 2,
            start=posed.start(relaxation, standing.plan),
            options={**_MILP, "mip_max_nodes": _SHARING_NODES},
        )
        if solved.x is None:
            return
        inside = solved.bound * posed.score_unit
        standing.note(
            "branching", _round(standing, relaxation, posed, solved.x), min(inside, outside)
        )
        if inside <= outside:
            return


def _branch_on_all(standing: Standing, generated: Generated) -> None:
    """Makes slots and pairs whole too, which alone can close the gap."""
    relaxation = generated.pricing.relaxation
    for posed, outside in _cores(standing, generated):
        solved = minimize(
            posed.in_whole_numbers(),
            standing.run.budget,
            gap=0.9 * standing.target_gap,
            start=posed.start(relaxation, standing.plan),
            options={
                **_MILP,
                "mip_max_nodes": int(_NODE_WORK / max(len(posed.columns), 400) ** 2) + 1,
            },
        )
        if solved.x is None:
            return
        inside = solved.bound * posed.score_unit
        plan = relaxation.plan_of(posed.used_in(solved.x))
        standing.note("branching", plan, min(inside, outside))
        if solved.status != "optimal" or inside <= outside:
            return


def _cores(standing: Standing, generated: Generated) -> Iterator[tuple[Posed, float]]:
    """Ever larger cores, each with the bound on the plans that it leaves out."""
    for size in _CORE_SIZES:
        if standing.finished():
            return
        core = core_of(generated.pricing, generated.priced, standing.score, size)
        if core is None:
            return
        posed = pose(generated.pricing.relaxation, standing.goal, core.columns, standing.plan)
        yield posed, core.outside
