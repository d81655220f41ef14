"""What a release stored opens whole after all migrations, on both databases."""

import gzip
import json
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import JSON, MetaData, insert, select

from highbay.jobs.database import Database
from highbay_migrations import upgrade
from tests.stack.in_process import running_api
from tests.stack.requests import brief

STORED = sorted((Path(__file__).parent / "released").glob("*.db.gz"))


def copy_rows(source, target, revision):
    """As if that release had written the same rows to this database."""
    upgrade(target, revision)
    there, here = MetaData(), MetaData()
    with source.read() as reading, target.write() as writing:
        writing.exec_driver_sql("SET LOCAL TIME ZONE 'UTC'")
        there.reflect(reading)
        here.reflect(writing)
        for table in here.sorted_tables:
            for column in table.c:
                if isinstance(column.type, JSON):
                    column.type.none_as_null = True
            rows = reading.execute(select(there.tables[table.name])).mappings().all()
            if rows and table.name != "alembic_version":
                writing.execute(insert(table), [dict(row) for row in rows])
            if "number" in table.c:
                sequence = f"pg_get_serial_sequence('{table.name}', 'number')"
                writing.exec_driver_sql(f"SELECT setval({sequence}, max(number)) FROM {table.name}")


def holds(now, then):
    """Later releases may add fields, but must keep every one."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_there_is_a_stored_database():
    assert STORED


@pytest.mark.parametrize("stored", STORED, ids=lambda path: path.name)
def test_a_released_database_opens_whole(stored, database_url, redis, tmp_path):
    revision = stored.name.removesuffix(".db.gz")
    recorded = json.loads(gzip.decompress(stored.with_name(f"{revision}.json.gz").read_bytes()))
    (tmp_path / "highbay.db").write_bytes(gzip.decompress(stored.read_bytes()))
    with closing(Database(database_url)) as database:
        if not database.is_sqlite:
            with closing(Database(f"sqlite:///{tmp_path / 'highbay.db'}")) as source:
                copy_rows(source, database, revision)
        upgrade(database)

    with running_api(database_url=database_url, redis_url=redis.url) as api:
        api.headers["Authorization"] = f"Bearer {recorded['key']}"
        for path, answer in recorded["answers"].items():
            assert holds(api.get(path).json(), answer), path
        jobs = recorded["answers"]["/v1/jobs"]["items"]
        for job in (job for job in jobs if job["status"] == "succeeded"):
            links = job["links"]
            assert api.get(links["summary"]).json()["tables"]
            assert api.get(links["charts"]).json()["items"]
            assert api.get(links["result"], params={"format": "xlsx"}).is_success
            assert api.submit(api.get(links["request"]).json())

        queued = next(job for job in jobs if job["status"] == "queued")
        assert api.submit(recorded["queued"], **{"Idempotency-Key": "queued"}) == queued["id"]
        api.run(queued["id"])
        assert api.get(queued["links"]["self"]).json()["status"] == "succeeded"
        assert api.submit(brief())
