"""The database and the broker that `up --share` runs from a home folder.

    cluster.json            for other machines; written at each start, once all is ready
    shared-cluster.lock     locked by the command that runs the cluster
    shared-cluster/
        cluster.json        the passwords, ports and certificate, which every start uses again
        postgres/           the data
        servers.lock        locked for as long as any process of the servers lives
        postgres.log, broker.log, broker.conf

The first start builds that folder under another name, copies the home's SQLite jobs into it, and then renames it. So
the jobs are in one database at any moment, and a first start that was killed is simply made again.
"""

import errno
import fcntl
import ipaddress
import logging
import os
import random
import re
import secrets
import shutil
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from commutant.broker import check_broker
from commutant.cluster_file import FILE_NAME, HOST_PATTERN, ClusterFile, cluster_folder
from commutant.core.errors import CommutantError, InputError
from commutant.service import postgres
from commutant.service.logs import say
from commutant.service.postgres import Postgres
from commutant.service.progress import copy_display
from commutant.service.valkey import start_shared_broker
from commutant.settings import SQLITE_FILE, Settings, sqlite_url
from commutant.store.copying import copy_jobs
from commutant.store.database import Database
from commutant.store.processes import Role, list_processes
from commutant.store.sharing import retiring

log = logging.getLogger(__name__)

# Below the ports that systems give to outgoing connections, so that they are still free at the next start.
_PORTS = range(20_000, 32_000)
# How long a server may take to end.
_PATIENCE_SECONDS = 60
# A server is started again at most once a second. It is given up after so many starts in a row that did not last.
_MOST_FAILURES = 60
_LASTING_SECONDS = 60
# Recovery after a crash can be slow, and needs no limit. Any other silence of a server has this one.
_SILENCE_SECONDS = 30
_RECOVERING = re.compile("the database system is|not yet accepting")


