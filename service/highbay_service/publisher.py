"""Publishes committed jobs in the background, so that no caller ever waits for Redis."""

import logging
import threading
from collections.abc import Sequence
from queue import SimpleQueue

from highbay.jobs.dispatch import BrokerUnavailableError, Dispatcher, Ticket

log = logging.getLogger(__name__)


class Publisher:
    """What it fails to publish, the workers' sweep publishes later."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._outbox: SimpleQueue[Sequence[Ticket] | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._publish_until_closed, daemon=True)
        self._thread.start()

    def publish(self, tickets: Sequence[Ticket]) -> None:
        self._outbox.put(tickets)

    def close(self) -> None:
        self._outbox.put(None)
        self._thread.join(timeout=1)

    def _publish_until_closed(self) -> None:
        while (tickets := self._outbox.get()) is not None:
            try:
                self._dispatcher.publish(tickets)
            except BrokerUnavailableError as error:
                log.warning(str(error))
                # Each would wait out its own timeout, and hold up the jobs that come after.
                while not self._outbox.empty():
                    if self._outbox.get() is None:
                        return
            except Exception:
                log.exception("publishing failed")
