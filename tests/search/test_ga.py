from itertools import product

import numpy as np
import pytest

from highbay.search.budget import Budget
from highbay.search.ga import evolve
from highbay.search.progress import Progress, Run
from highbay.search.seeding import seeded
from tests.search.toys import Settings, bits

VALUES = np.array([10.0, 13, 7, 8, 15, 4, 9, 11, 6, 12])
WEIGHTS = np.array([5.0, 7, 4, 4, 9, 2, 6, 5, 3, 8])


def knapsack(genomes, room=22, fine=5.0):
    packed = np.array(genomes, dtype=float)
    return -packed @ VALUES, fine * np.maximum(packed @ WEIGHTS - room, 0)


def evolved(score, settings, run=None, encoding=None, seed=0):
    with seeded(seed):
        return evolve(encoding or bits(10), score, settings, run or Run(seed, Budget(3600)), list)


@pytest.mark.parametrize("seed", range(3))
def test_packs_a_knapsack_as_well_as_brute_force(seed):
    scores, penalties = knapsack(list(product((0, 1), repeat=10)))
    found = evolved(knapsack, Settings(), seed=seed)
    assert knapsack(found) == (scores[penalties == 0].min(), 0)


def test_selection_solves_what_sampling_could_not():
    def zeros(genomes):
        return 40.0 - np.sum(genomes, axis=1), np.zeros(len(genomes))

    assert evolved(zeros, Settings(generations=120), encoding=bits(40)) == [[1] * 40]


def test_answers_feasibly_even_where_breaking_the_rule_pays():
    found = evolved(lambda genomes: knapsack(genomes, fine=1e-3), Settings())
    assert knapsack(found)[1] == 0


def test_answers_with_nothing_if_nothing_was_feasible():
    run = Run(0, Budget(3600))
    assert evolved(lambda genomes: knapsack(genomes, room=-1), Settings(), run) == []
    assert run.progress.incumbent is None


def test_a_repair_made_while_scoring_is_kept():
    def without_the_first(genomes):
        for genome in genomes:
            genome[0] = 0
        return knapsack(genomes)

    assert evolved(without_the_first, Settings())[0][0] == 0


@pytest.mark.parametrize("population", [2, 3, 41])
def test_reports_each_evaluation_and_a_best_that_only_falls(population):
    steps, scored = [], []
    run = Run(0, Budget(3600), Progress(on_step=steps.append))
    found = evolved(
        lambda genomes: scored.extend(genomes) or knapsack(genomes, room=99),
        Settings(population),
        run,
        bits(10, batch=7),
    )
    bests = [step.best for step in steps]
    assert bests == sorted(bests, reverse=True)
    assert bests[-1] == knapsack(found)[0]
    assert (steps[-1].fraction, steps[-1].evaluations) == (1, len(scored))
    assert run.progress.incumbent() == found


def test_the_smallest_population_still_evolves():
    run = Run(0, Budget(3600))
    found = evolved(lambda genomes: knapsack(genomes, room=99), Settings(2, 1500), run)
    assert found == [[1] * 10]


def test_a_cancel_stops_it_within_a_batch():
    run = Run(0, Budget(3600, cancelled=lambda: run.progress.step.evaluations > 1500))
    assert evolved(knapsack, Settings(1000, 10**9), run, bits(10, batch=50))
    assert run.progress.step.evaluations <= 1550


def test_without_time_it_scores_one_batch():
    run = Run(0, Budget(0))
    assert evolved(knapsack, Settings(1000), run, bits(10, batch=50))
    assert run.progress.step.evaluations == 50
