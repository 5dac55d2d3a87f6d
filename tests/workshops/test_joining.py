import io
import re
import zipfile
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.test import Client
from django.utils import timezone

from demoweb.accounts.models import AuditEntry, User, Workspace
from demoweb.accounts.quotas import check_storage
from demoweb.accounts.services import own_workspace
from demoweb.accounts.staff import set_staff
from demoweb.cli import main
from demoweb.datasets.models import Dataset
from demoweb.runs.models import Run
from demoweb.workshops import guessing, joining, room
from demoweb.workshops.models import Guess, Participant, Workshop
from demoweb.workshops.training import appoint, resume_or_open
from methods import Refusal
from tests.site import AUSTRIA, PANAMA, dataset_of, finished_run, text_of, work

BUILD = "/lessons/2-life-table/build/"


def personal_code(page):
    return re.search(r"\b(\w{4}-\w{4}-\w{4})<", page.text)[1]


def browser():
    client = Client()
    client.get("/join/")
    return client


def tried(client, code, **more):
    return text_of(client.post("/join/", {"code": code, "name": "Second"}, follow=True, **more))


def test_a_participant_gets_a_workspace_with_the_lessons_data(join):
    guest = join("First").participant.user

    [dataset] = Dataset.objects.filter(workspace=own_workspace(guest))
    assert dataset.original_bytes() == AUSTRIA
    assert (guest.is_guest, guest.has_usable_password()) == (True, False)


def test_a_code_may_be_typed_in_any_case_and_spacing(workshop):
    assert "personal code" in tried(browser(), f" {workshop.code[:4]} {workshop.code[4:]}".lower())


def test_the_browser_remembers_after_it_is_closed(join):
    assert join("First").cookies["demoweb_session"]["max-age"] >= 7 * 24 * 3600


def test_the_personal_code_leads_back_even_when_joining_is_closed(join, trainer, workshop):
    code = personal_code(join("First").get("/lessons/"))
    trainer.post(workshop.get_absolute_url(), {"action": "close"})

    page = Client().post("/join/", {"personal_code": code.lower()}, follow=True)

    assert "Lima · First" in text_of(page)
    assert code.replace("-", "") not in str(Participant.objects.values().get())


def test_a_lost_personal_code_is_replaced_by_the_trainer(join, trainer, workshop):
    first = join("First")
    old = personal_code(first.get("/lessons/"))

    page = trainer.post(f"/workshops/{workshop.pk}/{first.participant.pk}/", {"action": "code"})

    assert Client().post("/join/", {"personal_code": personal_code(page)}).status_code == 302
    assert "wrong or has expired" in Client().post("/join/", {"personal_code": old}).text
    assert old not in first.get("/lessons/").text


def test_a_name_opens_nobodys_work(join, workshop):
    join("SECOND")

    assert "has joined already" in tried(browser(), workshop.code)
    assert User.objects.filter(is_guest=True).count() == 1


def test_a_code_expires_and_a_new_one_replaces_it(workshop, trainer):
    assert workshop.code_expires_at <= timezone.now() + timedelta(hours=12)
    Workshop.objects.update(code_expires_at=timezone.now())
    assert "wrong or has expired" in tried(browser(), workshop.code)

    trainer.post(workshop.get_absolute_url(), {"action": "renew"})

    assert "wrong or has expired" in tried(browser(), workshop.code)
    assert "Lima · Second" in tried(browser(), Workshop.objects.get().code)


def test_one_browsers_guesses_stop_it_for_a_while_and_not_the_room(workshop, join):
    guesser = browser()
    for _ in range(guessing.MOST_BY_BROWSER):
        assert "wrong or has expired" in tried(guesser, "AAAA-AAAA")

    assert "Too many wrong codes" in tried(guesser, workshop.code)
    assert "Too many wrong codes" in guesser.post("/join/", {"personal_code": "A"}).text
    join("First")
    Guess.objects.update(at=timezone.now() - guessing.WINDOW)
    assert "Lima · Second" in tried(guesser, workshop.code)


