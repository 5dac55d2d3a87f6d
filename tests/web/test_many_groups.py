"""The overview of a run, a group's page within it, and comparisons."""

import csv
import io
import json
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from demoweb.accounts.models import AuditEntry
from demoweb.pipeline.stored_result import StoredResult
from tests.areas import HOSTILE, country, open_groups
from tests.site import PANAMA, SPAIN, SPAIN_LIFE, dataset_of, finished_run, text_of, work

RATES = {f"Area {n:02}": 1 / n for n in range(1, 61)}
"""Area n has a life expectancy of n years."""


def by_area(user, rates=RATES, **more):
    content = open_groups(rates).to_csv(index=False).encode()
    return finished_run(user, content=content, by=["area"], **more)


def listed(page):
    return [(row.rank, row.labels[0]) for row in page.context["rows"]]


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def test_a_large_run_opens_on_its_groups_ranked_and_paged(signed_in, user):
    url = by_area(user).get_absolute_url()

    first, second = signed_in.get(url), signed_in.get(url, {"page": 2})

    assert listed(first) + listed(second) == [(61 - n, f"Area {n:02}") for n in range(60, 0, -1)]
    assert "1 Area 60 60.00" in text_of(first)
    assert "run by analyst" in text_of(first)
    assert listed(signed_in.get(url, {"q": "area 17"})) == [(44, "Area 17")]
    assert listed(signed_in.get(url, {"sort": "by.area"}))[:2] == [(60, "Area 01"), (59, "Area 02")]
    assert "No group was found" in text_of(signed_in.get(url, {"q": "nowhere\0"}))
    assert signed_in.get(url, {"figure": "e0"}).status_code == 404


def test_a_groups_page_reads_no_other_and_asks_no_more_of_the_database(
    signed_in, user, monkeypatch
):
    many, one = by_area(user), by_area(user, {"Area 1": 1})
    monkeypatch.delattr(StoredResult, "_all_groups")

    def shown(url):
        with CaptureQueriesContext(connection) as queries:
            return signed_in.get(url), len(queries)

    shown(one.get_absolute_url())
    page, queries = shown(f"{many.get_absolute_url()}?group=41")

    assert page.context["account"].title == "Area 42"
    assert page.context["account"].answer.figures[0].value == "42.00"
    assert queries == shown(one.get_absolute_url())[1]
    assert signed_in.get(many.get_absolute_url(), {"group": 60}).status_code == 404


def test_the_history_asks_as_often_for_many_runs_as_for_one(signed_in, user):
    def queries():
        with CaptureQueriesContext(connection) as asked:
            assert "analyst" in text_of(signed_in.get("/runs/"))
        return len(asked)

    finished_run(user)
    few = queries()
    for _ in range(3):
        finished_run(user)

    assert queries() == few


def test_the_history_is_paged_with_no_run_lost_or_repeated(signed_in, user, monkeypatch):
    monkeypatch.setattr("demoweb.runs.views.runs.PAGE_ROWS", 2)
    runs = [finished_run(user) for _ in range(4)][::-1]

    first, second = (signed_in.get("/runs/", {"page": page}) for page in ("x", 2))

    assert first.context["page"] + second.context["page"] == runs
    assert ["Older" in text_of(page) for page in (first, second)] == [True, False]


def test_a_cause_links_to_its_groups(signed_in, user):
    url = by_area(user, RATES | {"Area 07": -1, "Area 09": -1}).get_absolute_url()

    [link] = re.findall(r'href="(\?cause=error[^"#]+)#ranking">2<', signed_in.get(url).text)

    assert listed(signed_in.get(url + link)) == [(None, "Area 07"), (None, "Area 09")]


def test_one_life_table_for_every_area_is_said_at_the_top(signed_in, user):
    header, *lines = SPAIN.decode().splitlines()
    areas = "\n".join([f"area,{header}", *(f"A{n},{line}" for n in range(9) for line in lines)])
    tables = {"data": areas.encode(), "life_table": SPAIN_LIFE}
    form = {f"input-{role}": dataset_of(user, content).pk for role, content in tables.items()}
    url = signed_in.post("/methods/sullivan/", form | {"by": "area"}).url
    work()

    top = text_of(signed_in.get(url)).partition("Ranking")[0]

    assert re.search("Warnings that hold for all groups .*has no column “area”", top)


