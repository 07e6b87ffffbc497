"""`migrate --to`, for the command and for the Python client."""

from pathlib import Path

from commutant.cluster_file import cluster_folder
from commutant.service.logs import say
from commutant.service.progress import copy_display
from commutant.settings import SQLITE_FILE, Settings, address, check_database_url
from commutant.store.copying import copy_jobs
from commutant.store.sharing import open_database


def copy_database(settings: Settings, target_url: str) -> int:
    """Copy the jobs of some settings into an empty database, showing progress, and return how many they are."""
    check_database_url(target_url, "the target's URL")
    if settings.cluster is not None:
        # This says why, if the cluster is stopped.
        open_database(settings).close()
    count = copy_jobs(settings.database_url, target_url, copy_display())
    path = Path(address(target_url).removeprefix("sqlite:///"))
    if path.name == SQLITE_FILE and cluster_folder(path.parent).exists():
        say(f"note: commands on {path.parent} use its shared cluster, and not this copy; move it to another folder")
    return count
