"""Drops partial designs that others beat, and keeps count of the work."""

from functools import cache
from typing import Any

import numpy as np

from highbay.search.arrays import Floats, Ints
from highbay.search.front import nondominated
from highbay.search.progress import Run

# The most points to sift at once, so that a cancel is seen within a fraction of a second.
MOST_AT_ONCE = 120_000
_DIRECTIONS = 64


class GaveUpError(Exception):
    """There were too many partial designs to go through, or the budget ended."""


class Sieve:
    """Sifts at most `most_work` points in all. With a `width`, it lets no more than that pass.

    The limits are counts and not times, so that a run repeats.
    """

    def __init__(
        self, run: Run[Any], phase: str, most_work: float, width: int | None = None
    ) -> None:
        # Whether every point that was dropped was beaten.
        self.is_exact = True
        self.run = run
        self._phase, self._work_left, self._width = phase, most_work, width

    def charge(self, work: float) -> None:
        self._work_left -= work
        if self._work_left < 0 or self.run.budget.exhausted():
            raise GaveUpError

    def keep(self, points: Floats, most: int = MOST_AT_ONCE // 2) -> Ints:
        """The indices of the nondominated points. Gives up if they are more than `most`."""
        self.charge(len(points) * max(points.shape[1] - 2, 1))
        self.run.report(self._phase, evaluated=len(points))
        varying = points[:, (points != points[:1]).any(axis=0)]
        kept = nondominated(varying) if varying.size else np.arange(min(len(points), 1))
        if self._width is not None and len(kept) > min(self._width, most):
            self.is_exact = False
            return kept[_most_promising(varying[kept], min(self._width, most))]
        if len(kept) > most:
            raise GaveUpError
        return kept

    def counts_between(self, least: float, most: float) -> Floats:
        """The whole numbers of a range, or as many of them as the width allows."""
        if self._width is not None and most - least >= self._width:
            self.is_exact = False
            return np.unique(np.linspace(least, most, self._width).round())
        if most - least >= MOST_AT_ONCE // 2:
            raise GaveUpError
        return np.arange(least, most + 1, dtype=np.float64)


def _most_promising(points: Floats, count: int) -> Ints:
    """The best point of each column, and then those nearest to the best in some weighted sum."""
    spans = np.ptp(points, axis=0)
    scaled = ((points - points.min(axis=0)) / np.where(spans > 0, spans, 1)).astype(np.float32)
    sums = _directions(points.shape[1]) @ scaled.T
    regret = (sums - sums.min(axis=1, keepdims=True)).min(axis=0)
    # Ties are many. This order spreads the winners over the whole front.
    order = np.random.default_rng(0).permutation(len(points))
    regret[scaled.argmin(axis=0)] = -1
    return order[np.argsort(regret[order], kind="stable")[:count]]


@cache
def _directions(columns: int) -> Any:
    return np.random.default_rng(0).dirichlet(np.ones(columns), _DIRECTIONS).astype(np.float32)
