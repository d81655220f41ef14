"""Minimizes a weighted sum by listing mixes, with a proof that rests on no solver's tolerance.

With a price on each rule, every fleet has a best mix of its own, and their sum gives a bound. A
mix's regret is how much worse it is at those prices than its fleet's best. No design scores under
the bound plus its regrets. So list and combine the mixes up to a total regret, and widen that
until it covers the gap between the bound and the best design.
"""

import numpy as np

from highbay.problems.equipment.exact.bounds import least_sum
from highbay.problems.equipment.exact.combine import combine
from highbay.problems.equipment.exact.goal import Goal
from highbay.problems.equipment.exact.mixes import best_mixes, room_by_fleet
from highbay.problems.equipment.exact.prices import shadow_prices
from highbay.problems.equipment.exact.sieve import Sieve
from highbay.problems.equipment.fleets import ROUNDING
from highbay.problems.equipment.model import Rules
from highbay.search.arrays import Floats

_MOST_PRICINGS = 12
_FIRST_REGRET = 2e-5
_WIDENING = 3


class Listing:
    def __init__(self, goal: Goal, sieve: Sieve) -> None:
        self._goal, self._model, self._sieve = goal, goal.model, sieve
        # Some good mixes of each fleet, from which the prices are found.
        self._pool = [self._single_models(index) for index in range(len(goal.model.fleets))]
        # At the current prices: the weights, each fleet's least sum, and the bound.
        self._priced, self._least = goal.weights, np.zeros(len(self._pool))
        self._floor, self._size = -np.inf, 0.0

    def solve(self, rules: Rules) -> Floats | None:
        """The best design under these rules alone, or None if that settles the goal."""
        goal = self._goal
        self._price(rules)
        highest = -least_sum(self._model, -goal.weights)
        highest += (abs(highest) + self._size) * 1e-9
        best, ceiling = None, goal.value
        regret = self._size * _FIRST_REGRET if len(rules.limits) else 0.0
        while not goal.is_settled:
            regret = max(min(regret, ceiling - self._floor), 0)
            design = self._best(goal.weights[None], rules, regret, ceiling)
            if design is not None:
                goal.consider(design)
                if (value := float(design @ goal.weights)) < ceiling:
                    best, ceiling = design, value
            if regret + 4 * self._size * ROUNDING >= min(ceiling, highest) - self._floor:
                goal.raise_bound(ceiling)
                return best
            goal.raise_bound(self._floor + regret)
            regret = regret * _WIDENING or (self._size or highest - self._floor) * _FIRST_REGRET
        return None

    def break_ties(self, weights: Floats, rules: Rules) -> None:
        """Of the designs that are as good as the proven best, takes the least in these weights."""
        goal = self._goal
        regret = max(goal.value - self._floor, 0)
        design = self._best(np.vstack([goal.weights, weights]), rules, regret, goal.value)
        if design is not None and goal.allows(design):
            goal.design = design

    def _single_models(self, fleet: int) -> Floats:
        choices = self._model.choices(fleet)
        enough, most = self._model.enough_alone[choices], self._model.most[choices]
        ends = [enough, most] if (self._goal.weights[choices] < 0).any() else [enough]
        return np.vstack([np.diag(counts)[enough <= most] for counts in ends])

    def _sums(self, mixes: list[Floats], weights: Floats) -> list[Floats]:
        choices = self._model.choices
        return [fleet @ weights[..., choices(index)].T for index, fleet in enumerate(mixes)]

    def _price(self, rules: Rules) -> None:
        """Column generation: price the mixes in hand, and look for better ones at those prices."""
        criteria = np.vstack([self._goal.weights, rules.weights])
        prices = np.zeros(len(rules.limits))
        for _ in range(_MOST_PRICINGS):
            if all(len(fleet) for fleet in self._pool):
                sums = self._sums(self._pool, criteria)
                prices = shadow_prices(sums, rules.limits, self._sieve.run.budget)
            priced = np.append(1, prices) @ criteria
            known = np.array([s.min(initial=np.inf) for s in self._sums(self._pool, priced)])
            found = self._mixes(criteria, rules, priced, known)
            least = known.copy()
            for index, sums_found in enumerate(self._sums(found, priced)):
                if sums_found.min(initial=np.inf) < known[index]:
                    least[index] = sums_found.min()
                    self._pool[index] = np.vstack(
                        [self._pool[index], found[index][sums_found.argmin()]]
                    )
            if np.isinf(least).any():
                self._goal.raise_bound(np.inf)
                return
            self._priced, self._least = priced, least
            self._size = float(np.abs(least).sum() + prices @ np.abs(rules.limits))
            self._floor = float(least.sum() - prices @ rules.limits) - self._size * ROUNDING
            self._goal.raise_bound(self._floor)
            if not len(prices) or (known - least).sum() <= self._size * _FIRST_REGRET:
                return

    def _mixes(self, criteria: Floats, rules: Rules, priced: Floats, most: Floats) -> list[Floats]:
        """The best mixes whose priced sum is at most their fleet's `most`."""
        # A priced sum may be the small difference of large terms. Its rounding error is theirs.
        sizes = [s.min(initial=np.inf) for s in self._sums(self._pool, np.abs(self._goal.weights))]
        room = np.vstack([most + 1e-11 * np.array(sizes), room_by_fleet(self._model, rules)])
        weights = np.vstack([priced, rules.weights])
        return best_mixes(self._model, criteria, weights, room, self._sieve)

    def _best(self, goals: Floats, rules: Rules, regret: float, ceiling: float) -> Floats | None:
        """The least design in the last goal, of those within the regret and the ceiling."""
        criteria, allowance = np.vstack([goals, rules.weights]), self._size * ROUNDING
        mixes = self._mixes(criteria, rules, self._priced, self._least + regret + allowance)
        limits = np.full(1 + len(goals), np.inf)
        limits[:2] = self._least.sum() + regret + allowance, ceiling + abs(ceiling) * ROUNDING
        combined = combine(
            self._sums(mixes, np.vstack([self._priced, criteria])),
            np.append(limits, rules.limits),
            slice(1, len(limits)),
            slice(len(limits), None),
            self._sieve,
        )
        if combined is None:
            return None
        design: Floats = combined.designs(
            mixes, combined.sums[:, len(goals)].argmin(0, keepdims=True)
        )[0]
        return design
