"""The expected values in tests/data."""

import json
from pathlib import Path

DATA = Path(__file__).parent / "data"
CENSUSES, MATRICES, TUPLES = (
    json.loads((DATA / f"{name}.json").read_text()) for name in ("census", "matrices", "tuples")
)
