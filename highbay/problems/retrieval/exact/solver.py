"""Solves one choice exactly: a greedy plan, a bound, and a search of the loads in doubt."""

from highbay.problems.retrieval.choice import Choice
from highbay.problems.retrieval.exact import knapsack, milp
from highbay.problems.retrieval.exact.apart import least_without_trips, separate_rules
from highbay.problems.retrieval.exact.costs import GRAIN, Costs
from highbay.problems.retrieval.exact.dominance import outclassed
from highbay.problems.retrieval.exact.relaxation import relax, tighten
from highbay.search.budget import Budget

# Effort is counted in states, not seconds, so that a run repeats. About a million take a second.
QUICK = 40_000
_THOROUGH = 2_000_000
_FOR_TIES = 3_000
_FIRST_CORE = 8
_MOST_FOR_HIGHS = 4_000


class Search:
    """The best plan known for a choice, and how much is proven of it."""

    def __init__(self, choice: Choice, costs: Costs) -> None:
        self.choice, self.costs = choice, costs
        self._relaxed = relax(choice, costs)
        self._turn = sorted(range(len(choice.loads)), key=costs.sequence.__getitem__)
        self.draws = choice.draw(self._in_sequence(list(self._relaxed.draws)))
        self.cost, self.bound = costs.of(self.draws), self._relaxed.bound
        self.evaluations = 1
        self._tightened = False
        self._needless: set[int] = set()

    @property
    def proven(self) -> bool:
        return self.costs.settles(self.cost, self.bound)

    def by_states(self, budget: Budget, effort: int) -> None:
        """Searches a core of the most doubtful loads, and widens it until it holds them all."""
        spent, width = 0, _FIRST_CORE

        def may_spend(states: int) -> bool:
            nonlocal spent
            spent += states
            self.evaluations += states
            return spent <= (_FOR_TIES if self.proven else effort) and not budget.exhausted()

        while self.cost - self.bound >= GRAIN and self.choice.covers is not None:
            touched, doubtful = self._by_doubt()
            if len(doubtful) > width > _FIRST_CORE and not self._tightened:
                width = _FIRST_CORE if self._tighten(budget) else width
                continue
            # A core that is nearly all of them would only be searched twice.
            core = doubtful if len(doubtful) <= 1.5 * width else doubtful[:width]
            emptied, searched = self._opened(touched.difference(core), core)
            loads, ended = knapsack.cheapest(
                self.choice,
                self.costs,
                self._relaxed,
                emptied,
                searched,
                self.cost - GRAIN,
                may_spend,
            )
            if loads is not None:
                self._consider(loads)
            if not ended:
                return
            if set(self._by_doubt()[1]).issubset(core):
                self.bound = self.cost
            width *= 3

    def by_all_means(self, budget: Budget) -> None:
        """For a choice that a quick search left unproven."""
        if not self.choice.is_plain:
            self._rule_by_rule(budget)
        if not (self._tightened or self.proven or budget.exhausted()):
            self._tighten(budget)
        if self.choice.is_plain:
            self.by_states(budget, _THOROUGH)
        if self.proven or budget.exhausted():
            return
        touched, doubtful = self._by_doubt()
        core = doubtful[:_MOST_FOR_HIGHS]
        emptied, searched = self._opened(touched.difference(core), core)
        # The best plan so far stays within reach, so that the programme is feasible.
        emptied = [load for load in emptied if self.draws.get(load) == self.choice.sizes[load]]
        searched = sorted({*searched, *touched, *self.draws}.difference(emptied))
        loads, optimal = milp.cheapest(
            self.choice, self.costs, emptied, searched, self.draws, budget
        )
        if loads is not None and self._consider(loads) and optimal and core == doubtful:
            self.bound = self.cost

    def _rule_by_rule(self, budget: Budget) -> None:
        """A bound and a plan from solving the rules that share no load, each alone."""
        bound, left, loads = 0, self.choice.need, []
        for positions, choice, costs in separate_rules(self.choice, self.costs):
            if budget.exhausted():
                return
            alone = Search(choice, costs)
            alone.by_states(budget, QUICK)
            self.evaluations += alone.evaluations
            bound, left = bound + alone.bound, left - choice.need
            loads += [positions[load] for load in alone.draws]
        self.bound = max(self.bound, bound + least_without_trips(self.choice, self.costs, left))
        in_turn = dict.fromkeys([*self._in_sequence(loads), *self._relaxed.order])
        self._consider(list(self.choice.draw(in_turn)))

    def _tighten(self, budget: Budget) -> bool:
        """Spends more on the bound, and rules out needless loads. True if the bound rose."""
        loose, self._tightened = self._relaxed, True
        self._relaxed = tighten(self.choice, self.costs, loose, budget)
        self.bound = max(self.bound, self._relaxed.bound)
        self._consider(list(self._relaxed.draws))
        touched, doubtful = self._by_doubt()
        untouched = (load for load in doubtful if load not in touched)
        self._needless = outclassed(self.choice, self.costs, self._relaxed.order, untouched)
        return self._relaxed is not loose

    def _by_doubt(self) -> tuple[set[int], list[int]]:
        """The loads that the relaxation touches, and those that a better plan may treat otherwise.

        The most doubtful come first: by margin, and then by nearness to the last load drawn.
        """
        relaxed, gap = self._relaxed, self.cost - self._relaxed.bound
        margins, last = relaxed.margins, next(reversed(relaxed.draws))
        edge = relaxed.order.index(last)
        doubts = sorted(
            (abs(margins[load]) // GRAIN, abs(place - edge), load)
            for place, load in enumerate(relaxed.order)
            if -gap <= margins[load] <= gap and load not in self._needless
        )
        # A margin within rounding of 0 says nothing, so there the relaxation's own plan decides.
        touched = {load for load in relaxed.draws if margins[load] < GRAIN}
        touched.update(load for load, margin in enumerate(margins) if margin <= -GRAIN)
        return touched, [load for _, _, load in doubts]

    def _opened(self, touched: set[int], core: list[int]) -> tuple[list[int], list[int]]:
        """The loads to empty and those to search. Only a group's last load is drawn in part."""
        ordered = self._in_sequence(list(touched))
        groups = [0] * len(self._turn) if self.choice.is_plain else self.choice.groups
        last = set({groups[load]: load for load in ordered}.values())
        return [load for load in ordered if load not in last], self._in_sequence([*core, *last])

    def _in_sequence(self, loads: list[int]) -> list[int]:
        return sorted(loads, key=self._turn.__getitem__)

    def _consider(self, loads: list[int]) -> bool:
        """Keeps the best plan from these loads if it is better. False if they cannot serve."""
        draws = self.choice.draw(self._in_sequence(loads))
        if sum(draws.values()) < self.choice.need:
            return False
        if (cost := self.costs.of(draws)) < self.cost:
            self.draws, self.cost = draws, cost
        return True
