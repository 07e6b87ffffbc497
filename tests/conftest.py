"""Settings and fixtures that tests share."""

import gc
import hashlib
import io
import json
import os
import shlex
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import empty_databases
import forking
import programs
import pytest
from hypothesis import HealthCheck, settings
from services import Postgres, Site

from commutant.cli import main
from commutant.service import embedded
from commutant.settings import Settings
from commutant.store.database import Database

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without its bytecode, each of hundreds of processes would compile the source again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

ROOT = Path(__file__).parents[1]


def cache_folder():
    """Return the folder that keeps compiled kernels between runs, and remove those of other versions of the source."""
    sources = sorted(path for package in ("kernels", "fields") for path in (ROOT / "core" / package).rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    folder = ROOT / "build" / "test-cache" / digest[:16]
    for other in set(folder.parent.glob("*")) - {folder}:
        shutil.rmtree(other, ignore_errors=True)
    return folder


def pytest_collection_finish():
    """Spare the garbage collector the modules and the tests, as the command does."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture(autouse=True, scope="session")
def isolated(tmp_path_factory):
    """Keep the tests away from the user's own database and cache. Parallel runs share one cache of kernels."""
    base = tmp_path_factory.getbasetemp()
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("COMMUTANT_")]:
            patch.delenv(name)
        patch.setenv("COMMUTANT_HOME", str(base / "home"))
        patch.setenv("XDG_CACHE_HOME", str(cache_folder()))
        # A client in another process, as in the tests of notebooks, still starts Python for its service.
        patch.setattr(embedded, "_spawn", forking.start_supervisor)
        with programs.restricted_path(tmp_path_factory.mktemp("path")), forking.serving():
            yield


@pytest.fixture(autouse=True)
def programs_of_one_test(isolated):
    yield
    programs.forget_required()


@pytest.fixture(scope="session")
def postgres():
    server = Postgres()
    yield server
    server.close()


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    """An empty database of each kind. It has the schema only if the test also takes `database`."""
    migrated = "database" in request.fixturenames
    if request.param == "postgresql":
        postgres = request.getfixturevalue("postgres")
        url = empty_databases.new_postgresql(postgres) if migrated else postgres.new_database()
        yield url
        # Files that have not reached the disk yet are much quicker to remove.
        postgres.drop_database(url)
    else:
        url = f"sqlite:///{tmp_path}/test.db"
        if migrated:
            empty_databases.copy_sqlite(url)
        yield url


@pytest.fixture
def database(url):
    with Database.open(url) as opened:
        yield opened


@pytest.fixture
def site(tmp_path):
    """A laptop with nothing configured."""
    with Site(tmp_path) as opened:
        yield opened


@dataclass
class Printed:
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch, capfd):
    """Run a command line in this process, in an empty folder, and require its exit status."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COMMUTANT_HOME", str(tmp_path / "home"))

    def run(line, *, stdin="", status=0):
        monkeypatch.setattr(sys, "argv", ["commutant", *shlex.split(line)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as ended:
            main()
        printed = Printed(*capfd.readouterr())
        assert ended.value.code == status, printed.err
        return printed

    limit = sys.get_int_max_str_digits()
    yield run
    sys.set_int_max_str_digits(limit)


@pytest.fixture
def home(cli):
    """The database that `cli` uses."""
    url = Settings.from_environment().database_url
    empty_databases.copy_sqlite(url)
    with Database.open(url) as database:
        yield database
