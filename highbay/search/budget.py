"""When a solver must stop."""

import time
from collections.abc import Callable
from typing import Literal

Interruption = Literal["time_limit", "cancelled"]


class Budget:
    """A deadline and a cancel flag.

    `exhausted` remembers having said yes, and that becomes the result's `stop_reason`. So a
    solver asks only when it has more to do, and stops when told.
    """

    def __init__(
        self,
        seconds: float,
        cancelled: Callable[[], bool] = lambda: False,
        started: float | None = None,
    ) -> None:
        self._seconds = seconds
        self._cancelled = cancelled
        self._started = time.monotonic() if started is None else started
        self._whole = self
        self._interruption: Interruption | None = None

    @property
    def elapsed_s(self) -> float:
        return time.monotonic() - self._started

    @property
    def remaining_s(self) -> float:
        return max(self._seconds - self.elapsed_s, 0.0)

    @property
    def fraction_used(self) -> float:
        return min(self.elapsed_s / max(self._seconds, 1e-9), 1.0)

    @property
    def interruption(self) -> Interruption | None:
        """What cut any part of the run short, if anything did."""
        return self._whole._interruption

    def exhausted(self) -> bool:
        if self._cancelled():
            self._whole._interruption = "cancelled"
        elif self.remaining_s == 0:
            self.ran_out()
        else:
            return False
        return True

    def ran_out(self) -> None:
        """Records that the clock cut work short, for code that keeps the time by itself."""
        self._whole._interruption = self.interruption or "time_limit"

    def share(self, fraction: float) -> "Budget":
        """A budget for one phase: that fraction of the time that is left."""
        part = Budget(self.remaining_s * fraction, self._cancelled)
        part._whole = self._whole
        return part
