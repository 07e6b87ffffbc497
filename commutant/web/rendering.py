"""Pages from templates. They are made on the server, so that no integer passes through JavaScript."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import urlencode

import jinja2
from fastapi import Depends, Query, Request
from fastapi.responses import HTMLResponse
from markupsafe import Markup, escape

from commutant import __version__
from commutant.core.families.catalogue import FAMILIES
from commutant.core.options import ValueKind, options_of
from commutant.core.options.census import CensusOptions
from commutant.core.options.conditions import CONDITIONS, FLAGS
from commutant.exports.tables import cell_text
from commutant.service.job_reports import fraction_done, pace, percent_done, strength_of
from commutant.writers.numbers import integer_text, rate_text, share_cells, share_text


def _raised(text: str) -> Markup:
    return Markup(re.sub(r"\^([0-9]+)", r"<sup>\1</sup>", str(escape(text))))


def _prose(text: str) -> Markup:
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text[:1].upper() + text[1:]))))


def _form_conditions(columns: Collection[str] | None = None) -> list[str]:
    """Return the conditions that a form offers for rows with some columns, or for any rows."""
    offered = {name: each for name, each in CONDITIONS.items() if not each.hidden and each.kind is not ValueKind.MATRIX}
    return [name for name, each in offered.items() if columns is None or each.needs in columns]


_templates = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters |= {"integer": integer_text, "rate": rate_text}
_templates.filters |= {"raised": _raised, "prose": _prose}
_templates.globals |= {"pace": pace, "fraction_done": fraction_done, "percent_done": percent_done}
_templates.globals |= {"version": __version__, "families": FAMILIES, "flags": FLAGS}
_FORM_OPTIONS = {name: each for name, each in options_of(CensusOptions).items() if each.kind is not ValueKind.MATRICES}
_templates.globals |= {"census_table": _FORM_OPTIONS, "condition_table": CONDITIONS}
_templates.globals |= {"share": share_text, "share_cells": share_cells, "cell": cell_text}
_templates.globals |= {"form_conditions": _form_conditions, "strength_of": strength_of}


async def _given(request: Request) -> dict[str, str]:
    return {name: value for name, value in request.query_params.items() if value.strip()}


# What a form has put in the address, without its empty fields.
Given = Annotated[dict[str, str], Depends(_given)]
Offset = Annotated[int, Query(ge=0, le=2**53)]


def page(template: str, status: int = 200, **values: Any) -> HTMLResponse:
    """Return a page. Its form shows what was `given`, and the `faults` by field."""
    return HTMLResponse(_templates.get_template(template).render({"given": {}, "faults": {}} | values), status)


def neighbours(given: dict[str, str], offset: int, size: int, *, more: bool) -> dict[str, Any]:
    """Return the links to the `earlier` and the `later` page of a list."""

    def link(to: int) -> str:
        return "?" + urlencode(given | {"offset": to})

    return {"earlier": link(max(offset - size, 0)) if offset else None, "later": link(offset + size) if more else None}
