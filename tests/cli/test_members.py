"""`commutant members`."""

import itertools
import json
from pathlib import Path

import numpy as np
import pytest
import stored


@pytest.mark.parametrize("options", [{}, {"tally": "dimension"}, {"visit": "orbits"}, {"sample": 5}], ids=str)
def test_members_are_the_familys_matrices_in_the_class(cli, home, options):
    stored.census(home, n=4, field=3, family="symmetric", **options)
    a = np.zeros((3**10, 4, 4), int)
    a[:, *np.triu_indices(4)] = a.transpose(0, 2, 1)[:, *np.triu_indices(4)] = list(
        itertools.product(range(3), repeat=10)
    )
    # Over GF(3), an idempotent of size 4 and trace 2 has rank 2.
    expected = a[~((a @ a - a) % 3).any(axis=(1, 2)) & (a.trace(axis1=1, axis2=2) % 3 == 2)].tolist()
    Path("e.txt").write_text("1 0 1 0\n0 1 0 0\n0 0 0 0\n0 0 0 0")
    assert cli("members 1 --matrix e.txt --json").json["matrices"] == expected
    assert cli("members 1 --matrix e.txt --limit 3 --json").json["matrices"] == expected[:3]


def test_members_of_batches_repeating_templates_and_absent_classes(cli, home):
    stored.batch(home, [[[0, 1], [0, 0]], [[1]], [[0, 0], [3, 0]], [[0, 0], [0, 0]]], 5)
    stored.census(home, field=3, template="0 a+b\n0 0")
    assert cli("members 1 --matrix -", stdin="0 2\n0 0").out == "[0, 1; 0, 0]\n[0, 0; 3, 0]\n"
    assert cli("members 2 --matrix -", stdin="0 2\n0 0").out == "[0, 1; 0, 0]\n[0, 2; 0, 0]\n"
    assert cli("members 2 --matrix - --json", stdin="1 0\n0 0").json["matrices"] == []
    assert "those of job 2 are 2×2" in cli("members 2 --matrix -", stdin="[[1]]", status=2).err


def test_members_checks_the_count_and_warns_of_a_long_walk(cli, home):
    stored.census(home, n=2, field=2)
    stored.census(home, n=3, field=127, sample=10)
    with home.write() as connection:
        connection.exec_driver_sql("UPDATE findings SET count = count + 1 WHERE job_id = 1")
    assert "met 3 members" in cli("members 1 --matrix -", stdin="0 1\n0 0", status=1).err
    zero = json.dumps([[0] * 3] * 3)
    assert "give a limit" in cli("members 2 --matrix -", stdin=zero, status=2).err
    printed = cli("members 2 --matrix - --limit 1", stdin=zero)
    assert (printed.out, f"long walk: up to {2**62:,} matrices" in printed.err) == (
        "[0, 0, 0; 0, 0, 0; 0, 0, 0]\n",
        True,
    )
