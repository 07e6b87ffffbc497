"""The compiled kernels for finite fields: at their limits, on other processors, when corrupt, and in their cache."""

import platform
import random
import re
import sys
from functools import partial
from itertools import islice

import numpy as np
import pytest
from engines import engine_for, family_of, general_keys, keys_of, tally_of
from vectors import dimensions_of

from commutant.core.errors import CheckError, ShardTooLargeError
from commutant.core.families.samples import Sample
from commutant.core.fields import parse_field
from commutant.core.kernels import (
    bitsliced,
    companion_lanes,
    cyclic_lanes,
    integer_ranks,
    integer_screen,
    lane_formulas,
    last_rows,
)
from commutant.core.kernels.builder.arithmetic import BaseEmitter
from commutant.core.kernels.builder.compiler import Target, chosen_target, optimised
from commutant.core.kernels.frobenius import FrobeniusKernel
from commutant.core.kernels.record_table import table_kernel
from commutant.core.kernels.shape import Shape
from commutant.core.measures.similarity import engine_choice, record_counts
from commutant.core.measures.similarity.finite_engine import screen_for
from commutant.core.measures.similarity.known_answers import known_matrices
from commutant.core.measures.similarity.workload import Workload
from commutant.core.measures.tally import key_of
from commutant.core.paper.smith import invariant_factors
from commutant.core.values import never_cancelled

# For each kernel and each width of its lanes, the largest n and the largest q that it takes.
LIMITS = [
    (1, 2, "class"),
    (10, 2, "class"),
    (32, 2, "class"),
    (32, 3, "class"),
    (2, 127, "class"),
    (2, 1447, "class"),
    (32, 31, "degrees"),
    (32, 32749, "class"),
    (2, 32749, "degrees"),
    (32, 2**31 - 1, "class"),
    (5, 256, "degrees"),
    (6, 73, "degrees"),
    (6, 18919, "degrees"),
    (4, 25, "class"),
    (4, 61**2, "class"),
    (4, 16381**2, "class"),
    (6, 2**30, "class"),
    (4, 46337**2, "class"),
]


@pytest.fixture
def unloaded(monkeypatch, tmp_path):
    """No kernel is loaded or cached."""
    monkeypatch.setattr(engine_choice, "_loaded", {})
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


@pytest.mark.slow
@pytest.mark.parametrize(("n", "q", "tally_kind"), LIMITS)
def test_nothing_overflows_at_the_limits(n, q, tally_kind):
    field, source = parse_field(q), random.Random(0)
    engine = engine_for(field, n, tally_kind)
    matrices, answers = zip(*islice(known_matrices(field, n, source), 40), strict=True)
    assert keys_of(engine, field, matrices, tally_kind) == [key_of(tally_kind, factors) for factors in answers]
    # Sums are largest where every coordinate is p − 1.
    full = np.full((8, n, n), q - 1)
    for holes, matrix in enumerate(full):
        matrix.flat[source.choices(range(n * n), k=holes * n // 2)] = q - 2
    assert keys_of(engine, field, full, tally_kind) == general_keys(field, full, tally_kind)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "q"), [(9, 3), (14, 2), (8, 4), (7, 101)])
def test_families_with_few_cyclic_matrices_agree_with_the_general_route(n, q):
    for name in ("strictly-upper-triangular", "upper-triangular", "tridiagonal", "alternating"):
        family = family_of(name, n, q, [0, 1] if q == 101 else None)
        field, matrices = family.field, Sample(family, 1).stack(np.arange(70))
        assert keys_of(engine_for(field, n), field, matrices) == general_keys(field, matrices)


@pytest.mark.slow
@pytest.mark.parametrize("cpu", ["host", "generic", "no-avx512"])
@pytest.mark.parametrize(("n", "q"), [(4, 2), (3, 3), (3, 5), (3, 4)])
def test_every_processor_gives_the_same_result_with_a_screen_and_without(monkeypatch, cpu, n, q):
    cells = family_of("all", n, q).as_cell()
    on_the_host = list(tally_of(cells, 0, cells.size))
    monkeypatch.setenv("COMMUTANT_CPU", cpu)
    assert list(tally_of(cells, 0, cells.size, screened=cpu != "host")) == on_the_host
    assert {int(key): count for key, count, _ in tally_of(cells, 0, cells.size, "dimension")} == dimensions_of(n, q)


