"""How a solver tells the outside how far it has come."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from highbay.search.budget import Budget

AnswerT = TypeVar("AnswerT")


@dataclass(frozen=True)
class Step:
    fraction: float = 0.0
    phase: str = "starting"
    iteration: int = 0
    evaluations: int = 0
    best: float | None = None
    bound: float | None = None


@dataclass
class Progress(Generic[AnswerT]):
    """The sink: it holds the latest step and the latest answer, for another thread to read.

    Writing to it costs about a microsecond, so solvers need not hold back.
    """

    step: Step = field(default_factory=Step)
    incumbent: Callable[[], AnswerT] | None = None
    on_step: Callable[[Step], None] = lambda step: None


@dataclass(frozen=True)
class Run(Generic[AnswerT]):
    """What every solver is handed: its seed, its budget and its progress sink."""

    seed: int
    budget: Budget
    progress: Progress[AnswerT] = field(default_factory=Progress)
    span: tuple[float, float] = (0.0, 1.0)

    def report(
        self,
        phase: str,
        fraction: float = 0.0,
        *,
        iteration: int | None = None,
        evaluated: int = 0,
        best: float | None = None,
        bound: float | None = None,
    ) -> None:
        """Updates the step. `evaluated` is added to the count; what is left out stays as it was.

        The fraction never falls, and never lags the share of the time that has been used.
        """
        last = self.progress.step
        start, end = self.span
        done = min(max(fraction, self.budget.fraction_used), 1.0)
        self.progress.step = Step(
            fraction=max(last.fraction, start + (end - start) * done),
            phase=phase,
            iteration=last.iteration if iteration is None else int(iteration),
            evaluations=last.evaluations + int(evaluated),
            best=last.best if best is None else float(best),
            bound=last.bound if bound is None else float(bound),
        )
        self.progress.on_step(self.progress.step)

    def offer(self, answer: Callable[[], AnswerT]) -> None:
        """Makes `answer` the best so far.

        It is called later, on another thread, or never. So it must close over values that no
        longer change, and draw no random numbers.
        """
        self.progress.incumbent = answer

    def share(self, fraction: float) -> "Run[AnswerT]":
        """A run for one phase: that fraction of the time, and of the progress, that is left."""
        start = max(self.span[0], self.progress.step.fraction)
        span = (start, start + (self.span[1] - start) * fraction)
        return replace(self, budget=self.budget.share(fraction), span=span)
