"""The examples in the manual and in the docstrings run, and print what they show.

In a `console` block, each `$` line is run, and each line below it must occur in its output, with `...` for any text.
A `pycon` block is a doctest. An `sh` block needs more than this machine, and is not run.
"""

import doctest
import importlib
import re
import shlex
import subprocess
from pathlib import Path

import forking
import programs
import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("commutant", "core", "scheduler", "store", "worker")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text().replace("(?:>>>", "")
]


@pytest.mark.parametrize("name", MODULES)
def test_the_docstrings_are_true(name):
    failed, attempted = doctest.testmod(importlib.import_module("commutant." + name.removeprefix("commutant.")))
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_print_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COMMUTANT_HOME", str(tmp_path / "home"))
    names = {}
    function = f'commutant() {{ {shlex.join(forking.python())} -Pm commutant "$@"; }}'
    for kind, block in re.findall(r"^```(console|pycon)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
        if kind == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False).failed == 0
            names = example.globs
            continue
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, *shown = step.splitlines()
            for program in re.findall(r"\bnauty-\w+|(?<=\| )gp\b", command):
                programs.require(program)
            shell = ["bash", "-c", f"{function}\n{command}"]
            done = subprocess.run(shell, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
            assert done.returncode == (2 if shown and shown[0].startswith("error:") else 0), done.stdout
            for line in shown:
                pattern = ".*".join(map(re.escape, line.split("...")))
                assert re.search(f"^{pattern}$", done.stdout, re.MULTILINE), f"{command}\n{line}\n{done.stdout}"


def test_every_link_leads_to_a_file():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!https:|#)([^)#]+)", page.read_text())]
    assert [link for page, link in links if not (page.parent / link).exists()] == []
    assert {page.name for page in PAGES[1:]} <= {Path(link).name for page, link in links if page == PAGES[0]}


def test_every_anchor_is_a_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = [(page, *link) for page in PAGES for link in re.findall(r"\]\(([\w./-]*)#([^)]+)", page.read_text())]
    assert [(page.name, to, at) for page, to, at in links if at not in anchors(page.parent / (to or page.name))] == []
