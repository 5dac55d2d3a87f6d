import random
import re
from functools import partial
from pathlib import Path

import pytest
from django.apps import apps
from django.db import models

from demoweb.accounts import bin as the_bin
from demoweb.accounts.models import Owned, Workspace
from demoweb.accounts.uses import kinds
from demoweb.datasets.models import Dataset, SavedRecipe
from demoweb.datasets.services import correct_dataset, save_recipe
from demoweb.microdata.models import Tabulation
from demoweb.reading import Recipe
from demoweb.reviews.services import approve, comment, submit
from demoweb.runs.models import Run, RunInput
from methods import Refusal
from tests.access.world import SECRET
from tests.site import SPAIN, text_of


@pytest.fixture
def stored(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda: {path for path in Path(tmp_path).rglob("*") if path.is_file()}


def corrected(world, dataset):
    return correct_dataset(previous=dataset, recipe=Recipe(decimal="."), by=world.author)


def chained(world):
    """Sullivan's method, on the life table of `world.run` and on a prevalence."""
    prevalence = world.new_dataset(b"age,disability\n0+,0.1\n")
    inputs = [
        RunInput(role="life_table", source_run=world.run, table="life_table"),
        RunInput(role="data", dataset=prevalence),
    ]
    return world.new_run(inputs, method="sullivan"), prevalence


def bin_with_all(thing, by):
    return the_bin.put_in_bin(thing, by=by, along=[each.pk for each in the_bin.goes_to_bin(thing)])


def kept():
    return {each for kind in (Dataset, Run) for each in kind.objects.filter(binned_at=None)}


def test_the_page_says_what_goes_along_and_restoring_brings_it_all_back(world):
    run, client = world.run, world.client("analyst")
    path, figures = f"/bin/dataset/{world.dataset.pk}/", f"/runs/{run.pk}/result.csv"
    before, asked = client.get(figures).getvalue(), client.get(path)

    unasked = client.post(path)
    assert f"is used by “{run}”" in text_of(unasked)
    client.post(path, {"along": re.search(r'name="along" value="([^"]+)', asked.text)[1]})

    assert str(run) in text_of(asked)
    assert (kept(), client.get(figures).status_code) == (set(), 404)
    client.post(f"{path}restore/")
    assert client.get(figures).getvalue() == before


def test_restoring_a_run_restores_its_inputs_but_not_what_was_binned_apart(world):
    sullivan, prevalence = chained(world)
    the_bin.put_in_bin(sullivan, by=world.author)
    bin_with_all(world.dataset, world.author)

    the_bin.restore(world.run, by=world.author)

    assert kept() == {world.dataset, world.run, prevalence}


def test_nothing_in_an_approved_runs_chain_can_be_deleted(world):
    sullivan, prevalence = chained(world)
    later_version, unrelated = corrected(world, world.dataset), world.new_run()
    submit(sullivan, by=world.author)
    approve(sullivan, by=world.users["analyst"])
    everything = [each.pk for each in kept()]

    for thing in (sullivan, prevalence, world.run, world.dataset, later_version):
        with pytest.raises(Refusal, match="is approved"):
            the_bin.put_in_bin(thing, by=world.author, along=everything)
    with pytest.raises(Refusal, match="is approved"):
        the_bin.erase_workspace(world.team, by=None)
    assert "is approved" in world.client("admin").get(f"/bin/dataset/{world.dataset.pk}/").text
    assert the_bin.put_in_bin(unrelated, by=world.author) == [unrelated]


def test_the_tabulation_behind_an_approved_run_stays(world):
    tabulation = world.tabulation
    Tabulation.objects.update(status="done", dataset=world.dataset)
    tabulation.refresh_from_db()
    the_bin.put_in_bin(tabulation, by=world.author)
    submit(world.run, by=world.author)
    approve(world.run, by=world.users["analyst"])

    with pytest.raises(Refusal, match="is approved"):
        the_bin.purge(tabulation, by=world.author)
    the_bin.restore(tabulation, by=world.author)
    with pytest.raises(Refusal, match="is approved"):
        the_bin.put_in_bin(tabulation, by=world.author)


def test_a_run_that_waited_for_the_bins_lock_finds_its_input_gone(world, monkeypatch):
    binning = partial(the_bin.put_in_bin, world.dataset, by=world.author)
    monkeypatch.setattr("demoweb.runs.services.lock", lambda workspace: binning())

    with pytest.raises(Refusal, match="no longer in this workspace"):
        world.new_run()


def test_an_input_of_an_unfinished_run_stays(world):
    with pytest.raises(Refusal, match="has not finished"):
        the_bin.put_in_bin(world.dataset, by=world.author, along=[world.queued_run.pk])


def test_purging_removes_rows_and_files_and_the_log_remembers(
    world, stored, django_capture_on_commit_callbacks
):
    other = world.new_dataset(SPAIN)
    others_files = stored()
    newest, run = corrected(world, world.dataset), world.run
    submit(run, by=world.author)
    comment(run, "Wrong year.", by=world.author)
    bin_with_all(newest, world.author)
    assert set(the_bin.contents(world.team)) == {newest, run}
    assert stored() > others_files

    with django_capture_on_commit_callbacks(execute=True):
        world.client("admin").post(f"/bin/dataset/{newest.pk}/purge/")

    assert (stored(), list(Dataset.objects.all()), Run.objects.count()) == (
        others_files,
        [other],
        0,
    )
    log = text_of(world.client("admin").get(f"/workspaces/{world.team.pk}/log/?action=delete"))
    assert all(said in log for said in (str(run), run.result_sha256, newest.sha256))


def test_what_a_kept_run_uses_is_not_purged(world):
    """As when a run is started in the moment that its input goes to the bin."""
    the_bin.put_in_bin(world.dataset, by=world.author)
    run = world.new_run(world.new_dataset())
    run.inputs.update(dataset=world.dataset)

    with pytest.raises(Refusal, match="is used by"):
        the_bin.purge(world.dataset, by=world.author)
    with pytest.raises(Refusal, match="not in the bin"):
        the_bin.purge(run, by=world.author)


def test_a_binned_thing_is_no_input(world):
    sources = {str(world.dataset.pk): str(world.dataset.pk)}
    sources[f"{world.run.pk}:life_table"] = {"run": str(world.run.pk), "table": "life_table"}
    bin_with_all(world.dataset, world.author)

    for choice, given in sources.items():
        body = {"method": "life-table", "inputs": {"data": given}, "workspace": str(world.team.pk)}
        by_api = world.client("admin", api=True).post("/api/v1/runs", body, "application/json")
        by_page = world.client("admin").post("/methods/life-table/", {"input-data": choice})
        assert (by_api.status_code, by_page.status_code) == (404, 404)


def test_a_binned_example_is_not_reused(world):
    client = world.client("analyst")
    client.post("/methods/smam/example/")
    Run.objects.update(status="cancelled")
    bin_with_all(Dataset.objects.get(), world.author)

    client.post("/methods/smam/example/")

    assert Run.objects.get(binned_at=None).inputs.get().dataset.binned_at is None


def test_a_binned_recipe_frees_its_name_and_waits_for_it(world):
    the_bin.put_in_bin(world.recipe, by=world.author)
    save_recipe(dataset=world.dataset, name=SECRET, by=world.author)

    with pytest.raises(Refusal, match="another has its name"):
        the_bin.restore(world.recipe, by=world.author)
    assert SavedRecipe.objects.kept_in(world.team).count() == 1


def test_a_workspace_is_erased_with_its_files(world, stored, django_capture_on_commit_callbacks):
    assert all([chained(world), world.recipe, world.tabulation, stored()])

    with django_capture_on_commit_callbacks(execute=True):
        the_bin.erase_workspace(world.team, by=world.author)

    assert not Workspace.objects.filter(name="Census team")
    assert (stored(), [kind for kind in kinds().values() if kind.objects.exists()]) == (set(), [])


def test_only_an_approval_holds_a_thing_for_ever():
    """A row that protects a thing must belong to one, or the bin takes it for an approval."""

    def keys(model, on_delete):
        fields = [each for each in model._meta.fields if isinstance(each, models.ForeignKey)]
        return [each.related_model for each in fields if each.remote_field.on_delete is on_delete]

    def is_owned(model):
        return issubclass(model, Owned) or any(map(is_owned, keys(model, models.CASCADE)))

    protecting = [m for m in apps.get_models() if any(map(is_owned, keys(m, models.PROTECT)))]
    assert [model.__name__ for model in protecting if not is_owned(model)] == ["Approval"]


@pytest.mark.parametrize("seed", range(4))
def test_whatever_is_binned_restored_or_purged_kept_runs_keep_their_inputs(world, seed):
    things = [*chained(world), world.run, world.dataset, corrected(world, world.dataset)]
    things.append(world.new_run(things[-1]))
    chance = random.Random(seed)

    for _ in range(12):
        thing = chance.choice(things)
        if not (thing := type(thing).objects.filter(pk=thing.pk).first()):
            continue
        if thing.binned_at is None:
            bin_with_all(thing, world.author)
        else:
            chance.choice([the_bin.restore] * 3 + [the_bin.purge])(thing, by=world.author)

        for each in RunInput.objects.filter(run__binned_at=None):
            assert each.source.binned_at is None
        versions = Dataset.objects.filter(lineage=world.dataset.lineage)
        assert [each.binned_at is None for each in versions] in ([], [True] * 2, [False] * 2)


def test_person_records_never_lie_hidden_in_the_bin(world):
    with pytest.raises(Refusal):
        the_bin.put_in_bin(world.microdata, by=world.author)
