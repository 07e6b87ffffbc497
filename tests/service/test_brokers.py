"""Brokers as operators have them: with TLS, passwords and numbered databases. No secret is shown anywhere."""

import re
import select
import socket
import ssl
import subprocess
import threading
from contextlib import contextmanager, suppress
from urllib.parse import quote

import programs
import pytest
import redis
from services import Site, family, free_port, until

from commutant.broker import QUEUE, TICKET, celery_app, check_broker
from commutant.core.errors import CommutantError, InputError
from commutant.core.jobs.census import Census
from commutant.service.valkey import broker_command, broker_socket, private_folder
from commutant.settings import Settings
from commutant.store.database import Database
from commutant.store.submission import submit_job

PASSWORD = "hunter;[two]:x=y!"


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    """A server with a password, on a socket and on a port."""
    with Site(tmp_path_factory.mktemp("broker")) as site:
        site._broker_folder = folder = private_folder()
        site.port, site.socket = free_port(), broker_socket(folder)
        site.spawn(
            [*broker_command(folder), "--port", str(site.port), "--bind", "127.0.0.1", "--requirepass", PASSWORD]
        )
        until(site.socket.exists)
        yield site


@pytest.mark.parametrize(
    ("form", "number"),
    [
        ("redis://:{plain}@127.0.0.1:{port}/2", 2),
        ("redis://default:{quoted}@127.0.0.1:{port}", 0),
        ("redis://127.0.0.1:{port}?db=3&password={plain}", 3),
        ("redis://127.0.0.1:{port}/0?username=default&password={quoted}&db=4", 4),
        ("redis+socket://{socket}?db=5&password={plain}", 5),
        ("redis+socket://:{plain}@{socket}?virtual_host=6", 6),
    ],
)
def test_the_password_and_the_database_are_those_of_the_url(broker, form, number):
    url = form.format(plain=PASSWORD, quoted=quote(PASSWORD), port=broker.port, socket=broker.socket)
    with celery_app(Settings("sqlite:///unused", url).broker_url) as app:
        app.send_task(TICKET)
    with redis.Redis("127.0.0.1", broker.port, number, PASSWORD) as client:
        assert client.llen(QUEUE) == 1
    with pytest.raises(CommutantError, match="cannot reach the broker") as refused:
        check_broker(url.replace("hunter", "hunter3"))
    assert not any(part in str(refused.value) for part in ("hunter", "two", "x=y"))


def settings_with(url):
    return Settings(url) if url.startswith("postgresql") else Settings("sqlite:///unused", url)


@pytest.mark.parametrize("scheme", ["redis", "postgresql"])
@pytest.mark.parametrize(
    "rest",
    [
        *(f"me:hunter{sign}zebra@127.0.0.1:{{}}/0" for sign in ";:[]%& \n,\\'\"é"),
        "127.0.0.1:{}/0?password=hunter;zebra",
    ],
)
def test_no_part_of_a_password_is_in_the_error_of_a_connection(scheme, rest):
    settings = settings_with(f"{scheme}://{rest.format(port := free_port())}")
    with pytest.raises(CommutantError, match=f"at {scheme}://127.0.0.1:{port}/0:") as error:
        check_broker(settings.broker_url) if settings.broker_url else Database.open(settings.database_url)
    assert not re.search("hunter|zebra", str(error.value))


@pytest.mark.parametrize("scheme", ["redis", "postgresql"])
@pytest.mark.parametrize(
    "rest",
    [
        *(f"me:hunter{sign}zebra@host/0" for sign in "/?#@"),
        "me:1234/zebra@host/0",
        "me:hunter@?zebra@host/0",
        "/me:hunter@host/0",
        "me:hunter/0",
        "host/0&password=hunter",
        "host/0?password=hunter@zebra",
    ],
)
def test_a_malformed_url_is_not_repeated(scheme, rest):
    with pytest.raises(InputError, match="is not of the form") as error:
        settings_with(f"{scheme}://{rest}")
    assert not re.search("hunter|zebra|1234", str(error.value))


