"""The file through which processes find a shared cluster, and where such a cluster lies in its home folder."""

import json
import os
import re
from dataclasses import asdict, dataclass
from pathlib import Path
from urllib.parse import urlencode

from commutant.core.errors import InputError

# The name of the database, and of the account that owns it.
ACCOUNT = "commutant"
# The option of a PostgreSQL URL that holds the only certificate to accept.
PINNED_CERTIFICATE = "pinned_certificate"
FILE_NAME = "cluster.json"
HOST_PATTERN = r"[A-Za-z0-9_][A-Za-z0-9_.-]{0,252}|[0-9A-Fa-f.]*:[0-9A-Fa-f:.]+"

_FORMAT = 1
_MOST_BYTES = 2**16
_PATTERNS = {
    "host": HOST_PATTERN,
    "database_password": r"[A-Za-z0-9_-]+",
    "broker_password": r"[A-Za-z0-9_-]+",
    "certificate": r"-----BEGIN CERTIFICATE-----[A-Za-z0-9+/=\s]+-----END CERTIFICATE-----\s*",
}
_PORTS = ("database_port", "broker_port")


@dataclass(frozen=True, repr=False)
class ClusterFile:
    """All that a process needs to join a shared cluster. Whoever has it may read and change every job."""

    host: str
    database_port: int
    database_password: str
    broker_port: int
    broker_password: str
    certificate: str

    @classmethod
    def read(cls, path: Path) -> "ClusterFile":
        """Read a file, or raise `InputError`, which repeats nothing of its content."""
        advice = f"`commutant up --share HOST` writes {FILE_NAME} in its home folder; use that file or a copy"
        try:
            with path.open("rb") as file:
                document = json.loads(file.read(_MOST_BYTES))
        except OSError as error:
            raise InputError(f"cannot read the cluster file {path}: {error.strerror}; {advice}") from None
        except (ValueError, RecursionError):
            document = None
        if not isinstance(document, dict) or "format" not in document:
            raise InputError(f"{path} is not a cluster file; {advice}")
        if document["format"] != _FORMAT:
            raise InputError(f"the cluster file {path} is from another release; install the cluster's release here")
        for key in (*_PATTERNS, *_PORTS):
            if not _is_valid(key, document.get(key)):
                raise InputError(f"the cluster file {path} has no valid {key}; {advice}")
        return cls(**{key: document[key] for key in (*_PATTERNS, *_PORTS)})

    def write(self, path: Path) -> None:
        """Put the file in place whole, readable by its owner alone."""
        draft = path.with_name(f".{path.name}.new")
        draft.unlink(missing_ok=True)
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
            print(json.dumps({"format": _FORMAT} | asdict(self), indent=2), file=file, flush=True)
            os.fsync(file.fileno())
        draft.replace(path)

    @property
    def database_url(self) -> str:
        options = urlencode({PINNED_CERTIFICATE: self.certificate})
        return f"postgresql://{ACCOUNT}:{self.database_password}@{self._server(self.database_port)}/{ACCOUNT}?{options}"

    @property
    def broker_url(self) -> str:
        return f"redis://:{self.broker_password}@{self._server(self.broker_port)}/0"

    def _server(self, port: int) -> str:
        return f"[{self.host}]:{port}" if ":" in self.host else f"{self.host}:{port}"


def cluster_folder(home: Path) -> Path:
    """Return the folder of a home's shared cluster. Once it exists, the home's jobs are in it and not in SQLite."""
    return home / "shared-cluster"


def _is_valid(key: str, value: object) -> bool:
    if key in _PORTS:
        return type(value) is int and 0 < value < 2**16
    return isinstance(value, str) and re.fullmatch(_PATTERNS[key], value) is not None
