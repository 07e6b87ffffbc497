"""Where the database and the broker are, and the pace of the service."""

import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import parse_qsl, quote, unquote, unquote_plus

from commutant.cluster_file import FILE_NAME, ClusterFile, cluster_folder
from commutant.core.errors import InputError

SQLITE_FILE = "commutant.db"

_USERINFO = re.compile(r"(?<=://)[^/]*@")
_PASSWORD = re.compile(r"://[^:/]*:([^/]+)@|[?&]\w*password=([^&]+)")
_HOST = r"(?:\[[0-9a-fA-F:.]+\]|[\w.%-]*)(?::\d{1,5})?"
_URL = re.compile(
    rf"(?P<scheme>[a-z+]+)://(?:(?P<user>[^:@/?#]*)(?::(?P<password>[^@/?#]*))?@)?(?P<hosts>{_HOST}(?:,{_HOST})*)"
    r"(?P<path>/[^?#]*)?(?:\?(?P<query>[^#]*))?"
)
_DATABASE = "COMMUTANT_DATABASE_URL"
_BROKER = "COMMUTANT_BROKER_URL"
_SCHEMES = {
    _DATABASE: ("postgresql", "postgres", "postgresql+psycopg", "sqlite"),
    _BROKER: ("redis", "rediss", "redis+socket"),
}


@dataclass(frozen=True, repr=False)
class Url:
    """The parts of a server's URL. The libraries' own parsers fail on some passwords, and then quote them."""

    scheme: str
    user: str
    password: str
    hosts: str
    path: str
    options: tuple[tuple[str, str], ...]

    @classmethod
    def parse(cls, url: str, name: str | None = None) -> "Url":
        """Split a URL, or raise `InputError`, which never repeats it: any part may be a piece of a password."""
        scheme = url.partition("://")[0]
        match = _URL.fullmatch(url)
        if match is not None:
            user, password, hosts, path, query = (text or "" for text in match.groups()[1:])
            # A later @ is the end of a password that has a / or a ? in it, unless the URL goes straight to a path.
            stray = "@" in path + query
            if url.startswith(f"{scheme}:///"):
                stray = "@" in path and scheme != "redis+socket"
            if not stray and "password=" not in path:
                return cls(scheme, unquote(user), unquote(password), hosts, unquote(path), tuple(parse_qsl(query)))
        raise InputError(
            f"{name or (_BROKER if scheme in _SCHEMES[_BROKER] else _DATABASE)} is not of the form "
            f"{scheme}://user:password@host:port/database; in a password, write @ / ? # as %40 %2F %3F %23"
        )


@dataclass(frozen=True)
class Settings:
    """The settings of one process. Without a `broker_url`, a command starts a private service for itself.

    `cluster` is the file that the two URLs come from, if they are those of a shared cluster.
    """

    database_url: str = field(repr=False)
    broker_url: str | None = field(default=None, repr=False)
    lease_seconds: float = 10.0
    shard_seconds: float = 2.0
    cluster: Path | None = None

    def __post_init__(self) -> None:
        _check_url(_DATABASE, self.database_url)
        if self.broker_url is not None:
            _check_url(_BROKER, self.broker_url)

    @classmethod
    def from_environment(
        cls,
        *,
        home: str | os.PathLike[str] | None = None,
        cluster: str | os.PathLike[str] | None = None,
        database_url: str | None = None,
        broker_url: str | None = None,
    ) -> "Settings":
        """Read the COMMUTANT_* variables, which the arguments override.

        The jobs are where the first of these says: a cluster file, a database's URL, a home folder.
        """
        if not (cluster or database_url or home):
            cluster = os.environ.get("COMMUTANT_CLUSTER")
            database_url = None if cluster else os.environ.get(_DATABASE)
        if not (cluster or database_url):
            folder = home_folder(home)
            if os.path.exists(cluster_folder(folder)):
                cluster = cluster_folder(folder) / FILE_NAME
            else:
                database_url = sqlite_url(folder)
        path = None
        if cluster:
            if database_url or broker_url:
                raise InputError("a shared cluster has its own database and broker; give no URL beside it")
            path = Path(cluster).expanduser().absolute()
            file = ClusterFile.read(path)
            database_url = file.database_url
            broker_url = file.broker_url
        return cls(
            database_url=str(database_url),
            broker_url=broker_url or os.environ.get(_BROKER) or None,
            lease_seconds=_seconds("COMMUTANT_LEASE_SECONDS", cls.lease_seconds),
            shard_seconds=_seconds("COMMUTANT_SHARD_SECONDS", cls.shard_seconds),
            cluster=path,
        )

    def environment(self) -> dict[str, str]:
        """Return the variables that give another process these settings. A cluster's passwords stay in its file."""
        return {
            "COMMUTANT_CLUSTER": str(self.cluster or ""),
            _DATABASE: "" if self.cluster else self.database_url,
            _BROKER: "" if self.cluster else self.broker_url or "",
            "COMMUTANT_LEASE_SECONDS": str(self.lease_seconds),
            "COMMUTANT_SHARD_SECONDS": str(self.shard_seconds),
        }

    @property
    def heartbeat_seconds(self) -> float:
        """The time between two renewals of a lease."""
        return self.lease_seconds / 5


def address(url: str) -> str:
    """Return a URL as messages show it: without its user, its password or any option but the database's number.

    >>> address("redis://:secret@127.0.0.1:6379/0?password=secret"), address("redis://host?password=secret&db=6")
    ('redis://127.0.0.1:6379/0', 'redis://host?db=6')
    """
    place, _, query = _USERINFO.sub("", url).partition("?")
    number = dict(parse_qsl(query)).get("db", "")
    return f"{unquote(place)}?db={number}" if number.isdecimal() else unquote(place)


def cause(error: BaseException, url: str) -> str:
    """Return the first line of a driver's error, without any password of the URL that it came from."""
    return without_secrets(str(error), url).strip().partition("\n")[0] or type(error).__name__


def without_secrets(text: str, *urls: str | None) -> str:
    """Return a text with stars for every password of some URLs."""
    for match in (match for url in urls for match in _PASSWORD.finditer(url or "")):
        password = match[1] or match[2]
        for spelling in (password, unquote(password), unquote_plus(password)):
            text = text.replace(spelling, "***")
    return text


def check_database_url(url: str, name: str) -> None:
    """Raise `InputError` unless the URL, which the user knows by this name, is one of a database."""
    _check_url(_DATABASE, url, name)


def home_folder(home: str | os.PathLike[str] | None = None) -> Path:
    """Return the given folder, or else COMMUTANT_HOME, or else the user's data folder."""
    home = home or os.environ.get("COMMUTANT_HOME")
    if not home:
        from platformdirs import user_data_dir

        home = user_data_dir("commutant")
    return Path(home).expanduser().absolute()


def sqlite_url(home: Path) -> str:
    """Return the URL of the SQLite database in a home folder."""
    return "sqlite:///" + quote(str(home / SQLITE_FILE))


def _check_url(variable: str, url: str, name: str | None = None) -> None:
    scheme, separator, rest = url.partition("://")
    if not separator or scheme not in _SCHEMES[variable]:
        schemes = ", ".join(f"{known}://" for known in _SCHEMES[variable])
        raise InputError(f"{name or variable} must start with one of {schemes}")
    if not (scheme == "sqlite" and rest.startswith("/")):
        Url.parse(url, name)


def _seconds(variable: str, default: float) -> float:
    text = os.environ.get(variable) or str(default)
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= 3600:
        raise InputError(f"{variable} is {text!r}; it must be a number of seconds above 0 and up to 3600")
    return seconds
