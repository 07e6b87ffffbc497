"""The PostgreSQL of a shared cluster: finding its programs, making its data folder, and running it."""

import os
import pwd
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from glob import glob
from pathlib import Path
from typing import Any

from commutant.cluster_file import ACCOUNT
from commutant.core.errors import CommutantError
from commutant.service.child_processes import end_with_parent

_OLDEST_MAJOR = 12
# Where packages put the server without putting it on the path.
_PLACES = (
    "/usr/lib/postgresql/*/bin",  # Debian and Ubuntu
    "/usr/pgsql-*/bin",  # Red Hat, from PostgreSQL's own packages
    "/usr/bin",  # Red Hat
    "$CONDA_PREFIX/bin",
    "$MAMBA_ROOT_PREFIX/envs/*/bin",
    *(
        f"~/{root}/{environment}bin"
        for root in (".conda", "miniforge3", "miniconda3", "anaconda3", "micromamba", ".local/share/mamba")
        for environment in ("", "envs/*/")
    ),
    *(f"{root}/opt/postgresql*/bin" for root in ("/opt/homebrew", "/usr/local", "/home/linuxbrew/.linuxbrew")),
    "/usr/local/pgsql/bin",  # built from source
)
_SETTINGS = {
    "ssl": "on",
    "ssl_min_protocol_version": "TLSv1.2",
    "unix_socket_directories": "",
    "max_connections": "1000",
    # Keepalives end the connections of a machine that is gone.
    "tcp_keepalives_idle": "60",
    "tcp_keepalives_interval": "10",
    # Shards are committed without waiting for the disk. This is how soon they reach it.
    "wal_writer_delay": "10ms",
    # A statement may hold a password, or megabytes of results.
    "log_min_error_statement": "panic",
    "log_checkpoints": "off",
    "logging_collector": "off",
    "password_encryption": "scram-sha-256",
}
_OPTIONS = [f"--{name}={value}" for name, value in _SETTINGS.items()]
# PostgreSQL's "fast shutdown".
STOP_SIGNAL = signal.SIGINT


