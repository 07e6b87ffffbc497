"""Connections and transactions, the same on SQLite and PostgreSQL."""

import os
import re
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, Self
from urllib.parse import unquote

from sqlalchemy import (
    URL,
    Column,
    Connection,
    CursorResult,
    Double,
    Engine,
    Row,
    Select,
    create_engine,
    event,
    literal,
    make_url,
    tuple_,
)
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.expression import FunctionElement

from commutant import __version__, migrations
from commutant.cluster_file import PINNED_CERTIFICATE
from commutant.core.errors import CommutantError, InputError
from commutant.settings import Url, address, cause
from commutant.temporary import TemporaryFolderError

_SQLITE_PATIENCE = 30  # seconds that a writer waits for another
_CONNECT_SECONDS = 5
_SQLITE_BACKPORTS = ((3, 44, 6), (3, 50, 7))
_ADVISORY_LOCK = 0x636F6D6D
# SQL_ASCII stores whatever it is sent, and it is sent UTF-8.
_ENCODINGS = ("UTF8", "SQL_ASCII")
# PostgreSQL's error codes. The second is a class of limits that waiting does not lift.
_QUERY_CANCELLED = "57014"
_PROGRAM_LIMIT_EXCEEDED = "54"


class UnavailableError(CommutantError):
    """The database is unreachable, busy or full. The same request may succeed later."""


class StatementCancelledError(UnavailableError):
    """PostgreSQL has cancelled a statement, as a rule because it took longer than `statement_timeout`."""


class Now(FunctionElement[float]):
    """The time by the database's clock, which every machine shares."""

    type = Double()
    inherit_cache = True


@compiles(Now)
def _now(element: Now, compiler: Any, **options: Any) -> str:
    if compiler.dialect.name == "sqlite":
        return "((julianday('now') - 2440587.5) * 86400.0)"
    return "date_part('epoch', statement_timestamp())"


def sqlite_warning(version: tuple[int, int, int] = sqlite3.sqlite_version_info) -> str | None:
    """Return a warning if this SQLite may lose a commit that coincides with a checkpoint of its write-ahead log.

    >>> [bool(sqlite_warning(version)) for version in ((3, 44, 6), (3, 45, 1), (3, 50, 7), (3, 51, 2), (3, 51, 3))]
    [False, True, False, True, False]
    """
    if version >= (3, 51, 3) or any(version[:2] == fixed[:2] and version >= fixed for fixed in _SQLITE_BACKPORTS):
        return None
    return (
        f"warning: SQLite {'.'.join(map(str, version))} has a rare fault that can corrupt a database which several "
        "processes write to; for long runs, use a Python with SQLite 3.51.3 or later, or `commutant up --share`"
    )


def inserted_id(result: CursorResult[Any]) -> int:
    """Return the key of the one row that a statement inserted."""
    assert result.inserted_primary_key is not None
    return int(result.inserted_primary_key[0])


