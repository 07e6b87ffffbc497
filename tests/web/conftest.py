"""Real servers, and a real browser."""

import re
import signal
from functools import cache

import programs
import pytest
import requests
from playwright.sync_api import expect, sync_playwright
from services import Site, family, gone, until


class Server:
    """A running `up` or `serve`."""

    def __init__(self, site, line, **options):
        self.site, self.process = site, site.start(line, **options)
        self.url = until(lambda: re.search(r"http://[0-9.:]+", self.process.log()))[0]

    def get(self, path, **parameters):
        return requests.get(f"{self.url}/api/{path}", parameters)

    def post(self, path, **body):
        return requests.post(f"{self.url}/api/{path}", json=body)

    def done(self, path="census", **body):
        """Submit a job, and return its number once it is done."""
        job = self.post(path, **body).json()["job"]
        assert self.site.ended(job).verified
        return job


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The whole service on one machine."""
    with Site(tmp_path_factory.mktemp("up")) as site:
        started = Server(site, "up --port 0 --workers 1")
        yield started
        processes = family(started.process.pid)
        started.process.send_signal(signal.SIGTERM)
        until(lambda: gone(processes), 20)


@pytest.fixture
def idle(site):
    """Start a server with a broker but no workers, so that what is submitted stays queued."""

    def start(token="", patch=None):
        site.start_broker()
        site.environment["COMMUTANT_TOKEN"] = token
        return Server(site, "serve --port 0", patch=patch)

    return start


@pytest.fixture(scope="module")
def launch():
    """Return a browser with or without its back/forward cache. Each of the two is started once."""
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:

        @cache
        def browser(keeps_pages):
            chromium = programs.require("chromium", "chromium-browser")
            ignored = ["--disable-back-forward-cache"] if keeps_pages else []
            return playwright.chromium.launch(executable_path=chromium, ignore_default_args=ignored)

        yield browser


@pytest.fixture
def keeps_pages():
    """Whether the back/forward cache is on."""
    return False


@pytest.fixture
def page(launch, keeps_pages, server):
    """A tab in which no script fails, no dialog of a user's text opens, and nothing comes from another host."""
    trouble = []
    with launch(keeps_pages).new_context(base_url=server.url) as context:
        opened = context.new_page()
        opened.on("pageerror", lambda error: trouble.append(error))
        opened.on("dialog", lambda dialog: trouble.append(dialog))
        opened.on("console", lambda message: "Security Policy" in message.text and trouble.append(message.text))
        opened.on("request", lambda request: request.url.startswith("http://127.0.0.1:") or trouble.append(request))
        yield opened
    assert trouble == []
