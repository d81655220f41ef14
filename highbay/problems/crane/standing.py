"""How a run of `auto` stands: its best plan and its best bound."""

import numpy as np

from highbay.problems.crane.batch import Batch
from highbay.problems.crane.plan import Goal, Plan, as_decision
from highbay.problems.crane.schema import Decision
from highbay.problems.interface import Answer
from highbay.search.progress import Run

# Scores that differ by less than this share are equal but for rounding.
SAME = 1e-10

_FRACTIONS = {"greedy": 0.1, "bounding": 0.4, "rounding": 0.6, "branching": 0.8}


class Standing:
    def __init__(
        self, batch: Batch, goal: Goal, plan: Plan, target_gap: float, run: Run[Answer[Decision]]
    ) -> None:
        self.batch, self.goal, self.target_gap, self.run = batch, goal, target_gap, run
        self.plan, self.score, self.bound = plan, float(goal.score(batch, plan)), 0.0

    def note(self, phase: str, plan: Plan | None = None, bound: float = -np.inf) -> None:
        """Keeps what is better, and tells the outside."""
        batch = self.batch
        if plan is not None and (score := float(self.goal.score(batch, plan))) <= self.score:
            self.plan, self.score = plan, score
        self.bound = max(self.bound, bound)
        best, least = self.plan, self.bound
        self.run.offer(lambda: Answer([as_decision(batch, best)], bound=least))
        self.run.report(
            phase,
            _FRACTIONS[phase],
            iteration=self.run.progress.step.iteration + 1,
            evaluated=plan is not None,
            best=self.score,
            bound=min(self.bound, self.score),
        )

    @property
    def proven(self) -> bool:
        return self.score - self.bound <= SAME * self.score

    @property
    def on_target(self) -> bool:
        return self.proven or self.score - self.bound <= self.target_gap * self.score

    def finished(self) -> bool:
        """Only for a phase that has more to do, since it asks the budget."""
        return self.on_target or self.run.budget.exhausted()

    def answer(self) -> Answer[Decision]:
        decision = as_decision(self.batch, self.plan)
        return Answer([decision], proof="optimal" if self.proven else None, bound=self.bound)
