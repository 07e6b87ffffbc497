"""The values of `--within`, `--span` and `--commuting-with`, and of `within=` in Python."""

import json
import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from commutant.core.errors import InputError
from commutant.core.families.affine import AffineFamily
from commutant.core.families.catalogue import FAMILIES
from commutant.core.families.spans import normal_matrices, span_template
from commutant.core.families.subspaces import SAME, as_subspace, require_size
from commutant.core.families.template import template_grid, template_text
from commutant.core.fields import Field
from commutant.core.fields.extension import ExtensionField
from commutant.core.values import Rows
from commutant.readers import as_template, read_grid, read_matrices
from commutant.readers.entries.conversion import Entries
from commutant.readers.entries.symbols import is_conway
from commutant.readers.files.formats import ZIP
from commutant.readers.files.source import opened
from commutant.readers.items import quoted
from commutant.readers.limits import MAX_SIZE
from commutant.temporary import rereadable

SAME_MODULUS = "compute it over the same one, which for a job is the Conway polynomial"

_BINARY = (*ZIP, b"\x93NUMPY", b"MATLAB")
_OPENING_PIECES = 16
_ANALYSIS = re.compile(r"rational canonical form R|^centralizer_dimension :?=", re.MULTILINE)
_JSON_ANSWER = re.compile(r"""["'](?:elementary_divisors|basis)["']\s*:""")


def field_keys(field: Field) -> dict[str, Any]:
    """Return what an answer says of its field: the name, and the modulus unless that is Conway's."""
    if isinstance(field, ExtensionField) and not is_conway(field):
        return {"field": field.name, "modulus": list(field.modulus)}
    return {"field": field.name}


def read_subspace(value: str, field: Field) -> str:
    """Return `same` or a family's name as it is. For a file of a template or of matrices, return a template's text."""
    if value == SAME or value in FAMILIES:
        return value
    if value != "-" and not Path(value).exists():
        raise InputError(f"the subspace {value!r} is not {SAME}, a file or one of the families {', '.join(FAMILIES)}")
    with rereadable(value) as path:
        try:
            matrices = read_basis(path, field)
        except InputError as error:
            try:
                return _template(path)
            except InputError as template_error:
                both = f"{template_error}. It is no list of matrices either: {error}"
                raise InputError(str(error) if str(error) == str(template_error) else both) from None
        # One grid may be a template whose parameter has the name of the field's generator.
        if len(matrices) == 1 and field.degree > 1:
            with suppress(InputError):
                return _template(path)
    return spanned_subspace(field, matrices)


def read_basis(path: str, field: Field) -> list[Rows]:
    """Return the matrices of a file. Of the JSON that `analyze` or `intertwiners` prints, return only the basis."""
    with rereadable(path) as copy:
        with opened(copy) as source:
            opening = "" if source.head.startswith(_BINARY) else "".join(islice(source.text(), _OPENING_PIECES))
        if _ANALYSIS.search(opening):
            raise InputError("this is a whole analysis, with more than its basis; print it with --basis --json")
        if not _JSON_ANSWER.search(opening):
            return list(map(field.rows, read_matrices(copy, field)))
        with opened(copy) as source:
            text = "".join(source.text())
    # Fences and comments may stand around the one object.
    try:
        answer = json.loads(text[text.find("{") : text.rfind("}") + 1])
    except ValueError as error:
        raise InputError(f"this holds a basis, but is not one JSON object: {error}") from None
    if "basis" not in answer:
        raise InputError("this answer has no basis")
    if not answer["basis"]:
        raise InputError("this answer's basis is empty or left out; print it with --basis")
    if answer.get("field", field.name) != field.name:
        raise InputError(f"this basis is over {quoted(answer.get('field'))}, and not over {field.name}")
    if "field" in answer and answer.get("modulus") != field_keys(field).get("modulus"):
        raise InputError(f"this basis is over another modulus of {field.name}; {SAME_MODULUS}")
    return [field.rows(Entries(field).array(matrix)) for matrix in answer["basis"]]


def _template(path: str) -> str:
    grid = read_grid(path)
    require_size(_parameter_count(grid), len(grid))
    template = as_template(grid, largest=MAX_SIZE)
    if not _parameter_count(template_grid(template)):
        raise InputError("as a template, it has no parameters")
    return as_subspace(template)


def spanned_subspace(field: Field, matrices: Sequence[Rows]) -> str:
    """Return the template of the span of some matrices."""
    return as_subspace(span_template(field, normal_matrices(field, matrices, "--within")))


def is_one_matrix(subspace: Any) -> bool:
    """Say whether a subspace's text has no name and no parameter. It then stands for the span of that matrix."""
    return isinstance(subspace, str) and not _parameter_count(template_grid(subspace))


def span_of_text(field: Field, text: str) -> str:
    """Return the template of the span of a matrix that is written as a template without parameters."""
    return spanned_subspace(field, [field.rows(AffineFamily(field, template_text(template_grid(text)), None).constant)])


def subspace_text(given: Any) -> Any:
    """Return a Python caller's subspace, which may be the rows of a template, as text."""
    text = as_template(given, largest=MAX_SIZE)
    return text if text is given else as_subspace(text)


def _parameter_count(grid: list[list[str]]) -> int:
    """Count the stars and the names without parsing a cell, so that a vast subspace is refused at once."""
    names = re.findall(r"[^\W\d]\w*", " ".join(set().union(*grid)))
    return sum(row.count("*") for row in grid) + len(set(names))
