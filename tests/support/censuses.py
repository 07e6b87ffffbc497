"""Runs a census through every phase in this process, on a scratch database."""

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import empty_databases
import stored

from commutant.core.jobs.census import Census
from commutant.core.rows import RowSet
from commutant.core.specification import CLASSIFY, END
from commutant.core.values import never_cancelled
from commutant.store.database import Database
from commutant.store.results import read_checks
from commutant.store.rows import read_rows
from commutant.store.submission import submit_job


def census_of(vector, **options):
    """Return the census that an entry of census.json describes."""
    names = {"n": "n", "q": "field", "family": "family", "template": "template", "entries": "entries"}
    return Census(**{names[key]: value for key, value in vector.items() if key in names}, **options)


@dataclass
class Run:
    """A census's rows, and the checks that its job ended with."""

    census: Census
    findings: list
    checks: list
    visited: int

    @property
    def dimensions(self):
        counts = {}
        for row in sorted(self.findings, key=lambda row: row.dimension):
            counts[row.dimension] = counts.get(row.dimension, 0) + row.count
        return counts

    def pages(self, rows):
        return [lambda row_set=row_set: row_set for row_set in self.row_sets(rows)]

    def row_sets(self, rows, start=0, stop=END):
        return (RowSet.of(self.findings[at : at + rows]) for at in range(0, len(self.findings), rows))

    def failures(self):
        """Return the failed checks of the job."""
        return {check.name: check.detail for check in self.checks if not check.passed}

    def review(self):
        """Return the checks that the rows fail as they stand now, as those of a bundle."""
        return {
            check.name: check.detail for check in self.census.review(self, never_cancelled).checks if not check.passed
        }


@cache
def _scratch():
    """One `Database` serves every run, because it keeps the SQL that it has compiled."""
    folder = tempfile.TemporaryDirectory()
    url = f"sqlite:///{folder.name}/scratch.db"
    return folder, url, Database(url)


def run(census, cuts=()):
    """Do a census, with its shards cut at these indices."""
    folder, url, database = _scratch()
    for path in Path(folder.name).iterdir():
        path.unlink()
    empty_databases.copy_sqlite(url)
    with database:
        job_id = submit_job(database, census)
        stored.finish(database, job_id, until=CLASSIFY)
        stored.cut(database, job_id, at=cuts)
        job = stored.finish(database, job_id)
        return Run(census, list(read_rows(database, job_id)), read_checks(database, job_id), job.visited)