@pytest.mark.slow
@pytest.mark.parametrize("cpu", ["generic", "no-avx512"])
@pytest.mark.parametrize("q", [32749, 2**31 - 1])
def test_other_processors_take_large_primes(monkeypatch, cpu, q):
    monkeypatch.setenv("COMMUTANT_CPU", cpu)
    field = parse_field(q)
    matrices, answers = zip(*islice(known_matrices(field, 5, random.Random(0)), 100), strict=True)
    assert keys_of(engine_for(field, 5), field, matrices) == [key_of("class", factors) for factors in answers]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "q", "tally_kind"),
    [(3, 8, "class"), (3, 9, "class"), (4, 4, "class"), (4, 5, "class"), (4, 5, "degrees"), (2, 997, "class")],
)
def test_matrices_that_differ_in_their_last_rows_are_counted_as_without_a_screen(n, q, tally_kind):
    cells = family_of("all", n, q).as_cell()
    for start in (7, cells.size * 5 // 13):
        with_screen, without = (tally_of(cells, start, start + 250_000, tally_kind, screened=s) for s in (True, False))
        assert with_screen.digest == without.digest


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "n", "q", "tally_kind"),
    [
        ("all", 5, 2, "class"),
        ("all", 6, 2, "class"),
        ("hollow", 6, 2, "class"),
        ("traceless", 4, 2, "class"),
        ("symmetric", 4, 5, "class"),
        ("symmetric", 4, 5, "degrees"),
        ("hessenberg", 4, 4, "class"),
        ("upper-triangular", 3, 9, "class"),
        ("symmetric", 2, 127, "class"),
    ],
)
def test_matrices_that_share_their_upper_rows_keep_their_own_keys_and_first_indices(name, n, q, tally_kind):
    cells = family_of(name, n, q).as_cell()
    # The first matrices have zero rows, so that few of them are cyclic.
    for start in (7, cells.size * 5 // 13):
        stop = min(start + 1_200_000, cells.size)
        watched = random.Random(0).sample(range(start, stop), 40)
        tally, seen = engine_for(cells.field, n, tally_kind).classify(
            cells, start, stop, tally_kind, watched, never_cancelled
        )
        assert tally.digest == tally_of(cells, start, stop, tally_kind, screened=False).digest
        matrices = cells.field.array(cells.stack(np.array(watched)))
        assert [seen[i] for i in watched] == [key_of(tally_kind, invariant_factors(cells.field, a)) for a in matrices]


@pytest.mark.parametrize(("n", "q"), [(2, 5), (3, 9), (4, 4), (5, 5)])
def test_the_table_marks_the_polynomials_that_have_a_repeated_factor(n, q):
    field = parse_field(q)
    polynomials = (field.polynomial([number // q**i % q for i in range(n)] + [1]) for number in range(q**n))
    assert cyclic_lanes._repeated(field, n).tolist() == [f.gcd(f.derivative()).degree() > 0 for f in polynomials]


@pytest.mark.slow
def test_many_classes_keep_their_counts_and_first_indices():
    sample, count = Sample(family_of("all", 2, 997), 5), 200_000
    a, b, c, d = sample.entries(np.arange(count)).astype(int)
    assert not ((b == 0) & (c == 0) & (a == d)).any()
    polynomials = (a * d - b * c) % 997 * 997 + -(a + d) % 997
    found = zip(*np.unique(polynomials, return_index=True, return_counts=True), strict=True)
    expected = {(f"{number // 997},{number % 997},1", times, first) for number, first, times in found}
    assert set(tally_of(sample, 0, count)) == set(tally_of(sample, 0, count, screened=False)) == expected


@pytest.mark.parametrize("screened", [True, False])
def test_too_many_classes_stop_a_call_and_leave_no_trace(monkeypatch, screened):
    monkeypatch.setattr(record_counts, "MAX_KEYS", 1000)
    sample = Sample(family_of("all", 2, 997), 5)
    with pytest.raises(ShardTooLargeError, match="more than 1,000 classes"):
        tally_of(sample, 0, 2000, screened=screened)
    assert tally_of(sample, 0, 1000, screened=screened).total == 1000


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="reads x86 assembly")
@pytest.mark.parametrize(
    ("kind", "n", "q"), [(screen_for, 5, 2), (screen_for, 3, 11), (screen_for, 3, 9), (FrobeniusKernel.of, 8, 997)]
)
def test_the_kernels_are_vector_code(kind, n, q):
    target = chosen_target()
    kernel, machine = kind(Shape.of(n, parse_field(q), fine=True), target), target.machine()
    instructions = re.findall(r"^\t[a-z].*", machine.emit_assembly(optimised(kernel.write(), machine)), re.MULTILINE)
    register = {512: "zmm", 256: "ymm", 128: "xmm"}[target.vector_bits]
    assert sum(register in line for line in instructions) > len(instructions) / 3


@pytest.mark.slow
@pytest.mark.parametrize("q", [3, "Q"])
def test_a_kernel_that_accepts_too_soon_fails_its_known_answer_test(unloaded, monkeypatch, q):
    monkeypatch.setattr(companion_lanes.Blocks, "_divides", lambda self, last, wanted: wanted)
    monkeypatch.setattr(BaseEmitter, "_digit", lambda self, state: self.code.value(state.type, 0))
    with pytest.raises(CheckError, match="failed its known-answer test"):
        engine_for(parse_field(q), 4, screened=False)


def test_a_kernel_that_accepts_nothing_gives_up(unloaded, monkeypatch):
    monkeypatch.setattr(companion_lanes.Blocks, "_divides", lambda self, last, wanted: ~wanted)
    with pytest.raises(CheckError, match="found no invariant factors"):
        engine_for(parse_field(3), 4, screened=False)


@pytest.mark.slow
def test_a_corrupt_bit_sliced_kernel_fails_its_known_answer_test(unloaded, monkeypatch):
    monkeypatch.setattr(bitsliced._Writer, "_next_power", lambda self, degree: self.powers.insert(0, self.powers[0]))
    with pytest.raises(CheckError, match="failed its known-answer test"):
        engine_for(parse_field(2), 5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("owner", "method", "spoil", "n", "q"),
    [
        (lane_formulas.LaneFormulas, "affine_terms", lambda terms: terms[::-1], 3, 5),
        (lane_formulas.LaneFormulas, "derivatives", lambda weights: weights[::-1], 3, 5),
        (last_rows.Echelon, "remainder", lambda rest: rest[:1] * len(rest), 4, 2),
    ],
)
def test_a_screen_that_is_wrong_only_on_last_rows_fails_its_known_answer_test(
    unloaded, monkeypatch, owner, method, spoil, n, q
):
    right = getattr(owner, method)
    monkeypatch.setattr(owner, method, lambda *arguments: spoil(right(*arguments)))
    with pytest.raises(CheckError, match="failed its known-answer test"):
        engine_for(parse_field(q), n)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("owner", "method", "n"),
    [
        (integer_ranks.IntegerRanks, "by_powers", 12),
        (integer_ranks.IntegerRanks, "by_largest_degree", 4),
        (integer_screen, "_by_one_prime", 6),
    ],
)
def test_each_way_of_the_screen_for_q_has_a_known_answer_test(unloaded, monkeypatch, owner, method, n):
    right = getattr(owner, method)
    monkeypatch.setattr(owner, method, lambda *arguments: right(*arguments) & ~(1 << n - 2))
    with pytest.raises(CheckError, match="failed its known-answer test"):
        engine_for(parse_field("Q"), n, "degrees")


@pytest.mark.parametrize("n", [5, 6])
def test_a_determinant_that_is_never_zero_fails_its_known_answer_test(unloaded, monkeypatch, n):
    monkeypatch.setattr(integer_screen, "has_cyclic_vector", lambda n, a: a[0].equals(a[0]))
    with pytest.raises(CheckError, match="failed its known-answer test"):
        engine_for(parse_field("Q"), n, "degrees")


def test_machines_of_two_architectures_keep_their_own_kernels_in_one_cache(unloaded, monkeypatch):
    """With COMMUTANT_CPU=generic, their targets differ in nothing else. Both get this machine's code generator."""
    machine, compiled = Target.machine, []
    monkeypatch.setattr(Target, "machine", lambda self: machine(chosen_target()))
    for architecture in ("x86_64", "aarch64") * 2:
        table_kernel(1, Target(f"{architecture}-unknown-linux-gnu", "", ""), partial(compiled.append, architecture))
    assert compiled == ["x86_64", "aarch64"]


@pytest.mark.slow
def test_a_compilation_is_announced_once_and_a_damaged_cache_is_replaced(unloaded, tmp_path):
    notices = []
    for damage in (False, True, False):
        engine_choice._loaded.clear()
        engine_choice.fast_engine(Workload(parse_field(3), 2, "class", 81), notices.append)
        cached = min(tmp_path.glob("commutant/kernels/*"))
        if damage:
            cached.write_bytes(cached.read_bytes()[:-9])
    assert notices == ["compiling the kernels for 2×2 matrices over GF(3); they are cached for next time"] * 2


@pytest.mark.slow
def test_workers_that_compile_at_once_each_get_their_own_kernel(site, tmp_path):
    script = "from commutant.core.jobs.census import Census\nfor q in {}: Census(n=3, field=q).prepare(print)"
    racers = [
        site.spawn([sys.executable, "-Pc", script.format(order)], XDG_CACHE_HOME=str(tmp_path))
        for order in ((3, 5), (5, 3), (3, 5))
    ]
    assert [racer.wait() for racer in racers] == [0, 0, 0]
    assert {path.suffix for path in tmp_path.glob("commutant/kernels/*")} == {".o"}
