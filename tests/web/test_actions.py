"""An action happens once, and says the truth."""

import json
import os

import pytest
import requests
from browsing import expect_fault, fill, press
from playwright.sync_api import expect
from services import until


def ended(server, operation):
    """Return an operation once it has ended."""

    def read():
        found = server.get(f"operations/{operation['operation']}").json()
        return found["status"] not in ("queued", "running") and found

    return until(read)


@pytest.fixture(scope="module")
def bundle(server):
    return server.get(f"jobs/{server.done(n=2, field=3)}/export", format="bundle").content


def test_a_slow_double_click_on_cancel_does_not_resume(server, page):
    job = server.post("census", n=2, field=101, sample=2**60).json()["job"]
    try:
        page.goto(f"/jobs/{job}")
        posted = []
        page.on("request", lambda request: request.method == "POST" and posted.append(request.url.rpartition("/")[2]))
        press(page, "Cancel")
        resume = page.get_by_role("button", name="Resume")
        resume.hover()
        expect(resume).to_be_enabled()
        page.mouse.down(click_count=2)
        page.mouse.up(click_count=2)
        expect(resume).to_be_enabled()
        assert (posted, server.get(f"jobs/{job}").json()["status"]) == (["cancel"], "cancelled")
    finally:
        requests.delete(f"{server.url}/api/jobs/{job}")


def test_a_stale_tab_does_not_erase_a_name_and_learns_of_a_deletion(server, page):
    job = server.done(n=1, field=2, fresh=True)
    page.goto(f"/jobs/{job}")
    press(page, "Rename")
    server.post(f"jobs/{job}/rename", name="from another tab")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("has been named 'from another tab' meanwhile")
    expect(page.locator("h1")).to_have_text("from another tab done")
    press(page, "Back")
    press(page, "Rename")
    expect(page.get_by_label("New name")).to_have_value("from another tab")
    fill(page, "Save", **{f"New name of job {job}": "mine"})
    expect(page.locator("h1")).to_have_text("mine done")
    requests.delete(f"{server.url}/api/jobs/{job}")
    expect(page.locator("#answer .error")).to_have_text(f"There is no job {job}")
    page.get_by_role("link", name="All jobs").click()
    expect(page.locator("#census")).to_be_visible()


def test_an_estimate_is_of_the_values_in_the_form_and_does_not_hold_up_submit(page):
    held = []
    page.route("**/api/estimate", lambda route: held.append(route))
    page.goto("/")
    with page.expect_request("**/api/estimate"):
        fill(page, "Estimate", Size_n="2", Field="2", Entries="0")
    fill(page, Field="3")
    until(lambda: page.title() and held)
    with page.expect_event("requestfinished", lambda request: "estimate" in request.url):
        held[0].continue_()
    page.get_by_text("Template, span").click()
    expect(page.get_by_text("In force: Entries")).to_be_visible()
    assert page.locator("#estimate").inner_text() == ""
    fill(page, "Estimate", Entries="")
    expect(page.locator("#estimate")).to_have_text("Measuring…")
    press(page, "Submit")
    expect(page.locator("h1 + p")).to_contain_text("81 matrices")


def test_a_file_that_has_changed_is_chosen_again_or_removed(page, tmp_path):
    path = tmp_path / "own.txt"
    path.write_text("[[1, 2], [3]]")
    page.goto("/")
    fill(page, Field="3")
    page.get_by_label("File of matrices").set_input_files(path)
    press(page, "Submit")
    expect_fault(page, "File of matrices", "row")
    path.write_text("[[1, 2], [0, 1]]")
    os.utime(path, (1e9, 1e9))
    press(page, "Submit")
    expect_fault(page, "File of matrices", "own.txt has changed or moved since it was chosen")
    expect(page.locator("#offline")).to_be_hidden()
    page.get_by_label("File of matrices").set_input_files(path)
    press(page, "Remove the file")
    fill(page, "Submit", Size_n="2")
    expect(page.locator("h1 + p")).to_contain_text("81 matrices")


def test_what_an_outage_has_brought_goes_with_it(page):
    page.goto("/")
    page.context.set_offline(True)
    fill(page, "Submit", Size_n="2", Field="3")
    expect(page.get_by_text("The server does not answer").filter(visible=True)).to_have_count(2)
    page.context.set_offline(False)
    expect(page.get_by_text("The server does not answer").filter(visible=True)).to_have_count(0)


def test_a_bundle_larger_than_other_requests_is_imported_with_progress(server, page, bundle, tmp_path):
    (path := tmp_path / "bundle.json").write_bytes(bundle.replace(b"\n", b"\n" + b" " * 2**18))
    assert path.stat().st_size > 5 * 2**20
    page.goto("/")
    page.get_by_text("Import a bundle").click()
    page.get_by_label("Bundle").set_input_files(path)
    press(page, "Verify and import")
    expect(page.locator("#importing progress")).to_be_visible()
    expect(page.locator("h1")).to_contain_text("done imported")
    expect(page.locator("#strength")).to_contain_text("counted elsewhere")
    again = requests.post(f"{server.url}/api/import", iter([path.read_bytes()])).json()
    assert again["notices"] == [f"this bundle was imported before, as job {page.url.rpartition('/')[2]}"]
    until(lambda: not list(server.site.folder.glob("commutant-upload-*")))


def test_an_import_that_fails_or_is_cancelled_says_why(server, bundle):
    def start(data):
        answer = requests.post(f"{server.url}/api/import?wait=false", data)
        assert answer.status_code == 202
        return answer.json()

    (fault,) = ended(server, start(b"{}"))["detail"]
    assert (fault["loc"], fault["msg"][:20]) == (["body", "bundle"], "this is not a bundle")
    assert "This is not a bundle" in requests.get(server.url).text
    slow = start(bundle + b" " * 2**25)
    assert server.post(f"operations/{slow['operation']}/cancel").json()["status"] == "cancelled"
    assert ended(server, start(bundle))["result"]["imported"]
    declared = requests.post(f"{server.url}/api/import", headers={"Content-Length": str(2**32 + 1)}, timeout=30)
    assert (declared.status_code, "commutant import" in declared.text) == (413, True)


def test_a_job_is_verified_with_its_plan_and_fails_once_it_is_damaged(server, page):
    job = server.done(n=3, field=2, family="symmetric", visit="orbits", fresh=True)
    page.goto(f"/jobs/{job}")
    expect(page.locator("#strength")).to_contain_text("plan certified")
    with page.expect_response("**/verify?plan=true") as started:
        press(page, "Verify with the plan")
    expect(page.locator("#notices")).to_contain_text("Verified again")
    result = ended(server, started.value.json())["result"]
    assert "again" in json.dumps([check for check in result["checks"] if check["name"] == "plan"])
    server.site.sql(f"UPDATE findings SET count = count + 1 WHERE job_id = {job}")
    press(page, "Verify")
    expect(page.locator("#notices")).to_contain_text("The job has FAILED")
    expect(page.locator("h1 .status")).to_have_text("failed")
