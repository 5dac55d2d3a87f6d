import json

import pytest
from pytest import approx

from demoweb.accounts.models import AuditEntry, Membership
from demoweb.accounts.services import own_workspace
from demoweb.bundles import attempt
from demoweb.bundles.attempt import ImportAttempt
from demoweb.bundles.models import BundleImport
from demoweb.cli import main
from demoweb.datasets.models import Dataset
from demoweb.datasets.services import correct_dataset
from demoweb.pipeline.running import Request
from demoweb.reading import Recipe
from demoweb.runs.models import Run, RunInput
from demoweb.runs.services import start_run
from tests.bundles import edited, members
from tests.site import AUSTRIA, SPAIN, dataset_of, finished_run, text_of, upload, work

HOSTILE = "<script>=1+1"


@pytest.fixture
def chain(user):
    """Sullivan's method on a life table made from a file with a corrected cell."""
    mine = {"workspace": own_workspace(user), "by": user}
    mistyped = dataset_of(user, AUSTRIA.replace(b"0,419,", b"0,4l9,"), f"{HOSTILE}.csv")
    deaths = correct_dataset(previous=mistyped, recipe=Recipe(cells={"B2": "419"}), by=user)
    life = start_run(
        request=Request("life-table", {"sex": "male"}),
        inputs=[RunInput(role="data", dataset=deaths)],
        title=HOSTILE,
        **mine,
    )
    work()
    life.refresh_from_db()
    inputs = [
        RunInput(role="data", dataset=dataset_of(user, SPAIN)),
        RunInput(role="life_table", source_run=life, table="life_table"),
    ]
    last = start_run(request=Request("sullivan"), inputs=inputs, **mine)
    work()
    return last


@pytest.fixture
def bundle(signed_in, chain):
    return signed_in.get(f"/bundles/of/{chain.pk}.zip").getvalue()


@pytest.fixture
def reviewer(client, outsider, bundle):
    client.force_login(outsider, backend="django.contrib.auth.backends.ModelBackend")
    return client


def begin(client, content):
    client.post("/bundles/", {"bundle": upload(content, "b.zip")})
    return BundleImport.objects.latest("created_at")


def imported(client, content):
    job = begin(client, content)
    ImportAttempt.claim(job.pk).carry_out()
    return client.get(job.get_absolute_url())


def life_expectancy(user):
    run = Run.objects.get(created_by=user, method_id="life-table")
    return run.evidence().result.summary["e0"][0]


def test_the_command_reproduces_a_whole_chain(bundle, tmp_path, capsys):
    (tmp_path / "b.zip").write_bytes(bundle)

    assert main(["rerun", str(tmp_path / "b.zip")]) == 0

    listed = json.loads(members(bundle)["bundle.json"])
    assert [run["method"] for run in listed["runs"]] == ["life-table", "sullivan"]
    assert listed["files"][0]["recipe"]["cells"] == {"B2": "419"}
    assert listed["files"][0]["path"] == "files/1-_script__1_1.csv"
    assert capsys.readouterr().out.count("All stored figures were reproduced") == 2


def test_the_page_says_what_leaves_with_it(signed_in, chain):
    page = signed_in.get(f"/bundles/of/{chain.pk}/")

    assert f"{HOSTILE}.csv (v2)" in text_of(page).replace("  ", " ")
    assert "Nothing in it can be blanked" in page.text
    assert HOSTILE not in page.text


def test_an_import_rebuilds_the_chain_in_another_workspace(reviewer, bundle, outsider):
    page = imported(reviewer, bundle)

    assert text_of(page).count("All stored figures were reproduced") == 2
    assert HOSTILE not in page.text
    last, first = Run.objects.filter(workspace=own_workspace(outsider))
    assert last.inputs.get(role="life_table").source_run == first
    assert life_expectancy(outsider) == approx(72.89, abs=0.02)  # Preston and others, box 3.1
    assert reviewer.get(last.get_absolute_url()).status_code == 200


