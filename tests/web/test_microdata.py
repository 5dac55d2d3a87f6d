import hashlib
import json
from datetime import timedelta
from pathlib import Path
from urllib.parse import urlencode

import pytest
from django.core.files.storage import default_storage

from demoweb.accounts.models import AuditEntry
from demoweb.celery import app
from demoweb.datasets import storing
from demoweb.datasets.models import Dataset
from demoweb.microdata import attempt as attempts
from demoweb.microdata.attempt import TabulationAttempt
from demoweb.microdata.models import Microdata, Tabulation
from demoweb.runs.sweep import MOST_ATTEMPTS, sweep
from tests.microdata import PERSONS, RECIPE, microdata_of, queued_tabulation, work
from tests.site import text_of, upload, values_in

AT_ONCE = timedelta(seconds=-1)
AGES = {"name": "table", "age-years": "0..9", "age-unknown": "999, blank", "age-width": 10}
WEIGHTS = {"weight-divide_by": 1, "weight-decimal": ".", "weight-missing": "refuse"}


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(app.tasks["demoweb.execute_tabulation"], "delay", messages.append)
    return messages


def current(tabulation):
    return Tabulation.objects.get(pk=tabulation.pk)


def stored_tables():
    return set(Path(default_storage.location).glob("datasets/*/*"))


def submit(client, path, values):
    response = client.post(path, values)
    assert response.status_code == 302, text_of(response)
    work()
    return client.get(response.url).context["tabulation"]


@pytest.mark.parametrize(
    ("form", "codes", "expected"),
    [
        ("population/?", {}, {"population": 33.5, "sample_size": 4}),
        (
            "prevalence/?state_1=q1&state_2=q2",
            {"yes": "1", "other": "2", "state_1": "sight", "state_2": "hearing"},
            {"any": 30, "sight": 10, "hearing": 30, "not_stated": 2, "sample_size": 3},
        ),
        (
            "washington-group/?seeing=q1&hearing=q2",
            {"some": "1", "a_lot": "2"},
            {"overall_a_lot": 21.5, "overall_some_multiple": 10, "hearing_some": 30},
        ),
        (
            "marital-status/?status=q1",
            {"single": "1", "married": "2"},
            {"total": 33.5, "single": 10, "married": 21.5},
        ),
        ("relatives/?relative=q1", {"alive": "1", "dead": "2"}, {"alive": 10, "dead": 21.5}),
        (
            "children/?sex=sex&children_born=q1&children_surviving=q2",
            {"number": "0..5"},
            {"women": 3.5, "children_born": 3, "children_surviving": 3, "parity_not_stated": 2},
        ),
    ],
)
def test_each_kind_of_table_ends_in_a_dataset_with_its_origin(signed_in, form, codes, expected):
    page = signed_in.post("/microdata/", {"file": upload(PERSONS, "synthetic.csv")}).url
    answers = {f"answers-{meaning}": text for meaning, text in (codes | {"not_stated": 9}).items()}
    values = AGES | WEIGHTS | answers | {"sex-male": "1", "sex-female": "2"}

    dataset = submit(signed_in, f"{page}tabulate/{form}&age=age&weight=w", values).dataset

    assert dataset.table.frame.iloc[0][list(expected)].to_dict() == expected
    assert hashlib.sha256(PERSONS).hexdigest() in dataset.source
    assert "Records read: 5" in dataset.source


def test_a_refused_code_leads_back_to_the_form_as_it_was(signed_in, user):
    path = f"/microdata/{microdata_of(user).pk}/tabulate/population/?age=age"

    failed = submit(signed_in, path, AGES | {"age-unknown": ""})

    assert failed.error == ("unlisted_code", {"column": "age", "record": 5})
    values = values_in(signed_in.get(failed.form_url))
    assert submit(signed_in, failed.form_url, values | {"age-unknown": "999"}).status == "done"


def test_the_form_shows_no_value_that_few_records_share(signed_in, user):
    records = microdata_of(user, PERSONS + b"Common,1,1,1,1,1\n" * 5)

    page = signed_in.get(f"/microdata/{records.pk}/tabulate/population/?age=age&area=name").text

    assert "Common" in page
    assert "Secret" not in page


def test_a_blank_is_never_taken_for_no_child_surviving(signed_in, user):
    columns = "age=age&children_born=q1&children_surviving=q2"
    path = f"/microdata/{microdata_of(user).pk}/tabulate/children/?{columns}"

    page = signed_in.post(path, AGES | {"answers-number": "0..9", "answers-zero": "88, blank"})

    assert list(page.context["form"].errors) == ["answers-zero"]


def test_sisters_alive_are_not_taken_without_the_dead(signed_in, user):
    path = f"/microdata/{microdata_of(user).pk}/tabulate/siblings/?age=age&sisters_alive=q1"

    assert list(signed_in.get(path).context["form"].errors) == ["sisters_dead"]


