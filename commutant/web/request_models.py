"""What a request may hold. The models take their fields from the tables of options. The core validates them."""

import re
from collections.abc import Callable
from dataclasses import fields
from typing import Annotated, Any

from fastapi import Depends, Path, Request
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WrapValidator, create_model, model_validator
from typing_extensions import TypedDict

from commutant.core.families.catalogue import FAMILIES
from commutant.core.options import ValueKind, options_of, split_list
from commutant.core.options.census import CensusOptions
from commutant.core.options.conditions import Conditions
from commutant.core.options.measures import MeasureOptions
from commutant.service.session import Session
from commutant.web.exact_numbers import Entry, Whole

MAX_PAGE = 1000
MAX_ACTIVE_JOBS = 100
MAX_MATRIX_CHARACTERS = 20_000


async def _session(request: Request) -> Session:
    session: Session = request.app.state.session
    return session


Opened = Annotated[Session, Depends(_session)]
JobNumber = Annotated[int, Path(ge=1, description="The job's number.")]

_FIELD = "The field: 5, 9, 3^2, GF(9) or Q."

# Faults are not all gathered, as a large request could have millions.
_MOST_KEYS = 100
_FAIL_FAST = Field(fail_fast=True)
_Entries = Annotated[list[Entry], _FAIL_FAST]
_Matrix = Annotated[list[_Entries], _FAIL_FAST]
_Matrices = Annotated[list[_Matrix], _FAIL_FAST]


class _Closed(BaseModel):
    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _few_keys(cls, given: Any) -> Any:
        if isinstance(given, dict) and len(given) > _MOST_KEYS:
            raise ValueError(f"there are {len(given):,} keys, and a request has only {len(cls.model_fields)}")
        return given


class Naming(_Closed):
    name: str = Field(description="The new name. An empty one takes the name away.")
    previous: str | None = Field(
        None, description="The name to replace, or an empty text for none. If the job has another, the answer is 409."
    )


class Labels(_Closed):
    """What any job may be submitted with."""

    name: str | None = Field(None, description="A name to find the job by. It replaces that of a stored job.")
    priority: Whole = Field(0, description="Jobs of a higher priority are worked on first.")
    fresh: bool = Field(False, description="Compute anew, even if a stored job has done the same work.")

    def labels(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in Labels.model_fields}


class Limited(_Closed):
    limit: int = Field(100, ge=1, le=MAX_PAGE, description="The most items to return.")


class Page(Limited):
    offset: int = Field(0, ge=0, le=2**53, description="How many items to pass over.")


class MembersRequest(Limited):
    matrix: str = Field(max_length=MAX_MATRIX_CHARACTERS, description="A matrix of the class: its rows, as JSON.")


class BatchRecord(TypedDict, total=False):
    """A matrix, or a pair of tuples."""

    name: Annotated[str | None, Field(description="A name to find the record by.")]
    matrix: Annotated[_Matrix | None, Field(description="The rows of a matrix.")]
    left: Annotated[_Matrices | None, Field(description="In place of a matrix, the first tuple of a pair.")]
    right: Annotated[_Matrices | None, Field(description="The second tuple of the pair.")]


class BatchRequest(Labels):
    field: Entry = Field(description=_FIELD)
    records: Annotated[list[BatchRecord], _FAIL_FAST] = Field(
        description="Each has a matrix, or each has the tuples left and right. Any may have a name."
    )


class TuplesRequest(_Closed):
    n: Entry = Field(description="Sizes, such as 2..5.")
    field: Entry | None = Field(None, description="Fields, such as 2,3. Without them, the counts are polynomials in q.")
    length: Whole = Field(2, description="The number of matrices in a tuple.")
    commuting: bool = Field(False, description="Only commuting tuples, of length 3 at most.")
    nilpotent: bool = Field(False, description="Only commuting tuples of nilpotent matrices.")


class TuplesSubmission(TuplesRequest, Labels):
    """The labels are those of the censuses that the counts need."""


def _split(given: Any) -> Any:
    """Take "-1, 0, 1" for a list, as a form or an address gives it."""
    text = given[0] if isinstance(given, list) and len(given) == 1 else given
    return split_list(text) if isinstance(text, str) else given


