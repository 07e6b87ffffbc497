"""What a census finds out about each matrix. `options.measures` is the table of the measures."""

import importlib
from typing import TYPE_CHECKING

from commutant.core.options.measures import MeasureChoice

if TYPE_CHECKING:
    from commutant.core.measures.measure import Measure


def measure_class(choice: MeasureChoice) -> "type[Measure]":
    """Return the class of a measure, and load only that one."""
    module, _, name = choice.kind.implementation.rpartition(".")
    found: type[Measure] = getattr(importlib.import_module(f"{__name__}.{module}"), name)
    return found
