"""The Alembic migrations that give the database its schema."""
