"""Wires Celery to the job store."""

import gc
import os
import socket
import sys
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

from celery import Celery, signals
from celery.exceptions import SecurityWarning

from highbay.jobs.database import Database
from highbay.jobs.dispatch import TASK, celery_settings
from highbay.logs import log_as_json
from highbay.settings import Settings, load_settings
from highbay_workers import process
from highbay_workers.execution import run_job
from highbay_workers.housekeeping import Housekeeping

# A pool child that has grown past this is replaced after its job, to give the memory back.
_RECYCLE_ABOVE_KB = 600_000


def run_worker(queue: str, concurrency: int) -> None:
    settings = load_settings()
    log_as_json(settings.log_level)
    _silence_celery()
    app = _celery(settings)
    housekeeping = Housekeeping(settings, queue)

    _on(signals.worker_process_init, lambda: process.enter_pool(settings.max_job_memory_mb))
    _on(signals.worker_ready, housekeeping.start)
    _on(signals.worker_shutting_down, process.leave)
    # Pool children share what is loaded by now, as long as the collector does not touch it.
    gc.freeze()
    worker = app.Worker(
        hostname=f"{os.getpid()}@{socket.gethostname()}",
        queues=[queue],
        concurrency=concurrency,
        pool_cls="prefork",
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    try:
        worker.start()
    finally:
        housekeeping.stop()
    sys.exit(worker.exitcode)


def _silence_celery() -> None:
    """Leaves nothing but our JSON lines."""
    # With a receiver here, Celery does not set up logging of its own.
    _on(signals.setup_logging, lambda: None)
    # It writes its shutdown banners straight to standard output.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    warnings.simplefilter("ignore", SecurityWarning)


def _on(signal: Any, receiver: Callable[[], None]) -> None:
    signal.connect(lambda **_: receiver(), weak=False)


def _celery(settings: Settings) -> Celery:
    shared = celery_settings(settings.broker)
    # Publishers give up at once. A worker never does.
    del shared["broker_transport_options"]["max_retries"]
    app = Celery("highbay", changes=shared)
    app.conf.update(
        # Messages are acknowledged on receipt: the lease recovers a job, not the broker.
        task_acks_late=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_max_memory_per_child=_RECYCLE_ABOVE_KB,
        worker_proc_alive_timeout=60,
        worker_redirect_stdouts=False,
    )
    app.task(name=TASK)(_run)
    return app


def _run(job_id: str) -> None:
    database, lease_s = _of_this_child()
    with process.leaving_on_sigterm():
        run_job(database, job_id, lease_s)


@cache
def _of_this_child() -> tuple[Database, float]:
    """Made on a pool child's first job, so that no connection is ever shared across a fork."""
    settings = load_settings()
    return Database(settings.database, connections=3), settings.lease_s
