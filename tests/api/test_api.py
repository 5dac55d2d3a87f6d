import json

import pytest
from pytest import approx

from demoweb.cli import main
from demoweb.paths import FIXTURES
from tests.site import AUSTRIA, PANAMA, SPAIN, SPAIN_LIFE
from tests.workbooks import workbook


def test_health_needs_no_token_and_notices_broken_storage(db, client, monkeypatch):
    assert client.get("/healthz").status_code == 200

    def full(*arguments):
        raise OSError

    monkeypatch.setattr("django.core.files.storage.FileSystemStorage.save", full)
    assert client.get("/healthz").status_code == 503


def test_a_wrong_token_is_401_with_a_code(db, client):
    response = client.get("/api/v1/methods", headers={"Authorization": "Bearer wrong"})

    assert (response.status_code, response.json()["code"]) == (401, "unauthorized")


def test_the_schema_lists_the_routes_and_the_methods(client):
    schema = client.get("/api/v1/openapi.json").json()

    assert {"/api/v1/datasets", "/api/v1/runs/{run_id}/result"} <= schema["paths"].keys()
    assert "smam" in schema["components"]["schemas"]["RunIn"]["properties"]["method"]["enum"]


def test_spain_from_upload_to_result(api):
    run = api.finish("sullivan", {"data": SPAIN, "life_table": SPAIN_LIFE})

    summary = api.result(run)["results"][0]["summary"]
    assert api.get(f"/api/v1/runs/{run}").json()["status"] == "done"
    assert [summary["ex"], summary["dfle"]] == approx([75.29, 68.52], abs=0.005)


def test_the_api_and_the_command_line_give_the_same_document(api, capsys):
    run = api.finish("smam", {"data": PANAMA}, options={"upper_age": 55}, by=["sex"])
    path = FIXTURES / "panama-1976/marital_status.csv"

    main(["run", "smam", f"--input=data={path}", "--set=upper_age=55", "--by=sex", "--format=json"])

    printed, served = json.loads(capsys.readouterr().out), api.result(run)
    served["inputs"][0]["name"] = path.name
    assert served == printed


def test_an_upload_comes_back_byte_for_byte_and_takes_a_sheet_and_a_recipe(api):
    content = workbook(a=[["age", "mx"], ["60+", 1]], b=[["age", "r"], ["60+", 0.05]])

    added = api.add(content, sheet="b", recipe='{"columns": {"r": "mx"}}')

    dataset = added.json()["id"]
    assert added.status_code == 201
    assert api.get(f"/api/v1/datasets/{dataset}/original").getvalue() == content
    run = api.finish("life-table", {"data": [dataset]})
    assert api.result(run)["results"][0]["summary"] == {"e60": approx(20)}


def test_a_table_of_one_run_feeds_another_with_its_warnings(api):
    first = api.finish("life-table", {"data": AUSTRIA})

    second = api.finish(
        "sullivan", {"data": SPAIN, "life_table": {"run": first, "table": "life_table"}}
    )

    e0, chained = api.result(first)["results"][0]["summary"]["e0"], api.result(second)
    assert chained["results"][0]["summary"]["ex"] == approx(e0)
    assert "deaths_unadjusted" in [note["code"] for note in chained["inputs"][1]["notes"]]


def test_an_unreadable_upload_is_refused_but_kept(api):
    response = api.add(b"\0\1\2\3")

    assert (response.status_code, response.json()["code"]) == (422, "not_a_table")
    assert api.get(f"/api/v1/datasets/{response.json()['id']}/original").getvalue() == b"\0\1\2\3"
    assert api.start("smam", {"data": response.json()["id"]}).status_code == 422


def test_a_failed_run_has_its_error_in_the_readers_language_and_no_result(api):
    run = api.finish("life-table", {"data": AUSTRIA.replace(b"419", b"-419")})

    status = api.get(f"/api/v1/runs/{run}", headers={"Accept-Language": "es"}).json()

    assert (status["status"], status["error"]["code"]) == ("failed", "negative_value")
    assert "fila 2, columna «deaths»" in status["error"]["message"]
    assert api.get(f"/api/v1/runs/{run}/result").status_code == 409


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ({"method": "other"}, "unknown_method"),
        ({"options": {"radix": {"a": 1}}}, "option_wrong_type"),
        ({"options": {"radix": 10**400}}, "option_wrong_type"),
        ({"options": []}, "bad_request"),
        ({"by": ["sex"]}, "unknown_column"),
        ({"where": {"age": ["0", "\0"]}}, "bad_request"),
        ({"title": "\ud800"}, "bad_request"),
        ({"option": {}}, "bad_request"),
        ({"inputs": {"data": "17"}}, "bad_request"),
        ({"inputs": {"data": []}}, "missing_input"),
    ],
)
def test_a_bad_request_is_422_with_a_code_and_a_message(api, more, code):
    response = api.start(**{"method": "life-table", "inputs": {"data": AUSTRIA}} | more)

    assert (response.status_code, response.json()["code"]) == (422, code)
    assert response.json()["message"]


def test_other_mistakes_are_json_too(api):
    run = api.finish("life-table", {"data": AUSTRIA})

    responses = [
        api.post("/api/v1/runs", "{", "application/json"),
        api.post("/api/v1/datasets", {}),
        api.add(AUSTRIA, recipe="{"),
        api.get("/api/v1/runs/17"),
        api.get("/api/v1/other"),
        api.get(f"/api/v1/runs/{run}/result?format=exe"),
        api.get(f"/api/v1/runs/{run}/result?language=xx"),
    ]

    assert [response.status_code for response in responses] == [400, 422, 422, 404, 404, 422, 422]
    assert all({"code", "message"} <= response.json().keys() for response in responses)
