"""Charts and reports in Chromium, with a real worker."""

import csv
import io

from axe_playwright_python.sync_playwright import Axe
from PIL import Image

from tests.reports import HOSTILE, Page, image, squeezed, words_in
from tests.system.test_browser import assert_accessible


def synthetic_prevalence():
    """An area and five health states whose names are formulas and markup."""
    rows = [["area", "age", "population", *HOSTILE]]
    for age in ("0-19", "20-39", "40-59", "60+"):
        rows.append([" ".join(HOSTILE[:4]), age, 1000, 10, 20, 30, 40, 50])
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def saved(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value.suggested_filename, download.value.path().read_bytes()


def test_labels_stay_text_from_the_chart_to_its_files_and_a_report(page, laptop):
    run = laptop.submit("disability-prevalence", synthetic_prevalence(), by=["area"])
    page.goto(f"{laptop.address}/runs/{run}/")
    chart = page.locator("figure").first
    chart.locator(".legendtext").first.wait_for()

    assert chart.locator(".legendtext").all_text_contents() == list(HOSTILE)
    legend, plot = (chart.locator(part).first.bounding_box() for part in (".legend", ".main-svg"))
    assert plot["y"] <= legend["y"] < plot["y"] + 100, "Plotly's own styles were not applied"
    chart.locator(".nsewdrag").hover(position={"x": 3, "y": 60}, force=True)
    tooltip = chart.locator(".hoverlayer .legendtext")
    tooltip.first.wait_for()
    assert {text.rsplit(" : ")[0] for text in tooltip.all_text_contents()} == set(HOSTILE)

    name, svg = saved(page, chart.get_by_role("button", name="SVG"))
    stem = "Prevalence by age · =1+1 _script_alert(1)__script_ #import _x_ $_frac$"
    assert name == f"{stem}.svg"
    assert {f"Prevalence by age · {' '.join(HOSTILE[:4])}", *HOSTILE} <= set(Page(svg).texts)
    assert "script" not in [tag for tag, _ in Page(svg).tags]
    name, png = saved(page, chart.locator(".chart-files").get_by_role("button", name="PNG"))
    assert (name, Image.open(io.BytesIO(png)).width) == (f"{stem}.png", 1800)

    result = page.url
    page.goto(f"{laptop.address}/reports/letterhead/")
    page.get_by_label("Name of the office").fill("Office")
    logo = {"name": "logo.png", "mimeType": "image/png", "buffer": image()}
    page.get_by_label("Logo").set_input_files(logo)
    page.get_by_role("button", name="Save").click()
    page.get_by_role("img", name="Logo").wait_for()
    assert_accessible(page)
    page.goto(f"{laptop.address}/reports/runs/")
    assert_accessible(page)
    page.get_by_role("checkbox").check()
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("Findings").fill(" ".join(HOSTILE))
    assert_accessible(page)
    page.get_by_role("button", name="Make the report").click()
    _, pdf = saved(page, page.get_by_role("link", name="Download: PDF"))
    assert squeezed(" ".join(HOSTILE)) in words_in(pdf, "pdf")
    assert_accessible(page)
    page.goto(f"{laptop.address}/reports/")
    assert_accessible(page)

    page.goto(result)
    page.get_by_role("link", name="Make a report").click()
    page.get_by_label("Format").select_option("html")
    page.get_by_role("button", name="Make the report").click()
    _, report = saved(page, page.get_by_role("link", name="Download: HTML"))
    page.goto("about:blank")
    page.set_content(report.decode())
    found = Axe().run(page)
    assert found.violations_count == 0, found.generate_report()
