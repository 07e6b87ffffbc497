"""`commutant up` and `commutant serve`: the HTTP API and its guards."""

import base64
import io
import json
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import requests
import stored
from services import family, gone, send, until

from commutant.web.request_models import MAX_ACTIVE_JOBS

JSON = {"Content-Type": "application/json"}
SHORT_LIMITS = """
from commutant.web.process_pool import ProcessPool
run, limits = ProcessPool.run, {"census --dry-run": 1, "query --job 1": 1e-4}
ProcessPool.run = lambda *given: run(*given[:4], limits.get(given[3], 10))
"""


def refusal(answer):
    """Return the parameter and the message of a 422."""
    assert answer.status_code == 422, answer.text
    fault = answer.json()["detail"][0]
    return "".join(fault["loc"][1:2]), fault["msg"]


def test_a_census_is_submitted_followed_and_queried(server):
    base = server.url
    job = server.done(n=3, field=2)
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


def test_names_in_a_batch_stay_text(server):
    base = server.url
    records = [{"name": "<script>x</script>", "matrix": [["1/2"]]}]
    job = server.done("batch", field="Q", records=records, name="<script>y</script>")
    asked = (f"jobs/{job}?minimal_polynomial=<script>", f"jobs/{job}?<script>=1", "sweep?n=<script>&field=2")
    for path in ("", f"jobs/{job}", f"jobs/{job}/rows/0", f"jobs/{job}/rows/0/members", *asked):
        text = requests.get(f"{base}/{path}").text
        assert "&lt;script&gt;" in text
        assert "<script>" not in text


def test_errors_have_their_statuses(server):
    base = server.url
    refused = requests.post(f"{base}/api/census", json={"n": 2, "field": 6})
    assert (refused.status_code, refused.json()["detail"][0]["msg"][:22]) == (422, "6 is not a prime power")
    assert requests.get(f"{base}/api/jobs/999").status_code == requests.get(f"{base}/jobs/999").status_code == 404
    assert requests.get(f"{base}/api/query?limit=1001").status_code == 422
    assert requests.post(f"{base}/api/batch", data=iter([b" " * 2**20] * 4 + [b"{}"])).status_code == 413


def test_another_site_cannot_change_anything(server):
    base = server.url
    before, body = server.site.sql("SELECT id, name FROM jobs"), '{"n": 2, "field": 7}'
    for headers in (
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "rebound.example", "Origin": "http://rebound.example"},
    ):
        assert requests.delete(f"{base}/api/jobs/1", headers=headers).status_code == 403
        for path in (
            "census",
            "estimate",
            "sweep",
            "import",
            "jobs/1/cancel",
            "jobs/1/rename",
            "jobs/1/recount",
            "jobs/1/verify",
            "tuples",
        ):
            sent = requests.post(f"{base}/api/{path}", body, headers=headers | {"Content-Type": "application/json"})
            assert sent.status_code == 403
    assert requests.post(f"{base}/api/census", body, headers={"Content-Type": "text/plain"}).status_code == 422
    assert requests.get(f"{base}/api/jobs", headers={"Host": "rebound.example"}).status_code == 403
    assert server.site.sql("SELECT id, name FROM jobs") == before


@pytest.mark.parametrize("number", ["true", "0.5", "9007199254740992.0", "1e22", "1.0000000000000000001", "NaN"])
def test_true_and_rounded_floats_are_no_numbers(server, number):
    for path, name, body in (
        ("batch", "records", '{"field": 5, "records": [{"matrix": [[?]]}]}'),
        ("batch", "records", '{"field": 5, "records": [{"left": [[[1]]], "right": [[[?]]]}]}'),
        ("census", "matrices", '{"field": 5, "matrices": [[[?]]]}'),
        ("census", "entries", '{"field": 5, "n": 1, "entries": [0, ?]}'),
        ("census", "n", '{"field": 5, "n": ?}'),
        ("census", "seed", '{"field": 5, "n": 1, "sample": 1, "seed": ?}'),
        ("sweep", "n", '{"field": 5, "n": ?}'),
    ):
        assert refusal(requests.post(f"{server.url}/api/{path}", body.replace("?", number), headers=JSON))[0] == name
    assert "row 1" in refusal(server.get("query", field=5, matrix=f"[[{number}]]"))[1]


def test_exact_numbers_may_be_spelled_in_any_way_but_not_at_any_length(server):
    assert server.done(n=3.0, field="2", priority="0") == server.done(n="3", field=2.0)
    sent = requests.post(f"{server.url}/api/census", '{"field": 2, "n": ' + "9" * 4_000_000 + "}", headers=JSON)
    assert sent.status_code == 413


