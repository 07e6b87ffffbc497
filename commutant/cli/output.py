"""Where a command's words go: results to standard output, everything else to standard error."""

import json
import sys
from typing import Any


def say(message: str) -> None:
    """Tell the user something that is not the result."""
    print(message, file=sys.stderr, flush=True)


def print_json(document: Any) -> None:
    """Print one JSON document, with exact integers."""
    print(json.dumps(document))