class Database:
    """An open database with the current schema. Threads may share it; it must be closed before a fork."""

    def __init__(self, url: str, *, kept: int = 5) -> None:
        """Connect only when needed, and then hold up to `kept` idle connections to a server."""
        self.url = url
        self.address = address(url)
        self.is_sqlite = url.startswith("sqlite:")
        self.engine = _sqlite(make_url(url)) if self.is_sqlite else _postgresql(Url.parse(url), kept)

    @classmethod
    def open(cls, url: str) -> Self:
        """Connect, and migrate the schema if it is behind. A database that is not fit is refused untouched."""
        database = cls(url)
        try:
            database._bring_up_to_date()
        except BaseException:
            database.close()
            raise
        return database

    def close(self) -> None:
        """Close every connection. The next transaction opens a new one."""
        self.engine.dispose()

    def scale_connect_timeout(self, factor: Callable[[], float]) -> None:
        """Wait longer for each new connection to PostgreSQL. One that is given up has cost the server as much."""

        def scale(dialect: Any, record: object, arguments: object, options: dict[str, Any]) -> None:
            options["connect_timeout"] = round(_CONNECT_SECONDS * factor())

        if "connect_timeout" not in self.engine.url.query:
            event.listen(self.engine, "do_connect", scale, insert=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Give a connection for queries, and turn a driver's errors into one line without secrets."""
        try:
            with self.engine.connect() as connection:
                yield connection
        except DBAPIError as error:
            raise self._explained(error) from None

    @contextmanager
    def write(self, *, alone: bool = False, asynchronous_commit: bool = False) -> Iterator[Connection]:
        """Give a transaction. Those that ask to be `alone` take turns, as all do on SQLite.

        An `asynchronous_commit` frees its locks without waiting for the disk. A crash may undo it whole, until any
        other has committed, so its caller must not build on it.
        """
        with self.read() as connection, connection.begin():
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                # A process frozen in mid-transaction must not keep its locks. PgBouncer keeps no setting for longer.
                limit = "SET LOCAL idle_in_transaction_session_timeout = '10s'"
                connection.exec_driver_sql(
                    f"{limit}; SET LOCAL synchronous_commit = off" if asynchronous_commit else limit
                )
                if alone:
                    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})")
            yield connection

    def stream(
        self, query: Select[*tuple[Any, ...]], *keys: Column[Any], first: int | None = None, page: int = 1000
    ) -> Iterator[Row[*tuple[Any, ...]]]:
        """Yield a query's rows in the order of its unique `keys`, with flat memory and no long transaction.

        A lower bound on the first key goes in `first`, so that each page has only one for the index to seek to.
        """
        query = query.order_by(*keys).limit(page)
        rest = query if first is None else query.where(keys[0] >= first)
        while True:
            with self.read() as connection:
                rows = connection.execute(rest).all()
            yield from rows
            if len(rows) < page:
                return
            rest = query.where(tuple_(*keys) > tuple_(*(literal(rows[-1]._mapping[key], key.type) for key in keys)))

    def _explained(self, error: DBAPIError) -> CommutantError:
        reason = cause(error.orig or error, self.url)
        message = f"cannot use the database at {self.address}: {reason}"
        state = str(getattr(error.orig, "sqlstate", ""))
        is_full = getattr(error.orig, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        if is_full and str(error.statement).startswith("SELECT"):
            # A query writes nothing but the temporary files in which it sorts.
            return TemporaryFolderError("SQLite's temporary folder is full; set TMPDIR to a folder with room")
        if state == _QUERY_CANCELLED:
            return StatementCancelledError(message)
        if state.startswith(_PROGRAM_LIMIT_EXCEEDED):
            return CommutantError(message)
        if error.connection_invalidated or isinstance(error, OperationalError | InterfaceError):
            return UnavailableError(message)
        return CommutantError(message)

    def _bring_up_to_date(self) -> None:
        revision = self.revision()
        # At every opening, because a restored backup is not in that mode.
        if self.is_sqlite:
            self._use_write_ahead_log(new=revision is None)
        if revision == migrations.REVISIONS[-1]:
            return
        # SQLite changes a column's type by a new table, to which other tables' keys then point.
        keys_off = partial(_pragmas, "foreign_keys = OFF")
        with Database(self.url) as migrating:
            if self.is_sqlite:
                event.listen(migrating.engine, "connect", keys_off)
            with migrating.write(alone=True) as connection:
                migrations.upgrade(connection)

    def revision(self) -> str | None:
        """Return the revision of the schema, if there is one, or raise `CommutantError` if it cannot be used."""
        here = f"the database at {self.address}"
        listed = (
            "sqlite_master WHERE"
            if self.is_sqlite
            else "pg_class, text(relname) name WHERE pg_table_is_visible(oid) AND"
        )
        with self.read() as connection:
            ask = connection.exec_driver_sql
            if not self.is_sqlite and (encoding := ask("SHOW server_encoding").scalar()) not in _ENCODINGS:
                raise CommutantError(
                    f"{here} has the encoding {encoding}, which cannot hold all text; "
                    "make one with `createdb --encoding=UTF8 --template=template0 --locale=C`"
                )
            tables = set(ask(f"SELECT name FROM {listed} name IN ('alembic_version', 'shards')").scalars())
            if "alembic_version" not in tables:
                return None
            revisions: Sequence[str] = ask("SELECT version_num FROM alembic_version").scalars().all()
        if "shards" not in tables or len(revisions) != 1:
            raise CommutantError(
                f"{here} holds another application's migrations, in the table alembic_version; "
                "give Commutant a database of its own"
            )
        if revisions[0] not in migrations.REVISIONS:
            raise CommutantError(
                f"{here} has schema {revisions[0]!r}, from a newer release than {__version__}; "
                "upgrade Commutant to use it"
            )
        return revisions[0]

    def _use_write_ahead_log(self, *, new: bool) -> None:
        # The switch needs the file to itself, and fails at once instead of waiting when processes race.
        deadline = time.monotonic() + _SQLITE_PATIENCE
        while True:
            try:
                with self.read() as connection:
                    if new:
                        # Only now can the file be given the means to shrink when a job is deleted.
                        connection.exec_driver_sql("PRAGMA auto_vacuum = INCREMENTAL")
                    connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                return
            except UnavailableError as error:
                if "locked" not in str(error) or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


def _sqlite(url: URL) -> Engine:
    if url.database in (None, "", ":memory:"):
        raise InputError("several processes share the database, so it must be a file: sqlite:////path/to/file.db")
    path = Path(str(url.database))
    if path.parts[0].startswith("~") and len(path.parts) > 1 and not path.exists():
        raise InputError(f"a URL does not expand the ~ in {path}; write $HOME in its place, as in sqlite:///$HOME/…")
    advice = "set COMMUTANT_HOME to a folder that you can write to"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # Opening an existing file here would drop the locks that SQLite holds on it in this process.
        if not path.exists():
            path.touch(0o644)
    except OSError as error:
        raise InputError(f"cannot keep the database in {path.parent}: {error.strerror}; {advice}") from None
    if not (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)):
        raise InputError(f"cannot write to {path}; {advice}")
    # The driver's own transactions start too late to guard a read that decides a write.
    engine = create_engine(url, connect_args={"isolation_level": None, "timeout": _SQLITE_PATIENCE}, max_overflow=-1)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: object) -> None:
        # With a write-ahead log, a power cut can then lose the last commits, but never part of one.
        _pragmas("synchronous = NORMAL; foreign_keys = ON; cache_size = -65536", connection, record)
        connection.create_aggregate("exact_sum", 1, _ExactSum)  # type: ignore[arg-type]

    return engine