def test_conditions_totals_and_distinct_values(server):
    job = server.done(n=3, field=2)

    def total(**conditions):
        return [(group["rows"], group["count"]) for group in server.get("sums", job=job, **conditions).json()["items"]]

    # 0 and I, and 28 projections each of rank 1 and of rank 2.
    assert total(satisfies="x^2-x") == [(4, 58)]
    assert total() == [(14, 512)]
    assert total(dimension="4..9") == total(min_dimension=4) == total(dimension="2..", min_dimension=5) == [(6, 100)]
    assert total(dimension="9") == [(2, 2)]
    assert "at least 0" in refusal(server.get("query", dimension=-1))[1]
    assert server.get("query", job=job, distinct="charpoly").json()["distinct"] == 2**3


def test_members_are_listed_up_to_a_limit(server):
    job = server.done(n=2, field=2)
    found = server.get(f"jobs/{job}/members", matrix="[[0, 1], [0, 0]]").json()
    assert (sorted(found["matrices"]), found["count"]) == ([[[0, 0], [1, 0]], [[0, 1], [0, 0]], [[1, 1], [1, 1]]], 3)
    assert (
        server.get(f"jobs/{job}/members", matrix="[[0, 1], [0, 0]]", limit=2).json()["matrices"]
        == found["matrices"][:2]
    )
    assert "1×1" in refusal(server.get(f"jobs/{job}/members", matrix="[[0]]"))[1]


def test_a_long_walk_for_members_is_broken_off_and_never_passed_off_as_whole(server):
    job = server.done(n=2, field=30011, sample=1)
    assert f"commutant members {job}" in refusal(server.get(f"jobs/{job}/members", matrix="[[0, 0], [0, 0]]"))[1]


def test_given_matrices_are_one_job_however_they_come_and_are_never_a_path(server):
    matrices, saved = [[[0, 1], [0, 0]], [[0, 0], [1, 0]], [[1, 0], [0, 1]]], io.BytesIO()
    np.save(saved, matrices)
    job = server.done(field=2, matrices=matrices)
    assert server.get(f"jobs/{job}/results").json()["dimensions"] == {"2": 2, "4": 1}
    assert server.done(field=2, text=json.dumps(matrices)) == job
    assert server.done(field=2, file=base64.b64encode(saved.getvalue()).decode()) == job
    (path := server.site.folder / "own.json").write_text(json.dumps(matrices))
    for name in ("matrices", "text", "file", "template"):
        assert refusal(server.post("census", field=2, **{name: str(path)}))[0] == name
    assert refusal(server.post("census", n=2, field=2, within=str(path)))[0] == "within"
    assert refusal(server.post("census", field=2, matrices=matrices, text="1"))[0] == "text"
    assert refusal(server.post("census", n=2, field=2, graph_matrix="seidel"))[0] == "graph_matrix"


def test_a_sweep_is_submitted_and_then_read_from_what_is_stored(server):
    asked = {"n": 1, "field": "3..8", "entries": "0,1"}
    assert {cell["job"] for cell in server.get("sweep", **asked).json()["cells"]} == {None}
    for cell in server.post("sweep", **asked).json()["cells"]:
        server.site.ended(cell["job"])
    fit = server.get("sweep", **asked, invertible=True).json()["fits"][0]
    assert (fit["quantity"], fit["polynomial"], fit["confirmed_by"]) == ("matches", [1], 4)
    assert "may have 100" in refusal(server.post("sweep", n="1..11", field="2..16"))[1]
    assert refusal(server.post("sweep", n="2..3", field="2,6"))[0] == "field"


def test_a_recount_that_differs_fails_the_job(server):
    job = server.done(n=2, field=2, fresh=True)
    server.site.sql(f"UPDATE findings SET count = 8 - count WHERE job_id = {job} AND count IN (2, 6)")
    begun = server.post(f"jobs/{job}/recount")
    assert begun.status_code == 202
    server.site.ended(begun.json()["recount"]["job"])
    assert server.post(f"jobs/{job}/recount").json()["check"]["passed"] is False
    assert "recount" in server.get(f"jobs/{job}").json()["error"]
    assert server.get("query", job=job).status_code == 409


def test_a_recount_is_shared_shown_cancelled_and_deleted_with_its_job(site, idle):
    site.run("census -n 2 -q 2 --workers 1")
    server = idle()
    assert [server.post("jobs/1/recount").json()["recount"]["job"] for _ in range(2)] == [2, 2]
    assert server.get("jobs/1").json()["recount"]["status"] == "queued"
    for path in ("/", "/jobs/1"):
        assert 'href="/jobs/1/recount/2"' in requests.get(server.url + path).text
    assert "Recount of job 1" in requests.get(f"{server.url}/jobs/1/recount/2").text
    assert server.post("jobs/1/cancel").json()["recount"]["status"] == "cancelled"
    assert requests.delete(f"{server.url}/api/jobs/1", json={}).ok
    until(lambda: site.sql("SELECT id FROM jobs") == [])


