"""Proving a census's rows as they were stored. Workers each prove some, and their `Proof`s add up."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from commutant.core.census import tally_slices
from commutant.core.census.merge_phase import Fingerprint, added, fingerprint, merged_fingerprint
from commutant.core.census.shards import stated_sums
from commutant.core.checks import Check, combined
from commutant.core.families.affine import AffineFamily
from commutant.core.fields import Array
from commutant.core.matrix.basis import STRUCTURAL_CLAIMS
from commutant.core.measures.measure import Measure, Membership
from commutant.core.measures.rows import row_keys
from commutant.core.measures.tally import Tally
from commutant.core.measures.totals import RowSets, Totals
from commutant.core.rows import RowSet, decode_checks, encode_checks, to_json
from commutant.core.specification import StoredJob
from commutant.core.stored.tallies import key_hashes
from commutant.core.values import CancellationCheck

PROVE = "prove"


@dataclass(frozen=True, eq=False)
class Proof:
    """What was proved of some rows' witnesses, and all that the checks of the whole need to know of those rows."""

    checks: tuple[Check, ...]
    dimensions: Counter[int]
    fingerprint: Fingerprint
    hashes: Array
    totals: Totals
    # The rows' counts, in the order of their hashes. A step does not store them.
    counts: Array

    @classmethod
    def of(
        cls,
        measure: Measure,
        row_set: RowSet,
        members: Membership,
        check_cancelled: CancellationCheck,
        whole_family: AffineFamily | None,
    ) -> "Proof":
        """Prove some rows. They are summed up too if the census counts a `whole_family`."""
        checks = measure.check_witnesses(row_set, members, check_cancelled)
        keys = row_keys(row_set)
        dimensions: Counter[int] = Counter()
        for dimension, count in zip(row_set.dimension, row_set.count, strict=True):
            dimensions[dimension] += count
        totals = Totals.zero()
        if whole_family is not None and all(check.passed for check in checks):
            totals = measure.sum_up(whole_family, row_set, check_cancelled)
        return cls(
            tuple(checks),
            dimensions,
            fingerprint(Tally.of(keys, row_set.count, row_set.position)),
            key_hashes(keys),
            totals,
            np.array(row_set.count, dtype=object),
        )

    @classmethod
    def sum(cls, proofs: Iterable["Proof"]) -> "Proof":
        """Return the proof of all their rows. Of each check it keeps the first failure, or else the weakest claim."""
        checks: list[Check] = []
        dimensions: Counter[int] = Counter()
        fingerprints = []
        hashes = [np.empty(0, np.uint64)]
        counts = [np.empty(0, object)]
        totals = Totals.zero()
        for proof in proofs:
            checks = combined([*checks, *proof.checks], STRUCTURAL_CLAIMS)
            dimensions.update(proof.dimensions)
            fingerprints.append(proof.fingerprint)
            hashes.append(proof.hashes)
            counts.append(proof.counts)
            totals += proof.totals
        return cls(
            tuple(checks), dimensions, added(fingerprints), np.concatenate(hashes), totals, np.concatenate(counts)
        )

    def encode(self) -> bytes:
        """Return the payload of a step: a line of JSON, then the hashes."""
        head = encode_checks(self.checks), list(self.dimensions.items()), self.fingerprint, self.totals.encode()
        return to_json(head).encode() + b"\n" + self.hashes.astype("<u8").tobytes()

    @classmethod
    def decode(cls, payload: bytes) -> "Proof":
        """Undo `encode`."""
        line, _, hashes = payload.partition(b"\n")
        checks, dimensions, numbers, totals = json.loads(line)
        summed = Counter(dict(dimensions)), added([numbers]), np.frombuffer(hashes, "<u8")
        return cls(decode_checks(checks), *summed, Totals.decode(totals), np.empty(0, object))


def stored_proof(stored_job: StoredJob) -> Proof:
    """Return the sum of what the steps of `PROVE` found."""
    return Proof.sum(Proof.decode(stored_job.payload(PROVE, step.start)) for step in stored_job.steps(PROVE))


