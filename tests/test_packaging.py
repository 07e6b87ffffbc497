"""Installed outside the checkout, from a wheel and from a git URL, the command does its job."""

import ast
import json
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import programs
import pytest

import commutant

ROOT = Path(__file__).parents[1]
PACKAGES = ("commutant", "core", "migrations", "scheduler", "store", "worker")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_runs_a_census(source, site, tmp_path):
    def run(*command):
        return subprocess.check_output(command, cwd=tmp_path, env=site.environment, text=True)

    tree, pip = tmp_path / "tree", (sys.executable, "-m", "pip", "--quiet")
    for package in PACKAGES:
        shutil.copytree(ROOT / package, tree / package, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tree)
    offline = ("--no-deps", "--no-build-isolation", "--no-index")
    if source == "wheel":
        run(*pip, "wheel", *offline, tree)
        (address,) = tmp_path.glob("*.whl")
    else:
        programs.require("git")
        for step in ("init -q", "add .", "-c user.name=test -c user.email=test@localhost commit -qm test"):
            run("git", "-C", tree, *step.split())
        address = f"git+{tree.as_uri()}"
    run(sys.executable, "-m", "venv", "--without-pip", "fresh")
    run(*pip, "install", *offline, "--no-compile", "--ignore-installed", "--prefix", tmp_path / "fresh", address)
    # The new environment borrows the dependencies of this one, but not the hook that points to the checkout.
    (packages,) = tmp_path.glob("fresh/lib/*/site-packages")
    assert {path.name.split("-")[0] for path in packages.iterdir()} == {"commutant"}
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert all((packages / "commutant/web" / name).exists() for name in ("templates/job.html", "static/dashboard.js"))
    printed = run(tmp_path / "fresh/bin/python", tmp_path / "fresh/bin/commutant", "census", "-n3", "-q2", "--json")
    assert json.loads(printed)["dimensions"] == {"3": 412, "5": 98, "9": 2}


def test_the_public_names_all_resolve():
    assert all(callable(getattr(commutant, name)) for name in commutant.__all__)


def test_every_imported_package_is_declared():
    def normal(name):
        return re.match(r"[\w.-]+", name)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    declared = set(map(normal, [*project["dependencies"], *extras["postgres"], *extras["scipy"]]))
    imported = set()
    for path in (path for package in PACKAGES for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                imported.update(alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    foreign = imported - sys.stdlib_module_names - {"commutant"}
    distributions = packages_distributions()
    assert {"pydantic", "kombu", "scipy"} <= foreign
    assert [name for name in foreign if not declared & set(map(normal, distributions[name]))] == []
