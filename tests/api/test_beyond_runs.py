"""What the pages do besides uploading and running, done through the API."""

import io
import json

import pytest
from pypdf import PdfReader
from pytest import approx

from demoweb.accounts.models import Membership
from demoweb.accounts.services import issue_token
from demoweb.bundles.attempt import ImportAttempt
from demoweb.microdata.attempt import TabulationAttempt
from demoweb.presenting.formats import FORMATS
from tests.api.client import Api
from tests.reports import make_reports
from tests.site import AUSTRIA, PANAMA, upload, work

# At a constant death rate, life expectancy is its inverse: 20, 25 and 10 years.
RATES = b"area,age,mx\nA,60+,0.05\nB,60+,0.04\nC,60+,0.1\nD,60+,oops\n"
SMALL = b"age,births\n15-19,100\n20-24,300\n25-29,250\n30-34,150\n35-39,80\n40-44,30\n45-49,2\n"


@pytest.fixture
def areas(api):
    return api.finish("life-table", {"data": RATES}, by=["area"], title="Four areas")


def test_pages_hold_every_item_once(api):
    added = [api.add(AUSTRIA).json()["id"] for _ in range(5)]

    pages = [api.read("datasets", limit=2, offset=offset) for offset in (0, 2, 4, 6)]

    assert [item["id"] for page in pages for item in page["items"]] == added[::-1]
    assert {page["count"] for page in pages} == {5}
    assert api.get("/api/v1/datasets?limit=0").status_code == 422


def test_runs_are_searched_and_filtered(api, areas):
    api.start("smam", {"data": PANAMA}, by=["sex"])

    assert [run["id"] for run in api.read("runs", q="FOUR\0")["items"]] == [areas]
    assert [run["method"] for run in api.read("runs", status="queued")["items"]] == ["smam"]


def test_a_correction_is_a_new_version_and_its_recipe_can_be_kept(api):
    first = api.add(RATES).json()["id"]
    recipe = json.dumps({"cells": {"C5": "0.2"}, "decimal": "."})

    second = api.post(f"/api/v1/datasets/{first}/versions", {"recipe": recipe}).json()

    assert (second["version"], second["problems"]) == (2, [])
    rows = api.read(f"datasets/{second['id']}/rows", offset=3)
    assert rows == {"count": 4, "items": [{"area": "D", "age": "60+", "mx": 0.2}]}
    assert api.read(f"datasets/{first}/rows", offset=3)["items"][0]["mx"] == "oops"
    saved = api.send("recipes", {"dataset": second["id"], "name": "Rates"}).json()["id"]
    assert api.read(f"recipes/{saved}") == {"version": 1, "decimal": "."}


def test_a_runs_request_can_be_sent_again(api, areas):
    again = api.send("runs", api.read(f"runs/{areas}/request")).json()["id"]
    work()

    assert api.result(again)["results"] == api.result(areas)["results"]


def test_groups_are_ranked_filtered_and_opened_alone(api, areas):
    ranking = api.read(f"runs/{areas}/groups")

    shown = [
        (g["group"]["area"], g["rank"], g["figures"]["e60"]["value"]) for g in ranking["items"]
    ]
    assert shown == [
        ("B", 1, approx(25)),
        ("A", 2, approx(20)),
        ("C", 3, approx(10)),
        ("D", None, None),
    ]
    [failed] = api.read(f"runs/{areas}/groups", cause="error.not_a_number")["items"]
    assert failed["error"]["code"] == "not_a_number"
    assert api.read(f"runs/{areas}/groups", keep="area=C")["count"] == 1
    assert [api.read(f"runs/{areas}/groups/{n}") for n in range(4)] == api.result(areas)["results"]
    assert api.get(f"/api/v1/runs/{areas}/groups/4").status_code == 404


def test_a_comparison_lists_differences_and_doubts(api, areas):
    austria = api.finish("life-table", {"data": AUSTRIA}, options={"sex": "male"})

    answer = api.send(
        "comparisons", {"items": [{"run": areas, "group": 1}, {"run": austria}]}
    ).json()

    [e60] = [line for line in answer["lines"] if line["name"] == "e60"]
    assert [each["value"] for each in e60["figures"]] == [approx(25), approx(18.43, abs=0.01)]
    assert "Sex" in answer["differences"]
    assert answer["doubts"]


@pytest.mark.parametrize("name", [*FORMATS, "bundle"])
def test_every_format_of_the_command_line(api, areas, name):
    response = api.get(f"/api/v1/runs/{areas}/result", {"format": name})

    assert (response.status_code, len(response.getvalue()) > 100) == (200, True)


