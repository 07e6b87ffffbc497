"""Format 1 of a bundle, since 0.1.0: the keys of its rows and checks, and its digest.

The digest is over the values, not their spelling, so that a bundle survives other line ends or another indentation.
"""

import hashlib
import json
from typing import Any

from commutant.core.checks import Check
from commutant.core.rows import StoredRow, Traits

FORMAT = "commutant-bundle"
FORMAT_VERSION = 1

_canonical = json.JSONEncoder(sort_keys=True).encode


class BundleDigest:
    """Independent of the order of the members, as JSON is, but not of the order within a list."""

    def __init__(self) -> None:
        self._members: dict[str, Any] = {}

    def add(self, key: str, value: Any) -> str:
        """Take in a member, or an element of a list, and return its text."""
        return self.add_text(key, _canonical(value))

    def add_text(self, key: str, text: str) -> str:
        """Do the same for a value that is already spelled as the digest spells it."""
        if key not in self._members:
            self._members[key] = hashlib.sha256()
        self._members[key].update(text.encode() + b"\n")
        return text

    def __str__(self) -> str:
        parts = {key: state.hexdigest() for key, state in self._members.items()}
        return hashlib.sha256(_canonical(parts).encode()).hexdigest()


def row_document(row: StoredRow) -> dict[str, Any]:
    """Return a row as a bundle holds it. What the row does not record is left out."""
    values = {
        "position": row.position,
        "n": row.n,
        "dimension": row.dimension,
        "count": row.count,
        "name": row.name,
        "degrees": row.degrees,
        "invariant_factors": row.invariant_factors,
        "traits": row.traits and traits_document(row.traits),
        "witness": row.witness,
        "transformation": row.transformation,
        "similar": row.similar,
        "reason": row.reason,
        "checks": tuple(map(check_document, row.checks)),
    }
    return {key: value for key, value in values.items() if value not in (None, ())}


def traits_document(traits: Traits) -> dict[str, Any]:
    """Return the traits of a row. The seals of release 0.1.0 depend on the order of these keys too."""
    return {
        "characteristic_polynomial": traits.characteristic_polynomial,
        "minimal_polynomial": traits.minimal_polynomial,
        "rank": traits.rank,
        "nilpotent": traits.nilpotent,
        "invertible": traits.invertible,
        "semisimple": traits.semisimple,
    }


def check_document(check: Check) -> dict[str, Any]:
    """Return a check of a job or of a row."""
    return {"name": check.name, "passed": check.passed, "detail": check.detail}
