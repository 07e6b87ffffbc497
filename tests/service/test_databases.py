"""Databases as operators have them: restored, in other encodings, behind PgBouncer, on several hosts, or not ours."""

import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import programs
import pytest
import small_jobs
import stored
from services import Site, free_port, until
from vectors import dimensions_of

from commutant.core.errors import CommutantError
from commutant.store.database import Database
from commutant.store.jobs import find_job
from commutant.store.results import read_dimensions, verify_job

MANUAL = (Path(__file__).parents[2] / "docs" / "cluster.md").read_text()
NAME = "γ × 矩阵"


def works(url):
    """Say whether a census and a batch, with a name beyond any 8-bit encoding, are stored and verified."""
    with Database.open(url) as database:
        census = stored.census(database, n=3, field=2, pieces=8, name=NAME, fresh=True)
        batch = stored.batch(database, {NAME: [[1, 1], [0, 1]]}, 2)
        assert find_job(database, NAME).id == census.id
        assert read_dimensions(database, census.id) == dimensions_of(3, 2)
        return all(check.passed for job in (census, batch) for check in verify_job(database, job))


def test_the_manuals_backup_of_a_job_under_way_is_restored_and_goes_on(url, tmp_path, postgres):
    programs.require("sqlite3")
    with Database.open(url) as database, small_jobs.cut_finely():
        job = stored.finish(database, small_jobs.submit(database, "census"), pieces=3, until="prove")
        (backup,) = re.findall(rf"^({'sqlite3' if database.is_sqlite else 'pg_dump'} .*)", MANUAL, re.MULTILINE)
        (restore,) = re.findall(rf"^({'cp' if database.is_sqlite else 'pg_restore'} .*)", MANUAL, re.MULTILINE)
        (tmp_path / "commutant.db").symlink_to(tmp_path / "test.db")
        (new := tmp_path / "new").mkdir()
        restored = f"sqlite:///{new}/commutant.db" if database.is_sqlite else postgres.new_database()
        for command, home, address in ((backup, tmp_path, url), (restore, new, restored)):
            variables = {"COMMUTANT_HOME": str(home), "PATH": f"{postgres.programs}:{os.environ['PATH']}"}
            variables |= {"PGHOST": str(postgres.data), "PGUSER": "postgres"}
            line = re.sub(r"(?<=dbname=)commutant", address.partition("?")[0].rpartition("/")[2], command)
            subprocess.run(line, shell=True, check=True, cwd=tmp_path, env=variables)
    with Database.open(restored) as database:
        assert find_job(database, job.id).phase == "prove"
        assert stored.finish(database, job.id).verified
        assert read_dimensions(database, job.id) == dimensions_of(4, 2)
    assert works(restored)


def test_a_reader_of_a_restored_sqlite_file_blocks_no_writer(tmp_path):
    with Database.open(f"sqlite:///{tmp_path}/first.db") as database, database.read() as connection:
        connection.exec_driver_sql(f"VACUUM INTO '{tmp_path}/copy.db'")
    with closing(sqlite3.connect(tmp_path / "copy.db")) as pager:
        assert pager.execute("PRAGMA journal_mode").fetchone() == ("delete",)
        Database.open(url := f"sqlite:///{tmp_path}/copy.db").close()
        next(rows := pager.execute("SELECT name FROM sqlite_master"))
        assert works(url)
        assert next(rows)
        assert pager.execute("PRAGMA auto_vacuum").fetchone() == (2,)


@pytest.mark.skipif("OLDEST_SQLITE" not in os.environ, reason="`make oldest-sqlite` fetches the library and runs this")
def test_the_oldest_sqlite_migrates_and_runs_jobs(site):
    version = site.spawn([sys.executable, "-c", "import sqlite3; print(sqlite3.sqlite_version)"])
    assert (version.wait(), version.output()) == (0, "3.34.0\n")
    assert site.json("census -n 3 -q 2 --visit orbits")["dimensions"] == {"3": 412, "5": 98, "9": 2}
    assert site.json("batch - -q 2", input="[[1, 1], [0, 1]]")["verified"]
    assert site.json("verify 1 --recompute 1")["verified"]


