"""Functions and classes that have moved or gained an argument since the first release."""

from dataclasses import fields
from pkgutil import resolve_name

import pytest

from demoweb.accounts.models import AuditEntry
from demoweb.microdata.services import delete_records
from demoweb.runs.services import cancel_run
from methods.core.common import ConfidenceOptions
from methods.core.declaration import Method
from methods.core.engine import execute
from methods.core.planning import Plan
from methods.core.problems import Refusal
from methods.core.registry import get_method
from methods.core.tidy import Source
from tests.microdata import microdata_of
from tests.site import queued_run
from tests.tables import fixture

MOVED = {
    "demoweb.accounts.views": "sign_in_by_link",
    "demoweb.api.routes": "list_methods upload_dataset dataset_detail dataset_original "
    "create_run run_detail run_cancel run_result",
    "demoweb.api.schemas": "Message AnswerOut QuestionOut DatasetOut UnusableDataset "
    "ResultTable RunIn RunOut",
    "demoweb.microdata.tasks": "announce execute_tabulation",
    "demoweb.runs.views.results": "download result_file",
    "methods.disability.prevalence": "state_column state_heading",
    "methods.mortality.logit.arrays": "column mean_of preceding",
    "methods.mortality.logit.formulas": "logit survivors",
    "methods.mortality.logit.labels": "label_of relative_of sex_of holds_both "
    "warn_of_one_for_both preferring",
}


@pytest.mark.parametrize("module", MOVED)
def test_what_has_moved_is_still_found_in_its_old_place(module):
    for name in MOVED[module].split():
        assert callable(resolve_name(f"{module}:{name}"))


def test_a_script_that_names_no_user_cancels_and_deletes_and_is_logged(user):
    run, records = queued_run(user), microdata_of(user)

    cancel_run(run)
    delete_records(records)

    assert run.status == "cancelled"
    assert not records.file.storage.exists(records.file.name)
    deeds = AuditEntry.objects.filter(actor="").order_by("pk").values_list("action", "subject_id")
    assert list(deeds) == [("cancel", str(run.pk)), ("delete", str(records.pk))]


def without_intervals(method_id):
    """A method as it could be declared before there were resampled limits."""
    method = get_method(method_id)
    given = {field.name: getattr(method, field.name) for field in fields(method)}
    del given["intervals"], given["shown_counts"]
    return Method(**given)


def test_a_method_that_says_nothing_of_intervals_runs_and_refuses_replicates():
    method = without_intervals("smam")
    sources = {"data": Source(fixture(method.example.inputs["data"]))}
    plan = Plan(method, sources, {}, by=["sex"])

    # CELADE's counts for Panama, as in the validation of `smam`.
    assert sorted(execute(plan).summary["smam"]) == pytest.approx([21.83, 25.46], abs=0.005)
    assert [batch.tolist() for batch in plan.batches(10)] == [[0, 1]]
    assert not {"replicates", "seed"} & set(method.declared_options)
    with pytest.raises(Refusal, match="how chance varies"):
        Plan(method, sources, {"replicates": 100}, by=["sex"])


def test_options_with_a_confidence_level_alone():
    assert ConfidenceOptions(confidence=0.9).z == pytest.approx(1.644854, abs=1e-6)
