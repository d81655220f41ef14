"""Lets any number of callers wait for jobs, at the cost of one query a tick between them."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from highbay.jobs.errors import StoreUnavailableError

# For each job that exists: its last event's seq, and whether it has ended.
ReadMarks = Callable[[Collection[str]], Awaitable[Mapping[str, tuple[int, bool]]]]

_TICK_S = 0.1
# A caller who has only just begun to wait for an end is looked after more often.
_EAGER_TICK_S = 0.008
_EAGER_FOR_S = 0.5
_IDS_A_QUERY = 5000


@dataclass(eq=False)
class _Wait:
    job_id: str
    after: float
    eager_until: float
    over: asyncio.Event = field(default_factory=asyncio.Event)


class Watcher:
    def __init__(self, read_marks: ReadMarks) -> None:
        self.closed = False
        self._read_marks = read_marks
        self._waits: set[_Wait] = set()
        self._nudge = asyncio.Event()
        self._task: asyncio.Task[None] | None = None

    async def until_ended(self, job_id: str, seconds: float) -> None:
        """Returns when the job has ended or is gone, or when the time is up."""
        self._nudge.set()
        await self._wait(_Wait(job_id, float("inf"), time.monotonic() + _EAGER_FOR_S), seconds)

    async def until_news(self, job_id: str, after: int, seconds: float) -> bool:
        """As `until_ended`, but any event after a seq will do. False if the time ran out."""
        return await self._wait(_Wait(job_id, after, 0), seconds)

    def close(self) -> None:
        """Lets everyone go within a tick. Safe to call from a signal handler."""
        self.closed = True

    async def _wait(self, wait: _Wait, seconds: float) -> bool:
        self._waits.add(wait)
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._watch())
        try:
            return await _within(seconds, wait.over)
        finally:
            self._waits.discard(wait)

    async def _watch(self) -> None:
        next_round = time.monotonic() + _TICK_S
        while self._waits and not self.closed:
            self._nudge.clear()
            present = time.monotonic()
            eager = [wait for wait in self._waits if wait.eager_until > present]
            if eager:
                await asyncio.sleep(_EAGER_TICK_S)
            elif await _within(next_round - present, self._nudge):
                continue
            everyone = not eager or time.monotonic() >= next_round
            with suppress(StoreUnavailableError):
                await self._look(list(self._waits) if everyone else eager)
            if everyone:
                next_round = time.monotonic() + _TICK_S
        for wait in self._waits:
            wait.over.set()

    async def _look(self, waits: list[_Wait]) -> None:
        for start in range(0, len(waits), _IDS_A_QUERY):
            some = waits[start : start + _IDS_A_QUERY]
            marks = await self._read_marks({wait.job_id for wait in some})
            for wait in some:
                seq, ended = marks.get(wait.job_id, (0, True))
                if ended or seq > wait.after:
                    wait.over.set()


async def _within(seconds: float, event: asyncio.Event) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    return event.is_set()