def test_sql_ascii_works_and_latin1_is_refused_on_opening(postgres):
    ascii_only, latin = (
        postgres.new_database(f"ENCODING {name} LOCALE 'C' TEMPLATE template0") for name in ("SQL_ASCII", "LATIN1")
    )
    assert works(ascii_only)
    with pytest.raises(CommutantError, match=r"has the encoding LATIN1.*UTF8"):
        Database.open(latin)
    assert postgres.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'", latin) == []


def test_a_clients_own_encoding_does_not_matter(postgres, monkeypatch):
    monkeypatch.setenv("PGCLIENTENCODING", "LATIN1")
    assert works(postgres.new_database())


def test_a_cluster_works_through_pgbouncer_in_transaction_mode(postgres, tmp_path):
    programs.require("pgbouncer")
    direct, port = postgres.new_database(), free_port()
    name = re.search(r"/(test\d+)", direct)[1]
    (configuration := postgres.folder / "pgbouncer.ini").write_text(
        f"[databases]\npooled = host={postgres.data} dbname={name} user=postgres\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\nauth_type = any\n"
        "pool_mode = transaction\ndefault_pool_size = 2\nserver_round_robin = 1\n"
    )
    with Site(tmp_path, f"postgresql://postgres@127.0.0.1:{port}/pooled") as site, small_jobs.cut_finely():
        site.spawn(["pgbouncer", *(["-u", postgres.user] if postgres.user else []), configuration])
        until(lambda: site.sql("SELECT 1"))
        assert works(site.url)
        site.start_broker()
        parts = [site.start("scheduler"), site.start_worker(2)]
        assert site.ended(job := small_jobs.submit(site.database, "orbits")).verified
        assert read_dimensions(site.database, job) == dimensions_of(4, 2)
        assert [len(part.log().splitlines()) for part in parts] == [1, 1]
        # Every transaction that writes has the limit, and no session keeps it for the pool's other clients.
        assert {site.sql("SHOW idle_in_transaction_session_timeout")[0][0] for _ in range(4)} == {"10s"}
        assert postgres.execute("SHOW idle_in_transaction_session_timeout", site.url) == [("0",)]


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://postgres@127.0.0.1:{dead},{live}:5432/{name}",
        "postgres://postgres@127.0.0.1:{dead},{live}/{name}?target_session_attrs=primary",
        "postgresql://postgres@/{name}?host=127.0.0.1,{live}&port={dead},5432",
        "postgresql://postgres@/{name}?host=127.0.0.1:{dead}&host={live}:5432",
        "postgresql://postgres@{live}/{name}",
    ],
)
def test_the_host_that_answers_is_used(postgres, form):
    name, live = re.search(r"/(test\d+)", postgres.new_database())[1], str(postgres.data).replace("/", "%2F")
    with Database(form.format(dead=free_port(), live=live, name=name)) as database, database.read() as connection:
        assert connection.exec_driver_sql("SELECT current_database()").scalar() == name


def test_a_host_that_is_read_only_is_passed_over(postgres):
    name, live = re.search(r"/(test\d+)", postgres.new_database())[1], str(postgres.data).replace("/", "%2F")
    postgres.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = on")
    with pytest.raises(CommutantError, match="read-only"):
        Database.open(f"postgresql://postgres@{live},{live}/{name}")


@pytest.mark.parametrize("revisions", [["ae1027a6acf"], ["0001"], ["a", "b"], []])
def test_another_applications_migrations_are_named_and_left_alone(url, tmp_path, revisions):
    with Site(tmp_path, url) as site:
        site.sql("CREATE TABLE alembic_version (version_num VARCHAR(32))")
        for revision in revisions:
            site.sql(f"INSERT INTO alembic_version VALUES ('{revision}')")
        with pytest.raises(CommutantError, match=r"another application's migrations.*alembic_version"):
            Database.open(url)
        assert site.sql("SELECT * FROM alembic_version") == [(revision,) for revision in revisions]
