"""Record a release: its public surface, and the databases and bundles that the later ones must go on with.

Run it with the release's own Python and its own tests' helpers, and then never change what it wrote:

    PYTHONPATH=RELEASE/tests/support:tests RELEASE/.venv/bin/python -P -m releases.record tests/data/release-X.Y.Z

Name `surface` or `databases` after the folder to record only that. Unlike the tests, this does the tasks in its own
process, through `stored`, so that it can stop between any two.
"""

import json
import lzma
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import stored
from releases import cases, surface
from releases.product import Product
from services import Postgres

WORKER = "recorder@release"
# A worker's tallies are summed into one when there are this many.
SHARDS_OF_A_FOLD = 64


def main(folder, *parts):
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    if not parts or "surface" in parts:
        with tempfile.TemporaryDirectory() as home:
            (folder / "surface.json").write_text(_surface_text(surface.describe(home)))
    if not parts or "databases" in parts:
        _record_databases(folder)


def _surface_text(described):
    """Return JSON with a line for each subject."""
    lines = [f"{json.dumps(subject)}: {json.dumps(facts, ensure_ascii=False)}" for subject, facts in described.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _record_databases(folder):
    manifest = {"files": cases.input_files()}
    with _without_workers() as product:
        manifest |= _store_finished(product)
        _write_compressed(folder / "finished.sqlite.sql.xz", _dump_sqlite(product))
    with _without_workers() as product:
        manifest |= _store_unfinished(product)
        _write_compressed(folder / "unfinished.sqlite.sql.xz", _dump_sqlite(product))
    with closing(Postgres()) as postgres, _without_workers(postgres.new_database()) as product:
        assert _store_unfinished(product).items() <= manifest.items()
        _write_compressed(folder / "unfinished.postgresql.sql.xz", _dump_postgres(product, postgres))
    _write_compressed(folder / "manifest.json.xz", json.dumps(manifest))


@contextmanager
def _without_workers(database_url=None):
    with tempfile.TemporaryDirectory() as home, Product(home, cases.input_files(), database_url) as product:
        product.command("migrate")
        product.start_broker()
        product.start_server()
        yield product


def _store_finished(product):
    families = [entry["family"] for entry in json.loads(product.command("families --json"))]
    of_families = [cases.FAMILY_JOB.format(family=name, n=4 if name == "symplectic" else 3) for name in families]
    jobs = {}
    for line in dict.fromkeys([*cases.JOBS, *of_families]):
        jobs[line] = _finish(product, product.submit(f"{line} --fresh"))
    bundles = {line: product.command(f"export {jobs[line]} --format bundle") for line in cases.BUNDLES}
    # These have counted, and are yet to be compared with their censuses.
    recounts = {line: _finish(product, _begin_recount(product, jobs[line])) for line in cases.RECOUNTS}
    return {"finished": jobs, "bundles": bundles, "finished recounts": recounts}


def _store_unfinished(product):
    """Leave jobs in every state. Each is returned with its kind, its state and its number."""
    jobs = []

    def begin(kind, state, line=None):
        job = product.submit(f"{line or cases.UNFINISHED[kind][0]} --fresh")
        jobs.append({"kind": kind, "state": state, "job": job})
        return job

    for kind, (_, phases) in cases.UNFINISHED.items():
        begin(kind, "queued")
        for phase in phases:
            _stop_inside(product, begin(kind, f"inside {phase}"), phase)
            _stop_after(product, begin(kind, f"after {phase}"), phase)
        cancelled = begin(kind, "cancelled")
        _stop_inside(product, cancelled, "classify")
        product.command(f"cancel {cancelled}")
    _stop_inside(product, begin("many classes", "inside prove", cases.MANY_CLASSES), "prove")
    _stop_at_fold(product, begin("walk", "before a fold"), tasks=SHARDS_OF_A_FOLD)
    _stop_at_fold(product, begin("walk", "after a fold"), tasks=SHARDS_OF_A_FOLD + 2)
    recounts = []
    for phase, line in cases.UNFINISHED_RECOUNTS:
        census = _finish(product, product.submit(f"{line} --fresh"))
        recount = _begin_recount(product, census)
        _stop_inside(product, recount, phase)
        recounts.append({"line": line, "phase": phase, "census": census, "job": recount})
    # The worker is gone, whatever the clock of a later test says.
    product.sql("UPDATE tasks SET lease_until = 1 WHERE lease_until IS NOT NULL")
    return {"unfinished": jobs, "unfinished recounts": recounts}


def _finish(product, job):
    assert stored.finish(product.database, job, WORKER, pieces=2).verified
    return job


def _begin_recount(product, census):
    return product.request("POST", f"/api/jobs/{census}/recount").json()["recount"]["job"]


def _reach(product, job, phase, pieces):
    """Bring a job to a phase, queue that phase as at most so many tasks, and return how many they are."""
    assert stored.finish(product.database, job, WORKER, pieces=2, until=phase).phase == phase
    stored.cut(product.database, job, pieces)
    return len(product.sql(f"SELECT id FROM tasks WHERE job_id = {job}"))


def _claim(product, job):
    return stored.tasks.claim(product.database, [job], WORKER, 1, 3600)


def _stop_inside(product, job, phase):
    """Leave one task of a phase with a worker that died, and one done and one waiting if the phase has so many."""
    tasks = _reach(product, job, phase, 3)
    _claim(product, job)
    if tasks > 1:
        stored.do(product.database, _claim(product, job))


def _stop_after(product, job, phase):
    """Do every task of a phase, and stop before the change of phase."""
    for _ in range(_reach(product, job, phase, 3)):
        stored.do(product.database, _claim(product, job))


def _stop_at_fold(product, job, tasks):
    _reach(product, job, "classify", SHARDS_OF_A_FOLD + 4)
    for _ in range(tasks):
        stored.do(product.database, _claim(product, job))


def _dump_sqlite(product):
    with closing(sqlite3.connect(product.url.removeprefix("sqlite:///"))) as connection:
        return "\n".join(connection.iterdump())


def _dump_postgres(product, postgres):
    command = [postgres.programs / "pg_dump", "--no-owner", "--rows-per-insert=1000", product.url]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    # Comments, the commands of psql and the settings belong to one version of PostgreSQL.
    return "\n".join(line for line in lines if line and not line.startswith(("--", "\\", "SET ")))


def _write_compressed(path, text):
    path.write_bytes(lzma.compress(text.encode(), preset=9 | lzma.PRESET_EXTREME))


if __name__ == "__main__":
    main(*sys.argv[1:])
