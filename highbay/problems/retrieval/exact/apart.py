"""Rules that share no load, such as those for different lots, each taken by itself.

Every plan pays at least what each of them costs alone, trips included, and the least unit costs
for the rest of the need. That bounds a choice well where the linear programme does not: it charges
a line for a few pieces only that share of a trip.
"""

from collections.abc import Iterator
from dataclasses import replace

from highbay.problems.retrieval.choice import Choice
from highbay.problems.retrieval.exact.costs import Costs, Level
from highbay.problems.retrieval.flow import members


def separate_rules(choice: Choice, costs: Costs) -> Iterator[tuple[list[int], Choice, Costs]]:
    """For each such rule, the narrowest first: its loads' positions, its choice and their costs."""
    of_group: list[list[int]] = [[] for _ in choice.reach]
    for position, group in enumerate(choice.groups):
        of_group[group].append(position)
    admitted: list[list[int]] = [[] for _ in choice.due]
    for group, rules in enumerate(choice.reach):
        for rule in members(rules):
            admitted[rule].append(group)
    turn = {position: place for place, position in enumerate(costs.sequence)}
    taken: set[int] = set()
    for groups, due in sorted(zip(admitted, choice.due, strict=True), key=lambda r: len(r[0])):
        need = due - sum(choice.given.get(group, 0) for group in groups)
        if need > 0 and taken.isdisjoint(groups):
            taken.update(groups)
            some = sorted((p for group in groups for p in of_group[group]), key=turn.__getitem__)
            loads, sizes = [choice.loads[p] for p in some], [choice.sizes[p] for p in some]
            alone = Choice(loads, [min(size, need) for size in sizes], [0] * len(some), [1], [need])
            yield some, alone, _costs_among(costs, some)


def least_without_trips(choice: Choice, costs: Costs, amount: int) -> int:
    """The least unit costs at which the loads can give `amount`."""
    cost = 0
    for load in costs.sequence:
        drawn = min(choice.sizes[load], amount)
        cost, amount = cost + costs.unit[load] * drawn, amount - drawn
    return cost


def _costs_among(costs: Costs, positions: list[int]) -> Costs:
    """The positions are in drawing order. The weights stay, so that the costs can be added up."""

    def some(values: list[int] | None) -> list[int]:
        return [values[position] for position in positions] if values else []

    return replace(
        costs,
        fixed=some(costs.fixed),
        unit=some(costs.unit),
        levels=[Level(some(one.fixed) or None, some(one.unit) or None) for one in costs.levels],
        sequence=list(range(len(positions))),
    )