def test_new_browsers_and_new_addresses_of_one_network_gain_no_guesses(workshop, monkeypatch):
    monkeypatch.setattr(guessing, "MOST_BY_ADDRESS", 3)
    for host in range(3):
        tried(browser(), "AAAA-AAAA", REMOTE_ADDR=f"2001:db8::{host}")

    assert "Too many wrong codes" in tried(browser(), workshop.code, REMOTE_ADDR="2001:db8::9")
    assert "Lima · Second" in tried(browser(), workshop.code, REMOTE_ADDR="2001:db8:1::9")


def test_a_leaked_code_fills_the_room_and_no_more(workshop, join, monkeypatch):
    monkeypatch.setattr(joining, "MOST_PARTICIPANTS", 1)
    join("First")

    assert "takes no more" in tried(browser(), workshop.code)


def test_joining_opens_nothing_else(join, workshop, user):
    first, second = join("First"), join("Second")
    others = [finished_run(each) for each in (user, workshop.trainer, second.participant.user)]

    for run in others:
        assert first.get(run.get_absolute_url()).status_code == 404
        assert first.get(run.inputs.get().dataset.get_absolute_url()).status_code == 404
    assert first.get(workshop.get_absolute_url()).status_code == 403
    assert [first.get(path).status_code for path in ("/workshops/", "/status/")] == [403, 403]


def test_only_those_whom_an_administrator_names_may_train(trainer, signed_in, user):
    opening = {"title": "Quito", "lesson": "2-life-table"}
    assert signed_in.post("/workshops/", opening).status_code == 403

    trainer.post("/workshops/trainers/", {"user": user.pk})
    assert signed_in.post("/workshops/", opening).status_code == 302

    trainer.post("/workshops/trainers/", {"user": user.pk, "dismiss": ""})
    assert signed_in.get("/workshops/").status_code == 403
    assert not Workshop.objects.get(title="Quito").is_open


@pytest.mark.parametrize(
    "set_right",
    [set_staff, lambda user, right, by: appoint(user, is_trainer=right, by=by)],
    ids=["administrator", "trainer"],
)
def test_a_former_trainer_neither_admits_guests_nor_reads_their_work(
    workshop, join, user, signed_in, set_right
):
    administrator = workshop.trainer
    set_right(user, True, by=administrator)
    Workshop.objects.update(trainer=user)
    page = Dataset.objects.get(created_by=join("First").participant.user).get_absolute_url()
    assert signed_in.get(page).status_code == 200

    set_right(user, False, by=administrator)

    assert signed_in.get(page).status_code == 404
    assert "wrong or has expired" in tried(browser(), workshop.code)
    set_right(user, True, by=administrator)
    assert signed_in.get(page).status_code == 200


def test_the_slips_of_a_full_room_behind_one_address_lock_nobody_else_out(workshop):
    Guess.objects.bulk_create(
        Guess(address="127.0.0.1", browser=str(seat))
        for seat in range(joining.MOST_PARTICIPANTS)
        for _ in range(guessing.MOST_BY_BROWSER)
    )

    assert "Lima · Second" in tried(browser(), workshop.code)


def test_a_guest_may_store_500_megabytes_and_the_trainer_more(workshop, join):
    theirs = own_workspace(join("First").participant.user)
    check_storage(theirs, adding=499 * 2**20)
    check_storage(own_workspace(workshop.trainer), adding=501 * 2**20)

    with pytest.raises(Refusal, match="500 MB"):
        check_storage(theirs, adding=501 * 2**20)


def test_a_restart_resumes_the_workshop(workshop):
    assert resume_or_open(title="x", by=workshop.trainer).code == workshop.code


def test_a_dataset_reaches_everyone_and_latecomers(join, trainer, workshop):
    early = join("First")
    sent = dataset_of(workshop.trainer, PANAMA, "marriages.csv")

    trainer.post(workshop.get_absolute_url(), {"action": "send", "dataset": sent.pk})

    for each in (early, join("Second")):
        copy = Dataset.objects.get(workspace__owner=each.participant.user, name="marriages.csv")
        assert copy.original_bytes() == PANAMA
    assert AuditEntry.objects.filter(action="download", subject_id=str(sent.pk)).exists()


