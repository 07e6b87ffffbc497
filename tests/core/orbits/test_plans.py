"""Plans by orbits give the plain walk's tallies, and their moves are found from templates alone."""

import json
import random
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise, product
from math import factorial

import numpy as np
import pytest
import vectors
from engines import tally_of
from templates import family_of, random_family, shuffled

from commutant.core.counting.class_sizes import class_size
from commutant.core.counting.closed_forms import class_count
from commutant.core.families.catalogue import FAMILIES
from commutant.core.fields import parse_field
from commutant.core.measures.tally import factors_of
from commutant.core.orbits import (
    Problem,
    Segment,
    Trunk,
    check_moves,
    contains,
    cost_survey,
    decode_segments,
    encode_segments,
    flag_action,
    plan,
    refine,
    splitting,
    survey,
    trunk,
)
from commutant.core.orbits.moves import Move
from commutant.core.paper.centralizer import centralizer_dimension
from commutant.core.values import never_cancelled

REACH = json.loads((vectors.DATA / "reach.json").read_text())


def named(name, n, q, entries=None):
    return family_of(FAMILIES[name].template(n), q, entries)


def directions(family):
    return family.directions(range(family.parameters))


def planned(problem):
    """The leaves of a plan that has been stored and checked, as a job takes them."""
    top = Trunk.decode(problem, trunk(problem, never_cancelled).encode())
    assert all(check.passed for check in check_moves(problem, top))
    segments = decode_segments(problem, encode_segments(refine(problem, top, 0, top.branches, never_cancelled)))
    assert sum(segment.weight * segment.cells.size for segment in segments) == problem.family.size
    return segments


def visited(segments):
    return sum(segment.cells.size for segment in segments)


def classes(segments):
    counts = Counter()
    for cells, weight in ((segment.cells, segment.weight) for segment in segments):
        for key, count, _ in tally_of(cells, 0, cells.size, screened=cells.n > 5, bound=8):
            counts[key] += weight * count
    return counts


def dimensions_within(segments, within):
    counts = Counter()
    for segment in segments:
        field, n = segment.cells.field, segment.cells.n
        for matrix in field.array(segment.cells.stack(np.arange(segment.cells.size))):
            commutator = field.subtract(np.kron(matrix.T, np.eye(n, dtype=int)), np.kron(np.eye(n, dtype=int), matrix))
            counts[len(within) - field.rank(field.matmul(within, commutator))] += segment.weight
    return counts


def walk(family):
    return [Segment(family.as_cell(), 1)]


@pytest.fixture
def deep_plans(monkeypatch):
    """Small tables and short branches, so that a small family takes as many kinds of step as a large one."""
    monkeypatch.setattr(flag_action, "JOINED", 2)
    monkeypatch.setattr(flag_action, "UNCUT", 4)
    monkeypatch.setattr(plan, "BRANCH_SECONDS", 0.002)


@pytest.mark.slow
@pytest.mark.usefixtures("deep_plans")
@pytest.mark.parametrize(
    ("n", "q", "entries", "most"),
    [
        (5, 2, None, 2**16),
        (4, 3, None, 3**10),
        (4, 4, None, 4**8),
        (3, 5, None, 5**7),
        (3, 9, None, 9**5),
        (4, 3, [0, 1], 2**16),
        (4, 4, [0, 1], 2**16),
        (3, 5, [-1, 0, 1], 3**9),
        (3, "Q", [0, 1], 2**7),
        (3, "Q", ["-1/2", 0, "1/2"], 3**5),
    ],
)
def test_orbits_give_the_walks_classes_on_random_templates(n, q, entries, most):
    source, gains = random.Random(f"{n} {q} {entries}"), 0
    for trial in range(10):
        family = random_family(source, n, q, entries, most)
        segments = planned(Problem(family, variant=trial % 2))
        assert classes(segments) == classes(walk(family)), family.cells
        assert all(contains(family, s.cells.stack(np.array([0, s.cells.size - 1]))).all() for s in segments)
        gains += visited(segments) < family.size
    assert gains >= 3


@pytest.mark.slow
@pytest.mark.usefixtures("deep_plans")
@pytest.mark.parametrize(("n", "q", "entries"), [(4, 2, None), (3, 3, None), (3, 4, None), (3, 5, [-1, 1])])
def test_orbits_give_the_walks_dimensions_within_random_subspaces(n, q, entries):
    source, gains = random.Random(f"{n} {q}"), 0
    for trial in range(12):
        family = random_family(source, n, q, entries, 2**10)
        within = directions(family if trial % 3 == 0 else random_family(source, n, q, None, 2**40))
        segments = planned(Problem(family, within, trial % 2))
        assert dimensions_within(segments, within) == dimensions_within(walk(family), within), family.cells
        gains += visited(segments) < family.size
    assert gains >= 3