def test_a_forged_figure_is_listed_and_never_becomes_a_result(reviewer, bundle, outsider):
    forged = edited(bundle, "results/1.jsonl", lambda groups: groups[0]["summary"].update(e0=99.5))

    assert "summary / e0: stored 99.5, recomputed 72.89" in text_of(imported(reviewer, forged))
    assert life_expectancy(outsider) == approx(72.89, abs=0.02)


def test_what_is_no_bundle_leaves_no_row(signed_in):
    page = signed_in.post("/bundles/", {"bundle": upload(AUSTRIA)})

    assert "This is not a bundle" in page.text
    assert not BundleImport.objects.exists()


def test_a_run_that_cannot_be_made_stops_the_import_with_its_reason(reviewer, bundle):
    spoilt = edited(bundle, "bundle.json", lambda m: m["runs"][1]["options"].update(other=1))

    assert "The import stopped. Runs imported: 1 of 2." in text_of(imported(reviewer, spoilt))


def test_the_limits_on_runs_hold_for_imports(reviewer, bundle, settings):
    settings.MOST_GROUPS = 0

    assert "this server takes 0 at most" in text_of(imported(reviewer, bundle))


def test_an_importer_who_lost_their_role_adds_nothing(reviewer, bundle, outsider):
    job = begin(reviewer, bundle)
    Membership.objects.filter(user=outsider).update(role="viewer")

    ImportAttempt.claim(job.pk).carry_out()

    job.refresh_from_db()
    assert job.error.code == "importer_gone"
    assert not Dataset.objects.filter(created_by=outsider).exists()


def test_an_interrupted_import_is_taken_up_and_adds_nothing_twice(
    reviewer, bundle, outsider, monkeypatch
):
    job, judge = begin(reviewer, bundle), attempt.judge

    def killed_at_the_second(opened, number, *more):
        if number == 2:
            raise KeyboardInterrupt
        return judge(opened, number, *more)

    with monkeypatch.context() as patch:
        patch.setattr(attempt, "judge", killed_at_the_second)
        with pytest.raises(KeyboardInterrupt):
            ImportAttempt.claim(job.pk).carry_out()
    BundleImport.objects.update(status="queued")
    ImportAttempt.claim(job.pk).carry_out()

    assert BundleImport.objects.get().status == "done"
    assert [m.objects.filter(created_by=outsider).count() for m in (Dataset, Run)] == [2, 2]


def test_an_import_keeps_the_notes_on_what_was_guessed(signed_in, user, client, outsider):
    text = "area;age;mx\nJos\xe9;60+;0,05\n\xa7 A\xf1o;60+;0,04\n"
    run = finished_run(user, "life-table", text.encode("cp1252"), by=["area"])
    content = signed_in.get(f"/bundles/of/{run.pk}.zip").getvalue()
    client.force_login(outsider, backend="django.contrib.auth.backends.ModelBackend")

    imported(client, content)

    [origin] = Run.objects.get(created_by=outsider).evidence().origins
    assert "encoding_assumed" in [note.code for note in origin.notes]


def test_importing_ones_own_bundle_adds_no_second_copy_of_a_file(signed_in, user):
    run = finished_run(user, "mean-age-childbearing", b"age,births\n15-19,20\n20-24,30\n")

    imported(signed_in, signed_in.get(f"/bundles/of/{run.pk}.zip").getvalue())

    assert (Run.objects.count(), Dataset.objects.count()) == (2, 1)


@pytest.mark.parametrize("choices", [None, {"cells": {"B2": "9000"}}, {"header_row": 500}])
def test_choices_that_do_not_lead_to_the_whole_recipe_give_way_to_it(reviewer, bundle, choices):
    changed = edited(bundle, "bundle.json", lambda own: own["files"][0].update(choices=choices))

    assert text_of(imported(reviewer, changed)).count("All stored figures were reproduced") == 2


def test_the_log_names_every_file_and_run_that_left_in_a_bundle(chain, bundle):
    deaths = Dataset.objects.get(version=2)
    left = [deaths, Dataset.objects.exclude(lineage=deaths.lineage).get(), *Run.objects.all()]

    logged = AuditEntry.objects.filter(action="download").values_list("subject_id", flat=True)

    assert sorted(logged) == sorted(str(each.pk) for each in left)