def test_a_trainer_cannot_send_what_they_may_only_look_at(join, trainer, workshop, user):
    theirs = Dataset.objects.get(workspace__owner=join("First").participant.user)

    for dataset in (theirs, dataset_of(user)):
        trainer.post(workshop.get_absolute_url(), {"action": "send", "dataset": dataset.pk})

    assert not workshop.handouts.exists()


def test_a_participant_takes_their_work_home(join, tmp_path):
    first = join("../First")
    first.post(BUILD, {"action": "run"})
    work()

    with zipfile.ZipFile(io.BytesIO(first.get("/lessons/work.zip").getvalue())) as archive:
        archive.extractall(tmp_path)

    assert (tmp_path / "data/1-austria-1992-men-deaths.csv").read_bytes() == AUSTRIA
    assert (tmp_path / "runs/1-life-table.xlsx").exists()
    assert main(["rerun", str(tmp_path / "runs/1-life-table.zip")]) == 0


def test_a_run_too_large_for_a_bundle_does_not_keep_the_rest_from_them(join, monkeypatch):
    monkeypatch.setattr("demoweb.pipeline.bundle.manifest.MOST_UNPACKED", 1)
    first = join("First")
    first.post(BUILD, {"action": "run"})
    work()

    with zipfile.ZipFile(io.BytesIO(first.get("/lessons/work.zip").getvalue())) as archive:
        runs = [name for name in archive.namelist() if name.startswith("runs/")]

    assert runs == ["runs/1-life-table.xlsx", "runs/1-life-table.txt"]


def test_clearing_leaves_nothing_of_the_guests_and_all_of_the_others(
    join, trainer, workshop, settings, tmp_path, django_capture_on_commit_callbacks
):
    settings.MEDIA_ROOT = tmp_path
    kept = finished_run(workshop.trainer)
    before = {path for path in Path(tmp_path).rglob("*") if path.is_file()}
    first = join("First")
    first.post(BUILD, {"action": "run"})
    work()
    sent = {"action": "send", "dataset": kept.inputs.get().dataset_id}
    trainer.post(workshop.get_absolute_url(), sent)

    with django_capture_on_commit_callbacks(execute=True):
        trainer.post(f"/workshops/{workshop.pk}/clear/")

    assert {path for path in Path(tmp_path).rglob("*") if path.is_file()} == before
    assert [m.objects.count() for m in (Workshop, User, Workspace, Dataset, Run)] == [0, 1, 1, 1, 1]
    assert first.get("/lessons/").status_code == 302


@pytest.mark.parametrize(
    ("served", "expected"),
    [
        ("http://laptop:8000", ["192.168.1.5:8000", "10.0.0.2:8000", "172.17.0.1:8000"]),
        ("http://10.0.0.2:8000", ["10.0.0.2:8000"]),
    ],
)
def test_the_poster_gives_the_rooms_address_and_not_loopback(
    trainer, workshop, monkeypatch, served, expected
):
    found = ["127.0.0.1", "172.17.0.1", "10.0.0.2", "192.168.1.5"]
    adapter = SimpleNamespace(ips=[SimpleNamespace(ip=ip, is_IPv4=True) for ip in found])
    monkeypatch.setattr(room.ifaddr, "get_adapters", lambda: [adapter])
    monkeypatch.setattr(room.socket, "gethostname", lambda: "Laptop")
    monkeypatch.setattr(room, "recall_address", lambda: served)

    page = trainer.get(f"/workshops/{workshop.pk}/poster/", HTTP_HOST="127.0.0.1:8000")

    assert re.findall(r"http://([\d.:]+)", text_of(page)) == expected
    assert workshop.shown_code in page.text


def test_on_a_shared_server_the_poster_gives_its_own_address(trainer, workshop):
    page = trainer.get(f"/workshops/{workshop.pk}/poster/", secure=True)

    assert "https://testserver/join" in text_of(page)
