"""Datasets and person records in a shared workspace: roles, the audit log and fair use."""

import re

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from demoweb.accounts.access import CHOSEN
from demoweb.accounts.bin import put_in_bin
from demoweb.accounts.models import AuditEntry, Membership, Role
from demoweb.accounts.services import own_workspace
from demoweb.datasets import services as datasets
from demoweb.datasets.models import Dataset
from demoweb.microdata import services as microdata
from demoweb.microdata.models import Microdata
from demoweb.reading import Recipe, formats
from demoweb.tabulating import Recipe as TabulationRecipe
from methods.core.problems import Refusal
from tests.microdata import PERSONS, RECIPE, microdata_of, queued_tabulation, work
from tests.site import AUSTRIA, dataset_of, text_of, upload


@pytest.fixture
def join(client, user, outsider):
    """Signs the outsider in to the user's workspace, in a role."""

    def join(role):
        Membership.objects.create(user=outsider, workspace=own_workspace(user), role=role)
        client.force_login(outsider, backend="django.contrib.auth.backends.ModelBackend")
        session = client.session
        session[CHOSEN] = str(own_workspace(user).pk)
        session.save()
        return client

    return join


def deeds():
    return list(AuditEntry.objects.order_by("pk").values_list("action", "subject_kind"))


def test_lists_and_uploads_are_those_of_the_current_workspace(join, user, outsider):
    dataset_of(outsider, name="private.csv")
    client = join(Role.ANALYST)

    client.post("/datasets/", {"uploads": upload(AUSTRIA, "shared.csv")})
    client.post("/microdata/", {"file": upload(PERSONS)})

    [listed] = client.get("/datasets/").context["page"]
    assert (listed.name, listed.workspace) == ("shared.csv", own_workspace(user))
    assert Microdata.objects.get().workspace == own_workspace(user)


def test_no_service_lets_a_viewer_change_anything(join, user, outsider):
    dataset, tabulation = dataset_of(user), queued_tabulation(user)
    join(Role.VIEWER)
    before, where = deeds(), {"workspace": own_workspace(user)}
    table = {"name": dataset.name, "content": AUSTRIA, **where}
    job = {"recipe": TabulationRecipe.parse(RECIPE), "name": "a", "language": "en"}

    for service, arguments in (
        (datasets.upload_dataset, table),
        (datasets.add_dataset, table),
        (datasets.add_once, table),
        (datasets.correct_dataset, {"previous": dataset, "recipe": Recipe(decimal=".")}),
        (datasets.save_recipe, {"dataset": dataset, "name": "a"}),
        (microdata.add_microdata, {"upload": SimpleUploadedFile("a", PERSONS), **where}),
        (microdata.start_tabulation, {"microdata": tabulation.microdata, **job}),
        (microdata.cancel_tabulation, {"tabulation": tabulation}),
        (microdata.delete_records, {"microdata": tabulation.microdata}),
    ):
        with pytest.raises(PermissionDenied):
            service(**arguments, by=outsider)

    assert deeds() == before


@pytest.mark.parametrize("role", [Role.VIEWER, Role.ANALYST])
def test_only_those_who_may_edit_see_the_controls(join, user, role):
    recipe = Recipe(cells={"B2": "5"})
    dataset = datasets.correct_dataset(previous=dataset_of(user), recipe=recipe, by=user)
    datasets.save_recipe(dataset=dataset, name="Yearly", by=user)
    tabulation, client = queued_tabulation(user), join(role)
    things = (dataset, tabulation, tabulation.microdata)

    for path in ("/datasets/", "/microdata/", *(each.get_absolute_url() for each in things)):
        main = client.get(path).text.partition("<main")[2].partition("</main>")[0]
        links = r'href="[^"]*(?:/correct/|/delete/|/tabulate/|/methods/)'
        controls = re.findall(rf'method="post"|{links}', main)
        assert bool(controls) == (role == Role.ANALYST), (path, controls)


def test_a_viewer_is_told_of_an_open_question(join, user):
    dataset = dataset_of(user, b"age,deaths\n60+,1.234\n")

    page = join(Role.VIEWER).get(dataset.get_absolute_url())

    assert page.context["problems"] == [question.finding for question in dataset.questions] != []


