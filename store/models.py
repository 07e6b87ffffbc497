"""The tables. Times are seconds since 1970 by the database's clock; JSON is compact text, so equal values are equal."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    false,
    true,
)

metadata = MetaData()


def _job(*, primary_key: bool = True) -> Column[int]:
    return Column("job_id", ForeignKey("jobs.id"), primary_key=primary_key, nullable=False)


jobs = Table(
    "jobs",
    metadata,
    Column("id", Integer, primary_key=True),
    # The digest of the specification and the inputs: equal for two requests for the same work.
    Column("identity", Text, nullable=False, index=True),
    Column("specification", Text, nullable=False),
    # What the specification says of itself, so that moving shards about needs no mathematics.
    Column("kind", Text, nullable=False),
    Column("title", Text, nullable=False),
    Column("field", Text, nullable=False),
    Column("n", Integer),
    Column("family", Text),
    Column("exact", Boolean, nullable=False),
    Column("notices", Text, nullable=False),
    Column("total", BigInteger, nullable=False),
    Column("smallest_shard", BigInteger, nullable=False),
    Column("largest_shard", BigInteger, nullable=False),
    Column("version", Text, nullable=False),
    Column("name", Text),
    Column("priority", Integer, nullable=False),
    Column("status", Text, nullable=False, index=True),
    Column("error", Text),
    # What a worker is doing for the job besides its shards, such as compiling.
    Column("activity", Text),
    # Indices below `cut` are in a task or in a shard.
    Column("cut", BigInteger, nullable=False, default=0),
    Column("completed", BigInteger, nullable=False, default=0),
    # The seconds of work that the job has been dealt. At equal priority, the lowest turn goes first.
    Column("turn", Double, nullable=False, default=0),
    # Decaying sums over the latest shards. Their ratio is the rate of one process.
    Column("recent_count", Double, nullable=False, default=0),
    Column("recent_seconds", Double, nullable=False, default=0),
    Column("work_seconds", Double, nullable=False, default=0),
    Column("submitted_at", Double, nullable=False),
    Column("finished_at", Double),
    sqlite_autoincrement=True,
)

inputs = Table(
    "inputs",
    metadata,
    _job(),
    Column("position", BigInteger, primary_key=True),
    Column("record", LargeBinary, nullable=False),
)

# Open work only: a task is deleted in the transaction that stores its result.
tasks = Table(
    "tasks",
    metadata,
    Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    _job(primary_key=False),
    Column("action", Text, nullable=False),
    Column("start", BigInteger, nullable=False),
    Column("stop", BigInteger, nullable=False),
    Column("priority", Integer, nullable=False),
    Column("turn", Double, nullable=False),
    Column("attempts", Integer, nullable=False, default=0),
    # A worker that gets this task only if there is no other.
    Column("avoid", Text),
    # The lease. `token` is new with every claim, and fences off the holders before it.
    Column("token", Text),
    Column("worker", Text),
    Column("pid", Integer),
    Column("lease_until", Double, index=True),
    Index("ix_tasks_job", "job_id", "lease_until"),
)
Index("ix_tasks_order", tasks.c.priority.desc(), tasks.c.turn, tasks.c.id)

shards = Table(
    "shards",
    metadata,
    Column("id", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    _job(primary_key=False),
    Column("start", BigInteger, nullable=False),
    Column("stop", BigInteger, nullable=False),
    Column("worker", Text, nullable=False),
    Column("version", Text, nullable=False),
    Column("seconds", Double, nullable=False),
    Column("digest", Text, nullable=False),
    Column("recomputed_by", Text),
    Column("recomputed_digest", Text),
    Column("checks", Text, nullable=False),
    Column("payload", LargeBinary, nullable=False),
    Index("ix_shards_range", "job_id", "start", "id"),
)

findings = Table(
    "findings",
    metadata,
    _job(),
    Column("position", BigInteger, primary_key=True),
    # True for a row made when the job was closed, false for one that came with its shard.
    Column("merged", Boolean, nullable=False),
    Column("n", Integer, nullable=False),
    Column("dimension", BigInteger, nullable=False),
    Column("count", BigInteger, nullable=False),
    Column("name", Text),
    Column("factor_count", Integer),
    Column("rank", Integer),
    Column("nilpotent", Boolean),
    Column("invertible", Boolean),
    Column("cyclic", Boolean),
    Column("semisimple", Boolean),
    Column("similar", Boolean),
    # A polynomial can outgrow an index entry, so the indexes hold a 64-bit hash of its text.
    Column("characteristic_key", BigInteger),
    Column("minimal_key", BigInteger),
    Column("characteristic_polynomial", Text),
    Column("minimal_polynomial", Text),
    Column("degrees", Text),
    Column("invariant_factors", Text),
    Column("witness", Text),
    Column("transformation", Text),
    Column("reason", Text),
    Column("checks", Text, nullable=False),
)
# Every index ends in the order of the rows, so that a page of a query needs no sorting. Of a flag, only the side
# that is rare in a large job is indexed.
for _name in ("dimension", "rank", "factor_count", "characteristic_key", "minimal_key"):
    Index(f"ix_findings_{_name}", findings.c[_name], findings.c.job_id, findings.c.position)
for _name, _rare in (("nilpotent", true()), ("invertible", false()), ("cyclic", false()), ("semisimple", false())):
    _where = findings.c[_name] == _rare
    Index(f"ix_findings_{_name}", findings.c.job_id, findings.c.position, sqlite_where=_where, postgresql_where=_where)

dimensions = Table(
    "dimensions",
    metadata,
    _job(),
    Column("dimension", BigInteger, primary_key=True),
    Column("count", BigInteger, nullable=False),
)

checks = Table(
    "checks",
    metadata,
    _job(),
    Column("position", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("passed", Boolean, nullable=False),
    Column("detail", Text, nullable=False),
)

# A row for each scheduler, and for each process of a worker's pool.
processes = Table(
    "processes",
    metadata,
    Column("name", Text, primary_key=True),
    Column("pid", Integer, primary_key=True, autoincrement=False),
    Column("role", Text, nullable=False),
    Column("version", Text, nullable=False),
    Column("rate", Double, nullable=False),
    Column("withdrawn", Boolean, nullable=False, default=False),
    Column("alive_until", Double, nullable=False),
)
