"""The names of jobs and of their records, in both kinds of database."""

import pytest
import stored

from commutant.service.queries import find_rows
from commutant.service.searched_jobs import Query
from commutant.store.jobs import find_job
from commutant.store.names import RenamedError, rename_job


def test_names_are_searched_as_text_and_replaced_only_if_known(database):
    job = stored.batch(database, {name: [[1]] for name in ("Erdős", "a_b", "aXb", "5%", "a/b")}, 2, name="first").id
    for part, names in {"ERDő": ["Erdős"], "_": ["a_b"], "%": ["5%"], "/": ["a/b"], "xB": ["aXb"]}.items():
        assert [row.name for row in find_rows(database, Query.of(job=job, name_contains=part), print)] == names
    with pytest.raises(RenamedError, match="has been named 'first' meanwhile"):
        rename_job(database, job, "second", previous="")
    assert find_job(database, job).name == "first"
    rename_job(database, job, "second", previous="first")
    assert find_job(database, job).name == "second"
