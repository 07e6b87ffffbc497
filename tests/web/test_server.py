"""`commutant up` and `commutant serve`: the HTTP API, its guards, and the dashboard in a real browser."""

import os
import re
import shutil
import signal
import subprocess
import sys

import pytest
import requests
import stored
from playwright.sync_api import expect, sync_playwright
from services import Site, family, gone, until

from commutant.web.requests import MAX_ACTIVE_JOBS


def address_of(server):
    return until(lambda: re.search(r"http://[0-9.:]+", server.log()))[0]


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    """The whole service on one machine."""
    with Site(tmp_path_factory.mktemp("up")) as site:
        service = site.start("up --port 0 --workers 1")
        yield address_of(service)
        processes = family(service.pid)
        service.send_signal(signal.SIGTERM)
        until(lambda: gone(processes), 20)


@pytest.fixture
def idle(site):
    """A server with a token, and with a broker but no workers, so that what is submitted stays queued."""
    site.start_broker()
    site.environment["COMMUTANT_TOKEN"] = "open-sesame"
    return address_of(site.start("serve --port 0"))


@pytest.fixture
def page():
    if (chromium := shutil.which("chromium") or shutil.which("chromium-browser")) is None:
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium).new_page()


def done(base, path, body):
    job = requests.post(f"{base}/api/{path}", json=body).json()["job"]
    until(lambda: requests.get(f"{base}/api/jobs/{job}").json()["status"] == "done")
    return job


def test_a_census_is_submitted_followed_and_queried(base):
    job = done(base, "census", {"n": 3, "field": 2})
    assert requests.get(f"{base}/api/jobs/{job}/results").json()["dimensions"] == {"3": 412, "5": 98, "9": 2}
    first = requests.get(f"{base}/api/query", {"job": job, "limit": 10}).json()
    second = requests.get(f"{base}/api/query", {"job": job, "offset": first["next_offset"]}).json()
    assert (len(first["items"]), len(second["items"]), second["next_offset"]) == (10, 4, None)
    sums = requests.get(f"{base}/api/sums", {"by": "n", "job": job, "nilpotent": True}).json()
    assert [group["count"] for group in sums["items"]] == [2**6]
    assert requests.get(f"{base}/api/jobs/{job}/export?format=jsonl").text.count("\n") == 14
    assert 'commutant_processes{role="worker"} 1.0' in requests.get(f"{base}/metrics").text
    assert all(
        path in requests.get(f"{base}/docs").text for path in requests.get(f"{base}/openapi.json").json()["paths"]
    )


def test_names_in_a_batch_stay_text(base):
    records = [{"name": "<script>x</script>", "matrix": [["1/2"]]}]
    job = done(base, "batch", {"field": "Q", "records": records, "name": "<script>y</script>"})
    for path in ("", f"jobs/{job}", f"jobs/{job}/rows/0", f"jobs/{job}?minimal_polynomial=<script>"):
        text = requests.get(f"{base}/{path}").text
        assert "&lt;script&gt;" in text
        assert "<script>" not in text


def test_errors_have_their_statuses(base):
    refused = requests.post(f"{base}/api/census", json={"n": 2, "field": 6})
    assert (refused.status_code, refused.json()["detail"][0]["msg"][:22]) == (422, "6 is not a prime power")
    assert requests.get(f"{base}/api/jobs/999").status_code == requests.get(f"{base}/jobs/999").status_code == 404
    assert requests.get(f"{base}/api/query?limit=1001").status_code == 422
    assert requests.post(f"{base}/api/batch", data=iter([b" " * 2**20] * 4 + [b"{}"])).status_code == 413


def test_another_site_cannot_submit_or_cancel(base):
    before, body = requests.get(f"{base}/api/jobs").json(), '{"n": 2, "field": 7}'
    for headers in (
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "rebound.example", "Origin": "http://rebound.example"},
    ):
        for path in ("census", "jobs/1/cancel"):
            sent = requests.post(f"{base}/api/{path}", body, headers=headers | {"Content-Type": "application/json"})
            assert sent.status_code == 403
    assert requests.post(f"{base}/api/census", body, headers={"Content-Type": "text/plain"}).status_code == 422
    assert requests.get(f"{base}/api/jobs", headers={"Host": "rebound.example"}).status_code == 403
    assert requests.get(f"{base}/api/jobs").json() == before


def test_the_token_guards_all_but_the_health_check_and_the_queue_is_bounded(idle):
    assert requests.get(f"{idle}/health").json() == {"status": "ok"}
    for path in ("", "api/jobs", "metrics", "docs", "openapi.json", "static/dashboard.js"):
        assert requests.get(f"{idle}/{path}").status_code == 401
        assert requests.get(f"{idle}/{path}", headers={"Authorization": "Bearer wrong"}).status_code == 401
        assert requests.get(f"{idle}/{path}", headers={"Authorization": "Bearer open-sesame"}).status_code == 200
    submissions = (
        requests.post(f"{idle}/api/census", json={"n": 2, "field": 2, "fresh": True}, auth=("me", "open-sesame"))
        for _ in range(MAX_ACTIVE_JOBS + 1)
    )
    assert [sent.status_code for sent in submissions] == [202] * MAX_ACTIVE_JOBS + [429]


def test_schemathesis_finds_no_server_error(site, idle):
    stored.census(site.database, n=2, field=2)
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{idle}/openapi.json", "--seed=1", "--max-examples=20"]
    options = ["--checks=not_a_server_error", "--phases=coverage,fuzzing", "--header=Authorization: Bearer open-sesame"]
    fuzzed = subprocess.run([*command, *options], cwd=site.folder, capture_output=True, text=True)
    assert fuzzed.returncode == 0, fuzzed.stdout + fuzzed.stderr
    assert re.search(r"Tested: 1\d", fuzzed.stdout)


def test_in_a_browser_a_census_is_submitted_filtered_and_opened(base, page):
    trouble = []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: trouble.append(dialog))
    page.on("request", lambda request: request.url.startswith(base) or trouble.append(request))

    def submit(n, field, name=""):
        page.goto(base)
        page.get_by_label("Size n").fill(n)
        page.get_by_label("Field", exact=True).fill(field)
        page.get_by_label("Name").fill(name)
        page.get_by_role("button", name="Submit").click()

    submit("3", "6")
    expect(page.get_by_role("alert")).to_contain_text("6 is not a prime power")
    submit("3", "3", "<script>alert(1)</script>")
    expect(page.locator("h1")).to_have_text("<script>alert(1)</script> done", timeout=60_000)
    expect(page.locator("#histogram rect")).to_have_count(3)
    expect(page.locator("#dimensions")).to_contain_text("18,666")
    page.get_by_label("Nilpotent").select_option("yes")
    page.get_by_role("button", name="Filter").click()
    expect(page.locator("#classes a")).to_have_text(["x, x, x", "x, x2", "x3"])
    page.locator("#classes a").nth(1).click()
    expect(page.locator("#form .matrix")).to_have_count(3)
    expect(page.locator("#basis .matrix")).to_have_count(5)

    submit("3", "113")
    expect(page.locator("#live")).to_contain_text(f"{113**9:,}")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("h1 .status")).to_have_text("cancelled", timeout=20_000)
    assert trouble == []
