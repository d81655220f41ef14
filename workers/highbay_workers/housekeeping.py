"""The chores of a worker's main process. They go on while every pool child is busy."""

import logging
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import Connection

from highbay.jobs import presence, sweep
from highbay.jobs.database import Database
from highbay.jobs.dispatch import BrokerUnavailableError, Dispatcher
from highbay.jobs.errors import StoreUnavailableError
from highbay.settings import Settings
from highbay_workers import process
from highbay_workers.webhooks import Courier

log = logging.getLogger(__name__)

_PRESENT_FOR_S = 10.0


class _ClosedAcrossForks(Database):
    """Celery forks new children at any time, and an SQLite connection must not cross a fork."""

    def __init__(self, url: str) -> None:
        super().__init__(url, connections=1)
        self._lock = threading.RLock()
        release = self._lock.release
        os.register_at_fork(before=self._hold, after_in_parent=release, after_in_child=release)

    def _hold(self) -> None:
        self._lock.acquire()
        self.close()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        with self._lock, super().read() as connection:
            yield connection


class Housekeeping:
    def __init__(self, settings: Settings, queue: str) -> None:
        self._settings = settings
        self._queue = queue
        self._id = presence.new_worker_id()
        self._database = _ClosedAcrossForks(settings.database)
        self._dispatcher = Dispatcher(settings.broker)
        self._stopped = threading.Event()
        self._expire_from = 0.0

    def start(self) -> None:
        lease_s, days = self._settings.lease_s, self._settings.retention_days
        self._every(min(lease_s, _PRESENT_FOR_S) / 4, self._announce)
        self._every(min(lease_s / 4, 1.0), self._recover_leases)
        self._every(0.5, lambda: sweep.republish(self._database, self._dispatcher))
        self._every(0.25, Courier(self._database, self._settings).send_due)
        if days is not None:
            self._every(2.0, lambda: sweep.purge(self._database, days))
        log.info("worker ready", extra={"fields": {"queue": self._queue}})

    def stop(self) -> None:
        self._stopped.set()
        log.info("worker stopped", extra={"fields": {"queue": self._queue}})
        with suppress(StoreUnavailableError):
            presence.announce(self._database, self._id, self._queue, 0)

    def _announce(self) -> None:
        for_s = 0 if process.is_leaving() else min(self._settings.lease_s, _PRESENT_FOR_S)
        presence.announce(self._database, self._id, self._queue, for_s)

    def _recover_leases(self) -> None:
        try:
            if time.monotonic() >= self._expire_from:
                sweep.recover_leases(self._database)
            else:
                presence.workers_by_queue(self._database)
        except StoreUnavailableError:
            # Nobody could renew meanwhile. Give the living a chance to, once it is back.
            self._expire_from = time.monotonic() + min(self._settings.lease_s, 5.0)
            raise

    def _every(self, seconds: float, chore: Callable[[], None]) -> None:
        def repeat() -> None:
            failing = False
            while not self._stopped.is_set():
                try:
                    chore()
                    failing = False
                except (StoreUnavailableError, BrokerUnavailableError) as error:
                    if not failing:
                        log.warning(str(error))
                    failing = True
                except Exception:
                    log.exception("a chore failed")
                self._stopped.wait(seconds)

        threading.Thread(target=repeat, daemon=True).start()
