"""What a request may hold. The models take their fields from `Census` and `Query`, which do the real validation."""

from dataclasses import MISSING, fields
from typing import Annotated, Any

from fastapi import Depends, Path, Request
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, create_model, model_validator
from typing_extensions import TypedDict

from commutant.core.jobs.census import Census
from commutant.service.queries import Query
from commutant.service.session import Session
from commutant.service.sweep_grid import CONDITIONS
from commutant.web.exact_numbers import Entry, Whole

MAX_PAGE = 1000
MAX_ACTIVE_JOBS = 100
MAX_MATRIX_CHARACTERS = 20_000


async def _session(request: Request) -> Session:
    session: Session = request.app.state.session
    return session


Opened = Annotated[Session, Depends(_session)]
JobNumber = Annotated[int, Path(ge=1, description="The job's number.")]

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


class Labels(_Closed):
    """What any job may be submitted with."""

    name: str | None = None
    priority: Whole = 0
    fresh: bool = False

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

    name: str | None
    matrix: _Matrix | None
    left: _Matrices | None
    right: _Matrices | None


class BatchRequest(Labels):
    field: Entry
    records: Annotated[list[BatchRecord], _FAIL_FAST]


def _split(given: Any) -> Any:
    """Take "-1, 0, 1" for a list, as a form or an address gives it."""
    text = given[0] if isinstance(given, list) and len(given) == 1 else given
    return text.replace(",", " ").strip("{}[]() ").split() if isinstance(text, str) else given


def _optional(kind: Any, description: str | None = None, **limits: Any) -> tuple[Any, Any]:
    return kind | None, Field(None, description=description, **limits)


_EXACT: dict[Any, Any] = {int | None: Whole | None, int | str: Entry}
_TEXT = _optional(str)


def _fields(kind: Any, **instead: Any) -> dict[str, Any]:
    own = {f.name: (_EXACT.get(f.type, f.type), ... if f.default is MISSING else f.default) for f in fields(kind)}
    return {name: each for name, each in (own | instead).items() if name not in (*Page.model_fields, "listing")}


CENSUS_FIELDS = _fields(
    Census,
    entries=(Annotated[_Entries | None, BeforeValidator(_split)], None),
    within=_optional(str, "A subspace: same, a family's name, or the text of a template."),
)
QUERY_FIELDS = _fields(
    Query,
    job=_TEXT,
    field=_TEXT,
    dimension=_optional(Entry, "A dimension, or a range such as 6..10."),
    characteristic_polynomial=_TEXT,
    minimal_polynomial=_TEXT,
    satisfies=_optional(str, "A polynomial F with F(A) = 0, such as x^2-x."),
    matrix=_optional(str, "Rows, as JSON.", max_length=MAX_MATRIX_CHARACTERS),
)
_SWEEP_FIELDS: dict[str, Any] = (
    CENSUS_FIELDS
    | {name: QUERY_FIELDS[name] for name in CONDITIONS}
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
