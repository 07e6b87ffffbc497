"""The dashboard's tasks, in a real browser."""

import re
from itertools import pairwise

import requests
from browsing import expect_fault, fill, press, submit
from playwright.sync_api import expect

_OFF_SCREEN = """() => [...document.querySelectorAll(".status, progress, button, td, dd, input, select, text")]
    .filter((e) => e.checkVisibility() && !e.closest(".matrix"))
    .filter((e) => e.getBoundingClientRect().left < 0 || e.getBoundingClientRect().right > 375)
    .map((e) => e.outerHTML)"""
_LABELS = """() => [...document.querySelectorAll(".chart")].map((chart) =>
    [...chart.querySelectorAll("text[text-anchor=middle]")].map((e) => e.getBoundingClientRect().toJSON()))"""


def test_a_census_is_submitted_filtered_and_opened(page):
    submit(page, Size_n="3", Field="3", Name="<script>alert(1)</script>")
    expect(page.locator("h1")).to_have_text("<script>alert(1)</script> done")
    expect(page.locator("#histogram rect")).to_have_count(3)
    expect(page.locator("#dimensions")).to_contain_text("18,666")
    expect(page.locator("#totals")).to_contain_text("39 similarity classes with 19,683 matrices")
    fill(page, "Filter", Dimension="4..9", Count_distinct="characteristic polynomials")
    # A matrix that is not cyclic has a repeated eigenvalue, and one more.
    expect(page.locator("#totals")).to_contain_text(re.compile(r"1,017 matrices.*polynomial: 9\.", re.DOTALL))
    fill(page, "Filter", Dimension="", Satisfies="x^2-x")
    expect(page.locator("#totals")).to_contain_text("4 similarity classes with 236 matrices")
    fill(page, "Filter", Satisfies="", Nilpotent="yes")
    expect(page.locator("#classes a")).to_have_text(["x, x, x", "x, x^2", "x^3"])
    page.locator("#classes a").nth(1).click()
    expect(page.locator("#form .matrix")).to_have_count(3)
    expect(page.locator("#basis .matrix")).to_have_count(5)
    page.get_by_role("link", name="Members").click()
    expect(page.locator("#members .matrix")).to_have_count(24)
    for shown in (96, 104):
        page.get_by_role("link", name="Show more").click()
        expect(page.locator("#members .matrix")).to_have_count(shown)
    expect(page.get_by_role("link", name="Show more")).to_have_count(0)


def test_a_bad_value_is_explained_beside_its_field_in_the_forms_words(server, page):
    page.goto("/")
    for fields, label, text in (
        ({"Size_n": "3", "Field": "6"}, "Field", "6 is not a prime power"),
        ({"Field": "Q"}, "Field", "entries such as -1,0,1"),
        ({"Field": "2", "Size_n": "three"}, "Size n", "'three' is not a whole number"),
        ({"Size_n": ""}, "Size n", "with “Size n”, or a template with “Template”"),
        ({"Size_n": "2", "Seed": "1"}, "Seed", "add “Sample”, or leave out “Seed”"),
        ({"Seed": "", "Within": "a template…", "Subspace": "a"}, "Subspace", "1×1"),
    ):
        fill(page, "Submit", **fields)
        expect_fault(page, label, text)
    page.goto(f"/jobs/{server.done(n=3, field=2)}")
    for fields, label, text in (
        ({"Dimension": "6...10"}, "Dimension", "write 5, 5..9"),
        ({"Dimension": "10..6"}, "Dimension", "write 6..10"),
        ({"Dimension": "6..10", "Rank": "two"}, "Rank", "'two' is not a whole number"),
        ({"Rank": "", "Minimal polynomial": "x^"}, "Minimal polynomial", "polynomial"),
    ):
        fill(page, "Filter", **fields)
        expect_fault(page, label, text)
        expect(page.locator("#dimensions")).to_contain_text("412")


