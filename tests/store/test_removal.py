"""A deletion frees the space, or can be repeated."""

import json
import subprocess
import sys

import programs
import pytest
import stored

from commutant.store import removal
from commutant.store.database import Database
from commutant.store.jobs import list_jobs

# Runs in a mount namespace. For each amount of free space, it copies a database to a small disk and deletes job 1.
ON_A_FULL_DISK = """
import json, os, pathlib, shutil, subprocess, sys
from commutant import Client, CommutantError

source, disk = map(pathlib.Path, sys.argv[1:3])
subprocess.run([sys.argv[3], "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk], check=True)
for kilobytes in map(int, sys.argv[4:]):
    for file in disk.iterdir():
        file.unlink()
    shutil.copy(source, disk / "commutant.db")
    (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - 1024 * kilobytes))
    try:
        with Client(home=disk) as client:
            client.delete(1)
    except CommutantError:
        pass
    freed = shutil.disk_usage(disk).free - 1024 * kilobytes
    (disk / "filler").unlink()
    with Client(home=disk) as client:
        listed = [job.job for job in client.jobs()]
        if 1 in listed:
            client.delete(1)
        assert all(check.passed for check in client.verify(2))
    print(json.dumps({"freed": freed, "listed": listed, "size": (disk / "commutant.db").stat().st_size}))
"""


def test_on_a_nearly_full_disk_a_job_is_deleted_or_stays_listed(tmp_path):
    unshare, mount = programs.require("unshare"), programs.require("mount")
    source, disk = tmp_path / "source.db", tmp_path / "disk"
    disk.mkdir()
    private = [unshare, "--map-root-user", "--mount"]
    if subprocess.run([*private, mount, "-t", "tmpfs", "tmpfs", disk], capture_output=True).returncode:
        programs.unavailable("this user may not mount a file system in a namespace")
    with Database.open(f"sqlite:///{source}") as database:
        stored.census(database, n=2, field=101, sample=100_000, tally="class")
        stored.census(database, n=2, field=2)
    size, room = source.stat().st_size, (0, 36, 48, 56, 64, 80, 128, 512)
    command = [*private, sys.executable, "-Pc", ON_A_FULL_DISK, source, disk, mount, *map(str, room)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    outcomes = dict(zip(room, map(json.loads, done.stdout.splitlines()), strict=True))
    for outcome in outcomes.values():
        assert 1 in outcome["listed"] or outcome["freed"] > size / 2
        assert outcome["size"] < size / 4
    assert [outcomes[kilobytes]["listed"] for kilobytes in (0, 128, 512)] == [[1, 2], [2], [2]]


def test_a_deletion_takes_smaller_steps_while_postgresql_has_no_room(postgres):
    url = postgres.new_database()
    with Database.open(url) as database:
        job = stored.census(database, n=2, field=7)
        postgres.execute(
            """CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                IF (SELECT count(*) FROM gone) > 10 THEN
                    RAISE disk_full USING MESSAGE = 'No space left on device';
                END IF;
                RETURN NULL;
            END $$;
            CREATE TRIGGER refuse AFTER DELETE ON findings REFERENCING OLD TABLE AS gone EXECUTE FUNCTION refuse()""",
            url,
        )
        removal.delete_job(database, job.id)
    assert postgres.execute("SELECT count(*) FROM jobs", url) == [(0,)]


@pytest.mark.parametrize("killed", [False, True])
def test_a_deletion_that_was_broken_off_gives_no_result_and_can_be_repeated(cli, url, database, monkeypatch, killed):
    monkeypatch.setenv("COMMUTANT_DATABASE_URL", url)
    older, job = (stored.census(database, n=2, field=q, name="same") for q in (2, 7))
    delete_rows = removal._delete_rows

    def interrupted(database, job_id, most):
        delete_rows(database, job_id, 20)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(removal, "_delete_rows", interrupted)
        if killed:
            patch.setattr(removal, "_show_again", lambda database, job_id: None)
        with pytest.raises(KeyboardInterrupt):
            removal.delete_job(database, job.id)

    if not killed:
        assert "partly deleted" in cli("status 2").out
        for command in ("results 2", "verify 2", "verify 2 --recount", "resume 2", "export 2 -o rows.csv"):
            assert "`commutant delete 2`" in cli(command, status=1).err
    assert cli("census -n 2 -q 7 --detach --json").json["job"] == 3
    assert cli("delete same --yes --json").json["job"] == job.id
    assert [each.id for each in list_jobs(database)] == [older.id, 3]
    with database.read() as connection:
        assert connection.exec_driver_sql("SELECT DISTINCT job_id FROM findings").all() == [(older.id,)]
