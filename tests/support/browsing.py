"""What a person does in the dashboard, and what that person should see."""

import re

from playwright.sync_api import expect


def fill(page, button=None, **fields):
    """Fill in fields by their labels, with underscores for spaces, and press a button."""
    page.wait_for_load_state()
    page.evaluate("document.querySelectorAll('form details').forEach((e) => (e.open = true))")
    for label, value in fields.items():
        field = page.get_by_label(label.replace("_", " "), exact=True)
        field.select_option(value) if field.evaluate("e => e.tagName") == "SELECT" else field.fill(value)
    if button:
        press(page, button)


def press(page, button):
    page.get_by_role("button", name=button, exact=True).click()


def submit(page, **fields):
    page.goto("/")
    fill(page, "Submit", **fields)
    expect(page.locator("h1 .status")).to_have_text("done")


def expect_fault(page, label, text):
    field = page.get_by_label(label, exact=True)
    expect(field).to_have_accessible_description(re.compile(re.escape(text)))
    expect(field.locator("..").get_by_role("alert")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_count(1)
