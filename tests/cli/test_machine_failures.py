"""When the machine lets a command down, the command ends with one line that names the cause."""

import json
import subprocess
import sys
from dataclasses import replace

import programs
import pytest
import stored
from services import COMMAND, Site

from commutant.core.jobs.census import Census
from commutant.service.job_reports import fraction_done, progress_line
from commutant.store.database import Database
from commutant.store.jobs import find_job
from commutant.store.submission import submit_job

CELERY_FAILS = """
from celery.concurrency.prefork import TaskPool
def fail(pool):
    raise OSError(24, "Too many open files")
TaskPool.on_start = fail
"""
INTERRUPTED_IMPORT = """
import sys
class Interrupt:
    def find_spec(self, name, *rest):
        if name == "typer":
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupt())
"""
NO_MEMORY = """
from commutant.api import counting
counting.count = lambda *arguments, **options: bytearray(2**60)
"""
SLOW_SHARDS = """
CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(5); RETURN NEW; END';
CREATE TRIGGER slow BEFORE INSERT ON shards FOR EACH ROW EXECUTE FUNCTION pause()
"""


def ending(site, line, patch):
    command = site.start(line, patch=patch)
    status = command.wait(60)
    assert "Traceback" not in command.log()
    return status, command.log()


def test_a_command_ends_when_celery_cannot_start(site):
    status, log = ending(site, "census -n 2 -q 2 --workers 1", CELERY_FAILS)
    assert status == 1
    assert "Celery cannot run the worker: OSError: [Errno 24] Too many open files" in log


def test_an_interrupt_while_the_libraries_load_is_silent(site):
    site.forks = False
    assert ending(site, "jobs", INTERRUPTED_IMPORT) == (130, "")


def test_a_lack_of_memory_is_one_line(site):
    status, log = ending(site, "count -n 2", NO_MEMORY)
    assert (status, log.count("\n")) == (1, 1)
    assert "not enough memory" in log


def test_a_commit_that_always_exceeds_the_statement_timeout_fails_its_job(postgres, tmp_path):
    url = postgres.new_database()
    Database.open(url).close()
    postgres.execute(SLOW_SHARDS, url)
    with Site(tmp_path, f"{url}&options=-c%20statement_timeout%3D200") as site:
        error = site.run("census -n 2 -q 2 --workers 1", status=1).stderr.splitlines()[-1]
    assert "job 1 failed" in error
    assert "raise PostgreSQL's statement_timeout" in error


def test_a_run_leaves_nothing_in_the_temporary_folder(site, tmp_path):
    (folder := tmp_path / "temporary").mkdir()
    site.environment["TMPDIR"] = str(folder)
    assert site.json("census -n 2 -q 2 --workers 1")["verified"]
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("line", ["batch matrices.json -q 5 --detach", "verify bundle.json", "query --sort count"])
def test_a_full_temporary_folder_is_named(site, tmp_path, line):
    (folder := tmp_path / "temporary").mkdir()
    unshare, mount = programs.require("unshare"), programs.require("mount")
    private = [unshare, "--map-root-user", "--mount"]
    if subprocess.run([*private, mount, "-t", "tmpfs", "tmpfs", folder], capture_output=True).returncode:
        programs.unavailable("this user may not mount a file system in a namespace")
    matrices = [[[i % 5, 1], [0, 1]] for i in range(1000)]
    (tmp_path / "matrices.json").write_text(json.dumps(matrices))
    with Database.open(site.url) as database:
        stored.batch(database, matrices, 5)
    site.run("export 1 -o bundle.json")
    spool_at_once = "import commutant.store.spooling as spooling; spooling._BYTES_IN_MEMORY = 0"
    program = [sys.executable, "-Pc", f"{spool_at_once}; from commutant.cli import main; main()"]
    script = f'{mount} -t tmpfs -o size=8k tmpfs "$TMPDIR" && exec "$@"'
    command = [*private, "sh", "-c", script, "sh", *(program if "query" in line else COMMAND), *line.split()]
    environment = site.environment | {"TMPDIR": str(folder)}
    done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1, done.stderr
    assert done.stderr == (
        f"error: cannot write a temporary file in {folder}: No space left on device; set TMPDIR to a folder with room\n"
    )


def test_a_census_by_orbits_does_not_begin_at_100_percent(tmp_path):
    with Database.open(f"sqlite:///{tmp_path}/test.db") as database:
        job = find_job(database, submit_job(database, Census(n=3, field=2, visit="orbits")))
    moves_found = replace(job, done=job.extent)
    assert (progress_line(moves_found), fraction_done(moves_found)) == ("finding the moves", 0)
