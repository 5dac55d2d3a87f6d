"""Resampled limits from the form to the result page, in Chromium."""

from demoweb.paths import FIXTURES
from tests.system.test_browser import assert_accessible


def test_replicates_asked_for_in_the_form_give_limits_on_the_page(page):
    page.get_by_role("link", name="Data", exact=True).click()
    page.locator("input[type=file]").first.set_input_files(FIXTURES / "austria-1992-men/deaths.csv")
    page.get_by_role("button", name="Add the data").click()
    page.get_by_role("link", name="Life table").first.click()
    page.get_by_label("Replicates for confidence limits").fill("500")
    page.get_by_role("button", name="Compute").press("Enter")

    page.locator(".chart .main-svg").first.wait_for()
    assert page.get_by_text("percentiles of 500 replicates").first.is_visible()
    assert page.get_by_text("Replicates that failed: 0.").first.is_visible()
    assert_accessible(page)
