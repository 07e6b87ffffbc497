"""Every check that is counted can fail: for each kind of job, some damage to its result makes it do so."""

import shutil
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
import small_jobs
import stored

from commutant.core import orbits
from commutant.core.orbits.moves import Move
from commutant.core.specification import CLASSIFY
from commutant.core.stored.digests import digest
from commutant.core.values import never_cancelled
from commutant.store.database import Database
from commutant.store.jobs import read_specification
from commutant.store.results import check_job, read_checks, read_dimensions
from commutant.store.stored_job import JobInDatabase

STRICT = "strictly-upper-triangular"
CENSUSES = {
    "whole space": {"n": 2, "field": 3},
    "whole space by degrees": {"n": 3, "field": 2, "tally": "degrees", "visit": "orbits"},
    "whole space by dimension": {"n": 3, "field": 2, "tally": "dimension"},
    "family": {"n": 3, "field": 3, "family": "symmetric", "visit": "orbits"},
    "coarse family": {"n": 3, "field": 3, "family": "symmetric", "tally": "degrees"},
    "nilpotent family": {"n": 4, "field": 3, "family": STRICT, "visit": "orbits"},
    "entries": {"n": 2, "field": "Q", "entries": (-1, 0, 1), "visit": "orbits"},
    "within": {"n": 4, "field": 3, "family": STRICT, "within": "same", "visit": "orbits"},
    "twist": {"n": 2, "field": 3, "twist": 2},
    "sample": {"n": 2, "field": 3, "sample": 200},
}
COMMONEST = "position = (SELECT position FROM findings ORDER BY count DESC, position DESC LIMIT 1)"
COLUMNS = (
    "job_id, merged, n, dimension, count, degrees, invariant_factors, characteristic_polynomial, minimal_polynomial, "
    "rank, nilpotent, invertible, semisimple, witness, transformation, checks"
)
OF_ROWS = [
    f"UPDATE findings SET count = count + 1, factor_count = 99 WHERE {COMMONEST}",
    f"DELETE FROM findings WHERE {COMMONEST}",
    f"INSERT INTO findings (position, {COLUMNS}) SELECT position + 9999, {COLUMNS} FROM findings WHERE {COMMONEST}",
    "UPDATE findings SET dimension = dimension + 1",
    "UPDATE findings SET witness = '[[9]]'",
    "UPDATE findings SET transformation = replace(replace(replace(transformation, '-', ''), '1', '0'), '2', '0')",
    "UPDATE findings SET transformation = (SELECT min(transformation) FROM findings)",
    "UPDATE findings SET invariant_factors = '[[0,1],[1,' || iif(n = 2, '', iif(n = 3, '0,', '0,0,')) || '1]]'",
    "DELETE FROM shards WHERE start = 0",
    """UPDATE shards SET receipt = CAST('{"' || start || '":"wrong"}' AS BLOB)""",
    "UPDATE inputs SET record = CAST(record || ' ' AS BLOB)",
    "INSERT INTO inputs (job_id, position, size, record) SELECT job_id, position + 1, size, record FROM inputs",
]


def by_sql(statement):
    return lambda connection, job: connection.exec_driver_sql(statement)


def moving(amount, source, target):
    """Move matrices between the rows of two ranks by size, which keeps the total. None moves all but one."""

    def damage(connection, job):
        rows = connection.exec_driver_sql("SELECT position, count FROM findings ORDER BY count, position").all()
        moved = rows[source].count - 1 if amount is None else amount
        for row, change in ((rows[source], -moved), (rows[target], moved)):
            connection.exec_driver_sql(f"UPDATE findings SET count = count + {change} WHERE position = {row.position}")

    return damage


def in_a_step(phase, change):
    def damage(connection, job):
        first = f"phase = '{phase}' AND start = 0"
        for (payload,) in connection.exec_driver_sql(f"SELECT payload FROM steps WHERE {first}").all():
            changed = change(job.problem, payload)
            connection.exec_driver_sql(
                f"UPDATE steps SET payload = ?, digest = ? WHERE {first}", (changed, digest(changed))
            )

    return damage


