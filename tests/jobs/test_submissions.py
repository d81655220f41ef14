from concurrent.futures import ThreadPoolExecutor

import pytest

from highbay.jobs.errors import KeyReusedError, QueueFullError
from highbay.jobs.queries import list_jobs
from highbay.jobs.submissions import Idempotency
from highbay.jobs.transitions import cancel, erase

ONCE = Idempotency.of("order-1", {"a": 1, "b": 2})


def test_simultaneous_submissions_with_one_key_make_one_job(database, new_job):
    with ThreadPoolExecutor(10) as pool:
        ids = set(pool.map(lambda _: new_job(once=ONCE), range(20)))
    assert [job.id for job in list_jobs(database, "acme").items] == list(ids)


def test_a_key_is_tied_to_its_body_but_not_to_its_field_order(new_job):
    job_id = new_job(once=ONCE)
    assert new_job(once=Idempotency.of("order-1", {"b": 2, "a": 1})) == job_id
    with pytest.raises(KeyReusedError):
        new_job(once=Idempotency.of("order-1", {"a": 1, "b": 3}))


def test_a_key_belongs_to_its_tenant_and_lasts_as_long_as_its_job(database, new_job):
    job_id = new_job(once=ONCE)
    assert new_job(tenant="other", once=ONCE) != job_id
    erase(database, "acme", job_id)
    assert new_job(once=ONCE) != job_id


def test_a_full_queue_refuses_its_own_tenant_alone_and_stores_nothing(database, new_job):
    first, _ = new_job(most_queued=2), new_job(most_queued=2)
    with pytest.raises(QueueFullError):
        new_job(most_queued=2)
    assert len(list_jobs(database, "acme").items) == 2
    assert new_job(tenant="other", most_queued=2)
    cancel(database, "acme", first)
    assert new_job(most_queued=2)


def test_simultaneous_submissions_do_not_overfill_the_queue(database, new_job):
    with ThreadPoolExecutor(10) as pool:
        for _ in range(20):
            pool.submit(new_job, most_queued=5)
    assert len(list_jobs(database, "acme").items) == 5
