"""Downloads on the site. The tables with small counts are synthetic."""

import csv
import html
import io
import re
from urllib.parse import unquote

import pytest

from demoweb.accounts.models import AuditEntry, Membership
from demoweb.downloads import attachment
from tests.reports import words_in
from tests.site import AUSTRIA, PANAMA, finished_run, text_of
from tests.workbooks import opened

BIRTHS = b"age,births\n15-19,2\n20-24,30\n25-29,4\n"


@pytest.fixture
def run(user):
    return finished_run(user, "mean-age-childbearing", BIRTHS)


def follow(client, page, words):
    [link] = re.findall(rf'href="([^"]+)">{words}<', page.text)
    path = page.request["PATH_INFO"] if link.startswith("?") else ""
    return client.get(path + html.unescape(link))


def births_in(response):
    rows = csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig")))
    return [row["births"] for row in rows]


def downloads():
    return [entry.details for entry in AuditEntry.objects.filter(action="download").order_by("pk")]


def test_the_user_is_told_of_small_counts_and_chooses(signed_in, run):
    question = follow(signed_in, signed_in.get(run.get_absolute_url()), "CSV")

    assert "Counts above 0 and below 3 in this result: 1." in text_of(question)
    assert "no full disclosure control" in text_of(question)
    assert downloads() == []
    assert births_in(follow(signed_in, question, "Download with them blanked")) == [""]
    assert births_in(follow(signed_in, question, "Download with them shown")) == ["36.0"]
    assert downloads() == [{"format": "csv", "blanked_below": 3}, {"format": "csv"}]


def test_a_tables_own_link_asks_too_and_keeps_its_table(signed_in, run):
    page = signed_in.get(run.get_absolute_url())

    question = follow(signed_in, page, "This table as CSV, unrounded")

    assert births_in(follow(signed_in, question, "Download with them blanked")) == [
        "",
        "30.0",
        "4.0",
    ]


@pytest.mark.parametrize(
    ("minimum", "told"), [(1, None), (2, None), (5, "below 5 in this result: 2")]
)
def test_the_workspace_sets_the_minimum(signed_in, run, minimum, told):
    run.workspace.minimum_count = minimum
    run.workspace.save()

    answer = signed_in.get(f"{run.get_absolute_url()}result.json?small_cells=ask")

    assert told in text_of(answer) if told else answer["Content-Type"] == "application/json"


def test_a_program_gets_the_file_but_a_browser_or_a_typo_the_question(signed_in, run):
    address = f"{run.get_absolute_url()}result.csv"

    assert births_in(signed_in.get(address)) == ["36.0"]
    assert "Small counts" in signed_in.get(address, headers={"Sec-Fetch-Dest": "document"}).text
    assert "Small counts" in signed_in.get(f"{address}?small_cells=blnak").text


def test_the_input_cells_of_a_workbook_are_asked_about(signed_in, user):
    few = AUSTRIA.replace(b",419", b",2")
    address = finished_run(user, "life-table", few).get_absolute_url()

    question = follow(signed_in, signed_in.get(address), "Excel")

    assert "in this result: 1." in text_of(question)
    for words, has_formulas in (("shown", True), ("blanked", False)):
        book = opened(follow(signed_in, question, f"Download with them {words}").getvalue())
        assert ("Formulas" in book.sheetnames) == has_formulas


def test_a_groups_page_offers_that_groups_formulas_with_all_groups(signed_in, user):
    address = finished_run(user, "smam", PANAMA, by=["sex"]).get_absolute_url()

    answer = follow(signed_in, signed_in.get(f"{address}?group=1"), "Excel")

    book = opened(answer.getvalue())
    assert book["Formulas"]["A1"].value.endswith("Female")
    assert [cell.value for cell in book["Summary"]["A"][2:]] == ["male", "female"]
    assert "smam-Female-" in answer["Content-Disposition"]


@pytest.mark.parametrize("group", ["1", "-1", "x", "²", "9" * 5000])
def test_a_group_that_the_run_lacks_is_refused(signed_in, run, group):
    answer = signed_in.get(f"{run.get_absolute_url()}result.xlsx", {"group": group}, follow=True)

    assert "does not name one group" in text_of(answer)
    assert downloads() == []


@pytest.mark.parametrize("name", ["html", "pdf", "docx"])
def test_a_viewer_gets_a_plain_report_after_the_question_on_small_counts(signed_in, run, name):
    Membership.objects.update(role="viewer")
    button = {"html": "HTML", "pdf": "PDF", "docx": "Word"}[name]

    question = follow(signed_in, signed_in.get(run.get_absolute_url()), button)
    blanked = words_in(follow(signed_in, question, "Download with them blanked").getvalue(), name)
    shown = words_in(follow(signed_in, question, "Download with them shown").getvalue(), name)

    assert "Births36" in shown
    assert "Births36" not in blanked
    assert "wereblanked" in blanked
    assert "wereblanked" not in shown
    assert [each.get("blanked_below") for each in downloads()] == [3, None]


def test_a_file_is_named_for_a_group_only_if_it_features_it(signed_in, user):
    run = finished_run(user, "smam", PANAMA, by=["sex"])

    report, table = (
        signed_in.get(f"{run.get_absolute_url()}result.{name}?group=1") for name in ("html", "csv")
    )

    assert "smam-Female-" in report["Content-Disposition"]
    assert "showninfullare:Female." in words_in(report.getvalue(), "html")
    assert "Female" not in table["Content-Disposition"]


@pytest.mark.parametrize("page", ["", "groups/", "compare", "dataset"])
def test_every_chart_links_to_its_figures(signed_in, user, page):
    run = finished_run(user, "smam", PANAMA, by=["sex"])
    address = {
        "compare": f"/compare/?item={run.pk}:0&item={run.pk}:1",
        "dataset": run.inputs.get().dataset.get_absolute_url(),
    }.get(page, run.get_absolute_url() + page)

    text = signed_in.get(address).text

    targets = re.findall(r'class="chart-table" href="#([^"]*)"', text)
    assert len(targets) == text.count("<figure>") > 0
    assert [text.count(f' id="{each}"') for each in targets] == [1] * len(targets)


@pytest.mark.parametrize(
    ("given", "saved"),
    [
        ("=1+1.csv", "=1+1.csv"),
        ("<script>.csv", "_script_.csv"),
        ('#import "x".csv', "#import _x_.csv"),
        (r"$\frac$.csv", "$_frac$.csv"),
        ("../a\r\nb: c.csv", ".._a__b_ c.csv"),
        ("Ñuñoa\N{RIGHT-TO-LEFT OVERRIDE}exe.csv", "Ñuñoa_exe.csv"),
        ("ñ" * 300 + ".csv", "ñ" * 100 + ".csv"),
    ],
)
def test_a_file_name_keeps_the_users_text_as_far_as_a_file_system_can(given, saved):
    header = attachment(b"", given)["Content-Disposition"]

    assert unquote(header) in (
        f'attachment; filename="{saved}"',
        f"attachment; filename*=utf-8''{saved}",
    )