def _text_or_lists(given: Any, read_lists: Callable[[Any], Any]) -> Any:
    """Leave a text to the readers. An address gives it as a list of one."""
    text = given[0] if isinstance(given, list) and len(given) == 1 else given
    return text if isinstance(text, str) else read_lists(given)


_MatricesOrText = Annotated[_Matrices, WrapValidator(_text_or_lists, json_schema_input_type=str | _Matrices)]


def _optional(kind: Any, description: str | None = None, **limits: Any) -> tuple[Any, Any]:
    return kind | None, Field(None, description=description, **limits)


_TYPES: dict[ValueKind, Any] = {
    ValueKind.FLAG: bool,
    ValueKind.INTEGER: Whole,
    ValueKind.RANGE: Entry,
    ValueKind.ELEMENT: Entry,
    ValueKind.ELEMENTS: Annotated[_Entries, BeforeValidator(_split)],
    ValueKind.MATRICES: _MatricesOrText,
    ValueKind.SUBSPACE: _MatricesOrText,
    ValueKind.MATRIX: Annotated[str, Field(max_length=MAX_MATRIX_CHARACTERS)],
}
# What a description adds to the command's help, since the server opens no files.
_ADDED_HELP = {
    ValueKind.MATRIX: " Give its rows, as JSON.",
    ValueKind.TEMPLATE: " Give its text.",
    ValueKind.SUBSPACE: " In place of a file, give a template's text, or matrices as lists or in brackets.",
    ValueKind.MATRICES: " Give them as lists, or as the text of a file.",
    ValueKind.FAMILY: f" They are {', '.join(FAMILIES)}.",
}


def _fields(table: type) -> dict[str, Any]:
    """Return the options of a table as the fields of a model."""
    defaults = {each.name: each.default for each in fields(table)}
    found = {}
    for name, option in options_of(table).items():
        kind = _TYPES.get(option.kind, str)
        description = option.help + _ADDED_HELP.get(option.kind, "")
        if len(option.metavar) == 1 and re.search(rf"\b{option.metavar}\b", option.help):
            description += f" This is {option.metavar}."
        found[name] = kind | None if defaults[name] is None else kind, Field(defaults[name], description=description)
    return found


CENSUS_FIELDS: dict[str, Any] = {
    "field": (Entry, Field(description=_FIELD)),
    "n": _optional(Whole, "The size of the matrices."),
    **_fields(CensusOptions),
}
QUERY_FIELDS: dict[str, Any] = {
    "job": _optional(str, "One job, by its number or name. All if not given."),
    "n": CENSUS_FIELDS["n"],
    "field": _optional(str, "The field."),
    "family": _optional(str, "The family of a census."),
    **_fields(MeasureOptions),
    **_fields(Conditions),
    "name_contains": _optional(str, "A part of the name of a batch's record. A to Z count as a to z."),
    "samples": (bool, Field(False, description="Include sampled jobs, marked as not exact.")),
    "sort": _optional(str, "Keys such as n,-count or name, with a minus for descending order."),
}
_SWEEP_FIELDS: dict[str, Any] = (
    CENSUS_FIELDS
    | _fields(Conditions)
    | {"n": _optional(Entry, "Sizes, such as 2..5."), "field": (Entry, Field(description="Fields, such as 2..13."))}
)
CensusRequest: Any = create_model(
    "CensusRequest",
    __base__=Labels,
    **CENSUS_FIELDS,
    matrices=_optional(_Matrices, "The matrices to count, in place of a family."),
    text=_optional(str, "The same, as the text of a file in any format that batch reads."),
    file=_optional(str, "The same, as the bytes of such a file in base64."),
    graph_matrix=_optional(str, "For graphs: adjacency, laplacian, signless-laplacian or seidel."),
)
QueryRequest: Any = create_model(
    "QueryRequest", __base__=Page, **QUERY_FIELDS, distinct=_optional(str, "Count the values of this key instead.")
)
SumsRequest: Any = create_model(
    "SumsRequest",
    __base__=Page,
    **QUERY_FIELDS,
    by=(str, Field("", description="The keys to group by, such as n,dimension. With none, the totals.")),
)
SweepRequest: Any = create_model("SweepRequest", __base__=_Closed, **_SWEEP_FIELDS)
SweepSubmission: Any = create_model("SweepSubmission", __base__=Labels, **_SWEEP_FIELDS)
