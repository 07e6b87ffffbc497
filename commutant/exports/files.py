"""Saving an export, so that a failure leaves any earlier file as it was."""

import os
import secrets
from collections.abc import Iterable
from pathlib import Path

from commutant.core.errors import InputError

_SUFFIXES = {".csv": "csv", ".jsonl": "jsonl", ".tex": "latex", ".svg": "svg", ".png": "png", ".json": "bundle"}


def format_of(path: str | os.PathLike[str]) -> str:
    """Return the format that a file's name asks for."""
    suffix = Path(path).suffix.lower()
    if suffix not in _SUFFIXES:
        raise InputError(f"the name {str(path)!r} tells no format; give one, or end it in {', '.join(_SUFFIXES)}")
    return _SUFFIXES[suffix]


def save(path: str | os.PathLike[str], pieces: Iterable[bytes]) -> None:
    """Write a file whole or not at all. A device or a pipe is written as it is."""
    special = os.path.exists(path) and not os.path.isfile(path)
    target = Path(path) if special else Path(path).resolve()
    draft = target if special else target.with_name(f".commutant-{secrets.token_hex(4)}")
    try:
        try:
            with draft.open("wb") as file:
                file.writelines(pieces)
            if not special:
                draft.replace(target)
        finally:
            if not special:
                draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
