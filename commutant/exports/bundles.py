"""A job as one JSON file, with all that is needed to check it: specification, version, results and witnesses."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from commutant import __version__
from commutant.core.checks import Check, require
from commutant.core.errors import InputError
from commutant.core.jobs import load_specification
from commutant.core.matrix.progress import report
from commutant.core.specification import END, Specification, check_distribution
from commutant.core.stored.bundles import FORMAT, FORMAT_VERSION, BundleDigest, check_document, row_document
from commutant.core.values import Mapper, never_cancelled
from commutant.exports.bundle_rows import EXPORTED_ROW, Bundled, BundleRows
from commutant.readers.files.json_stream import Verbatim, json_members
from commutant.readers.files.source import opened
from commutant.service.all_cores import AllCores
from commutant.service.job_inputs import spooled
from commutant.service.plans import certify_again
from commutant.store.consistency import whole
from commutant.store.database import Database
from commutant.store.imports import CheckedBundle, find_import, import_job
from commutant.store.jobs import Job, read_specification
from commutant.store.results import read_checks, read_dimensions
from commutant.store.rows import read_rows
from commutant.store.stored_job import JobInDatabase
from commutant.temporary import TemporaryFolderError, temporary_file, temporary_text_file

_LISTS = ("inputs", "rows")


def bundle_pieces(database: Database, job: Job) -> Iterator[str]:
    """Yield the text of a verified job's bundle, with a line for each input and each row."""
    digest = BundleDigest()
    # A bundle that may lack something must not get a digest.
    yield from whole(database, job, _contents(database, job, digest))
    yield f'"digest": "{digest}"\n}}\n'


def _contents(database: Database, job: Job, digest: BundleDigest) -> Iterator[str]:
    head = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "version": job.version,
        "name": job.name,
        "title": job.title,
        "specification": json.loads(job.specification),
        "exact": job.exact,
        "total": job.total,
        "dimensions": {str(dimension): count for dimension, count in read_dimensions(database, job.id).items()},
        "checks": list(map(check_document, read_checks(database, job.id))),
    } | ({"visited": job.visited} if job.visited < job.total else {})
    specification = read_specification(database, job.id)
    if plan := specification.plan_digest(JobInDatabase(database, job.id)):
        head["plan"] = plan
    yield "{\n"
    for key, value in head.items():
        digest.add(key, value)
        yield f'"{key}": {json.dumps(value)},\n'
    inputs = specification.export_inputs(JobInDatabase(database, job.id).blocks())
    rows = map(row_document, read_rows(database, job.id))
    for key, elements in zip(_LISTS, (inputs, rows), strict=True):
        yield f'"{key}": ['
        for index, element in enumerate(elements):
            yield (",\n" if index else "\n") + digest.add(key, element)
        yield "\n],\n"


def verify_bundle(
    path: str, *, plan: bool = False, notify: Callable[[str], None] = lambda message: None
) -> tuple[Specification, list[Check]]:
    """Return a bundle's job, and its checks made anew from the file alone. With `plan`, its plan is made again too."""
    with _checked(path, AllCores()) as bundle:
        checks = list(bundle.checks)
    if plan:
        checks.append(certify_again(bundle.specification, bundle.plan_digest, bundle.version, notify))
    elif bundle.plan_digest is not None:
        notify("the certificate of its plan is not repeated; --plan does that")
    return bundle.specification, checks


def import_bundle(database: Database, path: str, notify: Callable[[str], None]) -> int:
    """Return the number of the job that a bundle becomes. Nothing is stored unless every check passes."""
    with _checked(path, AllCores(database.close)) as bundle:
        require(bundle.checks)
        job_id = find_import(database, bundle.digest)
        if job_id is not None:
            remarks = [f"this bundle was imported before, as job {job_id}"]
        else:
            report("storing the rows")
            job_id, remarks = import_job(database, bundle)
    for remark in remarks:
        notify(remark)
    return job_id


@contextmanager
def _checked(path: str, mapper: Mapper) -> Iterator[CheckedBundle]:
    with temporary_text_file() as inputs, temporary_file() as file, spooled() as (keep, blocks):
        rows = BundleRows(file)
        head = dict[str, Any]()
        digest = BundleDigest()
        with opened(path) as source:
            for key, value in json_members(source.text(), _LISTS, {"rows": EXPORTED_ROW}):
                if key == "rows":
                    rows.add(digest.add_text(key, value) if isinstance(value, Verbatim) else digest.add(key, value))
                elif key == "inputs":
                    print(digest.add(key, value), file=inputs)
                else:
                    head[key] = value
                    if key != "digest":
                        digest.add(key, value)
            specification = _specification(head)
        intact = head.get("digest") == str(digest)
        checks = [Check.of("digest", None if intact else "the file has been changed", "the file is as it was exported")]
        report("checking the rows")
        stored_result = Bundled(blocks, rows)
        dimensions = {}
        try:
            dimensions = {int(dimension): count for dimension, count in head["dimensions"].items()}
            for block in specification.import_inputs(_replay(inputs)):
                keep(block)
            stated = [head[key] for key in ("total", "exact")] == [specification.total, specification.exact]
            checks.append(Check("specification", stated, "the stated size and exactness are those of the job"))
            found = specification.review(stored_result, never_cancelled, mapper)
            checks += [*found.checks, check_distribution(found.dimensions, dimensions, specification.total)]
        except (TemporaryFolderError, MemoryError):
            raise
        except Exception as error:
            checks.append(Check.unreadable(error))
        name = head.get("name")
        version = head.get("version")
        visited = head.get("visited", specification.total)
        yield CheckedBundle(
            specification,
            stored_result,
            str(digest),
            name if isinstance(name, str) else None,
            version if isinstance(version, str) and version.isprintable() else "unknown",
            visited if type(visited) is int and 0 < visited <= min(specification.total, END) else 1,
            {dimension: int(count) for dimension, count in dimensions.items() if isinstance(count, int | float)},
            checks,
            str(head["plan"]) if "plan" in head else None,
        )


def _specification(head: dict[str, Any]) -> Specification:
    if head.get("format") != FORMAT or not isinstance(head.get("specification"), dict):
        raise InputError("this is not a bundle; `commutant export JOB --format bundle` writes one")
    if head.get("format_version") != FORMAT_VERSION:
        raise InputError(f"this bundle is from a newer release than {__version__}; upgrade Commutant to check it")
    return load_specification(head["specification"])


def _replay(spool: IO[str]) -> Iterator[Any]:
    spool.seek(0)
    return map(json.loads, iter(spool.readline, ""))