def test_small_cells_are_counted_and_can_be_blanked(api):
    run = api.finish("mean-age-childbearing", {"data": SMALL})
    kept, blanked = (
        api.get(f"/api/v1/runs/{run}/result", {"small_cells": how}) for how in ("keep", "blank")
    )

    assert kept["X-Small-Cells"] == "1"
    rows = [json.loads(r.getvalue())["results"][0]["tables"]["working"] for r in (kept, blanked)]
    assert [each[-1]["births"] for each in rows] == [2, None]
    assert api.send("reports", {"runs": [{"run": run}]}).json()["code"] == "report_has_small_cells"


def test_a_report(api, areas):
    workspace = api.read("workspaces")["items"][0]["id"]
    api.post(f"/api/v1/workspaces/{workspace}/letterhead", {"office": "Statistics Office"})
    report = api.send("reports", {"runs": [{"run": areas, "groups": []}], "findings": "B leads."})
    path = f"/api/v1/reports/{report.json()['id']}/file"
    assert api.get(path).status_code == 409

    make_reports()

    text = PdfReader(io.BytesIO(api.get(path).getvalue())).pages[0].extract_text()
    assert "Statistics Office" in text
    assert "B leads." in text


def test_a_bundle_goes_out_and_comes_back(api, areas):
    bundle = api.get(f"/api/v1/runs/{areas}/result?format=bundle").getvalue()

    job = api.post("/api/v1/bundles", {"file": upload(bundle)}).json()["id"]
    ImportAttempt.claim(job).carry_out()

    [imported] = api.read(f"bundles/{job}")["runs"]
    assert (imported["differing"], imported["compared"] > 0) == (0, True)
    assert api.result(imported["run"])["results"] == api.result(areas)["results"]


def test_person_records_are_tabulated_and_deleted(api):
    records = api.post("/api/v1/microdata", {"file": upload(b"AGE,W\n0,2\n0,3\n1,4\n")}).json()
    recipe = {
        "version": 1,
        "weight": {"column": "W"},
        "age": {"column": "AGE", "codes": {"years": ["0..1"]}},
    }
    job = api.send("tabulations", {"microdata": records["id"], "name": "Ages", "recipe": recipe})

    TabulationAttempt.claim(job.json()["id"]).carry_out()
    api.delete(f"/api/v1/microdata/{records['id']}/records")

    table = api.read(f"tabulations/{job.json()['id']}")["dataset"]
    assert records["columns"] == ["AGE", "W"]
    assert [row["population"] for row in api.read(f"datasets/{table}/rows")["items"]] == [5, 4]
    assert api.read(f"microdata/{records['id']}")["deleted_at"]


def test_an_approved_run_holds_its_input_and_the_log_tells_all(api, areas, outsider):
    workspace = api.read(f"runs/{areas}")["workspace"]
    Membership.objects.create(user=outsider, workspace_id=workspace, role="analyst")
    colleague = Api(headers={"Authorization": f"Bearer {issue_token(outsider)}"})
    [dataset] = api.read(f"runs/{areas}/request")["inputs"]["data"]

    api.send(f"runs/{areas}/review", {"step": "submit"})
    assert api.send(f"runs/{areas}/review", {"step": "approve"}).json()["code"] == "own_run"
    colleague.send(f"runs/{areas}/review", {"step": "approve"})

    assert api.send(f"bin/dataset/{dataset}", {"along": [areas]}).json()["code"] == "approved"
    log = api.read(f"workspaces/{workspace}/audit")["items"]
    assert [entry["action"] for entry in log] == ["approve", "submit", "run", "upload"]


def test_the_bin(api, areas):
    [dataset] = api.read(f"runs/{areas}/request")["inputs"]["data"]
    assert api.send(f"bin/dataset/{dataset}", {"along": []}).json()["code"] == "in_use"

    api.send(f"bin/dataset/{dataset}", {"along": [areas]})
    assert (api.read("bin")["count"], api.read("runs")["count"]) == (2, 0)

    api.send(f"bin/run/{areas}/restore")
    assert (api.read("bin")["count"], api.read("datasets")["count"]) == (0, 1)


def test_the_rate_of_uploads_is_429(api, settings):
    settings.UPLOADS_PER_HOUR = 1

    assert [api.add(AUSTRIA).status_code for _ in range(2)] == [201, 429]
