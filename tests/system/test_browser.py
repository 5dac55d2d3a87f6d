"""The site as a user meets it, in Chromium."""

import json

from axe_playwright_python.sync_playwright import Axe
from pytest import approx

from demoweb.paths import FIXTURES
from tests.site import PANAMA

SPAIN = FIXTURES / "spain-1999-men"


def assert_accessible(page):
    """No violation that axe can find, and no sideways scrolling on a phone."""
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()
    page.set_viewport_size({"width": 360, "height": 700})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 360")
    page.set_viewport_size({"width": 1280, "height": 800})


def answer(page):
    page.locator(".chart .main-svg").first.wait_for()
    return page.locator(".answer b").all_inner_texts()


def test_from_two_uploads_to_sullivans_result(page):
    assert_accessible(page)
    page.get_by_role("link", name="Data", exact=True).click()
    page.get_by_label("CSV or Excel files").set_input_files(
        [SPAIN / "prevalence.csv", SPAIN / "life_table.csv"]
    )
    page.get_by_role("button", name="Add the data").click()
    page.get_by_role("link", name="prevalence.csv").wait_for()
    assert_accessible(page)
    page.get_by_role("link", name="prevalence.csv").click()
    assert_accessible(page)
    page.get_by_role("link", name="Sullivan").click()
    assert_accessible(page)
    page.get_by_role("button", name="Compute").press("Enter")

    assert answer(page) == ["75.29", "68.52", "6.77"]
    assert page.get_by_role("cell", name="596,631").is_visible()
    buttons = page.locator(".chart").first.locator(".modebar-btn")
    titles = [button.get_attribute("data-title") for button in buttons.all()]
    assert titles == ["Download the chart as PNG", "Reset the axes"]
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="JSON").click()
    document = json.loads(download.value.path().read_bytes())
    assert document["results"][0]["summary"]["dfle"] == approx(68.52, abs=0.005)

    page.locator(".menu summary").last.click()
    page.get_by_role("button", name="Español").click()
    page.get_by_role("heading", name="Gráficos").wait_for()
    assert answer(page) == ["75,29", "68,52", "6,77"]
    page.get_by_role("link", name="Cálculos").click()
    assert_accessible(page)


def test_a_bad_cell_is_pointed_at_corrected_and_run_again(page):
    page.get_by_role("link", name="SMAM").first.click()
    content = PANAMA.replace(b"2752,", b"2752,?").replace(b"2695,", b"2695,?")
    page.get_by_label("Or upload a file").set_input_files(
        {"name": "panama.csv", "mimeType": "text/csv", "buffer": content}
    )
    assert page.get_by_role("checkbox", name="Sex").is_checked()
    page.get_by_role("button", name="Compute").click()
    assert "row 2, column “single”" in page.get_by_role("alert").inner_text()
    failed = page.url

    page.get_by_role("link", name="Correct the cells").click()
    page.get_by_label("Edit the cells").fill(PANAMA.decode())
    page.get_by_role("button", name="Save as a new version").click()
    page.get_by_role("heading", name="panama.csv (v2)").wait_for()
    page.goto(failed)
    page.get_by_role("button", name="Compute").click()

    assert answer(page) == ["25.46"]
    page.get_by_label("Group", exact=True).select_option(label="Female")
    page.get_by_role("button", name="Show").click()
    page.get_by_role("heading", name="Female").wait_for()
    assert answer(page) == ["21.83"]
