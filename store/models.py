"""The tables. Times are seconds since 1970 by the database's clock; JSON is compact text, so equal values are equal.

Only the migrations create them. A partial index is partial on PostgreSQL too, but to say so here would load that
dialect in every command.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Numeric,
    Table,
    Text,
    TypeDecorator,
    false,
    true,
)
from sqlalchemy.types import TypeEngine, UserDefinedType

metadata = MetaData()


class _Untyped(UserDefinedType[Any]):
    """A column that SQLite converts nothing for. Every numeric type would round a long number to a float."""

    cache_ok = True

    def get_col_spec(self, **options: Any) -> str:
        return "BLOB"


class WholeNumber(TypeDecorator[int]):
    """A whole number of any size: NUMERIC on PostgreSQL, and on SQLite an integer, or decimal text from 2⁶³ on."""

    impl = Numeric
    cache_ok = True

    def load_dialect_impl(self, dialect: Dialect) -> TypeEngine[Any]:
        return _Untyped() if dialect.name == "sqlite" else Numeric()

    def process_bind_param(self, value: int | None, dialect: Dialect) -> int | str | None:
        return sqlite_count(value) if value is not None and dialect.name == "sqlite" else value

    def process_result_value(self, value: Any, dialect: Dialect) -> int | None:
        return None if value is None else int(value)


def sqlite_count(count: int) -> int | str:
    """Return a count as SQLite holds it."""
    return count if count < 2**63 else str(count)


_SERIAL = BigInteger().with_variant(Integer, "sqlite")


def _job(*, primary_key: bool = True) -> Column[int]:
    return Column("job_id", ForeignKey("jobs.id"), primary_key=primary_key, nullable=False)


jobs = Table(
    "jobs",
    metadata,
    Column("id", Integer, primary_key=True),
    # The digest of the specification and the inputs: equal for two requests for the same work. A recount
    # has the number of its job here instead.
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
    Column("total", WholeNumber, nullable=False),
    Column("version", Text, nullable=False),
    Column("name", Text),
    Column("priority", Integer, nullable=False),
    Column("status", Text, nullable=False, index=True),
    Column("error", Text),
    # What a worker is doing for the job besides its shards, such as compiling.
    Column("activity", Text),
    # The shards stand for `completed` matrices, and have `visited` of the `indices` that are to be classified.
    Column("completed", WholeNumber, nullable=False, default=0),
    Column("visited", BigInteger, nullable=False, server_default="0"),
    Column("indices", BigInteger, nullable=False, server_default="0"),
    # The present phase has `extent` indices. Those below `scheduled` have been put in tasks, and `done` are finished.
    Column("phase", Text, nullable=False, server_default="classify"),
    Column("brief", Text, nullable=False, server_default="", key="parameters"),
    Column("extent", BigInteger, nullable=False, server_default="0"),
    Column("dealt", BigInteger, nullable=False, default=0, key="scheduled"),
    Column("done", BigInteger, nullable=False, server_default="0"),
    Column("smallest_shard", BigInteger, nullable=False),
    Column("largest_shard", BigInteger, nullable=False),
    # The seconds of work that the job has been given. At equal priority, the lowest virtual time goes first.
    Column("turn", Double, nullable=False, default=0, key="virtual_time"),
    # Decaying sums over the latest tasks of the phase. Their ratio is the rate of one process.
    Column("recent_count", Double, nullable=False, default=0),
    Column("recent_seconds", Double, nullable=False, default=0),
    Column("work_seconds", Double, nullable=False, default=0),
    Column("submitted_at", Double, nullable=False),
    Column("finished_at", Double),
    # The check `recount`, if one was made.
    Column("recount", Text),
    # The mark of the job's measure, such as the name or template of W. It is NULL only for ordinary centralizers.
    Column("subspace", Text),
    # The digest of the bundle that the job was imported from. Such a job has no shards.
    Column("imported", Text),
    sqlite_autoincrement=True,
)

inputs = Table(
    "inputs",
    metadata,
    _job(),
    Column("position", BigInteger, primary_key=True),
    Column("size", BigInteger, nullable=False, server_default="1"),
    Column("record", LargeBinary, nullable=False),
)

# Open work only: a task is deleted in the transaction that stores its result.
tasks = Table(
    "tasks",
    metadata,
    Column("id", _SERIAL, primary_key=True),
    _job(primary_key=False),
    Column("duty", Text, nullable=False),
    Column("start", BigInteger, nullable=False),
    Column("stop", BigInteger, nullable=False),
    Column("priority", Integer, nullable=False),
    Column("turn", Double, nullable=False, key="virtual_time"),
    Column("attempts", Integer, nullable=False, default=0),
    # A worker that gets this task only if there is no other.
    Column("avoid", Text),
    # The lease. `token` is new with every claim, and fences off the holders before it.
    Column("token", Text),
    Column("worker", Text),
    Column("pid", Integer),
    # In no index, so that PostgreSQL renews a lease in place.
    Column("lease_until", Double),
    Index("ix_tasks_job", "job_id"),
)
# Only the tasks that wait, so that a claim need not pass over one for each core that is at work.
_WAITS = tasks.c.token.is_(None)
Index(
    "ix_tasks_order",
    tasks.c.priority.desc(),
    tasks.c.virtual_time,
    tasks.c.id,
    sqlite_where=_WAITS,
)

shards = Table(
    "shards",
    metadata,
    Column("id", _SERIAL, primary_key=True),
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
    # A shard of release 0.1.0 has none of the rest until it is adopted. It then keeps its `digest`, and `seal` is that
    # of its new payload.
    Column("matrices", WholeNumber),
    Column("receipt", LargeBinary),
    Column("lot", Text, key="merge_group"),
    Column("seal", Text),
    Index("ix_shards_range", "job_id", "start", "id"),
)

# The finished tasks of the phases that have no shards.
steps = Table(
    "steps",
    metadata,
    _job(),
    Column("phase", Text, primary_key=True),
    Column("start", BigInteger, primary_key=True),
    Column("stop", BigInteger, nullable=False),
    Column("size", BigInteger, nullable=False),
    # True after the shards. Such steps are deleted when the job is concluded.
    Column("closing", Boolean, nullable=False),
    Column("worker", Text, nullable=False),
    Column("digest", Text, nullable=False),
    Column("payload", LargeBinary, nullable=False),
    Column("receipt", LargeBinary),
)

# Finished tasks that are not yet counted in their job's row, which was locked when they were committed.
uncounted = Table(
    "uncounted",
    metadata,
    Column("id", _SERIAL, primary_key=True),
    _job(primary_key=False),
    Column("size", BigInteger, nullable=False),
    # NULL for a task that is no shard.
    Column("matrices", WholeNumber),
    Column("seconds", Double, nullable=False),
)

# The tally of one shard, or of several of one merge group. `bytes` is NULL until a fold has made it, out of those whose
# `target` it is.
tallies = Table(
    "heaps",
    metadata,
    Column("id", _SERIAL, primary_key=True),
    _job(primary_key=False),
    Column("lot", Text, nullable=False, key="merge_group"),
    Column("entries", BigInteger, nullable=False),
    Column("bytes", BigInteger),
    Column("target", BigInteger),
    Index("ix_heaps_lot", "job_id", "merge_group"),
    sqlite_autoincrement=True,
)

# The parts of the stored tallies, and under stored tally 0 those that steps leave for a later phase.
slices = Table(
    "slices",
    metadata,
    Column("id", _SERIAL, primary_key=True),
    _job(primary_key=False),
    Column("heap", BigInteger, nullable=False, key="tally_id"),
    Column("low", Integer, nullable=False),
    Column("high", Integer, nullable=False),
    Column("entries", BigInteger, nullable=False),
    Column("data", LargeBinary, nullable=False),
    Index("ix_slices_range", "job_id", "tally_id", "high", "low"),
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
    Column("count", WholeNumber, nullable=False),
    Column("name", Text),
    Column("factor_count", Integer),
    Column("rank", Integer),
    Column("nilpotent", Boolean),
    Column("invertible", Boolean),
    Column("cyclic", Boolean),
    Column("semisimple", Boolean),
    Column("similar", Boolean),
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
for _name in ("dimension", "rank", "factor_count"):
    Index(f"ix_findings_{_name}", findings.c[_name], findings.c.job_id, findings.c.position)
for _name, _rare in (("nilpotent", true()), ("invertible", false()), ("cyclic", false()), ("semisimple", false())):
    _where = findings.c[_name] == _rare
    Index(f"ix_findings_{_name}", findings.c.job_id, findings.c.position, sqlite_where=_where)

# The hashes of the polynomials of some rows, whose positions lie from `low` to `high`.
lookups = Table(
    "lookups",
    metadata,
    Column("id", _SERIAL, primary_key=True),
    _job(primary_key=False),
    Column("low", BigInteger, nullable=False),
    Column("high", BigInteger, nullable=False),
    Column("characteristic_polynomial", LargeBinary, nullable=False),
    Column("minimal_polynomial", LargeBinary, nullable=False),
    Column("positions", LargeBinary, nullable=False),
    Index("ix_lookups_range", "job_id", "high", "low"),
)

# A row's value of a key that takes long to compute, as JSON. It is stored when a query first needs it.
properties = Table(
    "properties",
    metadata,
    _job(),
    Column("key", Text, primary_key=True),
    Column("position", BigInteger, primary_key=True),
    Column("value", Text),
    sqlite_with_rowid=False,
)

dimensions = Table(
    "dimensions",
    metadata,
    _job(),
    Column("dimension", BigInteger, primary_key=True),
    Column("count", WholeNumber, nullable=False),
)

checks = Table(
    "checks",
    metadata,
    _job(),
    Column("position", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("passed", Boolean, nullable=False),
    Column("detail", Text, nullable=False),
    Column("informative", Boolean, nullable=False, server_default=true()),
)

# A row for each scheduler, and for each worker with the `slots` of its pool.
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
    Column("slots", Integer, nullable=False, server_default="1"),
)
