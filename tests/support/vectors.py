"""The expected values in tests/data."""

import json
from pathlib import Path

DATA = Path(__file__).parents[1] / "data"
CENSUSES, MATRICES, TUPLES = (
    json.loads((DATA / f"{name}.json").read_text()) for name in ("census", "matrices", "tuples")
)


def dimensions_of(n, q, family="all"):
    """Return the expected distribution of a named family."""
    vector = next(v for v in CENSUSES if (v.get("family"), v["n"], v["q"], v.get("entries")) == (family, n, q, None))
    return {int(dimension): count for dimension, count in vector["dimensions"].items()}