@pytest.mark.slow
@pytest.mark.parametrize("vector", [REACH[0], REACH[3], REACH[4]], ids=lambda v: str(v["total"]))
def test_families_beyond_a_walk_come_out_as_published_with_their_rows_shuffled(vector):
    template = vector.get("template") or FAMILIES[vector["family"]].template(vector["n"])
    segments = planned(Problem(family_of(shuffled(template, 1), vector["q"])))
    counts, dimensions = classes(segments), Counter()
    for key, count in counts.items():
        dimensions[str(centralizer_dimension([len(f) - 1 for f in factors_of(key)]))] += count
    assert (len(counts), dimensions) == (vector["classes"], vector["dimensions"])
    assert visited(segments) < vector["total"] / 1000


@pytest.mark.slow
@pytest.mark.parametrize(("n", "q", "variant"), [(7, 2, 0), (6, 2, 1), (4, 3, 0), (3, 9, 1), (4, 4, 0)])
def test_a_whole_space_has_the_class_sizes_of_the_formula(n, q, variant):
    field, counts = parse_field(q), classes(planned(Problem(named("all", n, q), variant=variant)))
    assert len(counts) == class_count(n, q)
    for key, count in counts.items():
        exponents = defaultdict(list)
        for factor in reversed(factors_of(key)):
            for prime, exponent in field.polynomial(factor).factor()[1]:
                exponents[field.coefficients(prime)].append(exponent)
        assert count == class_size({prime: tuple(parts) for prime, parts in exponents.items()}, q)


def test_the_dimensions_within_a_nilpotent_algebra_give_its_groups_class_number():
    family = named("strictly-upper-triangular", 6, 2)
    counts = dimensions_within(planned(Problem(family, directions(family))), directions(family))
    # Burnside's lemma, and OEIS A007976.
    assert sum(count * 2**dimension for dimension, count in counts.items()) == 275 * family.size


TOURNAMENTS = FAMILIES["alternating"].template(7).replace("-", "1-")
PERSYMMETRIC = "\n".join(" ".join(row.split()[::-1]) for row in FAMILIES["symmetric"].template(5).splitlines())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("template", "q", "entries", "kinds", "gain"),
    [
        (FAMILIES["all"].template(5), "Q", [0, 1], ["permutations of 5 indices", "transposition"], factorial(5) / 2),
        (FAMILIES["all"].template(4), 7, [-1, 0, 1], ["permutations", "signs", "transposition"], 384 / 3),
        (FAMILIES["hollow-symmetric"].template(8), "Q", [0, 1], ["permutations of 8 indices"], 500),
        (TOURNAMENTS, "Q", [0, 1], ["permutations of 7 indices", "transposition"], 100),
        (FAMILIES["tridiagonal"].template(5), 5, None, ["diagonal matrices", "transposition"], 100),
        (FAMILIES["circulant"].template(17), 2, None, ["permutations"], 1.5),
        (FAMILIES["traceless"].template(5), 3, None, ["transvections"], 10**4),
        (FAMILIES["strictly-upper-triangular"].template(6), 13, None, ["diagonal matrices", "transvections"], 10**8),
        (PERSYMMETRIC, 5, None, ["reflections"], 1000),
    ],
    ids=lambda value: "" if "\n" in str(value) else None,
)
def test_moves_are_found_from_a_shuffled_template_and_their_gain_is_foreseen(template, q, entries, kinds, gain):
    problem = Problem(family_of(shuffled(template, 2), q, entries))
    found, count = survey(problem), visited(planned(problem))
    assert all(any(words.startswith(kind) for words in found.moves) for kind in kinds), found.moves
    assert count < problem.family.size / gain
    assert count / 5 < found.visited < count * 5


@pytest.mark.parametrize(
    "family",
    [
        family_of("a 1 0\n0 b 1\n1 1 a+1", 2),
        family_of("1 2\n3 4", 5),
        named("all", 64, 2),
        named("symmetric", 2, 2**61 - 1),
        named("all", 3, "Q", [5]),
    ],
)
def test_a_family_without_moves_or_without_hope_is_left_to_a_walk(family):
    found = survey(Problem(family))
    assert (found.moves, found.visited) == ((), family.size)
    assert trunk(Problem(family), never_cancelled).branches == 1


