"""Pages from templates. They are made on the server, so that no integer passes through JavaScript."""

import re
from pathlib import Path
from typing import Annotated, Any

import jinja2
from fastapi import Depends, Request
from fastapi.responses import HTMLResponse
from markupsafe import Markup, escape

from commutant import __version__
from commutant.core.families.catalogue import FAMILIES
from commutant.core.families.template import template_grid
from commutant.core.options import ValueKind, options_of
from commutant.core.options.census import CensusOptions
from commutant.core.options.conditions import CONDITIONS, FLAGS
from commutant.exports.tables import cell_text
from commutant.service.job_reports import fraction_done, pace, percent_done, strength_of
from commutant.store.jobs import Job
from commutant.web.paging import PLACE
from commutant.writers.numbers import integer_text, rate_text, share_cells, share_text


def _raised(text: str) -> Markup:
    """Raise the exponents. Each keeps its caret, which is not seen but is copied."""
    return Markup(re.sub(r"\^([0-9]+)", r'<sup><span class="caret">^</span>\1</sup>', str(escape(text))))


def _prose(text: str) -> Markup:
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text[:1].upper() + text[1:]))))


def _form_conditions(job: Job | None = None) -> list[str]:
    """Return the conditions that a form offers for the rows of a job, or for any rows."""
    offered = {name: each for name, each in CONDITIONS.items() if not each.hidden and each.kind is not ValueKind.MATRIX}
    if job is None:
        return list(offered)
    return [
        name
        for name, each in offered.items()
        if each.needs in job.columns
        and (job.field == "Q" or not each.only_over_rationals)
        and (job.kind == "census" or name != "count")
    ]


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
_templates.globals |= {"census_table": options_of(CensusOptions), "condition_table": CONDITIONS}
_templates.globals |= {"share": share_text, "share_cells": share_cells, "cell": cell_text}
_templates.globals |= {"form_conditions": _form_conditions, "strength_of": strength_of, "template_grid": template_grid}


async def _given(request: Request) -> dict[str, str]:
    return {name: value for name, value in request.query_params.items() if value.strip() and name not in PLACE}


# What a form has put in the address, without its empty fields and the place in a list.
Given = Annotated[dict[str, str], Depends(_given)]


def page(template: str, status: int = 200, **values: Any) -> HTMLResponse:
    """Return a page. Its form shows what was `given`, and the `faults` by field."""
    return HTMLResponse(_templates.get_template(template).render({"given": {}, "faults": {}} | values), status)
