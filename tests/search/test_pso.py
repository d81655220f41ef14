import numpy as np
import pytest

from highbay.search.budget import Budget
from highbay.search.progress import Progress, Run
from highbay.search.pso import Flight, Pull, fly


def damped(done, ranks):
    return Pull(0.7, 1.5, 1.5)


def bowl(positions, least_sum=0.0):
    """Least at 0.3 on every axis. The positions must add up to `least_sum`."""
    return ((positions - 0.3) ** 2).sum(axis=1), np.maximum(least_sum - positions.sum(axis=1), 0)


def flown(score, run=None, seed=0, particles=20, axes=4, generations=150, steering=damped):
    random = np.random.default_rng(seed)
    flight = Flight(random.random((particles, axes)), steering, generations, top_speed=0.2)
    return fly(flight, score, random, run or Run(seed, Budget(3600)), np.array)


@pytest.mark.parametrize("seed", range(3))
def test_finds_what_sampling_could_not(seed):
    assert flown(bowl, seed=seed, axes=8) == pytest.approx(np.full((1, 8), 0.3), abs=1e-3)


def test_ends_on_the_feasible_side_of_a_rule_that_pays_to_break():
    found = flown(lambda positions: bowl(positions, least_sum=1), axes=2)
    assert found.sum() >= 1
    assert found == pytest.approx(np.full((1, 2), 0.5), abs=0.01)


def test_violations_lead_it_to_a_feasible_corner():
    assert flown(lambda positions: bowl(positions, least_sum=3.99)).sum() >= 3.99


def test_answers_with_nothing_if_nothing_was_feasible():
    run = Run(0, Budget(3600))
    assert len(flown(lambda positions: bowl(positions, least_sum=5), run)) == 0
    assert run.progress.incumbent is None


def test_keeps_to_the_cube_and_to_the_top_speed():
    seen = []
    flown(lambda at: seen.append(at) or bowl(at), steering=lambda done, ranks: Pull(2, 4, 4))
    assert (np.min(seen), np.max(seen)) == (0, 1)
    assert np.abs(np.diff(seen, axis=0)).max() == pytest.approx(0.2)


def test_steering_is_told_the_share_done_and_each_particles_rank():
    told = []

    def score(positions):
        return np.array([1.0, 5, 3]), np.array([0.1, 0, 0])

    def steering(done, ranks):
        told.append((done, ranks.tolist()))
        return Pull(ranks[:, None], 1, 1)

    flown(score, particles=3, generations=2, steering=steering)
    assert told == [(0, [1, 0.5, 0]), (0.5, [1, 0.5, 0])]


def test_reports_each_evaluation_and_a_best_that_only_falls():
    steps = []
    run = Run(0, Budget(3600), Progress(on_step=steps.append))
    found = flown(bowl, run, generations=30)
    bests = [step.best for step in steps]
    assert bests == sorted(bests, reverse=True)
    assert bests[-1] == bowl(found)[0]
    assert (steps[-1].fraction, steps[-1].iteration, steps[-1].evaluations) == (1, 30, 31 * 20)
    assert (run.progress.incumbent() == found).all()


def test_an_offer_does_not_change_as_the_swarm_flies_on():
    offers = []
    run = Run(0, Budget(3600), Progress(on_step=lambda step: offers.append(run.progress.incumbent)))
    flown(bowl, run)
    assert bowl(offers[0]())[0] == bowl(flown(bowl, generations=0))[0]


def test_a_cancel_stops_it_within_a_generation():
    run = Run(0, Budget(3600, cancelled=lambda: run.progress.step.iteration >= 7))
    assert len(flown(bowl, run, generations=10**9)) == 1
    assert run.progress.step.iteration == 7


def test_without_time_it_scores_its_start():
    run = Run(0, Budget(0))
    assert len(flown(bowl, run)) == 1
    assert run.progress.step.evaluations == 20