def test_orbits_are_estimated_and_show_their_gain_and_a_recount_agrees(server, page):
    page.goto("/")
    before = server.site.sql("SELECT id FROM jobs")
    fill(page, "Estimate", Size_n="4", Field="2", Visit="orbits")
    expect(page.locator("#estimate")).to_contain_text(re.compile(r"65,536 matrices.*a gain of.*time with 1 worker:"))
    assert server.site.sql("SELECT id FROM jobs") == before
    press(page, "Submit")
    expect(page.locator("h1 .status")).to_have_text("done")
    visited = server.get(page.url.removeprefix(f"{server.url}/")).json()["visited"]
    assert visited < 2**16
    expect(page.locator("#gain")).to_contain_text(
        f"{visited:,} matrices were classified: a gain of {2**16 // visited}."
    )
    press(page, "Recount")
    expect(page.locator("#notices")).to_contain_text(re.compile("The recount agrees.* the same 34 rows"))
    expect(page.locator("#checks summary")).to_contain_text("recount")


def test_a_subspace_gives_the_classes_of_a_group(page):
    submit(page, Size_n="3", Field="3", Family="strictly-upper-triangular", Within="the family's own span")
    # The Heisenberg group has q² + q − 1 classes.
    expect(page.locator("#figures dt").first).to_contain_text("Commuting pairs (A in the family, X in W, ")
    expect(page.locator("#figures dd")).to_have_text([str(27 * 11), "11"])
    page.locator("#classes a").first.click()
    expect(page.locator("#row")).to_contain_text("within a subspace3")
    expect(page.locator("#witness")).to_contain_text("among all matrices9")
    expect(page.locator("#basis .matrix")).to_have_count(3)


def test_a_file_of_graphs_is_counted(page):
    page.goto("/")
    fill(page, Field="Q", Graph_matrix="laplacian")
    page.get_by_label("File of matrices").set_input_files({"name": "k3.g6", "mimeType": "", "buffer": b"Bw\n"})
    press(page, "Submit")
    # The Laplacian of a triangle has the eigenvalues 0, 3 and 3.
    expect(page.locator("#classes a")).to_have_text(["x - 3, x^2 - 3x"])


def test_elements_of_an_extension_field_are_polynomials_in_alpha(page):
    submit(page, Field="4", Pasted_matrices="[[0, 0], [0, 2]]")
    expect(page.locator("#rows")).to_contain_text("GF(4), where α^2 + α + 1 = 0")
    page.locator("#classes a", has_text="x^2 + αx").click()
    expect(page.locator("#form .matrix").first.locator("td")).to_have_text(["0", "0", "0", "α"])
    expect(page.locator("dl")).to_contain_text("α^2 + α + 1 = 0")


def test_a_sweep_has_its_table_chart_and_fits(page):
    page.goto("/sweep")
    fill(page, "Run", Sizes_n="2", Fields="6")
    expect_fault(page, "Fields", "6 is not a prime power")
    fill(page, "Run", Fields="2..7", Family="upper-triangular", Nilpotent="yes")
    expect(page.locator("#live")).to_contain_text("5 of 5 cells are done")
    expect(page.locator(".counts td")).to_have_text(["2", "3", "4", "5", "7", *["2"] * 5])
    expect(page.locator(".chart circle")).to_have_count(10)
    expect(page.locator("#fits .formula")).to_have_text(["q", "2"])
    fill(page, "Show what is stored", Nilpotent="any")
    expect(page.locator(".legend li")).to_have_text(["dimension 2", "dimension 4", "commuting pairs"])


