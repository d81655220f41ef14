"""What the GA and NSGA-II share: individuals, settings and variation, on DEAP's types."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from deap import algorithms, base

from highbay.search.budget import Budget

Genome = list[Any]


class Settings(Protocol):
    @property
    def population(self) -> int: ...
    @property
    def generations(self) -> int: ...
    @property
    def crossover_probability(self) -> float: ...
    @property
    def mutation_probability(self) -> float: ...


@dataclass(frozen=True)
class Encoding:
    """A problem's genes. The operators work in place and may draw from the global `random`."""

    create: Callable[[], Genome]
    mate: Callable[[Genome, Genome], object]
    mutate: Callable[[Genome], object]
    # How many genomes are made and scored between two looks at the budget.
    batch: int = 500


class Fitness(base.Fitness):  # type: ignore[misc]
    weights = (-1.0,)

    def __init__(self) -> None:
        """Skips DEAP's check of the weights, which costs more than cloning a genome."""


class Individual(list[Any]):
    """A genome with DEAP's fitness. A plain subclass, because DEAP's `creator` is global."""

    __slots__ = ("fitness",)

    def __init__(self, genes: Iterable[Any]) -> None:
        super().__init__(genes)
        self.fitness = Fitness()

    def clone(self) -> "Individual":
        twin = Individual(self)
        twin.fitness.wvalues = self.fitness.wvalues
        return twin


def founders(encoding: Encoding, count: int, budget: Budget) -> Iterator[list[Individual]]:
    """The first generation in batches: always the first batch, then as the budget allows."""
    for start in range(0, count, encoding.batch):
        if start and budget.exhausted():
            return
        yield [Individual(encoding.create()) for _ in range(min(encoding.batch, count - start))]


def offspring(
    parents: Sequence[Individual], encoding: Encoding, settings: Settings, budget: Budget
) -> Iterator[list[Individual]]:
    """The parents' children in batches. Those that changed have no valid fitness."""

    def mate(first: Individual, second: Individual) -> tuple[Individual, Individual]:
        encoding.mate(first, second)
        return first, second

    def mutate(individual: Individual) -> tuple[Individual]:
        encoding.mutate(individual)
        return (individual,)

    toolbox = base.Toolbox()
    toolbox.clone, toolbox.mate, toolbox.mutate = Individual.clone, mate, mutate
    size = encoding.batch + encoding.batch % 2
    for start in range(0, len(parents), size):
        if budget.exhausted():
            return
        yield algorithms.varAnd(
            parents[start : start + size],
            toolbox,
            settings.crossover_probability,
            settings.mutation_probability,
        )
