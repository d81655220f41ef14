import pytest
from sqlalchemy import update

from highbay.jobs.clock import now
from highbay.jobs.dispatch import Ticket
from highbay.jobs.leases import claim
from highbay.jobs.queries import list_jobs
from highbay.jobs.statistics import read_tallies
from highbay.jobs.sweep import purge, republish
from highbay.jobs.tables import jobs
from highbay.jobs.transitions import cancel


def test_only_jobs_without_a_message_are_published_again(database, new_job, dispatcher):
    has_message, lost, lost_quick = new_job(), new_job(), new_job(queue="quick")
    claim(database, new_job(), 30)
    dispatcher.publish([Ticket(has_message, "long")])

    for _ in range(2):
        republish(database, dispatcher, in_flight_s=0)

    assert dispatcher.waiting("long") == {has_message, lost}
    assert dispatcher.length("long") == 2
    assert dispatcher.waiting("quick") == {lost_quick}


@pytest.mark.parametrize("handed_over", [False, True])
def test_a_message_on_its_way_is_waited_for_but_a_handover_is_not(
    database, new_job, dispatcher, handed_over
):
    job_id = new_job()
    if handed_over:
        claim(database, job_id, 30).hand_over()
    republish(database, dispatcher, in_flight_s=3600)
    assert dispatcher.waiting("long") == ({job_id} if handed_over else set())


def test_retention_deletes_old_ended_jobs_and_keeps_their_count(database, new_job):
    old, undelivered, recent = new_job(), new_job(webhook_url="http://wms.test/"), new_job()
    queued = new_job()
    for job_id in (old, undelivered, recent):
        cancel(database, "acme", job_id)
    with database.write() as connection:
        connection.execute(update(jobs).values(created_at=now(-9 * 86_400)))
        aged = update(jobs).where(jobs.c.id.in_([old, undelivered]))
        connection.execute(aged.values(finished_at=now(-8 * 86_400)))

    purge(database, retention_days=7)

    assert {job.id for job in list_jobs(database, "acme").items} == {undelivered, recent, queued}
    assert sum(tally.jobs for tally in read_tallies(database)) == 3
