"""Finished tasks that are not yet counted in their job's row, so that no commit has to wait for that row."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    count = sa.BLOB() if op.get_bind().dialect.name == "sqlite" else sa.Numeric()
    op.create_table(
        "uncounted",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        sa.Column("job_id", sa.Integer(), sa.ForeignKey("jobs.id"), nullable=False),
        sa.Column("size", sa.BigInteger(), nullable=False),
        sa.Column("matrices", count),
        sa.Column("seconds", sa.Double(), nullable=False),
    )
