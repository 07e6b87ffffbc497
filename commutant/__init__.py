"""Exact, checked experiments on matrix centralizers.

The names in `__all__` are the whole Python interface; the submodules are private. Each name is imported on first
use, because every submodule imports this one and most need few of them.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from commutant.api.analysis import analyze
    from commutant.api.client import Client
    from commutant.api.counting import count
    from commutant.api.similarity import intertwiners, similar
    from commutant.core.errors import CheckError, CommutantError, InputError

__version__ = "0.3.0"
__all__ = ["CheckError", "Client", "CommutantError", "InputError", "analyze", "count", "intertwiners", "similar"]

_HOMES = {
    "CheckError": "core.errors",
    "Client": "api.client",
    "CommutantError": "core.errors",
    "InputError": "core.errors",
    "analyze": "api.analysis",
    "count": "api.counting",
    "intertwiners": "api.similarity",
    "similar": "api.similarity",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
