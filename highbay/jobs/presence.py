"""Which workers are alive, for readiness and the metrics."""

from collections import Counter

from sqlalchemy import delete, insert, or_, select

from highbay.jobs.clock import now
from highbay.jobs.database import Database
from highbay.jobs.tables import workers


def announce(database: Database, worker_id: str, queue: str, for_s: float) -> None:
    """Says that this worker serves this queue for a while. With no time, it signs off."""
    with database.write() as connection:
        outdated = or_(workers.c.id == worker_id, workers.c.expires_at < now(-3600))
        connection.execute(delete(workers).where(outdated))
        if for_s:
            row = insert(workers).values(id=worker_id, queue=queue, expires_at=now(for_s))
            connection.execute(row)


def workers_by_queue(database: Database) -> Counter[str]:
    with database.read() as connection:
        alive = select(workers.c.queue).where(workers.c.expires_at > now())
        return Counter(connection.scalars(alive))
