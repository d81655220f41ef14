"""Mends what faults leave behind. Every worker runs all of it, and at once is safe."""

import logging

from sqlalchemy import and_, delete, exists, func, or_, select, update

from highbay.jobs.clock import now
from highbay.jobs.database import Database
from highbay.jobs.dispatch import Dispatcher, Ticket
from highbay.jobs.records import QUEUES, JobError
from highbay.jobs.tables import deliveries, jobs, studies
from highbay.jobs.transitions import end_with_best_so_far, move

log = logging.getLogger(__name__)

MOST_LOST_LEASES = 3
# For this long after publishing, a message may be on its way to Redis or to a worker.
_IN_FLIGHT_S = 2.0
_BATCH = 500

_WORKER_LOST = JobError(
    code="worker_lost",
    detail=f"The job's worker died or froze {MOST_LOST_LEASES} times, so it was given up. "
    "Any best so far is kept. See the workers' logs and memory.",
)


def recover_leases(database: Database) -> None:
    """Requeues each job whose lease ran out, or ends it if it was cancelled or is out of tries."""
    expired = and_(jobs.c.status == "running", jobs.c.lease_expires_at < now())
    abandoned = or_(expired, and_(jobs.c.status == "queued", jobs.c.cancel_requested))
    with database.read() as connection:
        numbers = connection.scalars(select(jobs.c.number).where(abandoned)).all()
    for number in numbers:
        this = jobs.c.number == number
        with database.write() as connection:
            query = select(jobs).where(this, abandoned).with_for_update(skip_locked=True)
            job = connection.execute(query).first()
            if job is None:
                continue
            if job.cancel_requested:
                end_with_best_so_far(connection, number, "cancelled", "cancelled")
                continue
            lost = job.lost_leases + 1
            if lost < MOST_LOST_LEASES:
                move(connection, this, "queued", lost_leases=lost)
            else:
                move(connection, this, "failed", lost_leases=lost, error=_WORKER_LOST.model_dump())
        log.warning("lease lost", extra={"fields": {"job_id": job.id, "lost_leases": lost}})


def republish(
    database: Database, dispatcher: Dispatcher, in_flight_s: float = _IN_FLIGHT_S
) -> None:
    """Publishes the queued jobs that have no message. A doubled message is harmless."""
    for queue in QUEUES:
        queued = and_(jobs.c.status == "queued", jobs.c.queue == queue)
        due = or_(jobs.c.published_at.is_(None), jobs.c.published_at <= now(-in_flight_s))
        with database.read() as connection:
            counts = select(func.count(), func.count(jobs.c.published_at)).where(queued)
            everyone, published = connection.execute(counts).one()
        # Reading a long queue is dear. Stale messages can hide a gap only until they are taken.
        if everyone == 0 or (everyone == published and dispatcher.length(queue) >= everyone):
            continue
        waiting = dispatcher.waiting(queue)
        with database.read() as connection:
            ids = connection.scalars(select(jobs.c.id).where(queued, due).order_by(jobs.c.number))
            missing = [job_id for job_id in ids if job_id not in waiting]
        for start in range(0, len(missing), _BATCH):
            stamp = update(jobs).where(jobs.c.id.in_(missing[start : start + _BATCH]), queued, due)
            with database.write() as connection:
                stamped = connection.execute(
                    stamp.values(published_at=now()).returning(jobs.c.number, jobs.c.id)
                ).all()
            dispatcher.publish(Ticket(id, queue) for _, id in sorted(stamped))


def purge(database: Database, retention_days: float) -> None:
    """Deletes jobs that ended too long ago. A study stays whole until all of it is that old."""
    cutoff = now(-retention_days * 86_400)
    undelivered = exists().where(
        deliveries.c.job_number == jobs.c.number, deliveries.c.status == "pending"
    )
    old_jobs = select(jobs.c.number).where(
        jobs.c.study_id.is_(None), jobs.c.finished_at < cutoff, ~undelivered
    )
    in_use = exists().where(
        jobs.c.study_id == studies.c.id,
        or_(jobs.c.finished_at.is_(None), jobs.c.finished_at >= cutoff, undelivered),
    )
    old_studies = select(studies.c.number).where(studies.c.created_at < cutoff, ~in_use)
    for table, old, most in ((jobs, old_jobs, _BATCH), (studies, old_studies, 1)):
        with database.read() as connection:
            numbers = connection.scalars(old.limit(most)).all()
        if numbers:
            with database.write() as connection:
                connection.execute(delete(table).where(table.c.number.in_(numbers)))
