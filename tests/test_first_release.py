"""Functions and classes that have moved or gained an argument since the first release."""

from pkgutil import resolve_name

import pytest

from demoweb.accounts.models import AuditEntry
from demoweb.microdata.services import delete_records
from demoweb.runs.services import cancel_run
from tests.microdata import microdata_of
from tests.site import queued_run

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
