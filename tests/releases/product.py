"""The product as its users reach it: the command, the routes, `Client` and the tables.

The tests of this folder import no submodule of Commutant, so they hold whatever is renamed or moved.
"""

import gc
import io
import json
import lzma
import os
import re
import shlex
import sqlite3
import sys
from contextlib import chdir, closing, redirect_stderr, redirect_stdout
from importlib.metadata import entry_points
from unittest import mock

import requests
from services import Site, until
from vectors import DATA

from commutant import Client

(ENTRY_POINT,) = entry_points(group="console_scripts", name="commutant")
WAIT_SECONDS = 300
# The folders that `record.py` has filled.
RELEASES = sorted(path.parent for path in DATA.glob("release-*/surface.json"))


class Product(Site):
    """A `Site` whose folder holds some input files. Commands run in this process, which saves starting Python."""

    def __init__(self, folder, files, database_url=None):
        super().__init__(folder, database_url)
        self.address = None
        for name, text in files.items():
            (self.folder / name).write_text(text)

    def start_service(self):
        """Start a broker, a scheduler and one worker."""
        self.command("migrate")
        self.start_broker()
        self.start("scheduler")
        self.start_worker()

    def start_server(self):
        """Start the web server. With a broker set, it runs no jobs of its own."""
        server = self.start("serve --port 0")
        self.address = until(lambda: re.search(r"http://[0-9.:]+", server.log()))[0]

    def attempt(self, line):
        """Run a command line, and return its exit status, its standard output and its standard error."""
        settings = {name: value for name, value in self.environment.items() if name.startswith("COMMUTANT_")}
        output = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
        errors = io.StringIO()
        with (
            chdir(self.folder),
            mock.patch.dict(os.environ, settings),
            mock.patch.object(sys, "argv", ["commutant", *shlex.split(line)]),
            redirect_stdout(output),
            redirect_stderr(errors),
        ):
            status = _call_main()
        return status, output.buffer.getvalue().decode(), errors.getvalue()

    def command(self, line):
        """Run a command line that must succeed, and return its standard output."""
        status, output, errors = self.attempt(line)
        assert status == 0, f"`commutant {line}` ended with status {status}: {errors}"
        return output

    def submit(self, line):
        """Submit the job of a command line, or find the stored one, and return its number."""
        return json.loads(self.command(f"{line} --detach --json"))["job"]

    def request(self, method, path, **options):
        return requests.request(method, self.address + path, timeout=WAIT_SECONDS, **options)

    def client(self):
        return Client(database_url=self.url, broker_url=self.environment.get("COMMUTANT_BROKER_URL"))

    def rows(self, query):
        """Return the rows of a query as dictionaries."""
        return [row._asdict() for row in self.sql(query)]

    def wait_for_all_jobs(self):
        active = "SELECT id FROM jobs WHERE status IN ('queued', 'running')"
        until(lambda: not self.sql(active), WAIT_SECONDS)

    def restore(self, dump, postgres=None):
        """Fill the empty database from a compressed file of SQL."""
        script = read_compressed(dump)
        if postgres:
            postgres.execute(script, self.url)
        else:
            with closing(sqlite3.connect(self.url.removeprefix("sqlite:///"))) as connection:
                connection.executescript(script)


def read_compressed(path):
    return lzma.decompress(path.read_bytes()).decode()


def read_manifest(release):
    """Return the input files, commands and bundles that belong to a release's databases."""
    return json.loads(read_compressed(release / "manifest.json.xz"))


def _call_main():
    """Return the command's exit status, and undo what it sets for the whole of its process."""
    digits = sys.get_int_max_str_digits()
    thresholds = gc.get_threshold()
    try:
        ENTRY_POINT.load()()
    except SystemExit as ended:
        return ended.code or 0
    finally:
        sys.set_int_max_str_digits(digits)
        gc.set_threshold(*thresholds)
    return 0
