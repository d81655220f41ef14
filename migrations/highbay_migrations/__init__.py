"""The database's migrations, on Alembic."""

from typing import Literal

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from highbay.jobs.database import Database

_MIGRATION_LOCK = 0x48696768


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "highbay_migrations:")
    return config


def upgrade(database: Database, revision: str = "head") -> None:
    """Migrates in one transaction. Processes that start together take turns."""
    with database.write() as connection:
        if not database.is_sqlite:
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
        command.upgrade(alembic_config(connection), revision)


def schema_state(database: Database) -> Literal["current", "behind", "ahead"]:
    """How the database stands to this release. `ahead` means that a later one migrated it."""
    scripts = ScriptDirectory.from_config(alembic_config())
    with database.read() as connection:
        revision = MigrationContext.configure(connection).get_current_revision()
    if revision == scripts.get_current_head():
        return "current"
    known = {None, *(script.revision for script in scripts.walk_revisions())}
    return "behind" if revision in known else "ahead"
