"""Where compiled code is kept."""

from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """Return the user's cache folder for Commutant. It may be deleted at any time."""
    return platformdirs.user_cache_path("commutant")
