"""Finding things in the dashboard, and knowing what each figure is of."""

import csv

import requests
from browsing import expect_fault, fill, press, submit
from playwright.sync_api import expect

_SELECTED_TEXT = "(e) => (getSelection().selectAllChildren(e), getSelection().toString())"


def table_behind(server, link):
    """Return the lines of the CSV file that a link leads to."""
    return list(csv.DictReader(requests.get(server.url + link.get_attribute("href")).text.splitlines()))


def test_a_batch_is_searched_ordered_and_paged_by_name(server, page):
    records = [{"name": f"{'Odd' if i % 2 else 'even'} {i:03}", "matrix": [[i % 40]]} for i in range(240)]
    job = server.done("batch", field=41, records=[*records, {"name": "100%", "matrix": [[40]]}])
    page.goto(f"/jobs/{job}")
    fill(page, "Filter", Name_contains="odd", Sort_by="name ↓")
    expect(page.locator("#position")).to_have_text("Rows 1–50 of 120")
    expect(page.locator("#totals")).to_contain_text("With the filter name contains “odd”: 120 rows")
    exported = table_behind(server, page.locator("#rows").get_by_role("link", name="csv"))
    assert [row["name"] for row in exported] == [f"Odd {i:03}" for i in range(239, 0, -2)]
    fill(page, "Go", Page="3")
    expect(page.locator("#position")).to_have_text("Rows 101–120 of 120")
    page.locator("#classes a").first.click()
    page.get_by_role("link", name="Members").click()
    expect(page.locator("#members figcaption")).to_have_text([f"Odd {i:03}" for i in range(39, 240, 40)])
    page.get_by_role("link", name="← The record").click()
    expect(page.locator("h1")).to_have_text("Odd 039")
    page.get_by_role("link", name="←").click()
    expect(page.locator("#position")).to_have_text("Rows 101–120 of 120")
    expect(page.get_by_label("Name contains")).to_have_value("odd")
    assert [row["name"] for row in server.get("query", job=job, name_contains="%").json()["items"]] == ["100%"]
    assert "past the end" in requests.get(f"{server.url}/jobs/{job}?page=9").text


def test_a_templates_pattern_is_in_its_title_page_and_exports(server, page):
    job = server.done(field=3, template="a b\n0 a")
    page.goto(f"/jobs/{job}")
    expect(page.locator("h1")).to_contain_text("from the template [a b; 0 a]")
    expect(page.locator("#definition td")).to_have_text(["a", "b", "0", "a"])
    dimensions = table_behind(server, page.locator("#distribution").get_by_role("link", name="csv"))
    assert [(row["dimension"], row["count"]) for row in dimensions] == [("2", "6"), ("4", "3")]
    for link in page.get_by_role("link", name="csv").all():
        assert '"a b\n0 a"' in requests.get(server.url + link.get_attribute("href")).text
    page.goto(f"{page.url}?nilpotent=true&rank=1")
    assert page.locator("#classes a").evaluate(_SELECTED_TEXT) == "x^2"


def test_a_coarse_row_is_told_from_its_witness(server, page):
    page.goto(f"/jobs/{server.done(n=2, field=3, tally='dimension')}?dimension=4")
    page.locator("#classes a").click()
    # The row has the three scalar matrices, and each is a class by itself.
    expect(page.locator("#row dd")).to_have_text(["GF(3)", "4", "3"])
    expect(page.locator("#witness")).to_contain_text("Size of the whole class1")
    page.get_by_role("link", name="Members of the witness's class").click()
    expect(page.locator("#members .matrix")).to_have_count(1)
    expect(page.locator("#meaning")).to_contain_text("another set than the row, which counted 3 by the dimension.")


def test_spans_commuting_families_and_twists_are_submitted(server, page):
    page.goto("/")
    fill(page, "Submit", Field="3", Span="[[1, 0], [0]]")
    expect_fault(page, "Span", "row")
    submit(page, Field="3", Span="1 0\n0 -1", Twist="-1")
    expect(page.locator("#definition .matrix")).to_have_count(1)
    # diag(1, −1) anticommutes with the matrices that have a zero diagonal.
    page.goto(f"{page.url}?dimension=2")
    page.locator("#classes a").click()
    expect(page.locator("#basis .matrix")).to_have_count(2)
    expect(page.locator("#basis tr:first-child td:first-child")).to_have_text(["0", "0"])

    shear = [[[0, 1], [0, 0]]]
    job = server.done(field=3, commuting_with=shear, within=shear)
    assert server.done(field=3, commuting_with="0 1\n0 0", within=str(shear)) == job
    assert server.get(f"jobs/{job}/results").json()["dimensions"] == {"1": 9}
    assert server.get("sweep", field=3, commuting_with=str(shear), within=str(shear)).json()["cells"][0]["job"] == job
    assert server.post("census", n=2, field=3, family="symplectic").json()["total"] == 3**3


def test_a_sweep_draws_its_zeros_and_on_a_phone_run_goes_to_it(server, page):
    page.set_viewport_size({"width": 375, "height": 667})
    page.goto("/sweep")
    # x² = −1 has one root in GF(2), none in GF(3), and two in GF(5).
    for _ in range(2):
        with page.expect_event("load"):
            fill(page, "Run", Sizes_n="1", Fields="2,3,5", Satisfies="x^2+1")
        expect(page.locator("h1")).to_be_in_viewport()
    expect(page.locator("#live")).to_contain_text("3 of 3 cells are done")
    chart = page.locator("#counts-1")
    expect(chart.locator("circle title")).to_have_text([f"n = 1, q = {q}" for q in ("2: 1", "3: 0", "5: 2")])
    expect(chart.locator("g line")).to_have_count(0)
    exported = table_behind(server, chart.get_by_role("link", name="csv"))
    assert [(row["q"], row["n = 1"]) for row in exported] == [("2", "1"), ("3", "0"), ("5", "2")]


def test_tuples_are_counted(server, page):
    page.goto("/tuples")
    fill(page, "Run", Sizes_n="1", Nilpotent="yes")
    expect_fault(page, "Nilpotent", "add “Commuting”")
    fill(page, Nilpotent="any")
    press(page, "Run")
    expect(page.locator(".counts td")).to_have_text(["q^2", "q^2"])
    assert server.get("tuples", n=3, field=2, commuting=True).json()["cells"][0]["tuples"] == 7456
    fill(page, "Run", Sizes_n="3", Fields="2", Commuting="yes")
    # The pairs are Feit and Fine's, and the classes are q⁶ + q⁵ + 2q⁴ + q³ + 2q².
    expect(page.locator(".counts td")).to_have_text(["7,456", "144"])
    expect(page.locator("#live")).to_contain_text("Strength: a formula, summed over censuses")


def test_every_parameter_is_described(server):
    document = requests.get(f"{server.url}/openapi.json").json()
    operations = [operation for path in document["paths"].values() for operation in path.values()]
    described = [(one["name"], one) for operation in operations for one in operation.get("parameters", [])]
    for name, model in document["components"]["schemas"].items():
        described += [] if name.endswith("ValidationError") else model["properties"].items()
    assert len(described) > 200
    assert [name for name, one in described if not one.get("description")] == []
