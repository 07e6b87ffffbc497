"""Every command that reads a job meets every command that changes it.

A reader works in many short transactions. For each of them, one copy of the reader is stopped just before it, in a
thread of its own. Then the job is changed, and the copies go on one at a time. So every moment is tried, and nothing
depends on timing. `benchmarks/overlaps.py` lets real processes race.
"""

import io
import shlex
import threading
from contextlib import contextmanager, redirect_stdout
from functools import partial
from itertools import count
from pathlib import Path

import pytest
import stored
import typer
from sqlalchemy import update

from commutant import Client
from commutant.cli.app import application
from commutant.core.errors import CommutantError
from commutant.service.recounts import begin_recount, end_recount
from commutant.service.sweep_grid import Grid
from commutant.service.sweeps import SweepResult
from commutant.store.database import Database
from commutant.store.jobs import find_job, list_jobs
from commutant.store.models import findings

CENSUS, BATCH = JOBS = 1, 2
JORDAN_BLOCK = [[0, 1], [0, 0]]
EARLIER_FILE = b"an earlier export"
COMMAND = typer.main.get_command(application())
FILE_NUMBERS = count()


class Scene:
    """A census and a batch, with commands and clients that share one `database`, which saves opening it."""

    def __init__(self, database):
        self.database = database
        self.client = Client()
        stored.census(database, n=2, field=3, pieces=2)
        stored.batch(database, [[[0, i], [0, i % 2]] for i in range(12)], 5, pieces=2)
        Path("jordan.txt").write_text("0 1\n0 0")
        self.finish(*JOBS)

    def run(self, line):
        COMMAND.main(shlex.split(line), standalone_mode=False)

    def run_on_each(self, line):
        for job in JOBS:
            self.run(line.format(job))

    def finish(self, *jobs):
        """Do what is left of some jobs. The first `verify` adds a check, so later ones change nothing."""
        for job in jobs:
            stored.finish(self.database, job, "other@elsewhere")
            self.run(f"verify {job}")


