"""After Back, a page and its form agree, whether or not the browser has kept the page in its back/forward cache."""

from contextlib import suppress

import pytest
import requests
from browsing import fill, press, submit
from playwright.sync_api import Error, expect
from services import until

_NOTE_RESTORING = "addEventListener('pageshow', (event) => (window.restored = event.persisted))"


@pytest.fixture(params=[True, False], ids=["cache on", "cache off"])
def keeps_pages(request):
    return request.param


@pytest.fixture
def back(page, keeps_pages):
    """Press Back, and return a function that waits until a JavaScript expression is true of the page that has come.

    Playwright loses track of a page that comes from the cache, so this talks to the browser itself.
    """
    page.add_init_script(_NOTE_RESTORING)
    browser = page.context.new_cdp_session(page)

    def evaluate(expression):
        with suppress(Error):
            return browser.send("Runtime.evaluate", {"expression": expression})["result"].get("value")

    def wait_for(expression):
        return until(lambda: evaluate(expression), 30)

    def go_back():
        left = evaluate("location.href")
        evaluate("window.restored = undefined; history.back()")
        wait_for(f"window.restored !== undefined && location.href !== {left!r}")
        assert evaluate("window.restored") == keeps_pages
        return wait_for

    return go_back


def test_a_filter_is_that_of_the_rows_below_it(server, page, back):
    page.goto(f"/jobs/{server.done(n=3, field='Q', entries=[0, 1], tally='class')}")
    fill(page, "Filter", Invertible="yes")
    # These are the terms of OEIS A055165 and A003024 for n = 3.
    expect(page.locator("#totals")).to_contain_text("With the filter invertible:")
    expect(page.locator("#totals")).to_contain_text("with 174 matrices")
    fill(page, "Filter", Invertible="any", Nilpotent="yes", Trace="0")
    expect(page.locator("#totals")).to_contain_text("nilpotent; trace 0: 3 similarity classes with 25 matrices")
    wait_for = back()
    wait_for("totals.textContent.includes('174 matrices')")
    assert wait_for("[invertible, nilpotent, trace].map((e) => e.value).join()") == "true,,"


def test_a_sweeps_form_is_that_of_its_tables(page, back):
    page.goto("/sweep?n=1&field=2,3&invertible=true")
    fill(page, "Show what is stored", Sizes_n="2", Invertible="any", Nilpotent="yes", Within="a template…")
    expect(page.locator("h1")).to_have_text("all 2×2 matrices; nilpotent")
    wait_for = back()
    assert wait_for("document.querySelector('h1').textContent") == "all 1×1 matrices; invertible"
    assert wait_for("[n.value, invertible.value, nilpotent.value, subspace.disabled].join()") == "1,true,,true"


def test_no_option_of_the_last_census_stays_behind(page, back):
    submit(page, Size_n="3", Field="Q", Entries="0,1", Tally="class")
    wait_for = back()
    wait_for("n.value = 3, field.value = 3, census.querySelector('[value=submit]').click(), true")
    assert wait_for("document.querySelector('h1 + p').textContent").count("19,683 matrices") == 1


def test_a_census_that_was_only_typed_is_still_there(page, back, keeps_pages):
    page.goto("/")
    page.get_by_label("Field", exact=True).fill("31")
    page.get_by_role("link", name="API").click()
    assert back()("'field ' + field.value") == ("field 31" if keeps_pages else "field ")


def test_back_from_a_verdict_starts_no_recount(server, page, back):
    job = server.done(n=2, field=2, fresh=True)
    page.goto(f"/jobs/{job}?rank=1")
    press(page, "Recount")
    expect(page.locator("#notices")).to_contain_text("The recount agrees")
    wait_for = back()
    assert wait_for("location.pathname + location.search") == f"/jobs/{job}?rank=1"
    wait_for("totals.textContent.includes('rank 1')")
    assert server.post(f"jobs/{job}/recount?only={job + 1}").status_code == 404
    # Numbers are never used twice, so the next job shows that there was one recount.
    assert server.post("census", n=1, field=2, fresh=True).json()["job"] == job + 2


def test_back_to_a_deleted_job_says_so_and_leads_on(server, page, back):
    job = server.done(n=1, field=2, fresh=True)
    page.goto(f"/jobs/{job}")
    expect(page.locator("#totals")).to_contain_text("In all")
    page.get_by_role("link", name="API").click()
    expect(page.locator("h1")).to_have_text("HTTP API")
    requests.delete(f"{server.url}/api/jobs/{job}")
    wait_for = back()
    wait_for("!document.querySelector('.status.done')")
    assert wait_for("answer.innerText").split("\n\n") == [f"There is no job {job}", "← All jobs"]
