import random
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from highbay.search.seeding import seeded


def test_the_callers_random_numbers_go_on_as_before_even_after_an_error():
    before = random.getstate()
    with pytest.raises(ZeroDivisionError), seeded(1), seeded(2):
        random.random() / 0
    assert random.getstate() == before


def test_runs_on_several_threads_each_get_their_own_sequence():
    def draws(seed):
        with seeded(seed):
            return [time.sleep(1e-4) or random.random() for _ in range(20)]

    with ThreadPoolExecutor(4) as pool:
        drawn = list(pool.map(draws, range(4)))
    alone = [random.Random(seed) for seed in range(4)]
    assert drawn == [[source.random() for _ in range(20)] for source in alone]
