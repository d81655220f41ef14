"""The one place that touches the global `random`, from which DEAP's operators draw."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_ONE_RUN_AT_A_TIME = threading.RLock()


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seeds `random` for one run, keeps other runs out meanwhile, and then restores it."""
    with _ONE_RUN_AT_A_TIME:
        state = random.getstate()
        random.seed(seed)
        try:
            yield
        finally:
            random.setstate(state)