def test_a_job_is_renamed_exported_deleted_and_imported(server, page):
    other, job = server.done(n=3, field=2, name="taken"), server.done(n=2, field=2, fresh=True)
    page.goto(f"/jobs/{job}")
    press(page, "Rename")
    fill(page, "Save", **{f"New name of job {job}": "x" * 201})
    expect_fault(page, f"New name of job {job}", "it may have 200")
    fill(page, "Save", **{f"New name of job {job}": "taken"})
    expect(page.locator("h1")).to_have_text("taken done")
    expect(page.locator("#notices")).to_contain_text(f"job {other} is named 'taken' too")
    bundle = server.get(f"jobs/{job}/export", format="bundle").content

    press(page, "Delete")
    press(page, "Keep it")
    assert server.get(f"jobs/{job}").ok
    press(page, "Delete")
    press(page, "Delete for good")
    expect(page.locator("#notices")).to_have_text(f"Job {job} is deleted.")
    assert requests.get(f"{server.url}/jobs/{job}").status_code == 404

    def upload(data):
        page.get_by_label("Bundle").set_input_files({"name": "b.json", "mimeType": "", "buffer": data})
        press(page, "Verify and import")

    page.get_by_text("Import a bundle").click()
    upload(bundle.replace(b'"count": 6', b'"count": 7'))
    expect_fault(page, "Bundle", "nothing was imported")
    upload(bundle)
    expect(page.locator("h1")).to_have_text("taken done imported")
    expect(page.locator("#totals")).to_contain_text("6 similarity classes with 16 matrices")


def test_live_refresh_keeps_the_focus_and_shows_the_phase_and_exact_counts(idle, page):
    server = idle()
    job = server.post("census", n=2, field=2**31 - 1, family="symmetric", sample=2**62 - 1).json()["job"]
    page.goto(server.url)
    row = page.locator(f"#job-{job}")
    expect(row).to_contain_text(f"{2**62 - 1:,}")
    row.get_by_role("button").focus()
    planned = server.post("census", n=8, field=2).json()["job"]
    expect(page.locator(f"#job-{planned}")).to_contain_text(f"{2**64:,}")
    for status, button in (("cancelled", "Resume"), ("queued", "Cancel")):
        page.keyboard.press("Enter")
        expect(row.locator(".status")).to_have_text(status)
        expect(row.get_by_role("button", name=button)).to_be_focused()
        expect(row.locator("[aria-busy]")).to_have_count(0)
    requests.delete(f"{server.url}/api/jobs/{planned}")
    expect(page.locator("#jobs a")).to_have_count(1)
    expect(row.get_by_role("button")).to_be_focused()

    planned = server.post("census", n=8, field=2).json()["job"]
    page.goto(f"{server.url}/jobs/{planned}")
    expect(page.locator("[aria-current=step]")).to_have_text("Plan")
    press(page, "Rename")
    page.keyboard.type("half a na")
    server.post(f"jobs/{planned}/cancel")
    expect(page.locator("h1 .status")).to_have_text("cancelled")
    page.keyboard.type("me\n")
    expect(page.locator("h1")).to_have_text("half a name cancelled")


def test_on_a_phone_all_is_on_screen_and_charts_can_be_read(server, page):
    many = server.done("batch", field=2, records=[{"name": "w" * 60, "matrix": [[0] * n] * n} for n in range(1, 31)])
    whole, sample = server.done(n=3, field=2), server.done(n=3, field=2, sample=10**5)
    vast = server.post("census", n=9, field=2, name="v" * 60).json()["job"]
    server.post(f"jobs/{vast}/cancel")
    for cell in server.post("sweep", n=2, field="2..7", family="upper-triangular").json()["cells"]:
        server.site.ended(cell["job"])
    page.set_viewport_size({"width": 375, "height": 667})
    jobs = [f"/jobs/{job}" for job in (many, whole, sample, vast, f"{whole}/rows/0")]
    charts = []
    for path in ("/", *jobs, "/sweep?n=2&field=2..7&family=upper-triangular", "/tuples?n=1..4", "/docs"):
        assert page.goto(path).ok
        page.evaluate("document.querySelectorAll('details').forEach((e) => (e.open = true))")
        assert (path, page.evaluate(_OFF_SCREEN), page.evaluate("document.documentElement.scrollWidth")) == (
            path,
            [],
            375,
        )
        charts += page.evaluate(_LABELS)
    assert len(charts) == 4
    for boxes in charts:
        shown = sorted((box for box in boxes if box["width"]), key=lambda box: box["left"])
        assert len(shown) >= 3
        assert all(box["height"] >= 12 for box in shown)
        assert all(left["right"] < right["left"] for left, right in pairwise(shown))