class _Server:
    """A server that writes to a log, and is started again when it dies."""

    def __init__(
        self, name: str, log_file: Path, start: Callable[[int], subprocess.Popen[bytes]], stop_signal: int
    ) -> None:
        self._name = name
        self._log_file = log_file
        self._start = start
        self._stop_signal = stop_signal
        self._failures = 0
        self._launch()

    def wait_until_answering(self, ask: Callable[[], object]) -> None:
        deadline = time.monotonic() + _SILENCE_SECONDS
        while self._process.poll() is None:
            try:
                ask()
            except CommutantError as error:
                if _RECOVERING.search(str(error)):
                    deadline = time.monotonic() + _SILENCE_SECONDS
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
            else:
                return
        raise self._failure()

    def revive(self) -> None:
        age = time.monotonic() - self._started_at
        if self._process.poll() is None or age < 1:
            return
        self._failures = self._failures + 1 if age < _LASTING_SECONDS else 1
        if self._failures > _MOST_FAILURES:
            raise self._failure()
        log.warning("%s ended; starting it again", self._name)
        self._launch()

    def close(self) -> None:
        self._process.send_signal(self._stop_signal)
        try:
            self._process.wait(_PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _launch(self) -> None:
        with self._log_file.open("ab") as file:
            self._process = self._start(file.fileno())
        self._started_at = time.monotonic()

    def _failure(self) -> CommutantError:
        last_lines = self._log_file.read_text(errors="replace").splitlines()[-3:]
        return CommutantError(f"{self._name} does not start; {self._log_file} ends with: {' '.join(last_lines)}")


class SharedCluster(ExitStack):
    """The right to run a home's cluster, and after `start` its two servers. Closing it stops them."""

    def __init__(self, home: Path, host: str) -> None:
        super().__init__()
        self._home = home
        self._folder = cluster_folder(home)
        self._host = host.removeprefix("[").removesuffix("]")
        self._addresses = _own_addresses(self._host)
        self._servers: list[_Server] = []
        with self._explaining_file_errors():
            home.mkdir(parents=True, exist_ok=True)
            refusal = f"`commutant up --share` is already running on {home}; one is enough, or stop that one first"
            self.enter_context(_locked(self._folder.with_suffix(".lock"), 0, refusal))

    def start(self) -> Settings:
        """Start the servers, after making them if this is the first time. Return the settings that lead to them."""
        with self._explaining_file_errors():
            if not self._folder.exists():
                self._create()
            own_file = self._folder / FILE_NAME
            lock = self.enter_context(_servers_lock(self._folder))
            self._file = file = self._at_this_host(ClusterFile.read(own_file))
            for port in (file.database_port, file.broker_port):
                if not _is_free(self._addresses, port):
                    raise CommutantError(
                        f"another program has taken port {port} of {self._host}; end it, or change the port in "
                        f"{own_file} and give the other machines the new {FILE_NAME}"
                    )
            file.write(own_file)
            self._servers.append(self.enter_context(self._database(self._folder, file, lock)))
            start = partial(start_shared_broker, self._folder, self._addresses, file, lock)
            broker = _Server("the broker", self._folder / "broker.log", start, signal.SIGKILL)
            self._servers.append(self.enter_context(closing(broker)))
            broker.wait_until_answering(partial(check_broker, file.broker_url))
        with Database.open(file.database_url) as database:
            self._earlier = {member.name for member in list_processes(database)}
        if all(ipaddress.ip_address(address).is_loopback for address in self._addresses):
            say(f"note: {self._host} is a loopback address, so other machines cannot reach this cluster")
        return Settings.from_environment(cluster=own_file)

    def has_announced(self, roles: Collection[Role]) -> bool:
        """Say whether a process of each role has announced itself on this machine since the servers were started."""
        with Database(self._file.database_url) as database:
            alive = [member for member in list_processes(database) if member.name not in self._earlier]
        return {member.role for member in alive if member.name.endswith(f"@{socket.gethostname()}")} >= set(roles)

    def publish(self) -> Path:
        """Write the file for other machines, and return its path."""
        with self._explaining_file_errors():
            self._file.write(self._home / FILE_NAME)
        return self._home / FILE_NAME

    def revive(self) -> None:
        """Start again a server that has died. Raise `CommutantError` if it keeps dying."""
        for server in self._servers:
            server.revive()

    def _create(self) -> None:
        draft = self._folder.with_suffix(".new")
        draft.mkdir(exist_ok=True)
        with _servers_lock(draft):
            pass
        shutil.rmtree(draft)
        draft.mkdir(mode=0o700)
        try:
            with _servers_lock(draft) as lock:
                self._build(draft, lock)
        finally:
            shutil.rmtree(draft, ignore_errors=True)

    def _build(self, draft: Path, lock: int) -> None:
        free_ports = (port for port in random.sample(_PORTS, len(_PORTS)) if _is_free(self._addresses, port))
        password = secrets.token_hex(24)
        file = ClusterFile(
            host=self._host,
            certificate=Postgres(draft / "postgres", lock).create(password),
            database_port=next(free_ports),
            database_password=password,
            broker_port=next(free_ports),
            broker_password=secrets.token_hex(24),
        )
        file.write(draft / FILE_NAME)
        if not (self._home / SQLITE_FILE).exists():
            # Without the driver nothing could use the cluster, and the home must then stay as it is.
            Database(file.database_url).close()
            draft.rename(self._folder)
            return
        source_url = sqlite_url(self._home)
        with Database.open(source_url) as source:
            _require_unused(source)
            with retiring(source):
                with self._database(draft, file, lock):
                    count = copy_jobs(source_url, file.database_url, copy_display())
                draft.rename(self._folder)
        say(f"took over {count:,} job(s) from {source.address}, which is now read-only")

    @contextmanager
    def _database(self, folder: Path, file: ClusterFile, lock: int) -> Iterator[_Server]:
        programs = Postgres(folder / "postgres", lock)
        programs.prepare()
        start = partial(programs.start, self._addresses, file.database_port)
        with (
            Database(file.database_url) as database,
            closing(_Server("PostgreSQL", folder / "postgres.log", start, postgres.STOP_SIGNAL)) as server,
        ):
            server.wait_until_answering(database.revision)
            database.close()
            yield server

    def _at_this_host(self, file: ClusterFile) -> ClusterFile:
        if file.host == self._host:
            return file
        # Some network disks keep their locks to one machine. PostgreSQL removes this file when it is stopped.
        if (self._folder / "postgres" / "postmaster.pid").exists() and _answers(file.database_url):
            raise CommutantError(f"`commutant up --share` is already running on {self._home}, at {file.host}")
        say(f"the cluster moves from {file.host} to {self._host}; start its workers again, with the new {FILE_NAME}")
        return replace(file, host=self._host)

    @contextmanager
    def _explaining_file_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            place = f" ({error.filename})" if error.filename else ""
            raise CommutantError(f"cannot keep a cluster in {self._home}: {error.strerror}{place}") from None


@contextmanager
def _locked(path: Path, patience: float, refusal: str) -> Iterator[int]:
    """Give an open file that stays locked until all processes that have inherited it have closed it or died."""
    deadline = time.monotonic() + patience
    with open(os.open(path, os.O_RDWR | os.O_CREAT, 0o600), "rb") as file:
        while True:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except BlockingIOError:
                if time.monotonic() >= deadline:
                    raise CommutantError(refusal) from None
                time.sleep(0.05)
        yield file.fileno()


@contextmanager
def _servers_lock(folder: Path) -> Iterator[int]:
    refusal = f"the servers of an earlier run are still alive in {folder}; end its postgres and valkey-server"
    with _locked(folder / "servers.lock", _PATIENCE_SECONDS, refusal) as lock:
        yield lock


def _own_addresses(host: str) -> list[str]:
    """Return the addresses of this machine that a name or an address stands for."""
    advice = "give the name or address by which the other machines reach this one"
    found = []
    if re.fullmatch(HOST_PATTERN, host):
        with suppress(OSError, UnicodeError):
            found = [str(entry[4][0]) for entry in socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)]
    if not found:
        raise InputError(f"--share {host!r} is no known name or address; {advice}")
    if any(ipaddress.ip_address(address).is_unspecified for address in found):
        raise InputError(f"--share {host} stands for every address; {advice}")
    own = [address for address in dict.fromkeys(found) if "%" not in address and _is_free([address], 0)]
    if not own:
        raise InputError(f"--share {host} is not an address of this machine; {advice}")
    return own


def _is_free(addresses: list[str], port: int) -> bool:
    try:
        for address in addresses:
            socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except OSError as error:
        if error.errno not in (errno.EADDRINUSE, errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT, errno.EINVAL):
            raise
        return False
    return True


def _answers(url: str) -> bool:
    with suppress(CommutantError), Database(url) as database:
        database.revision()
        return True
    return False


def _require_unused(source: Database) -> None:
    """Refuse a database that a service works on. One that was killed shows as alive for the length of a lease."""
    deadline = time.monotonic() + Settings.from_environment(database_url=source.url).lease_seconds + 1
    while alive := list_processes(source):
        if time.monotonic() > deadline:
            raise CommutantError(
                f"another command is working on {source.address}, with the {alive[0].role} {alive[0].name}; "
                "stop it with Ctrl-C, which keeps its finished shards, and try again"
            )
        time.sleep(0.25)
