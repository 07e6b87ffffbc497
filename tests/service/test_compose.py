"""docker-compose.yml: its schema, its safety, and its very commands run as processes."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from services import COMMAND, Site, free_port, until

from commutant.service.valkey import broker_command

FILE = Path(__file__).parents[2] / "docker-compose.yml"
SECRETS = {"POSTGRES_PASSWORD": "pg-s3cret", "REDIS_PASSWORD": "redis-s3cret", "COMMUTANT_TOKEN": "web-s3cret"}


def test_the_file_fits_the_compose_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", FILE]
    assert subprocess.run(command).returncode == 0


def test_no_password_is_built_in_and_no_port_is_open_beyond_loopback():
    services = yaml.safe_load(FILE.read_text())["services"]
    assert all(port.startswith("127.0.0.1:") for service in services.values() for port in service.get("ports", ()))
    assert set(re.findall(r"\$\{\w*(?:PASSWORD|TOKEN)(..)", FILE.read_text())) == {":?"}
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["migrate"]
    assert not any(re.search(r"\$\{\w*(PASSWORD|TOKEN)", str(service.get("command"))) for service in services.values())
    assert all("user" in service for service in services.values() if "image" in service)
    assert "\nUSER commutant\n" in FILE.with_name("Dockerfile").read_text()


def test_postgresql_has_more_shared_memory_than_dockers_default():
    assert yaml.safe_load(FILE.read_text())["services"]["postgres"]["shm_size"].endswith("gb")


@pytest.mark.skipif("TEST_POSTGRES" not in os.environ, reason="`make compose-postgres` fetches it and runs this")
def test_the_server_under_test_has_the_major_version_of_the_file(postgres):
    ((version,),) = postgres.execute("SHOW server_version")
    assert f"image: postgres:{version.partition('.')[0]}-" in FILE.read_text()


def test_its_commands_and_settings_run_a_census(tmp_path, postgres):
    redis, web = free_port(), free_port()
    text = re.sub(r"\$\{(\w+):(?:\?[^}]*|-([^}]*))\}", lambda m: m[2] or SECRETS[m[1]], FILE.read_text())
    # Only the addresses differ from those on Compose's network.
    socket_folder = postgres.data
    for there, here in {
        "@postgres:5432/commutant": f"@/commutant?host={socket_folder}",
        "redis-server -": f"{broker_command(tmp_path)[0]} - --bind 127.0.0.1 --port {redis}",
        "$$": "$",
        "@redis:6379": f"@127.0.0.1:{redis}",
        "--host=0.0.0.0, --port=8000": f"--host=127.0.0.1, --port={web}",
        "127.0.0.1:8000/": f"127.0.0.1:{web}/",
    }.items():
        text = text.replace(there, here)
    services = yaml.safe_load(text)["services"]
    account = services["postgres"]["environment"]
    postgres.execute("CREATE ROLE {POSTGRES_USER} LOGIN PASSWORD '{POSTGRES_PASSWORD}'".format(**account))
    postgres.execute("CREATE DATABASE {POSTGRES_DB} OWNER {POSTGRES_USER}".format(**account))

    with Site(tmp_path) as site:
        site.environment |= services["migrate"]["environment"]
        site.spawn(services["redis"]["command"], **services["redis"]["environment"])
        site.run(*services["migrate"]["command"])
        assert "no worker is alive" in site.run("alive worker", status=1).stderr
        for name in ("scheduler", "worker", "worker", "web"):
            site.spawn([*COMMAND, *services[name]["command"]], **services[name]["environment"])
        assert site.json("census -n 3 -q 2")["dimensions"] == {"3": 412, "5": 98, "9": 2}
        for name in ("scheduler", "worker", "web"):
            _, program, *arguments = services[name]["healthcheck"]["test"]
            check = [*(COMMAND if program == "commutant" else [sys.executable]), *arguments]
            until(lambda check=check: site.spawn(check).wait() == 0)
        assert not any("s3cret" in process.log() for process in site.processes)
