"""Solves many choices for the same goals: a quick search for each, then more for the hard ones."""

import math
from collections.abc import Sequence

from highbay.problems.retrieval.choice import Draws
from highbay.problems.retrieval.costs import Goal, costs_of, in_seconds
from highbay.problems.retrieval.exact import QUICK, Search
from highbay.problems.retrieval.model import Model
from highbay.search.progress import AnswerT, Run


def sweep(
    model: Model,
    chosen: list[Draws],
    numbers: Sequence[int],
    goals: Sequence[Goal],
    rate: float,
    run: Run[AnswerT],
) -> float | None:
    """Replaces `chosen[number]` by the best draws found, for each of the `numbers`.

    Returns None if all are proven, and else by how much the score may still be too high.
    """
    hard: dict[int, Search] = {}
    for done, number in enumerate(numbers):
        choice = model.choices[number]
        if len(choice.loads) == 1:
            continue
        if run.budget.exhausted():
            return math.inf
        search = Search(choice, costs_of(model.stock, choice, goals, rate))
        search.by_states(run.budget, QUICK)
        chosen[number] = search.draws
        if not search.proven:
            hard[number] = search
        run.report("choosing", 0.8 * done / len(numbers), evaluated=search.evaluations)

    # The smallest first, so that one that takes all the time holds back as few as can be.
    for done, number in enumerate(sorted(hard, key=lambda n: len(model.choices[n].loads))):
        if run.budget.exhausted():
            break
        search, before = hard[number], hard[number].evaluations
        search.by_all_means(run.budget)
        chosen[number] = search.draws
        run.report("proving", 0.8 + 0.2 * done / len(hard), evaluated=search.evaluations - before)
    gaps_s = [
        in_seconds(model.stock, search.choice, search.costs, search.cost - search.bound, rate)
        for search in hard.values()
        if not search.proven
    ]
    return math.fsum(gaps_s) if gaps_s else None
