"""Delivers webhooks, signed as Standard Webhooks."""

import asyncio
import logging
import threading
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache
from ssl import SSLContext

import httpx
from standardwebhooks import Webhook

from highbay.jobs import deliveries
from highbay.jobs.database import Database
from highbay.jobs.deliveries import Delivery
from highbay.jobs.errors import StoreUnavailableError
from highbay.settings import Settings
from highbay.version import __version__

log = logging.getLogger(__name__)

TIMEOUT_S = 10.0
_MOST_AT_ONCE = 32
_MOST_AT_ONCE_TO_ONE_RECEIVER = 8


class Courier:
    """Each try has a thread, and a slow receiver can take only a few of them."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._settings = settings
        self._under_way: dict[threading.Thread, str] = {}

    def send_due(self) -> None:
        while True:
            self._under_way = {t: to for t, to in self._under_way.items() if t.is_alive()}
            if len(self._under_way) >= _MOST_AT_ONCE:
                return
            counts = Counter(self._under_way.values())
            busy = [to for to, count in counts.items() if count >= _MOST_AT_ONCE_TO_ONE_RECEIVER]
            delivery = deliveries.take_due(self._database, TIMEOUT_S + 5, except_urls=busy)
            if delivery is None:
                return
            thread = threading.Thread(target=self.deliver, args=(delivery,), daemon=True)
            self._under_way[thread] = "/".join(delivery.url.split("/")[:3])
            thread.start()

    def deliver(self, delivery: Delivery) -> None:
        # The list may have changed since the job was accepted.
        error = deliveries.refusal(delivery.url, self._settings.webhook_allowed_hosts)
        error = error or asyncio.run(self._post(delivery))
        fields = {"job_id": delivery.job_id, "attempt": delivery.attempt, "error": error}
        log.info("webhook tried", extra={"fields": fields})
        with suppress(StoreUnavailableError):
            deliveries.settle(self._database, delivery, error)

    async def _post(self, delivery: Delivery) -> str | None:
        """Async for one reason: a deadline on the whole exchange, however slowly it drips."""
        message_id, sent_at = f"msg_{delivery.job_id}", datetime.now(UTC)
        signer = Webhook(self._settings.webhook_key)
        headers = {
            "content-type": "application/json",
            "user-agent": f"highbay/{__version__}",
            "webhook-id": message_id,
            "webhook-timestamp": str(int(sent_at.timestamp())),
            "webhook-signature": signer.sign(message_id, sent_at, delivery.body),
        }
        try:
            async with (
                asyncio.timeout(TIMEOUT_S),
                httpx.AsyncClient(verify=_trust(), trust_env=False, timeout=None) as client,
                client.stream(
                    "POST", delivery.url, content=delivery.body, headers=headers
                ) as reply,
            ):
                if reply.is_success:
                    return None
                hint = " Redirects are not followed." if reply.is_redirect else ""
                return f"The receiver answered {reply.status_code}.{hint}"
        except TimeoutError:
            return f"The receiver did not answer within {TIMEOUT_S:g} s."
        except (httpx.HTTPError, OSError, ValueError) as error:
            return f"The receiver could not be reached: {type(error).__name__}: {error}"[:300]


@cache
def _trust() -> SSLContext:
    return httpx.create_ssl_context()
