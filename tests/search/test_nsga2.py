import numpy as np
import pytest

from highbay.search.budget import Budget
from highbay.search.nsga2 import evolve_front
from highbay.search.progress import Progress, Run
from highbay.search.seeding import seeded
from tests.search.toys import Settings, bits, shares


def zdt1(genomes, least=0.0):
    """Zitzler, Deb and Thiele's first problem. Its front is y = 1 − √x."""
    genes = np.array(genomes)
    x, distance = genes[:, 0], 1 + 9 * genes[:, 1:].mean(axis=1)
    return np.column_stack([x, distance * (1 - np.sqrt(x / distance))]), np.maximum(least - x, 0)


def evolved(score, settings, run=None, encoding=None, size=20):
    run = run or Run(0, Budget(3600))
    with seeded(0):
        return evolve_front(encoding or shares(5), score, settings, run, list, size)


def test_covers_a_known_front_from_end_to_end():
    x, y = zdt1(evolved(zdt1, Settings(generations=100)))[0].T
    assert len(x) == 20
    assert y == pytest.approx(1 - np.sqrt(x), abs=0.02)
    assert np.diff([0, *np.sort(x), 1]).max() < 0.12


def test_finds_its_way_into_a_narrow_feasible_region():
    points, violations = zdt1(evolved(lambda genomes: zdt1(genomes, 0.999), Settings()), 0.999)
    assert len(points)
    assert not violations.any()


def test_answers_with_nothing_if_nothing_was_feasible():
    assert evolved(lambda genomes: zdt1(genomes, 2), Settings(generations=5)) == []


def test_a_front_of_few_points_has_each_once():
    def ones_and_zeros(genomes):
        ones = np.sum(genomes, axis=1, dtype=float)
        return np.column_stack([ones, 6 - ones]), np.zeros(len(genomes))

    assert sorted(map(sum, evolved(ones_and_zeros, Settings(), encoding=bits(6)))) == [*range(7)]


def test_an_offer_is_not_changed_by_later_generations():
    offers = []

    def read(step):
        offers.append((run.progress.incumbent, run.progress.incumbent(), step.best))

    run = Run(0, Budget(3600), Progress(on_step=read))
    found = evolved(zdt1, Settings(generations=15), run)
    assert all(offer() == then for offer, then, _ in offers)
    assert offers[-1][1] == found
    assert offers[-1][2] > offers[0][2]


@pytest.mark.parametrize(("crossover", "mutation"), [(0, 0), (1, 1)])
def test_runs_at_the_ends_of_its_settings(crossover, mutation):
    assert evolved(zdt1, Settings(2, 10, crossover, mutation))


def test_without_time_it_scores_one_batch():
    run = Run(0, Budget(0))
    assert evolved(zdt1, Settings(1000, 10**9), run, shares(5, batch=50))
    assert run.progress.step.evaluations == 50
