"""Ranking and comparing areas in Chromium, whose names must stay text."""

from playwright.sync_api import expect

from tests.areas import HOSTILE, open_groups
from tests.system.processes import wait_for
from tests.system.test_browser import assert_accessible


def tooltip(page, number):
    point = page.locator(".chart .point").nth(number)
    point.scroll_into_view_if_needed()
    point.hover(force=True)
    return page.locator(".chart .hovertext")


def test_from_an_overview_to_a_comparison(laptop, page):
    names = [*HOSTILE, "East", "North", "South", "West"]
    rates = open_groups({name: 1 / (30 - number) for number, name in enumerate(names)})
    run = laptop.submit("life-table", rates.to_csv(index=False).encode(), by=["area"])
    wait_for(lambda: laptop.status(run) == "done")
    page.goto(f"{laptop.address}/runs/{run}/")

    labels = page.locator(".chart .ytick")
    expect(labels).to_have_text([f"{n}. {name}" for n, name in enumerate(names, 1)], timeout=60_000)
    for number, name in enumerate(HOSTILE):
        expect(tooltip(page, number)).to_have_text(f"{name}{30 - number}.00", timeout=60_000)
    assert_accessible(page)

    for name in HOSTILE[:4]:
        page.get_by_role("checkbox", name=f"Compare: {name}").check()
    page.get_by_role("button", name="Compare the ticked groups").click()

    lettered = [f"{letter}. {name}" for letter, name in zip("ABCD", HOSTILE, strict=False)]
    expect(labels).to_have_text(lettered, timeout=60_000)
    expect(tooltip(page, 1)).to_contain_text(f"{lettered[1]}29.00", timeout=60_000)
    assert_accessible(page)
    page.get_by_role("link", name="Remove").first.click()
    expect(labels).to_have_count(3, timeout=60_000)
