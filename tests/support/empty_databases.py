"""Empty databases with the current schema. Each is a copy of one that was migrated, which is quicker than migrating."""

import shutil
import tempfile
from functools import cache
from pathlib import Path

from sqlalchemy import make_url

from commutant.store.database import Database


@cache
def _sqlite_folder():
    folder = tempfile.TemporaryDirectory()
    Database.open(f"sqlite:///{folder.name}/empty.db").close()
    return folder


@cache
def _postgresql_template(postgres):
    url = postgres.new_database()
    Database.open(url).close()
    return make_url(url).database


def copy_sqlite(url):
    """Make the file of a URL, which must be new."""
    path = Path(make_url(url).database)
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(f"{_sqlite_folder().name}/empty.db", path)


def new_postgresql(postgres):
    """Return the URL of an empty database on a server."""
    return postgres.new_database(f"TEMPLATE {_postgresql_template(postgres)}")
