"""The job store."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_SERIAL = sa.BigInteger().with_variant(sa.Integer, "sqlite")
_TIME = sa.DateTime(timezone=True)


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def _of_job() -> sa.Column[Any]:
    return sa.Column(
        "job_number", _SERIAL, sa.ForeignKey("jobs.number", ondelete="CASCADE"), nullable=False
    )


def _index(table: str, *columns: str) -> None:
    op.create_index("_".join(("ix", table, *columns)), table, list(columns))


def upgrade() -> None:
    op.create_table(
        "studies",
        sa.Column("number", _SERIAL, primary_key=True),
        *_required(sa.Text, "id", "tenant", "problem"),
        *_optional(sa.Text, "name", "idempotency_key", "fingerprint"),
        *_required(sa.JSON, "vary"),
        *_required(_TIME, "created_at"),
        sa.UniqueConstraint("id"),
        sa.UniqueConstraint("tenant", "idempotency_key"),
        sqlite_autoincrement=True,
    )
    _index("studies", "tenant", "number")

    op.create_table(
        "jobs",
        sa.Column("number", _SERIAL, primary_key=True),
        *_required(sa.Text, "id", "tenant", "problem", "queue", "status"),
        *_optional(sa.Text, "name", "webhook_url", "idempotency_key", "fingerprint", "outcome"),
        sa.Column("study_id", sa.Text, sa.ForeignKey("studies.id", ondelete="CASCADE")),
        *_required(sa.JSON, "labels"),
        *_optional(sa.JSON, "study_values", "progress", "error", "objectives"),
        *_required(sa.Double, "time_limit_s"),
        *_optional(sa.Double, "score", "runtime_s"),
        *_required(sa.Boolean, "cancel_requested"),
        *_required(sa.Integer, "attempt", "lost_leases", "last_seq"),
        *_required(_TIME, "created_at"),
        *_optional(_TIME, "published_at", "started_at", "heartbeat_at"),
        *_optional(_TIME, "lease_expires_at", "finished_at"),
        sa.UniqueConstraint("id"),
        sa.UniqueConstraint("tenant", "idempotency_key"),
        sqlite_autoincrement=True,
    )
    _index("jobs", "tenant", "number")
    _index("jobs", "tenant", "status", "number")
    _index("jobs", "tenant", "problem", "number")
    _index("jobs", "study_id", "number")
    _index("jobs", "status", "queue")
    _index("jobs", "finished_at")

    op.create_table(
        "job_labels",
        _of_job(),
        *_required(sa.Text, "key", "value", "tenant"),
        sa.PrimaryKeyConstraint("job_number", "key"),
    )
    _index("job_labels", "tenant", "key", "value", "job_number")
    for name in ("job_requests", "job_results"):
        op.create_table(
            name, _of_job(), *_required(sa.Text, "body"), sa.PrimaryKeyConstraint("job_number")
        )
    op.create_table(
        "job_events",
        _of_job(),
        *_required(sa.Integer, "seq"),
        *_required(sa.Text, "kind", "body"),
        sa.PrimaryKeyConstraint("job_number", "seq"),
    )
    op.create_table(
        "deliveries",
        _of_job(),
        *_required(sa.Text, "body", "status"),
        *_required(sa.Integer, "attempts"),
        *_optional(sa.Text, "last_error"),
        *_optional(_TIME, "due_at"),
        sa.PrimaryKeyConstraint("job_number"),
    )
    _index("deliveries", "due_at")

    op.create_table(
        "api_keys",
        *_required(sa.Text, "id", "tenant", "digest"),
        *_required(_TIME, "created_at"),
        *_optional(_TIME, "revoked_at"),
        sa.PrimaryKeyConstraint("id"),
        sa.UniqueConstraint("digest"),
    )
    op.create_table(
        "workers",
        *_required(sa.Text, "id", "queue"),
        *_required(_TIME, "expires_at"),
        sa.PrimaryKeyConstraint("id", "queue"),
    )
    op.create_table(
        "tallies",
        *_required(sa.Text, "problem", "status", "outcome"),
        *_required(sa.Double, "bucket_s", "seconds"),
        *_required(sa.BigInteger, "jobs"),
        sa.PrimaryKeyConstraint("problem", "status", "outcome", "bucket_s"),
    )