def test_a_long_computation_is_ended_and_holds_up_nobody(site, idle):
    server = idle(patch=SHORT_LIMITS)
    done = stored.census(site.database, n=2, field=3).id
    shown = requests.get(f"{server.url}/jobs/{done}").text
    assert all(part in shown for part in ('id="histogram"', "use <code>commutant query --job 1</code>"))
    job = server.post("census", n=2, field=2).json()["job"]
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(server.post, "estimate", n=64, field=2**127 - 1, sample=1000, engine="smith")
        assert requests.head(f"{server.url}/health").status_code == 200
        assert server.get(f"jobs/{job}").json()["status"] == "queued"
        assert not slow.done()
        assert refusal(slow.result())[1].endswith("1 s that a request may take; use `commutant census --dry-run`")
    unfinished = server.get(f"jobs/{job}/results")
    assert (unfinished.status_code, unfinished.json()["verified"]) == (200, False)
    assert server.get(f"jobs/{job}/export").status_code == server.post(f"jobs/{job}/recount").status_code == 409
    processes = family(server.process.pid)
    server.process.kill()
    assert len(processes) > 1
    until(lambda: gone(processes))


def test_a_frozen_database_fails_the_health_check(site, idle, postgres):
    site.environment["COMMUTANT_DATABASE_URL"] = postgres.new_database()
    url = f"{idle().url}/health"
    assert requests.get(url).status_code == 200
    send(processes := family(postgres.process.pid), signal.SIGSTOP)
    try:
        assert requests.get(url, timeout=30).status_code == 503
    finally:
        send(processes, signal.SIGCONT)
    until(lambda: requests.get(url).status_code == 200)


def test_the_token_guards_all_but_the_health_check_and_the_queue_is_bounded(site, idle):
    base, job = idle("open-sesame").url, stored.census(site.database, n=2, field=2).id
    assert requests.get(f"{base}/health").json() == {"status": "ok"}
    assert requests.head(f"{base}/health").status_code == 200
    for path in ("", "sweep", f"jobs/{job}/totals", "api/jobs", "metrics", "docs", "openapi.json", "static/live.js"):
        assert requests.get(f"{base}/{path}").status_code == 401
        assert requests.get(f"{base}/{path}", headers={"Authorization": "Bearer wrong"}).status_code == 401
        assert requests.get(f"{base}/{path}", headers={"Authorization": "Bearer open-sesame"}).status_code == 200
    for path, operations in requests.get(f"{base}/openapi.json", auth=("", "open-sesame")).json()["paths"].items():
        statuses = {
            requests.request(method, base + path.format(job=job, operation="0")).status_code for method in operations
        }
        assert statuses == ({200} if path == "/health" else {401})

    def submit(path, **body):
        return requests.post(f"{base}/api/{path}", json=body, auth=("me", "open-sesame")).status_code

    statuses = [submit("census", n=2, field=2, fresh=True) for _ in range(MAX_ACTIVE_JOBS + 1)]
    assert statuses == [202] * MAX_ACTIVE_JOBS + [429]
    assert submit("sweep", n=1, field="2,3") == submit(f"jobs/{job}/recount") == 429


def test_schemathesis_finds_no_server_error(site, idle):
    base = idle("open-sesame").url
    stored.census(site.database, n=2, field=2)
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{base}/openapi.json", "--seed=1", "--max-examples=15"]
    options = ["--checks=not_a_server_error", "--phases=coverage,fuzzing", "--header=Authorization: Bearer open-sesame"]
    # Deleting comes last, or the other routes would have no job to work on.
    for selection, least in (("--exclude-method=DELETE", 19), ("--include-method=DELETE", 1)):
        fuzzed = subprocess.run([*command, *options, selection], cwd=site.folder, capture_output=True, text=True)
        assert fuzzed.returncode == 0, fuzzed.stdout + fuzzed.stderr
        assert int(re.search(r"Tested: (\d+)", fuzzed.stdout)[1]) >= least


def test_two_spans_have_two_titles_and_one_matrix_is_a_subspace(server):
    titles = {server.post("census", field=3, span=[[[1, 0], [0, c]]]).json()["title"] for c in (0, 1)}
    assert titles == {f"2×2 matrices in the span [t1 0; 0 {cell}] over GF(3)" for cell in ("0", "t1")}
    assert server.done(n=2, field=3, within="1 1\n0 1") == server.done(n=2, field=3, within=[[[1, 1], [0, 1]]])
