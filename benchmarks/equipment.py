"""Equipment selection: how near each solver comes to the proven optimum, and how soon."""

import math
import statistics
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks import peers
from benchmarks.harness import Report, Table, Target, isolated, spread, timed
from highbay.problems.equipment.model import prepare, scores, violation
from highbay.problems.equipment.schema import Input
from tests.cases import load_case
from tests.problems.equipment.warehouses import CASES, crowded, paper, solve

SEEDS = 10
GA: dict[str, Any] = {"population": 500, "generations": 500}
# The seeds of the comparison at equal time, and that time.
PEER_SEEDS = 3
PEER_SECONDS = 0.75
CROWDED_SEEDS = 3
ACTIVITIES = 30
TENFOLD_LIMIT_S = 20.0
SIGNS = {"cost": 1, "roi": -1, "capacity": -1}


@dataclass(frozen=True)
class Trial:
    # Over the optimum, as a share of it. Infinite if nothing feasible was found.
    gap: float
    seconds: float


def run() -> Report:
    # Neither side pays for its first call's imports.
    solve(paper(), "ga", generations=1)
    _pymoo(paper(), 0, generations=2)
    at_settings = [_at_the_papers_settings(case) for case in CASES]
    targets = [_known_optima(), *(target for target, _ in at_settings), *_tight_floor()]
    settings = Table(
        "The GA at the paper's settings",
        f"Least cost, with a population of 500 for 500 generations, on {SEEDS} seeds. The gap is "
        "to the proven optimum. Medians, with the range over the runs.",
        ("Warehouse", "Gap", "Seconds"),
        [row for _, row in at_settings],
    )
    return Report("Equipment selection", targets, [_beside_pymoo(), settings, _sizes()])


def _known_optima() -> Target:
    proven, seconds = 0, []
    for case in CASES:
        for objective, best in load_case(case)["expected"]["best_by_objective"].items():
            result, taken = timed(solve, paper(case, objective=objective))
            is_best = math.isclose(result.best.score, SIGNS[objective] * best, rel_tol=1e-9)
            proven += is_best and result.outcome == "optimal"
            seconds.append(taken)
    return Target(
        "`auto` proves the best cost, return and capacity of three poolings, each within 1 s",
        f"{proven} of {len(seconds)}, in {max(seconds):.2f} s at most",
        proven == len(seconds) and max(seconds) <= 1,
    )


def _at_the_papers_settings(case: str) -> tuple[Target, tuple[str, ...]]:
    optimum = load_case(case)["expected"]["best_by_objective"]["cost"]
    trials = [_ours(paper(case), optimum, "ga", seed=seed, **GA) for seed in range(SEEDS)]
    near, slowest = sum(t.gap <= 0.01 for t in trials), max(t.seconds for t in trials)
    target = Target(
        f"`ga`, {_label(case)}: within 1% of the least cost on nine seeds of ten, within 10 s",
        f"{near} of {SEEDS}, in {slowest:.1f} s at most",
        near >= 0.9 * SEEDS and slowest <= 10,
    )
    return target, (_label(case), _gaps(trials), spread([t.seconds for t in trials], ".2f"))


def _tight_floor() -> list[Target]:
    runs = [
        timed(solve, crowded(ACTIVITIES, seed, one_model_per_fleet=one_model))
        for seed in range(CROWDED_SEEDS)
        for one_model in (False, True)
    ]
    proven = sum(result.outcome == "optimal" for result, _ in runs)
    slowest = max(seconds for _, seconds in runs)
    whole, whole_s = runs[0]
    cut = solve(crowded(ACTIVITIES, 0), time_limit_s=whole_s / 3)
    has_gap = cut.gap is not None and cut.bound <= whole.best.score <= cut.best.score
    return [
        Target(
            f"{ACTIVITIES} activities of 10 models on a tight floor: the least cost within 10 s",
            f"{proven} of {len(runs)} proven, mixed or not, in {slowest:.2f} s at most",
            proven == len(runs) and slowest <= 10,
        ),
        Target(
            "The same with a third of the time that it needs: its best, with a true gap",
            f"a gap of {cut.gap:.2%}" if has_gap else cut.outcome,
            has_gap and cut.stop_reason == "time_limit",
        ),
    ]