@pytest.fixture
def scene(database, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.chdir(tmp_path)
        patch.setattr(Database, "open", lambda url: database)
        patch.setattr(Database, "close", lambda self: None)
        # So that a dozen rows take several transactions.
        patch.setitem(Database.stream.__kwdefaults__, "page", 5)
        yield Scene(database)


def command(line):
    return lambda scene: scene.run(line)


def saved(write):
    """Return a reader that writes over a file, and gives its contents. After an error the file must be as it was."""

    def read(scene):
        path = Path(f"{next(FILE_NUMBERS)}.out")
        path.write_bytes(EARLIER_FILE)
        try:
            write(scene, path)
        except CommutantError:
            assert path.read_bytes() == EARLIER_FILE
            raise
        return path.read_bytes()

    return read


def sweep_counts(scene):
    (cell,) = SweepResult.read(scene.database, Grid([2], [3], {}, {"nilpotent": True})).cells
    if not cell.done:
        assert (cell.dimensions, cell.matches) == ({}, None)
        raise CommutantError(cell.status)
    return cell.dimensions, cell.matches


def client_results(scene):
    results = scene.client.results(CENSUS)
    return results.dimensions, results.commuting_pairs, list(results.rows), list(results.checks)


LINES = [
    "status 1",
    "results 1 --checks",
    "results 1 --json",
    "results 2",
    "results 2 --json",
    "verify 1",
    "verify 2",
    "query --job 1 --format csv",
    "query --job 1 --sort -count --json",
    "query -q 3 --satisfies x^3-x --format jsonl",
    "query --job 1 --group-by rank",
    "query --job 1 --distinct charpoly",
    "members 1 --matrix jordan.txt",
    "members 2 --matrix jordan.txt --json",
    "export 1",
    "export 1 --format latex",
    "export 1 --format bundle",
    "export 2 --format bundle",
]
READERS = {line: command(line) for line in LINES} | {
    "export -o": saved(lambda scene, path: scene.run(f"export 1 --format jsonl -o {path}")),
    "Client.export": saved(lambda scene, path: scene.client.export(CENSUS, path, format="bundle")),
    "Client.results": client_results,
    "Client.query": lambda scene: list(scene.client.query(BATCH)),
    "sweep": sweep_counts,
}


def withdraw(scene):
    scene.run("withdraw test@here --detach")


def withdraw_and_finish(scene):
    withdraw(scene)
    scene.finish(*JOBS)


def fail(scene):
    with scene.database.write() as connection:
        connection.execute(update(findings).values(dimension=3))
    for job in JOBS:
        with pytest.raises(CommutantError, match="failed"):
            scene.run(f"verify {job}")


def fail_and_resume(scene):
    fail(scene)
    scene.run("resume 1 --detach")
    scene.finish(CENSUS)


def recount(scene):
    job = find_job(scene.database, CENSUS)
    second = stored.finish(scene.database, begin_recount(scene.database, job).id)
    assert end_recount(scene.database, job, second).passed
    scene.finish(CENSUS)


def commands_that_keep_the_rows(scene):
    for line in ("rename {} renamed", "verify {}", "cancel {}", "resume {} --detach"):
        scene.run_on_each(line)


# Each change, with the statuses that it leaves.
HARMLESS = {
    "rename, verify, cancel and resume": (commands_that_keep_the_rows, ["done", "done"]),
    "verify --recount": (recount, ["done", "done"]),
}
DESTRUCTIVE = {
    "delete": (partial(Scene.run_on_each, line="delete {} --yes"), []),
    "withdraw": (withdraw, ["queued", "queued"]),
    "withdraw, to its end": (withdraw_and_finish, ["done", "done"]),
    "verify that fails": (fail, ["failed", "failed"]),
    "resume of a failed job": (fail_and_resume, ["done", "failed"]),
}
CHANGES = HARMLESS | DESTRUCTIVE


class Output(io.BytesIO):
    """Standard output, which could block for any time. So nobody may write to it during a transaction."""

    def __init__(self, database):
        super().__init__()
        self._pool = database.engine.pool

    def write(self, data):
        assert self._pool.checkedout() == 0, "a transaction waits for the reader of the output"
        return super().write(data)


class Reading(threading.Thread):
    """A reader that stops before its transaction number `stop_at`. It runs only while `advance` waits for it."""

    def __init__(self, scene, reader, stop_at=None):
        super().__init__(daemon=True)
        self._read = partial(READERS[reader], scene)
        self._stdout = io.TextIOWrapper(Output(scene.database), "utf-8", write_through=True)
        self._may_go, self._has_stopped = threading.Semaphore(0), threading.Semaphore(0)
        self.reader, self.stop_at = reader, stop_at
        self.transactions = 0
        self.value = self.error = None
        self.start()
        self.advance()

    def run(self):
        self._may_go.acquire()
        try:
            self.value = self._read()
        except BaseException as error:
            self.error = error
        self._has_stopped.release()

    def advance(self):
        with redirect_stdout(self._stdout):
            self._may_go.release()
            assert self._has_stopped.acquire(timeout=120)

    def before_transaction(self):
        if self.transactions == self.stop_at:
            self._has_stopped.release()
            self._may_go.acquire()
        self.transactions += 1

    @property
    def answer(self):
        return self._stdout.buffer.getvalue(), self.value

    def require_whole_or_error(self, whole_readings):
        """Require the answer of a reading that nothing disturbed, or else an error that is meant for users."""
        where = f"{self.reader}, stopped before transaction {self.stop_at}"
        if self.error is None:
            is_whole = self.answer in [whole.answer for whole in whole_readings if whole.error is None]
            assert is_whole, where
        elif isinstance(self.error, CommutantError):
            assert b'\n"digest": ' not in self.answer[0], where
        else:
            raise AssertionError(where) from self.error


@pytest.fixture(autouse=True)
def stoppable_readings(monkeypatch):
    """Tell a `Reading` of each of its transactions, but for one that is inside another."""
    read = Database.read

    def announced(database):
        if isinstance(thread := threading.current_thread(), Reading) and not database.engine.pool.checkedout():
            thread.before_transaction()
        return read(database)

    monkeypatch.setattr(Database, "read", announced)


def read_all(scene):
    return {reader: Reading(scene, reader) for reader in READERS}


# No reader is inside a transaction during a change, so the kind of database matters little. PostgreSQL takes the change
# that removes a job's rows, and the one that writes them anew.
CASES = [*(("sqlite", change) for change in CHANGES), ("postgresql", "delete"), ("postgresql", "withdraw, to its end")]


@pytest.mark.parametrize(("url", "change"), CASES, indirect=["url"])
def test_a_reader_that_a_change_interrupts_gives_everything_or_an_error(scene, change):
    make_change, statuses = CHANGES[change]
    before = read_all(scene)
    assert [reading.error for reading in before.values() if reading.error] == []
    stopped = [Reading(scene, name, moment) for name in READERS for moment in range(before[name].transactions)]
    make_change(scene)
    for reading in stopped:
        reading.advance()
    assert [job.status for job in list_jobs(scene.database)] == statuses
    after = read_all(scene)
    for reading in stopped:
        reading.require_whole_or_error([before[reading.reader], after[reading.reader]])
    refused = {reading.reader for reading in stopped if reading.error}
    assert refused == set() if change in HARMLESS else refused >= READERS.keys() - {"status 1", "sweep"}
    assert list(Path().glob(".commutant-*")) == []


@pytest.mark.parametrize("change", ["delete", "withdraw"])
def test_a_reader_between_the_steps_of_a_change_gives_everything_or_an_error(scene, change, monkeypatch):
    make_change, statuses = CHANGES[change]
    write, between = Database.write, []

    @contextmanager
    def write_and_let_read(database, **options):
        with write(database, **options) as connection:
            yield connection
        if threading.current_thread() is threading.main_thread():
            # A status rightly shows each step.
            between.extend(Reading(scene, reader) for reader in READERS if reader != "status 1")

    before = read_all(scene)
    monkeypatch.setattr(Database, "write", write_and_let_read)
    make_change(scene)
    assert [job.status for job in list_jobs(scene.database)] == statuses
    after = read_all(scene)
    assert len(between) > 3 * len(READERS)
    for reading in between:
        reading.require_whole_or_error([before[reading.reader], after[reading.reader]])