def test_the_ranking_downloads_as_filtered_and_is_logged(signed_in, user):
    run = by_area(user)

    rows = rows_of(signed_in.get(f"/runs/{run.pk}/ranking.csv", {"q": "7", "sort": "e60"}))

    assert [(row["area"], row["rank"]) for row in rows] == [
        (f"Area {n:02}", str(61 - n)) for n in (7, 17, 27, 37, 47, 57)
    ]
    assert AuditEntry.objects.filter(action="download", subject_id=str(run.pk)).count() == 1


@pytest.mark.parametrize(
    ("url", "column"),
    [("/runs/{}/ranking.csv?", "cases"), ("/compare/comparison.csv?item={}", "value")],
)
def test_small_cells_are_asked_about_and_can_be_blanked(signed_in, user, url, column):
    content = b"area,age,population,disability\nA,0+,1000,2\nB,0+,1000,70\n"
    url = url.format(finished_run(user, "disability-prevalence", content, by=["area"]).pk)

    def cases(answer):
        rows = rows_of(signed_in.get(f"{url}&small_cells={answer}"))
        return {row[column] for row in rows if row.get("figure", "cases") == "cases"} - {""}

    assert "no full disclosure control" in text_of(signed_in.get(url))
    assert set(map(float, cases("keep"))) == {2, 70}
    assert set(map(float, cases("blank"))) == {70}


def test_groups_of_two_runs_compare_and_a_large_run_leads_to_its_groups(signed_in, user):
    few, many = by_area(user, {"North": 0.05, "South": 0.04}), by_area(user)

    picking = signed_in.get("/compare/", {"item": [few.pk, many.pk]}, follow=True)
    items = [*picking.context["carried"], f"{many.pk}:29"]
    page = signed_in.get("/compare/", {"item": items})

    assert "A. North With warnings B. South With warnings C. Area 30" in text_of(page)
    assert "20.00 25.00 30.00" in text_of(page)
    assert "open age group starts at 60" in text_of(page)


def test_a_comparison_refuses_what_it_cannot_show(signed_in, user, outsider):
    mine, theirs = by_area(user), finished_run(outsider)

    def status(item):
        return signed_in.get("/compare/", {"item": item}).status_code

    assert {status(each) for each in (theirs.pk, "x", f"{mine.pk}:60", f"{mine.pk}:-1")} == {404}
    crowded = signed_in.get("/compare/", {"item": [f"{mine.pk}:{n}" for n in range(13)]})
    assert "up to 12 groups, and 13 were chosen" in text_of(crowded)
    assert "Add from a run" in text_of(signed_in.get("/compare/"))


@pytest.mark.parametrize("name", HOSTILE)
def test_a_name_appears_literally_on_every_page(signed_in, user, name):
    run = by_area(user, RATES | {name: 0.001}, title=name)
    overview = signed_in.get(run.get_absolute_url())
    group = overview.context["rows"][0].group

    for page in (
        overview,
        signed_in.get(run.get_absolute_url(), {"group": group}),
        signed_in.get(run.get_absolute_url(), {"q": name}),
        signed_in.get("/compare/", {"item": f"{run.pk}:{group}"}),
        signed_in.get("/runs/"),
    ):
        assert name in text_of(page)
        assert "<script>alert" not in page.text


def test_resampled_limits_and_their_wording_are_on_every_page(signed_in, user):
    run = finished_run(user, "smam", PANAMA, by=["sex"], options={"replicates": 200, "seed": 5})
    summary = json.loads(signed_in.get(f"/runs/{run.pk}/result.json").getvalue())["results"][0]
    limits = "{smam_lower:.2f} to {smam_upper:.2f}".format(**summary["summary"])

    for url in (f"/runs/{run.pk}/", f"/runs/{run.pk}/groups/", f"/compare/?item={run.pk}"):
        text = text_of(signed_in.get(url))
        assert limits in text
        assert "percentiles of 200 replicates" in text
        assert "sampling error only" in text


def test_a_nation_is_marked_and_not_ranked(signed_in, user):
    content = country(6).to_csv(index=False).encode()
    run = finished_run(user, content=content, by=["area", "sex"])

    page = signed_in.get(run.get_absolute_url(), {"q": "nation", "keep.sex": "female"})

    [row] = page.context["rows"]
    assert "Total Nation Female" in text_of(page)
    assert "a total of others" in text_of(signed_in.get(f"/runs/{run.pk}/?group={row.group}"))