def test_what_is_done_to_a_dataset_is_recorded(signed_in):
    page = signed_in.post("/datasets/", {"uploads": upload(AUSTRIA)}).url
    page = signed_in.post(page, {"form": "cell", "cell": "B2", "value": "5"}).url.split("?")[0]
    signed_in.post(page, {"form": "save", "name": "Yearly"})
    signed_in.get(f"{page}original")
    signed_in.get(f"{page}recipe.json")

    assert deeds()[-5:] == [
        ("upload", "dataset"),
        ("change", "dataset"),
        ("create", "savedrecipe"),
        *[("download", "dataset")] * 2,
    ]


def test_what_is_done_to_person_records_is_recorded_once(signed_in, user):
    tabulation = queued_tabulation(user)
    work()
    signed_in.get(f"{tabulation.get_absolute_url()}recipe.json")
    for _ in range(2):
        signed_in.post(f"{tabulation.microdata.get_absolute_url()}delete/")

    assert deeds()[-5:] == [
        ("upload", "microdata"),
        ("run", "tabulation"),
        ("create", "dataset"),
        ("download", "tabulation"),
        ("delete", "microdata"),
    ]


def test_past_the_rate_of_uploads_the_files_refused_are_named(signed_in, settings):
    settings.UPLOADS_PER_HOUR = 1
    files = [upload(AUSTRIA, "first.csv"), upload(AUSTRIA, "second.csv")]

    page = signed_in.post("/datasets/", {"uploads": files})

    kept = Dataset.objects.get()
    [error] = page.context["form"].non_field_errors()
    assert (kept.name, "second.csv" in error) == ("first.csv", True)
    edited = signed_in.post(f"{kept.get_absolute_url()}correct/", {"text": "age,deaths\n0+,77\n"})
    assert "limit of 1 uploads" in text_of(edited)
    assert "0+,77" in edited.text
    assert "limit of 1 uploads" in text_of(signed_in.post("/microdata/", {"file": upload(PERSONS)}))


def test_a_full_workspace_takes_no_new_version_or_tabulation(user, settings):
    dataset, records = dataset_of(user), queued_tabulation(user).microdata
    settings.WORKSPACE_BYTES, recipe = 1, TabulationRecipe.parse(RECIPE)

    with pytest.raises(Refusal, match="over its limit"):
        datasets.correct_dataset(previous=dataset, recipe=Recipe(decimal="."), by=user)
    with pytest.raises(Refusal, match="over its limit"):
        microdata.start_tabulation(
            microdata=records, recipe=recipe, name="a", language="en", by=user
        )


def test_a_dataset_binned_meanwhile_gets_no_new_version(user):
    dataset = dataset_of(user)
    put_in_bin(dataset, by=user)

    with pytest.raises(Refusal, match="has just been deleted"):
        datasets.correct_dataset(previous=dataset, recipe=Recipe(decimal="."), by=user)

    assert Dataset.objects.get().original_bytes() == AUSTRIA


def test_person_records_never_lie_in_the_bin(user):
    records = microdata_of(user)

    with pytest.raises(Refusal, match="never go to the bin"):
        put_in_bin(records, by=user)

    microdata.delete_records(records, by=user)
    assert put_in_bin(records, by=user) == [records]


def test_a_table_is_added_once_for_each_recipe_while_it_is_kept(user):
    def add(**more):
        where = own_workspace(user)
        return datasets.add_once(name="a", content=AUSTRIA, workspace=where, by=user, **more)

    first = add()

    assert add(recipe=Recipe()) == first != add(recipe=Recipe(decimal="."))
    put_in_bin(first, by=user)
    assert add() != first


def test_an_edited_table_no_longer_passes_for_its_source(user):
    tabulation = queued_tabulation(user)
    work()
    tabulation.refresh_from_db()

    edited = datasets.correct_dataset(
        previous=tabulation.dataset, recipe=Recipe(), content=AUSTRIA, by=user
    )

    assert edited.source == f"{tabulation.dataset.source} The table has since been edited."


def test_an_upload_is_parsed_once(user, monkeypatch):
    parsed, parse = [], formats.read_delimited
    monkeypatch.setattr(formats, "read_delimited", lambda *a: parsed.append(a) or parse(*a))

    dataset = dataset_of(user)

    assert (len(parsed), dataset.grid.height) == (1, len(dataset.table.frame) + 1)