def leaves(segments):
    return Counter((s.weight, s.cells.directions.tobytes(), p.tobytes()) for s in segments for p in s.cells.points)


@pytest.mark.slow
@pytest.mark.usefixtures("deep_plans")
def test_a_plan_is_the_same_however_it_is_shared_out():
    problem = Problem(named("strictly-upper-triangular", 8, 2))
    top = trunk(problem, never_cancelled)
    assert top.branches > 2
    pieces = [refine(problem, top, a, b, never_cancelled) for a, b in pairwise(range(top.branches + 1))]
    assert leaves(segment for piece in pieces for segment in piece) == leaves(planned(problem))


@pytest.mark.slow
@pytest.mark.parametrize(
    "family",
    [named("symmetric", 8, 2), named("all", 6, 2), named("upper-triangular", 5, 3), named("all", 5, "Q", [0, 1])],
)
def test_the_second_plan_is_no_mirror_image_of_the_first(family):
    def sizes(variant):
        counts = Counter()
        for segment in planned(Problem(family, variant=variant)):
            counts[segment.weight, segment.cells.cell_size] += segment.weight * segment.cells.size
        return counts

    assert (sizes(0) & sizes(1)).total() < family.size * 0.95


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "bound", "value"), [(cost_survey, "MOST_BITS", 10**4), (splitting, "BRANCH_ENTRIES", 10**3)]
)
def test_a_plan_that_would_outgrow_its_room_is_made_coarser(monkeypatch, module, bound, value):
    family = named("symmetric", 6, 3)
    fine = planned(Problem(family))
    monkeypatch.setattr(module, bound, value)
    coarse = planned(Problem(family))
    assert leaves(coarse).total() < leaves(fine).total() / 2
    assert visited(fine) < visited(coarse) < family.size / 10


@pytest.mark.parametrize(
    ("problem", "matrix", "transposes", "fault"),
    [
        (Problem(named("symmetric", 2, 5)), [[1, 1], [0, 1]], False, "does not map the family onto itself"),
        (Problem(named("upper-triangular", 2, 5)), [[1, 0], [0, 1]], True, "does not map the family onto itself"),
        (Problem(family_of("* 1\n0 *", 5)), [[2, 0], [0, 1]], False, "does not map the family onto itself"),
        (Problem(named("all", 2, 5)), [[1, 2], [2, 4]], False, "is not an invertible 2×2 matrix"),
        (Problem(named("all", 2, 5), np.array([[0, 1, 0, 0]])), [[0, 1], [1, 0]], False, "the subspace"),
        (Problem(named("all", 2, "Q", [0, 1])), [[-1, 0], [0, 1]], False, "does not permute the assignments"),
        (Problem(named("all", 2, "Q", [-1, 0, 1])), [[2, 0], [0, 1]], False, "does not permute the assignments"),
    ],
)
def test_a_false_move_fails_the_check(problem, matrix, transposes, fault):
    top, field = trunk(problem, never_cancelled), problem.family.field
    false = replace(top, moves=(*top.moves, Move(field, field.array(matrix), transposes)))
    (check,) = check_moves(problem, Trunk.decode(problem, false.encode()))
    assert not check.passed
    assert check.detail.startswith(f"move {len(false.moves)} ")
    assert fault in check.detail


@pytest.mark.parametrize("damage", [lambda data: data[:-1], lambda data: data + b"0", lambda data: data[1:]])
def test_a_damaged_plan_is_refused(damage):
    problem = Problem(named("all", 3, 3))
    with pytest.raises(ValueError, match="the stored plan"):
        Trunk.decode(problem, damage(trunk(problem, never_cancelled).encode()))


@pytest.mark.parametrize("template", ["a b\nb 1", "a+b a+b+c\n2*c 0", "a+b+c d\n0 -a-b", "1 0\n0 2"])
@pytest.mark.parametrize(("q", "entries"), [(3, None), (4, None), (5, [0, 1]), ("Q", [0, 1]), ("Q", ["1/2", -1])])
def test_the_members_of_a_family_are_the_matrices_of_its_walk(template, q, entries):
    family = family_of(template, q, entries)
    field, members = family.field, family.as_cell().stack(np.arange(family.size))
    others = np.array(list(product(range(-2, 4), repeat=4)), dtype=np.int8).reshape(-1, 2, 2)
    listed = {field.rows(field.array(member)) for member in members}
    assert contains(family, members).all()
    assert contains(family, others).tolist() == [tuple(map(tuple, other)) in listed for other in others.tolist()]