@pytest.mark.parametrize("url", ["postgresql:/me:hunter@host/0", "host:6379", "jobs.db", "amqp://me:hunter@host"])
def test_an_address_without_a_known_scheme_is_refused(url):
    with pytest.raises(InputError, match=r"^COMMUTANT_DATABASE_URL must start with one of postgresql://.*sqlite://$"):
        Settings(url)
    with pytest.raises(InputError, match=r"^COMMUTANT_BROKER_URL must start with one of redis://, rediss://.*://$"):
        Settings("sqlite:///jobs.db", url)


@pytest.mark.parametrize("end", ["/three", "?db=-1", ",other", "?ssl_cert_reqs=yes", "?ssl_ca_certs=/missing"])
def test_what_a_broker_cannot_mean_is_refused(end):
    with pytest.raises(InputError, match="COMMUTANT_BROKER_URL"):
        celery_app(f"rediss://host{end}")


def test_no_secret_reaches_a_log_the_process_list_or_the_database(broker, postgres, tmp_path):
    careless = """
import os
from commutant.core.jobs.census import Census
def prepare(self, notify): raise OSError(os.environ["COMMUTANT_DATABASE_URL"] + os.environ["COMMUTANT_BROKER_URL"])
Census.prepare = prepare
"""
    url = postgres.new_database().replace("postgres@", f"postgres:{PASSWORD.replace('h', 'H')}@")
    with Site(tmp_path, url, broker_url=f"redis://127.0.0.1:{broker.port}/7?password={PASSWORD}") as site:
        parts = [site.start_worker(patch=careless), site.start("scheduler")]
        error = site.ended(submit_job(site.database, Census(n=2, field=2))).error
        assert "OSError: postgresql://postgres:***@" in error
        lines = [" ".join(process.cmdline()) for part in parts for process in family(part.pid)]
        assert "unter" not in "".join([error, *lines, *(part.log() for part in parts)])


@contextmanager
def behind_tls(port, folder):
    """Give a port that leads to another through TLS, with a certificate for 127.0.0.1 that nobody has signed."""
    programs.require("openssl")
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -out ca.pem"
    request += " -keyout key.pem -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(request.split(), cwd=folder, check=True, capture_output=True)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(folder / "ca.pem", folder / "key.pem")

    def relay(client):
        inner = socket.create_connection(("127.0.0.1", port))
        with inner, suppress(OSError), context.wrap_socket(client, server_side=True) as outer:
            while data := (ready := select.select([outer, inner], [], [])[0][0]).recv(1 << 16):
                (inner if ready is outer else outer).sendall(data)

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=relay, args=listener.accept()[:1], daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield listener.getsockname()[1]
        listener.shutdown(socket.SHUT_RDWR)


def test_tls_warns_unless_the_url_says_whether_to_check_the_certificate(broker, tmp_path, caplog):
    with behind_tls(broker.port, tmp_path) as port:
        url = f"rediss://:{PASSWORD}@127.0.0.1:{port}/8"
        checked = f"{url}?ssl_cert_reqs=required&ssl_ca_certs={tmp_path}/ca.pem"
        for decided in (checked, f"{url}?ssl_cert_reqs=none"):
            check_broker(decided)
        for wrong in (f"{url}?ssl_cert_reqs=required", checked.replace("127.0.0.1", "localhost")):
            with pytest.raises(CommutantError, match="certificate"):
                check_broker(wrong)
        assert "is not checked" not in caplog.text
        with Site(tmp_path, broker_url=url) as site:
            worker = site.start_worker()
            site.environment["COMMUTANT_BROKER_URL"] = checked
            scheduler = site.start("scheduler")
            assert site.ended(submit_job(site.database, Census(n=2, field=2))).verified
            assert [part.log().count("is not checked") for part in (worker, scheduler)] == [1, 0]
            assert "hunter" not in worker.log()
