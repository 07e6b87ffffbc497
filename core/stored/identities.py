"""A job's specification as it is stored, and its identity: the digest by which a request finds the stored job."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

# Since 0.1.0. Every census has these keys, even where the value is null.
_CENSUS_KEYS = ("field", "n", "family", "template", "entries", "sample", "seed", "engine", "tally")
# A census has one of these keys only if its value is not None. A new option that changes the results goes at the end.
_CENSUS_OPTIONS = (
    "within",  # Since 0.2.0.
    "listing",  # Since 0.2.0.
    "twist",  # Since 0.3.0.
    "span",  # Since 0.3.0.
    "commuting_with",  # Since 0.3.0.
)
# These change how a census is counted and not its results, so they are no part of its identity.
_CENSUS_METHODS = ("visit",)
# Since 0.2.0.
_LISTING_KEYS = ("count", "digest", "bound", "graphs")


def census_work(kind: str, request: Mapping[str, Any]) -> dict[str, Any]:
    """Return the part of a census's or a recount's specification that makes its identity.

    `request` has a value for every field of a request. A field that is not listed above is refused if it is used.
    Leaving it out would answer the request with the results of another.
    """
    listed = (*_CENSUS_KEYS, *_CENSUS_OPTIONS, *_CENSUS_METHODS)
    for key, value in request.items():
        if key not in listed and value is not None:
            raise NotImplementedError(f"the option {key!r} has no place in a census's identity; add it to {__name__}")
    work: dict[str, Any] = {"kind": kind} | {key: request[key] for key in _CENSUS_KEYS}
    work |= {key: request[key] for key in _CENSUS_OPTIONS if request[key] is not None}
    if "listing" in work:
        work["listing"] = {key: work["listing"][key] for key in _LISTING_KEYS}
    return work


def records_work(kind: str, field: str, count: int, digest: str) -> dict[str, Any]:
    """Return the specification of a batch, or of a job of pairs. Since 0.1.0."""
    return {"kind": kind, "field": field, "count": count, "digest": digest}


def job_identity(work: Mapping[str, Any], record_blocks: Iterable[bytes] = ()) -> str:
    """Return the digest of some work, followed by each of its records with its length. Since 0.1.0.

    A block has a line for each record. A census has no records: the digest of its listed matrices is in its work.
    """
    state = hashlib.sha256(json.dumps(work, sort_keys=True).encode())
    for block in record_blocks:
        state.update(b"".join([len(record).to_bytes(8) + record for record in block.split(b"\n")]))
    return state.hexdigest()
