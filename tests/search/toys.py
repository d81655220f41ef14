"""Settings and genes for the tests of the evolutionary loops."""

import random
from dataclasses import dataclass
from functools import partial

from deap import tools

from highbay.search.breeding import Encoding


@dataclass(frozen=True)
class Settings:
    population: int = 40
    generations: int = 60
    crossover_probability: float = 0.9
    mutation_probability: float = 0.3


def bits(count, batch=500):
    return Encoding(
        create=lambda: [random.randrange(2) for _ in range(count)],
        mate=tools.cxTwoPoint,
        mutate=partial(tools.mutFlipBit, indpb=2 / count),
        batch=batch,
    )


def shares(count, batch=500):
    reach = {"eta": 10, "low": 0.0, "up": 1.0}
    return Encoding(
        create=lambda: [random.random() for _ in range(count)],
        mate=partial(tools.cxSimulatedBinaryBounded, **reach),
        mutate=partial(tools.mutPolynomialBounded, indpb=1 / count, **reach),
        batch=batch,
    )
