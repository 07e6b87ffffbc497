"""The Alembic migrations that give the database its schema."""

from pathlib import Path

from sqlalchemy import Connection

# Oldest first. Knowing them here spares every command the import of Alembic; a test keeps the list true.
REVISIONS = ("0001", "0002", "0003", "0004")


def upgrade(connection: Connection) -> None:
    """Apply the missing migrations, inside the caller's transaction, which must shut out other migrators."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, "head")