def _beside_pymoo() -> Table:
    inputs = {
        _label("equipment-pooled"): paper(),
        f"{ACTIVITIES} activities, tight floor": crowded(ACTIVITIES, 0),
    }
    rows = []
    for label, input in inputs.items():
        proof, seconds = timed(solve, input)
        optimum = proof.bound
        trials = {"auto": [_ours(input, optimum, "auto", time_limit_s=PEER_SECONDS)]}
        # The solvers take turns, so that a slow spell of the machine falls on both.
        for seed in range(PEER_SEEDS):
            ours = _ours(input, optimum, "ga", seed=seed, time_limit_s=PEER_SECONDS)
            found = _pymoo(input, seed, seconds=PEER_SECONDS)
            theirs = Trial((found.best or math.inf) / optimum - 1, found.seconds)
            trials.setdefault("ga", []).append(ours)
            trials.setdefault("pymoo", []).append(theirs)
        trials["auto, to its proof"] = [Trial(proof.gap, seconds)]
        peer_s = statistics.median(trial.seconds for trial in trials["pymoo"])
        for name, runs in trials.items():
            times = [trial.seconds for trial in runs]
            ratio = f"{statistics.median(times) / peer_s:.2f}"
            rows.append((label, name, len(runs), _gaps(runs), spread(times, ".2f"), ratio))
    return Table(
        "Beside pymoo's GA",
        f"Least cost, with {PEER_SECONDS:g} s for each run. pymoo's GA has its stock operators and "
        "population of 100, rounded counts and our vectorized formulas, but not our repair. The "
        "gap is to the proven optimum. Medians, with the range; `auto` ignores the seed.",
        ("Warehouse", "Solver", "Runs", "Gap", "Seconds", "Time over pymoo's"),
        rows,
    )


def _ours(input: dict[str, Any], optimum: float, algorithm: str, **more: Any) -> Trial:
    result, seconds = timed(lambda: solve(input, algorithm, **more))
    return Trial(result.best.score / optimum - 1 if result.best else math.inf, seconds)


def _pymoo(input: dict[str, Any], seed: int, **stop: Any) -> peers.Found:
    model = prepare(Input(**input))
    genes = peers.Box(np.zeros(len(model.cost)), np.minimum(model.most, model.enough_alone), True)
    return peers.ga(lambda x: (scores(model, x), violation(model, x)), genes, seed=seed, **stop)


def _label(case: str) -> str:
    return f"the paper's, {case.removeprefix('equipment-').replace('-', ' ')}"


def _gaps(trials: list[Trial]) -> str:
    gaps = [trial.gap for trial in trials if trial.gap < math.inf]
    failed = f"nothing feasible in {len(trials) - len(gaps)}" if len(gaps) < len(trials) else ""
    return "; ".join(filter(None, [gaps and spread(gaps, ".2%"), failed]))


def _sized(activities: int, time_limit_s: float) -> tuple[str, float]:
    result = solve(crowded(activities, 0), time_limit_s=time_limit_s)
    return result.outcome, result.gap


def _sizes() -> Table:
    rows = []
    for activities in (ACTIVITIES, 10 * ACTIVITIES):
        measured = isolated(_sized, activities, TENFOLD_LIMIT_S)
        outcome, gap = measured.value
        figures = f"{gap:.4%}", f"{measured.seconds:.2f}", f"{measured.peak_mb:.0f}"
        rows.append((activities, outcome, *figures))
    return Table(
        "At ten times the size",
        "`auto`, for the least cost on a tight floor with 10 models to mix for each activity. One "
        f"run each, in a new process, with a limit of {TENFOLD_LIMIT_S:g} s.",
        ("Activities", "Outcome", "Gap", "Seconds", "Peak MB"),
        rows,
    )
