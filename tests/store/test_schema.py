"""The migrations, and what happens to a database from another release."""

import sqlite3
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from services import Site
from vectors import DATA, dimensions_of

from commutant import migrations
from commutant.core.errors import CommutantError
from commutant.exports.bundles import verify_bundle
from commutant.store.database import Database
from commutant.store.jobs import list_jobs
from commutant.store.models import metadata
from commutant.store.results import read_dimensions, verify_job


@pytest.mark.filterwarnings("ignore:.*expression-based index")
def test_the_migrations_give_the_models_schema(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_the_listed_revisions_are_those_of_the_scripts():
    scripts = ScriptDirectory(str(Path(migrations.__file__).parent))
    assert tuple(script.revision for script in scripts.walk_revisions())[::-1] == migrations.REVISIONS


def test_a_newer_database_is_refused_untouched(database, url):
    with database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(CommutantError, match="from a newer release"):
        Database.open(url)
    with database.read() as connection:
        assert connection.exec_driver_sql("SELECT version_num FROM alembic_version").all() == [("9999",)]


def test_several_processes_migrate_an_empty_database_at_once(url, tmp_path):
    # Each loads its libraries and then waits for the others, so that they really race.
    barrier = (
        "import os, time, alembic.command, psycopg, commutant.service.session\n"
        "open(f'{os.getpid()}.ready', 'w').close()\n"
        "while sum(name.endswith('.ready') for name in os.listdir()) < 4: time.sleep(0.002)"
    )
    with Site(tmp_path, url) as site:
        racers = [site.start("migrate", patch=barrier) for _ in range(4)]
        assert [racer.wait() for racer in racers] == [0] * 4, [racer.log() for racer in racers]
        assert site.sql("SELECT version_num FROM alembic_version") == [(migrations.REVISIONS[-1],)]


@pytest.mark.parametrize("release", sorted(DATA.glob("release-*")), ids=lambda path: path.name)
def test_what_a_release_stored_opens_whole(release, tmp_path):
    with sqlite3.connect(tmp_path / "commutant.db") as connection:
        connection.executescript((release / "database.sql").read_text())
    with Site(tmp_path) as site, Database.open(site.url) as database:
        jobs = {job.name: job for job in list_jobs(database)}
        assert jobs.keys() == {"whole", "template", "sample", "batch", "pairs", "unfinished"}
        for job in jobs.values():
            assert job.name == "unfinished" or all(check.passed for check in verify_job(database, job))
        assert read_dimensions(database, jobs["whole"].id) == dimensions_of(3, 2)
        assert jobs["unfinished"].completed > 0
        resumed = site.json("resume unfinished")
        assert resumed["dimensions"] == {str(d): count for d, count in dimensions_of(4, 3).items()}
    assert all(check.passed for check in verify_bundle(str(release / "bundle.json"))[1])