def with_a_singular_move(problem, payload):
    field, n = problem.family.field, problem.family.n
    return replace(orbits.Trunk.decode(problem, payload), moves=(Move(field, field.zeros(n, n)),)).encode()


def with_doubled_weights(problem, payload):
    return orbits.encode_segments(replace(s, weight=2 * s.weight) for s in orbits.decode_segments(problem, payload))


DAMAGES = [
    *map(by_sql, OF_ROWS),
    in_a_step("plan", with_a_singular_move),
    in_a_step("refine", with_doubled_weights),
    moving(None, -1, 0),
    *(moving(1, -a, -b) for a, b in permutations((1, 2), 2)),
]


def made_anew(database):
    job = read_specification(database, 1)
    return check_job(database, 1, job, never_cancelled, stated=read_dimensions(database, 1))[1]


def names_that_never_fail(tmp_path, names, damages):
    for damage in damages:
        shutil.copy(tmp_path / "sound.db", tmp_path / "damaged.db")
        with Database.open(f"sqlite:///{tmp_path}/damaged.db") as database:
            job = read_specification(database, 1)
            with database.write() as connection:
                damage(connection, job)
            names = names - {check.name for check in made_anew(database) if not check.passed}
    return names


@pytest.mark.parametrize("kind", [*CENSUSES, "file"])
def test_each_counted_check_of_a_census_can_fail(kind, tmp_path, monkeypatch):
    with Database.open(f"sqlite:///{tmp_path}/sound.db") as database:
        if kind in CENSUSES:
            stored.census(database, pieces=2, **CENSUSES[kind])
        else:
            stored.finish(database, small_jobs.submit(database, kind), pieces=2)
        listed = [*read_checks(database, 1), *made_anew(database)]
        assert all(check.passed for check in listed)

        census = read_specification(database, 1)
        engine = census.measure.engine(print)

        class Miscounting:
            def classify(self, *arguments):
                tally, seen = engine.classify(*arguments)
                return replace(tally, counts=tally.counts + np.eye(1, len(tally), dtype=int)[0]), seen

        monkeypatch.setattr(census.measure, "engine", lambda notify: Miscounting())
        shard = census.work(CLASSIFY, 0, 5, JobInDatabase(database, 1), never_cancelled)
    counted = {check.name for check in listed if check.informative}
    counted -= {check.name for check in shard.checks if not check.passed}
    assert names_that_never_fail(tmp_path, counted, DAMAGES) == set()


@pytest.mark.parametrize("kind", ["batch", "pairs"])
def test_each_check_of_a_job_over_records_can_fail(kind, tmp_path):
    with Database.open(f"sqlite:///{tmp_path}/sound.db") as database:
        stored.finish(database, small_jobs.submit(database, kind), pieces=2)
        counted = {check.name for check in made_anew(database)}
    failed_on_worker = by_sql("UPDATE shards SET checks = replace(checks, 'true', 'false')")
    assert names_that_never_fail(tmp_path, counted, [*map(by_sql, OF_ROWS), failed_on_worker]) == set()


def test_checks_that_the_witnesses_and_the_total_imply_are_not_counted(database):
    def not_counted(**options):
        job = stored.census(database, **options)
        return {check.name for check in read_checks(database, job.id) if not check.informative}

    of_a_basis = {"commutation", "independence", "dimension", "nullity"}
    assert not_counted(**CENSUSES["family"]) == of_a_basis
    assert not_counted(**CENSUSES["nilpotent family"]) == of_a_basis | {"trace", "symmetry"}
    assert not_counted(**CENSUSES["coarse family"]) == of_a_basis | {"divisibility", "similarity", "invertibility"}
    assert {"moves", "class-bounds"} <= not_counted(template="a 1\n1 0", field=5, visit="orbits")
