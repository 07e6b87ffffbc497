"""Small jobs of every kind, for faults to strike. Each is cut so finely that it has several tasks in each phase."""

import random
from contextlib import contextmanager, nullcontext
from functools import partial
from unittest.mock import patch

from commutant.api.censuses import census_job
from commutant.api.records import record_job
from commutant.core.jobs.census import Census
from commutant.core.jobs.recount import Recount
from commutant.core.specification import CLASSIFY, Phase
from commutant.store import stored_tallies
from commutant.store.jobs import TaskKind
from commutant.store.submission import submit_job

_dice = random.Random(0)
_MATRICES = [[[_dice.randrange(2) for _ in range(3)] for _ in range(3)] for _ in range(60)]
_PAIRS = [{"left": _MATRICES[i : i + 2], "right": _MATRICES[i + i % 2 : i + 2 + i % 2]} for i in range(12)]


def _plain(specification):
    return partial(nullcontext, (specification, None))


KINDS = {
    "census": _plain(Census(n=4, field=2, visit="all")),
    "orbits": _plain(Census(n=4, field=2, visit="orbits")),
    "batch": partial(record_job, _MATRICES, 2),
    "pairs": partial(record_job, _PAIRS, 2),
    "sample": _plain(Census(n=4, field=2, sample=3000)),
    "rationals": _plain(Census(n=3, field="Q", entries=(0, 1))),
    "subspace": _plain(Census(n=4, field=3, family="strictly-upper-triangular", within="same")),
    "file": partial(census_job, {"field": 2}, _MATRICES),
    "recount": _plain(Recount.of(Census(n=4, field=2, visit="all"))),
}


@contextmanager
def cut_finely():
    """Have this process cut the shards in five and fold any two tallies, and cut other phases in two."""
    make = Phase.__init__

    def finer(self, phase, size, smallest, largest, parameters=""):
        piece = -(-size // (5 if phase == CLASSIFY else 2))
        make(self, phase, size, piece, piece, parameters)

    with patch.object(Phase, "__init__", finer), patch.object(stored_tallies, "FOLD_COUNT", 2):
        yield


def submit(database, kind):
    with KINDS[kind]() as (specification, inputs):
        return submit_job(database, specification, inputs=inputs, fresh=True, name=kind)


def part_of(phase, duty):
    """Name what a task is for."""
    return phase if duty == TaskKind.COMPUTE else f"end of {phase}" if duty == TaskKind.ADVANCE else str(duty)


def result_of(database, job_id):
    """Return all that a job has found."""
    queries = (
        'SELECT position, dimension, count, invariant_factors, witness, "similar" FROM findings',
        "SELECT dimension, count FROM dimensions",
        "SELECT sum(stop - start), sum(matrices) FROM shards",
    )
    with database.read() as connection:
        rows = [connection.exec_driver_sql(f"{query} WHERE job_id = {job_id} ORDER BY 1").all() for query in queries]
    return [[[x if x is None or isinstance(x, str) else int(x) for x in row] for row in part] for part in rows]
