"""Connections to Postgres or SQLite that behave alike."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, Table, create_engine, event, exc, make_url
from sqlalchemy.dialects import postgresql, sqlite

from highbay.jobs.errors import StoreUnavailableError

_POSTGRES_DEFAULTS = {
    "connect_timeout": "2",
    "keepalives_idle": "10",
    "keepalives_interval": "2",
    "tcp_user_timeout": "10000",
    "application_name": "highbay",
}
_TRUSTED_IDLE_S = 0.5


class Database:
    def __init__(self, url: str, connections: int = 10) -> None:
        parsed = make_url(url)
        self.is_sqlite = parsed.get_backend_name() == "sqlite"
        self.engine = (_sqlite if self.is_sqlite else _postgres)(parsed, connections)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A connection on which each statement stands alone."""
        try:
            with self.engine.connect() as connection:
                yield connection
        except (exc.DBAPIError, exc.TimeoutError) as error:
            passing = isinstance(
                error, exc.OperationalError | exc.InterfaceError | exc.TimeoutError
            )
            if passing or getattr(error, "connection_invalidated", False):
                reason = str(getattr(error, "orig", error)).partition("\n")[0]
                raise StoreUnavailableError(f"The database is unavailable: {reason}") from error
            raise

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """One transaction, committed unless the block raises."""
        with self.read() as connection, connection.begin():
            # SQLite cannot wait for the write lock once a transaction has read, so take it first.
            connection.exec_driver_sql("BEGIN IMMEDIATE" if self.is_sqlite else "BEGIN")
            yield connection

    def close(self) -> None:
        self.engine.dispose()


def upsert(connection: Connection, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An insert that takes `on_conflict_do_update` and `on_conflict_do_nothing`."""
    return sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)


def _engine(url: URL, connections: int, **connect_args: Any) -> Engine:
    return create_engine(
        url,
        isolation_level="AUTOCOMMIT",
        pool_size=connections,
        max_overflow=0,
        pool_timeout=10,
        pool_use_lifo=True,
        hide_parameters=True,
        connect_args=connect_args,
    )


def _sqlite(url: URL, connections: int) -> Engine:
    Path(url.database or "").parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    engine = _engine(url, connections, timeout=15)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: object) -> None:
        for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
            connection.execute(f"PRAGMA {pragma}")

    return engine


def _postgres(url: URL, connections: int) -> Engine:
    url = url.set(drivername="postgresql+psycopg", query={**_POSTGRES_DEFAULTS, **url.query})
    # A prepared statement's generic plan cannot tell a rare filter value from a common one.
    engine = _engine(url, connections, prepare_threshold=None)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, record: object) -> None:
        # A process that freezes inside a transaction must not keep its locks.
        connection.execute("SET idle_in_transaction_session_timeout = '10s'")
        connection.commit()

    @event.listens_for(engine, "checkin")
    def note_use(connection: Any, record: Any) -> None:
        record.info["used"] = time.monotonic()

    @event.listens_for(engine, "checkout")
    def ping_if_idle(connection: Any, record: Any, proxy: object) -> None:
        # As `pool_pre_ping`, without a round trip for every request of a busy API.
        if time.monotonic() - record.info.get("used", time.monotonic()) > _TRUSTED_IDLE_S:
            try:
                engine.dialect.do_ping(connection)
            except engine.dialect.loaded_dbapi.Error as error:
                raise exc.InvalidatePoolError from error

    return engine
