"""Receipts of steps for the certificates of plans, checks that cannot fail, and computed properties of rows.

A job that is still planning has counted nothing, and its steps so far have no certificate. So it plans again.
"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_PLANNING = "phase IN ('plan', 'refine') AND imported IS NULL"


def upgrade() -> None:
    op.add_column("steps", sa.Column("receipt", sa.LargeBinary()))
    op.add_column("checks", sa.Column("informative", sa.Boolean(), nullable=False, server_default=sa.true()))
    op.create_table(
        "properties",
        sa.Column("job_id", sa.Integer(), sa.ForeignKey("jobs.id"), primary_key=True, nullable=False),
        sa.Column("key", sa.Text(), primary_key=True),
        sa.Column("position", sa.BigInteger(), primary_key=True),
        sa.Column("value", sa.Text()),
        sqlite_with_rowid=False,
    )
    for table in ("tasks", "steps"):
        op.execute(f"DELETE FROM {table} WHERE job_id IN (SELECT id FROM jobs WHERE {_PLANNING})")
    op.execute(
        "UPDATE jobs SET phase = 'plan', extent = 1, dealt = 0, done = 0, smallest_shard = 1, largest_shard = 1, "
        f"recent_count = 0, recent_seconds = 0 WHERE {_PLANNING}"
    )