def with_counts(proof: Proof, stored_job: StoredJob, check_cancelled: CancellationCheck) -> Proof:
    """Return a stored proof with the keys' hashes and the counts of the shards' tallies."""
    hashes = []
    counts = []
    for tally, _, _ in tally_slices.sums(stored_job.slices, stored_job.entries(), check_cancelled):
        hashes.append(tally.hashes)
        counts.append(tally.counts.astype(object))
    return replace(proof, hashes=np.concatenate(hashes), counts=np.concatenate(counts))


def key_with_hash(row_sets: RowSets, wanted: int) -> str:
    """Return the key of a row, which is known by its hash."""
    all_keys = map(row_keys, row_sets())
    return next(str(key.decode()) for keys in all_keys for key in keys[key_hashes(keys) == wanted])


def check_merge(
    proof: Proof,
    row_sets: RowSets,
    stored_job: StoredJob,
    check_cancelled: CancellationCheck,
    *,
    thorough: bool,
) -> Check:
    """Check that the rows are the sum of the stored tallies, and that this is the sum that the shards state."""

    def parts() -> Iterator[Tally]:
        return (tally for tally, _, _ in tally_slices.sums(stored_job.slices, stored_job.entries(), check_cancelled))

    fault = None
    if proof.fingerprint != (added(map(fingerprint, parts())) if thorough else merged_fingerprint(stored_job)):
        fault = difference(row_sets, parts(), "the shards", firsts=True) or "the merged tally is not the rows'"
    elif proof.fingerprint[:2] != stated_sums(stored_job.shards()):
        fault = "the stored tallies do not add up to those that the shards computed"
    return Check.of("merge", fault, "every shard's tallies add up to its range, and the rows are their sum")


def check_rows(
    measure: Measure,
    proof: Proof,
    row_sets: RowSets,
    check_cancelled: CancellationCheck,
    whole_family: AffineFamily | None,
) -> list[Check]:
    """Return the checks of all of a census's rows, given their proof. The rows are read only to name a fault."""
    distinct = Check.of("distinctness", _repeated(proof.hashes, row_sets), "no other row has its key")
    checks = [
        replace(check, detail=f"for all {len(proof.hashes):,} witnesses, {check.detail}") if check.passed else check
        for check in (distinct, *proof.checks)
    ]
    if whole_family is not None and all(check.passed for check in checks):
        checks += measure.check_totals(whole_family, proof.totals, row_sets, check_cancelled)
    return checks


def difference(row_sets: RowSets, parts: Iterable[Tally], other: str, *, firsts: bool) -> str | None:
    """Name an entry in which the rows differ from the `other` count, whose parts come by rising hash."""
    rows = Tally.sum(Tally.of(row_keys(row_set), row_set.count, row_set.position) for row_set in row_sets())
    done = 0
    for part in filter(len, parts):
        reached = int(np.searchsorted(rows.hashes, part.hashes[-1], side="right"))
        own = rows[done:reached]
        done = reached
        alike = np.array_equal(own.keys, part.keys) and np.array_equal(own.counts, part.counts)
        if not alike or (firsts and not np.array_equal(own.firsts, part.firsts)):
            return next(_differences(own, part, other, firsts=firsts))
    return next(_differences(rows[done:][:1], Tally.sum([]), other, firsts=firsts), None)


def _differences(rows: Tally, counted: Tally, other: str, *, firsts: bool) -> Iterator[str]:
    def entries(tally: Tally) -> dict[str, str]:
        if firsts:
            return {key: f"{count} matrices from index {first} on" for key, count, first in tally}
        return {key: f"{count} matrices" for key, count, _ in tally}

    theirs = entries(counted)
    for key, stated in entries(rows).items():
        found = theirs.pop(key, "none")
        if stated != found:
            yield f"the row of {key} has {stated}, but {other} counted {found}"
    yield from (f"{other} counted {key}, which has no row" for key in theirs)


def _repeated(hashes: Array, row_sets: RowSets) -> str | None:
    ordered = np.sort(hashes)
    shared = ordered[1:][ordered[1:] == ordered[:-1]]
    if not len(shared):
        return None
    seen: set[bytes] = set()
    for row_set in row_sets():
        keys = row_keys(row_set)
        for at in np.flatnonzero(np.isin(key_hashes(keys), shared)).tolist():
            if keys[at] in seen:
                witness = f"matrix {row_set.position[at]}, the witness of {keys[at].decode()}"
                return f"{witness}, fails: no other row has its key"
            seen.add(keys[at])
    return None
