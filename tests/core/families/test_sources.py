"""Sources number their matrices as they promise, and the engines count any range of them exactly."""

import random
from itertools import product

import numpy as np
import pytest
from engines import engine_for, family_of, keys_of

from commutant.core.errors import CheckError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.samples import Sample
from commutant.core.families.sources import Cells, Listed
from commutant.core.fields import parse_field
from commutant.core.kernels import sampling
from commutant.core.values import never_cancelled

TEMPLATE = "a 2*a+b-1 0\n-c 1 b\nb-a c 2*c"
FAMILIES = [(2, None), (9, None), (127, [0, 5, 126]), (2**31 - 1, [1, 2**31 - 2]), (2**89 - 1, [0, 2**88])]
FAMILIES += [("Q", entries) for entries in ([-1, 0, 1], [-127, 127], ["1/2", "-2/3"], [0, 2**62], [1, 2**70])]


def by_hand(family, assignment):
    field, matrix = family.field, family.constant.ravel()
    for value, direction in zip(assignment, family.directions(range(family.parameters)), strict=True):
        matrix = field.add(matrix, field.multiply(field.array([value]), direction))
    return tuple(matrix)


@pytest.mark.slow
@pytest.mark.parametrize(("q", "entries"), FAMILIES)
def test_a_walk_and_a_sample_give_the_matrices_of_the_template(q, entries):
    family = AffineFamily(parse_field(q), TEMPLATE.replace("2*", "") if q == 2 else TEMPLATE, entries)
    field, values = family.field, range(q) if entries is None else family.values
    expected = [by_hand(family, assignment) for assignment in product(values, repeat=3)]
    assert list(map(tuple, field.array(family.as_cell().entries(np.arange(family.size)).T))) == expected
    assert set(map(tuple, field.array(Sample(family, 0).entries(np.arange(12_000)).T))) == set(expected)


def test_integers_over_q_come_in_numpys_types():
    family = AffineFamily(parse_field("Q"), "a/2 b\n1 a+b", [-2, 4, 2**40])
    cells = family.as_cell()
    for source in (cells, Sample(family, 0), Listed(family.field, family.field.array(cells.stack(np.arange(9))))):
        assert source.entries(np.arange(9)).dtype == np.int64
        assert source.stack(np.arange(0)).shape == (0, 2, 2)


def test_scattered_indices_draw_each_block_of_a_sample_once(monkeypatch):
    sample, drawn = Sample(family_of("all", 3, 7), 1), []
    whole, digits = sample.run(0, 20_000), sample.digits
    monkeypatch.setattr(sample, "digits", lambda number: drawn.append(number) or digits(number))
    indices = np.array(random.Random(0).choices(range(20_000), k=500))
    assert np.array_equal(sample.entries(indices), whole[:, indices])
    assert drawn == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(("n", "q"), [(3, 2), (17, 2), (3, 3), (17, 101), (2, 251), (2, 256), (2, 257), (2, 1009)])
def test_the_kernel_draws_the_digits_that_numpy_does(n, q):
    for seed, start in ((0, 0), (2**32, 5000), (2**128 - 1, 2**42 - 3000), (7**90, 2**44 - 3000), (1, 2**62)):
        sample = Sample(family_of("all", n, q), seed)
        assert np.array_equal(
            sampling.SampleKernel(sample, 8192).digits(start, start + 8192), sample.run(start, start + 8192)
        )


def test_a_kernel_that_draws_other_digits_is_refused(monkeypatch):
    monkeypatch.setattr(sampling, "_MIXING", (1, sampling._MIXING[1]))
    with pytest.raises(CheckError, match="disagrees with NumPy on block 1"):
        sampling.SampleKernel(Sample(family_of("all", 3, 3), 0), 4096).digits(5000, 6000)


@pytest.mark.parametrize(
    ("q", "entries"), [(2, None), (3, None), (4, [1, 2, 3]), (9, None), (997, None), ("Q", [-1, 0, 1])]
)
def test_a_long_range_of_a_sample_is_counted_as_its_list_is(q, entries):
    sample = Sample(AffineFamily(parse_field(q), TEMPLATE.replace("2*", ""), entries), 9)
    engine, indices = engine_for(sample.field, 3), np.arange(1234, 40_000)
    tally, _ = engine.classify(sample, 1234, 40_000, "class", (), never_cancelled)
    listed, _ = engine.classify(
        Listed(sample.field, sample.stack(indices)), 0, len(indices), "class", (), never_cancelled
    )
    assert set(tally) == set(listed.weighted(1, 1234))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q", "entries"), [(2, None), (3, None), (4, None), (5, None), (997, [0, 1, 996]), ("Q", [-1, 0, "1/2"])]
)
@pytest.mark.parametrize(("points", "directions"), [(1, 9), (3, 7), (700, 3), (9000, 1), (9000, 0), (2, 2)])
def test_any_range_of_any_cells_is_counted_as_its_list_is(q, entries, points, directions):
    field, source = parse_field(q), random.Random(points)
    rows = field.array(np.random.default_rng(points).integers(3 - (q == 2), size=(points + directions, 9)))
    cells = Cells(field, rows[:points], rows[points:], None if entries is None else field.array(entries))
    engine, size = engine_for(field, 3), min(cells.size, 20_000)
    keys = keys_of(engine_for(field, 3, screened=False), field, cells.stack(np.arange(size)))
    for start, stop in [(0, size), (1, 2), *(sorted(source.sample(range(size + 1), 2)) for _ in range(3))]:
        watched = source.choices(range(start, stop), k=20)
        tally, seen = engine.classify(cells, start, stop, "class", set(watched), never_cancelled)
        names, firsts, counts = np.unique(keys[start:stop], return_index=True, return_counts=True)
        assert set(tally) == set(zip(names, counts, firsts + start, strict=True))
        assert seen == {index: keys[index] for index in watched}
