"""Polling beside a bare route, and reading with few and with many stored jobs."""

import asyncio
import re
import statistics
import sys
import time
from pathlib import Path

import psycopg

from benchmarks.harness import Measures, Table, Target, spread, timed
from tests.stack.installation import Installation
from tests.stack.processes import Process, eventually, free_port
from tests.stack.requests import brief

CONNECTIONS = 16
ROUNDS = 5
ROUND_S = 2
READS = 300
SIZES = (2_000, 200_000)

_COPIES = """
    WITH made AS (
        INSERT INTO jobs (id, tenant, problem, labels, queue, time_limit_s, status, progress,
            cancel_requested, attempt, lost_leases, last_seq, outcome, created_at, finished_at)
        SELECT gen_random_uuid(), tenant, problem, json_build_object('wave', (n %% 20)::text),
            queue, time_limit_s, status, progress, false, 1, 0, 0, outcome, now(), now()
        FROM jobs, generate_series(1, %(size)s - (SELECT count(*) FROM jobs)) AS n WHERE id = %(id)s
        RETURNING number, tenant, labels
    )
    INSERT INTO job_labels (job_number, tenant, key, value)
    SELECT number, tenant, 'wave', labels ->> 'wave' FROM made
"""


def measure(site: Installation) -> Measures:
    job_id = site.ended(site.submit(brief()))["id"]
    parts = _polling(site, f"/v1/jobs/{job_id}"), _scaling(site, job_id)
    return [target for target, _ in parts], [table for _, table in parts]


def _polling(site: Installation, path: str) -> tuple[Target, Table]:
    port = free_port()
    # Loaded as a lone module, so that it imports nothing of Highbay or its tests.
    command = [sys.executable, "-m", "uvicorn", "bare:app", "--app-dir", Path(__file__).parent]
    command += ["--port", port, "--no-access-log"]
    bare = Process(command, site.folder / "bare.log", env=site.environment)
    site.processes.append(bare)
    eventually(lambda: "running on" in bare.output)
    rounds = [[asyncio.run(_rate(p, path)) for p in (site.port, port)] for _ in range(ROUNDS)]
    ours, theirs = zip(*rounds, strict=True)
    share = statistics.median(a / b for a, b in rounds)
    method = (
        f"{CONNECTIONS} kept-alive connections, in {ROUNDS} rounds of {ROUND_S} s that take turns. "
        "The bare route reads one row through SQLAlchemy from the same Postgres."
    )
    rows = [("`GET /v1/jobs/{id}`", spread(ours, ",.0f")), ("Bare FastAPI", spread(theirs, ",.0f"))]
    return (
        Target("Polling reaches 70% of a bare route's rate", f"{share:.0%}", share >= 0.7),
        Table("Polling", method, ("Route", "Requests a second"), rows),
    )


async def _rate(port: int, path: str) -> float:
    request = f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
    deadline = time.perf_counter() + ROUND_S

    async def poll() -> int:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        count = 0
        while time.perf_counter() < deadline:
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            assert head.startswith(b"HTTP/1.1 200")
            await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
            count += 1
        writer.close()
        return count

    return sum(await asyncio.gather(*(poll() for _ in range(CONNECTIONS)))) / ROUND_S


def _scaling(site: Installation, job_id: str) -> tuple[Target, Table]:
    reads = {
        "Poll a job": f"/v1/jobs/{job_id}",
        "List": "/v1/jobs",
        "List, far down": "/v1/jobs?cursor=1000",
        "List by a common status": "/v1/jobs?status=succeeded",
        "List by a rare status": "/v1/jobs?status=cancelled",
        "List by a rare problem": "/v1/jobs?problem=retrieval-selection",
        "List by label": "/v1/jobs?label=wave:7",
    }
    times_ms: dict[str, list[float]] = {name: [] for name in reads}
    for size in SIZES:
        with psycopg.connect(site.environment["HIGHBAY_DATABASE_URL"], autocommit=True) as database:
            database.execute(_COPIES, {"size": size, "id": job_id})
            database.execute("VACUUM ANALYZE")
        turns = [[timed(site.http.get, path) for path in reads.values()] for _ in range(READS)]
        for name, calls in zip(reads, zip(*turns, strict=True), strict=True):
            assert all(response.is_success for response, _ in calls)
            times_ms[name].append(1000 * statistics.median(seconds for _, seconds in calls))
    worst = max(many / few for few, many in times_ms.values())
    goal = f"Reading is at most twice as slow with {SIZES[1]:,} jobs as with {SIZES[0]:,}"
    method = f"The median of {READS} calls that take turns, with the table's statistics up to date."
    header = ("Read", *(f"{size:,} jobs (ms)" for size in SIZES))
    rows = [(name, *(f"{ms:.1f}" for ms in both)) for name, both in times_ms.items()]
    return (
        Target(goal, f"{worst:.2f} times at worst", worst <= 2),
        Table("Many stored jobs", method, header, rows),
    )