@pytest.mark.parametrize("role", ["age", "sex", "weight", "status"])
def test_a_refused_record_reaches_no_page_log_or_audit_entry(signed_in, user, caplog, role):
    caplog.set_level("DEBUG")
    columns = {"age": "age", "sex": "sex", "weight": "w", "status": "q1", role: "name"}
    path = f"/microdata/{microdata_of(user).pk}/tabulate/marital-status/?{urlencode(columns)}"
    codes = {"sex-male": "1", "sex-female": "2", "answers-single": "1..9"}

    failed = submit(signed_in, path, AGES | WEIGHTS | codes)

    assert failed.error.parameters == {"column": "name", "record": 1}
    pages = [signed_in.get(url).text for url in (failed.get_absolute_url(), failed.form_url)]
    rows = [list(model.objects.values()) for model in (Tabulation, AuditEntry)]
    assert "Secret" not in f"{pages} {rows} {caplog.text}"


def test_a_downloaded_recipe_serves_another_file(signed_in, user):
    recipe = signed_in.get(f"/microdata/tabulations/{queued_tabulation(user).pk}/recipe.json")
    content, other = recipe.getvalue(), microdata_of(user, b"age,x\n0,a\n0,b\n")

    done = submit(signed_in, other.get_absolute_url(), {"recipe": upload(content, "r.json")})

    assert json.loads(content) == RECIPE
    assert done.dataset.table.frame["population"].tolist() == [2, *[0] * 9]


def test_a_file_that_cannot_be_read_is_not_kept(signed_in):
    page = signed_in.post("/microdata/", {"file": upload(b"\0\1\2")})

    assert "not a file of person records" in text_of(page)
    assert not Microdata.objects.exists()


def test_an_upload_spooled_to_disk_is_stored_whole(signed_in, settings):
    settings.FILE_UPLOAD_MAX_MEMORY_SIZE = 0

    signed_in.post("/microdata/", {"file": upload(PERSONS)})

    assert Path(Microdata.objects.get().file.path).read_bytes() == PERSONS


def test_deleting_the_records_removes_the_file_and_keeps_the_table(signed_in, user):
    done = queued_tabulation(user)
    work()
    page = done.microdata.get_absolute_url()

    signed_in.post(f"{page}delete/")

    assert not Path(done.microdata.file.path).exists()
    assert current(done).dataset.table.frame["population"].sum() == 5
    assert "have been deleted" in text_of(signed_in.get(f"{page}tabulate/population/", follow=True))


def test_a_tabulation_whose_worker_died_is_done_once_by_another(user, sent):
    tabulation = queued_tabulation(user)
    slow = TabulationAttempt.claim(tabulation.pk)
    sweep(AT_ONCE)

    work()
    slow.carry_out()

    assert sent == [str(tabulation.pk)]
    assert (current(tabulation).dataset, current(tabulation).percent_read) == (
        Dataset.objects.get(),
        100,
    )


class Killed(BaseException):
    """Like SIGKILL, it lets no `except Exception` tidy up."""


@pytest.mark.parametrize("moment", ["store_table", "record", "finish"])
def test_a_worker_killed_while_storing_leaves_one_dataset_and_no_other_file(
    user, sent, monkeypatch, moment
):
    tabulation, update = queued_tabulation(user), TabulationAttempt._update
    before = stored_tables()

    def die(*_, **__):
        raise Killed

    with monkeypatch.context() as patch:
        if moment == "finish":
            patch.setattr(
                TabulationAttempt,
                "_update",
                lambda self, **values: die() if "status" in values else update(self, **values),
            )
        else:
            patch.setattr(storing if moment == "store_table" else attempts, moment, die)
        with pytest.raises(Killed):
            work()
    sweep(AT_ONCE)
    work()

    dataset = Dataset.objects.get()
    assert current(tabulation).dataset == dataset
    files = (dataset.original, dataset.grid_file, dataset.table_file)
    assert stored_tables() - before == {Path(file.path) for file in files}


def test_a_tabulation_that_kills_its_workers_is_given_up(user, sent):
    tabulation = queued_tabulation(user)

    for _ in range(MOST_ATTEMPTS):
        assert TabulationAttempt.claim(tabulation.pk)
        sweep(AT_ONCE)

    assert current(tabulation).error.code == "tabulation_lost"


def test_a_tabulation_cancelled_at_the_last_moment_leaves_no_dataset(signed_in, user, monkeypatch):
    tabulation = queued_tabulation(user)
    cancel = f"{tabulation.get_absolute_url()}cancel/"
    monkeypatch.setattr(TabulationAttempt, "_origin", lambda *_: signed_in.post(cancel).url)
    before = stored_tables()

    work()

    assert (current(tabulation).status, Dataset.objects.count()) == ("cancelled", 0)
    assert stored_tables() == before


def test_a_fault_of_ours_is_logged_without_what_it_quotes(user, monkeypatch, caplog):
    tabulation = queued_tabulation(user)
    monkeypatch.setattr(attempts, "tabulate", lambda file, *_: float(file.read()))

    work()

    assert current(tabulation).error.code == "internal_error"
    assert "ValueError" in caplog.text
    assert "Secret" not in caplog.text
