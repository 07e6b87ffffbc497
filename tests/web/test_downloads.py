"""A download is whole, or its receiver gets an error."""

import socket
from urllib.parse import urlsplit

import pytest
import requests
import stored

from commutant.store.database import Database

# Deletes a job while it is exported: an odd one before its first row, and an even one once the answer has begun.
DELETING = """
from commutant import exports
from commutant.store.removal import delete_job
export = exports.export
def overlapping(database, job, *options):
    for number, piece in enumerate(export(database, job, *options)):
        if job.name and number == (0 if job.id % 2 else 900):
            delete_job(database, job.id)
        yield piece
exports.export = overlapping
"""
ROWS = 1100


def get_by_http_1_0(server, path):
    """Return the head and the body of an answer that, without chunks, simply ends."""
    address = urlsplit(server.url)
    with socket.create_connection((address.hostname, address.port)) as connection:
        connection.sendall(f"GET /api/{path} HTTP/1.0\r\nHost: localhost\r\n\r\n".encode())
        head, _, body = connection.makefile("rb").read().partition(b"\r\n\r\n")
    return head.decode().lower(), body


def test_a_download_that_overlaps_a_deletion_is_never_taken_for_whole(site, idle):
    with Database.open(site.url) as database:
        for number, name in enumerate(["doomed"] * 4 + [None]):
            stored.batch(database, [[[number + i]] for i in range(ROWS)], 65537, name=name)
    server = idle(patch=DELETING)

    whole = server.get("jobs/5/export", format="jsonl").content
    assert whole.count(b"\n") == ROWS
    head, body = get_by_http_1_0(server, "jobs/5/export?format=jsonl")
    assert f"content-length: {len(whole)}" in head
    assert body == whole

    early = server.get("jobs/1/export", format="latex", table="dimensions")
    assert early.status_code == 200, "all of so small a table is read beforehand"
    with pytest.raises(requests.exceptions.ChunkedEncodingError):
        server.get("jobs/2/export", format="jsonl")
    refused = server.get("jobs/3/export", format="bundle")
    assert (refused.status_code, refused.json()["detail"][0]["msg"]) == (
        409,
        "job 3 was deleted while it was being read",
    )
    assert " 409 " in get_by_http_1_0(server, "jobs/4/export?format=jsonl")[0]
    assert "Traceback" not in server.process.log()


def test_a_question_that_no_job_can_answer_is_refused_with_the_remedy(server):
    job = server.done(n=2, field=13, tally="dimension")
    for answer in (server.get("query", job=job, invertible=True), server.get("sums", job=job, invertible=True, by="n")):
        assert answer.status_code == 422
        assert "--tally class" in answer.json()["detail"][0]["msg"]
    assert "--tally class" in requests.get(f"{server.url}/jobs/{job}?invertible=true").text