def _pragmas(settings: str, connection: sqlite3.Connection, record: object) -> None:
    for setting in settings.split(";"):
        connection.execute(f"PRAGMA {setting}")


class _ExactSum:
    """SQLite's own sum overflows at 2⁶³, and rounds the counts that are held as text."""

    total = 0

    def step(self, count: int | str) -> None:
        self.total += int(count)

    def finalize(self) -> str:
        return str(self.total)


def _postgresql(url: Url, kept: int) -> Engine:
    target = URL.create("postgresql+psycopg", url.user or None, url.password or None, database=url.path[1:] or None)
    certificate = dict(url.options).get(PINNED_CERTIFICATE)
    target = target.update_query_pairs(url.options).difference_update_query([PINNED_CERTIFICATE])
    servers = [re.split(r":(?=\d+$)", server) for server in url.hosts.split(",")]
    defaults = {
        "host": ",".join(unquote(host.strip("[]")) for host, *_ in servers),
        "port": ",".join("".join(port) for _, *port in servers),
        "target_session_attrs": "read-write" if len(servers) > 1 else "",
        "connect_timeout": str(_CONNECT_SECONDS),
        "keepalives_idle": "5",
        "keepalives_interval": "2",
        "tcp_user_timeout": "15000",
    }
    arguments = {name: value for name, value in defaults.items() if value and name not in target.query}
    # PgBouncer may give each transaction another session, which knows no prepared statement.
    fixed = {"prepare_threshold": None, "client_encoding": "utf8"}
    try:
        engine = create_engine(
            target, connect_args=arguments | fixed, pool_pre_ping=True, pool_size=kept, max_overflow=-1
        )
    except ImportError:
        raise CommutantError("PostgreSQL needs its driver: install the extra `commutant[postgres]`") from None
    except ArgumentError:
        raise InputError("the hosts and ports in COMMUTANT_DATABASE_URL do not pair up") from None
    if certificate is not None:
        event.listen(engine, "do_connect", partial(_connect_pinned, certificate))
    return engine


def _connect_pinned(certificate: str, dialect: Any, record: object, arguments: Any, options: dict[str, Any]) -> Any:
    """Connect over TLS to the server that has this certificate. libpq reads it from a file, which is made each time."""
    on_linux = sys.platform == "linux"
    # A file in memory needs no folder to write to.
    with open(os.memfd_create("certificate"), "w") if on_linux else tempfile.NamedTemporaryFile("w") as file:
        print(certificate, file=file, flush=True)
        path = f"/proc/self/fd/{file.fileno()}" if on_linux else file.name
        tls = {"sslmode": "verify-ca", "sslrootcert": path, "sslcertmode": "disable", "gssencmode": "disable"}
        return dialect.connect(*arguments, **options | tls | {"channel_binding": "require"})
