"""The question about small counts, in Chromium. The table is synthetic."""

from tests.system.test_browser import assert_accessible


def test_small_counts_are_blanked_on_the_way_to_a_download(page, tmp_path):
    (tmp_path / "births.csv").write_text("age,births\n15-19,2\n20-24,30\n25-29,4\n")
    page.get_by_role("link", name="Data", exact=True).click()
    page.locator("input[type=file]").first.set_input_files(tmp_path / "births.csv")
    page.get_by_role("button", name="Add the data").click()
    page.get_by_role("link", name="Mean age at childbearing").first.click()
    page.get_by_role("button", name="Compute").click()

    page.get_by_role("link", name="This table as CSV").click()

    page.get_by_text("below 3 in this result: 1.").wait_for()
    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download with them blanked").click()
    rows = download.value.path().read_text(encoding="utf-8-sig").splitlines()
    assert [row.split(",")[3] for row in rows] == ["births", "", "30.0", "4.0"]