class Postgres:
    """The server of one data folder. It refuses to run as root, so root runs it as `postgres` or `nobody`.

    Every process that is started here inherits the open file `lock`.
    """

    def __init__(self, data: Path, lock: int) -> None:
        self._data = data
        self._lock = lock
        self._account = _unprivileged_account() if os.geteuid() == 0 else None
        self._programs = self._find_programs()

    def create(self, password: str) -> str:
        """Make the data folder, with a database whose owner may log in over TLS alone. Return the certificate."""
        self._data.mkdir(mode=0o700)
        self._hand_over()
        self._run("initdb", ["--auth=reject", "--encoding=UTF8", "--locale=C", "--username=postgres"])
        statements = f"CREATE ROLE {ACCOUNT} LOGIN PASSWORD '{password}'\nCREATE DATABASE {ACCOUNT} OWNER {ACCOUNT}\n"
        self._run("postgres", [*_OPTIONS, "--exit_on_error=on", "postgres"], first=["--single"], text=statements)
        (self._data / "pg_hba.conf").write_text(f"hostssl {ACCOUNT} {ACCOUNT} all scram-sha-256\n")
        return self._make_certificate()

    def prepare(self) -> None:
        """Make the folder fit for a start. The caller knows that no earlier server is left."""
        # The number in this file may by now be that of another process, which PostgreSQL would take for a server.
        (self._data / "postmaster.pid").unlink(missing_ok=True)
        # A copy of the folder may have lost the owner and the modes that PostgreSQL insists on.
        self._hand_over()
        self._data.chmod(0o700)
        (self._data / "server.key").chmod(0o600)

    def start(self, addresses: Sequence[str], port: int, log: int) -> subprocess.Popen[bytes]:
        """Start the server, which ends with this process."""
        listening = [f"--listen_addresses={','.join(addresses)}", f"--port={port}"]
        with self._reaching_data() as (data, options):
            command = [str(self._programs / "postgres"), "-D", data, *listening, *_OPTIONS]
            return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options)

    def _find_programs(self) -> Path:
        version_file = self._data / "PG_VERSION"
        needed = int(version_file.read_text()) if version_file.exists() else None
        unfit = []
        for folder in dict.fromkeys(_program_folders()):
            major = self._major_version(folder)
            if major is None:
                unfit.append(
                    f"the one in {folder} does not run{f' as {self._account.pw_name}' if self._account else ''}"
                )
            elif major == needed or (needed is None and major >= _OLDEST_MAJOR):
                return folder
            else:
                unfit.append(f"the one in {folder} is version {major}")
        wanted = f"{needed}, which made {self._data}" if needed else f"{_OLDEST_MAJOR} or later"
        package = f"postgresql={needed}" if needed else "postgresql"
        advice = (
            f"to get it without root, run `conda create --name postgresql --channel conda-forge {package}`, or the "
            "same with micromamba; or put the folder of its initdb on the PATH"
        )
        if self._account is not None:
            advice += (
                f"; for root, the system's package is simplest, since {self._account.pw_name} must be able to run it"
            )
        raise CommutantError("; ".join([f"cannot find the server of PostgreSQL {wanted}", *unfit, advice]))

    def _major_version(self, folder: Path) -> int | None:
        try:
            answer = subprocess.run([folder / "postgres", "--version"], capture_output=True, **self._as_account())
        except OSError:
            return None
        version = re.search(rb"\(PostgreSQL\) (\d+)", answer.stdout)
        return int(version[1]) if version else None

    def _as_account(self) -> dict[str, Any]:
        """Return the options of `subprocess` for one of PostgreSQL's programs."""
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("PG", "COMMUTANT_"))}
        options: dict[str, Any] = {"cwd": "/", "env": inherited | {"LC_ALL": "C"}}
        if self._account is not None:
            options |= {"user": self._account.pw_uid, "group": self._account.pw_gid, "extra_groups": []}
        return options

    @contextmanager
    def _reaching_data(self) -> Iterator[tuple[str, dict[str, Any]]]:
        """Give the path by which a program reaches the data folder, and the options of `subprocess` for it."""
        folder = os.open(self._data, os.O_RDONLY)
        # Another account may not pass through root's folders, but it can use one that is already open.
        path = f"/proc/self/fd/{folder}" if self._account and sys.platform == "linux" else str(self._data)
        options = {
            "pass_fds": [folder, self._lock],
            "start_new_session": True,
            "preexec_fn": partial(end_with_parent, STOP_SIGNAL),
        }
        try:
            yield path, self._as_account() | options
        finally:
            os.close(folder)

    def _run(self, program: str, arguments: list[str], *, first: Sequence[str] = (), text: str = "") -> None:
        with self._reaching_data() as (data, options):
            command = [str(self._programs / program), *first, "-D", data, *arguments]
            _run_to_end(command, text, **options)

    def _make_certificate(self) -> str:
        places = os.pathsep.join([str(self._programs), *os.get_exec_path(), os.defpath])
        openssl = shutil.which("openssl", path=places)
        if openssl is None:
            raise CommutantError("cannot find openssl, which makes the certificate; conda's PostgreSQL comes with it")
        key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -pkeyopt ec_param_enc:named_curve -nodes"
        request = f"req -x509 {key} -sha256 -days 36500 -subj /CN=commutant -keyout server.key -out server.crt"
        _run_to_end([openssl, *request.split()], cwd=self._data)
        for name in ("server.key", "server.crt"):
            (self._data / name).chmod(0o600)
            if self._account is not None:
                os.chown(self._data / name, self._account.pw_uid, self._account.pw_gid)
        return (self._data / "server.crt").read_text()

    def _hand_over(self) -> None:
        if self._account is not None and self._data.stat().st_uid != self._account.pw_uid:
            # The folder itself goes last, so that an interrupted change is made again.
            for path in (*self._data.rglob("*"), self._data):
                os.chown(path, self._account.pw_uid, self._account.pw_gid, follow_symlinks=False)


def _program_folders() -> Iterator[Path]:
    """Yield the folders that hold a server: those on the path first, and of the others the newest first."""

    def numbers(folder: str) -> list[int]:
        return [int(digits) for digits in re.findall(r"\d+", folder)]

    folders = [*os.get_exec_path(), os.path.join(sys.prefix, "bin")]
    for place in _PLACES:
        folders += sorted(glob(os.path.expanduser(os.path.expandvars(place))), key=numbers, reverse=True)
    for folder in folders:
        if initdb := shutil.which("initdb", path=folder):
            yield Path(initdb).resolve().parent


def _unprivileged_account() -> pwd.struct_passwd:
    for name in ("postgres", "nobody"):
        with suppress(KeyError):
            return pwd.getpwnam(name)
    raise CommutantError(
        "PostgreSQL does not run as root, and there is no user postgres or nobody; use another account"
    )


def _run_to_end(command: list[str], text: str = "", **options: Any) -> None:
    done = subprocess.run(command, input=text, capture_output=True, text=True, errors="replace", **options)
    if done.returncode:
        raise CommutantError(f"{command[0]} failed: {' '.join(done.stderr.split())[-600:]}")
