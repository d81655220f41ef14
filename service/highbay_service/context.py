"""What the routes work with: the stores, the threads, and who is calling."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Concatenate, Literal, ParamSpec, TypeVar

from fastapi import Depends, Request

from highbay.jobs.database import Database
from highbay.jobs.dispatch import Dispatcher, Ticket
from highbay.jobs.errors import StoreUnavailableError
from highbay.jobs.queries import get_marks
from highbay.jobs.records import QUEUES
from highbay.settings import Settings
from highbay_service.publisher import Publisher
from highbay_service.watcher import Watcher

P = ParamSpec("P")
T = TypeVar("T")

# Each kind of work queues for threads of its own. That bounds the memory of large documents, and
# keeps a poll or a WMS's job from waiting behind a spreadsheet or a study.
Lane = Literal["light", "large_jobs", "heavy", "studies"]
_THREADS: dict[Lane, int] = {"light": 10, "large_jobs": 2, "heavy": 2, "studies": 1}
_CONNECTIONS = 10
_PATIENCE_S = 10


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings.database, _CONNECTIONS)
        self.dispatcher = Dispatcher(settings.broker)
        # One each, so that a quick job is not published behind a study's thousand.
        self._publishers = {queue: Publisher(self.dispatcher) for queue in QUEUES}
        self.watcher = Watcher(lambda job_ids: self.stored(get_marks, job_ids))
        self._lanes = {lane: ThreadPoolExecutor(count, lane) for lane, count in _THREADS.items()}
        self._under_way: dict[Hashable, asyncio.Future[Any]] = {}

    def stored(
        self, call: Callable[Concatenate[Database, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> Awaitable[T]:
        """Calls a function of the job store, off the event loop."""
        return self.work(partial(call, self.database, *args, **kwargs), "light")

    def shared(self, call: Callable[..., T], *args: Hashable) -> asyncio.Future[T]:
        """As `stored`, but callers that ask the same thing at the same time share one call."""
        key = (call, *args)
        if key not in self._under_way:
            self._under_way[key] = asyncio.ensure_future(self.stored(call, *args))
            self._under_way[key].add_done_callback(lambda _: self._under_way.pop(key))
        return asyncio.shield(self._under_way[key])

    async def work(self, call: Callable[[], T], lane: Lane = "heavy") -> T:
        """Does work off the event loop."""
        loop = asyncio.get_running_loop()
        if lane != "light":
            return await loop.run_in_executor(self._lanes[lane], call)
        try:
            # Only a database that is frozen, not down, keeps light work this long.
            async with asyncio.timeout(_PATIENCE_S):
                return await loop.run_in_executor(self._lanes[lane], call)
        except TimeoutError:
            raise StoreUnavailableError(f"The database was silent for {_PATIENCE_S} s.") from None

    def publish(self, tickets: Sequence[Ticket]) -> None:
        """Publishes jobs of one queue in the background."""
        if tickets:
            self._publishers[tickets[0].queue].publish(tickets)

    def close(self) -> None:
        self.watcher.close()
        for publisher in self._publishers.values():
            publisher.close()
        for threads in self._lanes.values():
            threads.shutdown(wait=False, cancel_futures=True)
        self.dispatcher.close()
        self.database.close()


@dataclass(frozen=True)
class _Caller:
    service: Service
    tenant: str

    def stored(
        self, call: Callable[Concatenate[Database, str, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> Awaitable[T]:
        """Calls a function of the job store for this tenant."""
        return self.service.stored(call, self.tenant, *args, **kwargs)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _caller(request: Request) -> _Caller:
    return _Caller(request.app.state.service, request.scope["tenant"])


TheService = Annotated[Service, Depends(_service)]
Caller = Annotated[_Caller, Depends(_caller)]
