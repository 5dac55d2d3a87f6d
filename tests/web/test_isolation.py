"""Another workspace's things as inputs and in lists. tests/access walks the routes themselves."""

from demoweb.accounts.services import issue_token, own_workspace
from demoweb.datasets.services import save_recipe
from tests.microdata import queued_tabulation
from tests.site import AUSTRIA, dataset_of, finished_run, upload


def saved_recipe(dataset, name="recipe"):
    return save_recipe(dataset=dataset, name=name, by=dataset.created_by)


def test_another_workspaces_objects_are_in_no_list(signed_in, user, outsider):
    saved_recipe(dataset_of(outsider, name="confidential.csv"), "confidential")
    finished_run(outsider, title="confidential")
    queued_tabulation(outsider, name="confidential.csv")

    for path in (
        "/datasets/",
        "/runs/",
        "/microdata/",
        "/methods/life-table/",
        dataset_of(user).get_absolute_url(),
    ):
        assert "confidential" not in signed_in.get(path).text


def test_another_workspaces_objects_cannot_be_inputs(signed_in, user, outsider):
    run = finished_run(outsider)
    dataset, token = run.inputs.get().dataset_id, {"Authorization": f"Bearer {issue_token(user)}"}

    for choice in (str(dataset), f"{run.pk}:life_table"):
        making = signed_in.get("/methods/sullivan/life_table/make/", {"input-data": choice})
        assert making.status_code == 404
        assert signed_in.get("/methods/life-table/", {"input-data": choice}).status_code == 404
        assert signed_in.post("/methods/life-table/", {"input-data": choice}).status_code == 404
    for given in (str(dataset), {"run": str(run.pk), "table": "life_table"}):
        body = {"method": "life-table", "inputs": {"data": given}}
        assert (
            signed_in.post("/api/v1/runs", body, "application/json", headers=token).status_code
            == 404
        )


def test_another_workspaces_recipe_cannot_be_applied(signed_in, user, outsider):
    theirs, own = saved_recipe(dataset_of(outsider)).pk, dataset_of(user)

    adding = signed_in.post("/datasets/", {"uploads": upload(AUSTRIA), "saved": theirs})
    applying = signed_in.post(own.get_absolute_url(), {"form": "apply", "saved": theirs})

    assert "saved" in adding.context["form"].errors
    assert "saved" in applying.context["apply_form"].errors


def test_only_a_member_can_add_to_a_workspace(client, user, outsider):
    theirs, token = own_workspace(outsider), {"Authorization": f"Bearer {issue_token(user)}"}

    def add():
        body = {"file": upload(AUSTRIA), "workspace": theirs.pk}
        return client.post("/api/v1/datasets", body, headers=token).status_code

    assert add() == 404
    theirs.members.add(user)
    assert add() == 201


def test_a_session_is_no_token(signed_in):
    assert signed_in.get("/api/v1/methods").status_code == 401
