"""Each limit of fair use lets work through up to its figure, and then says what to do."""

from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from demoweb.accounts import quotas
from demoweb.accounts.models import AuditEntry, Membership
from demoweb.accounts.services import own_workspace
from demoweb.datasets.models import Dataset
from demoweb.pipeline.running import Request
from demoweb.runs.models import Run, RunInput
from demoweb.runs.services import cancel_run, record_run, repeat_run, start_run
from methods.core.problems import Refusal
from tests.site import PANAMA, dataset_of, finished_run, queued_run


def refusal_of(function, *arguments, **more):
    with pytest.raises(Refusal) as raised:
        function(*arguments, **more)
    return raised.value


def upload_by(user, size=1):
    quotas.admit_upload(size=size, workspace=own_workspace(user), by=user)


def test_uploads_are_counted_for_each_user_over_the_last_hour(user, outsider, settings):
    settings.UPLOADS_PER_HOUR = 2
    upload_by(user)
    quotas.RecentUpload.objects.update(at=timezone.now() - timedelta(minutes=50))
    upload_by(user)

    assert "2 uploads in an hour. Try again in 10 min" in str(refusal_of(upload_by, user))
    upload_by(outsider)
    quotas.RecentUpload.objects.update(at=timezone.now() - timedelta(minutes=61))
    upload_by(user)


def test_storage_counts_every_file_of_the_workspace_and_of_no_other(user, outsider, settings):
    run = finished_run(user)
    dataset = run.inputs.get().dataset
    dataset_of(outsider)
    files = [run.result_file, dataset.original, dataset.table_file, dataset.grid_file]
    settings.WORKSPACE_BYTES = sum(len(file.read()) for file in files) + 10

    upload_by(user, 10)
    assert refusal_of(upload_by, user, 11).code == "workspace_full"
    settings.WORKSPACE_BYTES -= 11
    assert refusal_of(repeat_run, run, request=run.request, by=user).code == "workspace_full"


def test_a_run_of_too_many_groups_is_refused_and_leaves_no_row(user, settings):
    settings.MOST_GROUPS = 1

    refusal = refusal_of(queued_run, user, "smam", PANAMA, by=["sex"])

    assert "has 2 groups, and this server takes 1 at most" in str(refusal)
    assert not Run.objects.exists()


def test_a_country_may_be_resampled_a_thousand_times_but_not_ten_thousand():
    def plan(replicates):
        return SimpleNamespace(groups=range(11_140), options=SimpleNamespace(replicates=replicates))

    quotas.check_run_size(plan(1000))
    assert refusal_of(quotas.check_run_size, plan(10_000)).finding.parameters["most"] == 4488


def test_a_user_may_have_only_so_many_runs_waiting(user, outsider, settings):
    settings.MOST_UNFINISHED = 1
    first = queued_run(user)

    assert refusal_of(queued_run, user).code == "too_many_unfinished"
    queued_run(outsider)
    cancel_run(first, by=user)
    queued_run(user)


def test_a_viewer_can_neither_start_nor_cancel_a_run(user, outsider):
    run = queued_run(user)
    Membership.objects.create(user=outsider, workspace=run.workspace, role="viewer")

    with pytest.raises(PermissionDenied):
        repeat_run(run, request=run.request, by=outsider)
    with pytest.raises(PermissionDenied):
        cancel_run(run, by=outsider)
    cancel_run(run, by=user)
    cancel_run(run, by=user)

    deeds = AuditEntry.objects.filter(subject_id=str(run.pk)).values_list("action", flat=True)
    assert sorted(deeds) == ["cancel", "run"]


def test_an_input_that_went_to_the_bin_meanwhile_is_refused(user):
    inputs = [RunInput(role="data", dataset=dataset_of(user))]
    Dataset.objects.update(binned_at=timezone.now())

    refusal = refusal_of(
        start_run,
        request=Request("life-table"),
        inputs=inputs,
        workspace=own_workspace(user),
        by=user,
    )

    assert refusal.code == "input_gone"


def test_a_result_computed_elsewhere_is_recorded_as_a_finished_run(user):
    first = finished_run(user)

    run = record_run(
        request=first.request,
        inputs=[RunInput(role="data", dataset=first.inputs.get().dataset)],
        evidence=first.evidence(),
        workspace=first.workspace,
        by=user,
    )

    assert (run.status, run.result_sha256) == ("done", first.result_sha256)
    assert run.evidence().result.summary["e0"][0] == pytest.approx(72.889, abs=0.02)  # Preston
