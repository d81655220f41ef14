"""A lower bound on a choice's cost, from the linear programme in which loads are divisible.

It is stated in Lagrangian form, which holds for any prices, so rounding cannot make it wrong. With
a price p on each group's supply and a rebate r on each load touched, a plan costs at least

    what is due, at its prices + r·(the fewest loads that can do) + Σ min(0, margin of each load),

where a load's margin is the least of fixed − r + (unit − p)·amount over the amounts it can give.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from highbay.problems.retrieval.choice import Choice, Draws
from highbay.problems.retrieval.exact.costs import Costs
from highbay.problems.retrieval.flow import members
from highbay.search.budget import Budget

_MOST_STEPS = 30


@dataclass(frozen=True)
class Relaxation:
    bound: int
    rebate: int
    # By group.
    prices: list[int]
    # By position.
    margins: list[int]
    # The positions, cheapest for each piece first, and what taking them in that order draws.
    order: list[int]
    draws: Draws
    # How many loads it touches, with a load drawn in part counted in part.
    touched: Fraction


def relax(choice: Choice, costs: Costs, rebate: int = 0, fewest: int = 0) -> Relaxation:
    sizes, fixed = choice.sizes, [cost - rebate for cost in costs.fixed]
    rates = [
        unit + cost // size if cost > 0 else unit
        for cost, unit, size in zip(fixed, costs.unit, sizes, strict=True)
    ]
    order = sorted(costs.sequence, key=rates.__getitem__)
    draws, prices, worth = _priced(choice, order, rates)
    margins = [
        cost + (unit - prices[group]) * size if unit < prices[group] else cost
        for cost, unit, size, group in zip(fixed, costs.unit, sizes, choice.groups, strict=True)
    ]
    bound = worth + rebate * fewest + sum(margin for margin in margins if margin < 0)
    paid_for = {load: amount for load, amount in draws.items() if fixed[load] > 0}
    touched = _share(choice, paid_for) + sum(cost <= 0 for cost in fixed)
    return Relaxation(bound, rebate, prices, margins, order, draws, touched)


def tighten(choice: Choice, costs: Costs, low: Relaxation, budget: Budget) -> Relaxation:
    """Adds that loads are touched whole, by the rebate that gives the highest bound.

    The bound is concave in the rebate, so each step goes to where two tangents cross.
    """
    largest_first = sorted(costs.sequence, key=choice.sizes.__getitem__, reverse=True)
    fewest = math.ceil(_share(choice, choice.draw(largest_first)))
    if low.touched >= fewest:
        return low
    high = relax(choice, costs, max(costs.fixed), fewest)
    for _ in range(_MOST_STEPS):
        if high.touched == fewest or budget.exhausted():
            break
        rise = high.bound - low.bound + (high.touched - fewest) * (high.rebate - low.rebate)
        rebate = low.rebate + rise // (high.touched - low.touched)
        if not low.rebate < rebate < high.rebate:
            break
        middle = relax(choice, costs, rebate, fewest)
        on_a_tangent = middle.touched in (low.touched, high.touched)
        low, high = (middle, high) if middle.touched < fewest else (low, middle)
        if on_a_tangent:
            break
    return max(low, high, key=lambda relaxation: relaxation.bound)


def _share(choice: Choice, draws: Draws) -> Fraction:
    parts = [Fraction(x, choice.sizes[load]) for load, x in draws.items() if x < choice.sizes[load]]
    return sum(parts, Fraction(len(draws) - len(parts)))


def _priced(choice: Choice, order: list[int], rates: list[int]) -> tuple[Draws, list[int], int]:
    """The greedy draws, each group's price, and what is needed, valued at the prices.

    A rule's price is the rate of the load at which it could take no more.
    """
    if choice.is_plain:
        draws = choice.draw(order)
        price = rates[next(reversed(draws))]
        return draws, [price] * len(choice.reach), price * choice.need
    flow, left, draws = choice.flow(), choice.need, {}
    price_of_rule: dict[int, int] = {}
    for load in order:
        closed = flow.closed
        if amount := flow.push(choice.groups[load], choice.sizes[load]):
            draws[load] = amount
            left -= amount
        if flow.closed != closed:
            price_of_rule |= dict.fromkeys(members(flow.closed ^ closed), rates[load])
        if not left:
            break
    of_rule = [price_of_rule.get(rule, rates[load]) for rule in range(len(choice.due))]
    prices = [max(of_rule[rule] for rule in members(rules)) for rules in choice.reach]
    worth = sum(price * due for price, due in zip(of_rule, choice.due, strict=True))
    return draws, prices, worth - sum(prices[g] * amount for g, amount in choice.given.items())
