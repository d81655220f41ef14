"""The service on real processes: Postgres, Redis, `highbay api` and `highbay worker`."""

import io
import tempfile
from contextlib import closing, redirect_stdout
from pathlib import Path

from benchmarks.harness import Report
from benchmarks.service import faults, latency, reading, startup
from tests.stack.installation import Installation
from tests.stack.servers import Postgres, Redis, postgres_folder


def run() -> Report:
    if postgres_folder() is None:
        raise SystemExit("The service's benchmark needs Postgres installed: there is no initdb.")
    # An installation prints its logs when it closes.
    with tempfile.TemporaryDirectory() as scratch, redirect_stdout(io.StringIO()):
        folder = Path(scratch)
        parts = [startup.measure(folder)]
        with (
            closing(Postgres(durable=True)) as postgres,
            closing(Redis(folder)) as redis,
            Installation(
                folder, database_url=postgres.create_database(), redis_url=redis.url
            ) as site,
        ):
            site.run("migrate")
            api, workers = site.api(), [site.worker("quick", 2), site.worker("long", 2)]
            site.await_workers(quick=1, long=1)
            parts += [latency.measure(site), faults.measure(site, api, workers[1], redis)]
            parts.append(reading.measure(site))
    return Report(
        "The service",
        [target for targets, _ in parts for target in targets],
        [table for _, tables in parts for table in tables],
    )
