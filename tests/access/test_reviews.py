import pytest
from django.core.exceptions import PermissionDenied
from django.db.models import ProtectedError

from demoweb.accounts.bin import put_in_bin
from demoweb.accounts.models import AuditEntry
from demoweb.reviews import services
from demoweb.reviews.models import Approval, Comment
from methods import Refusal
from tests.site import queued_run, text_of


def step(world, name, step, text=""):
    form = {"step": step, "text": text}
    return world.client(name).post(f"/reviews/{world.run.pk}/", form, follow=True)


def test_a_run_is_submitted_discussed_and_approved(world):
    step(world, "author", "submit", "Please check <b>q0</b>.")
    waiting = world.client("analyst").get("/reviews/").context["waiting"]
    assert [each.run for each in waiting] == [world.run]

    page = step(world, "analyst", "approve", "It agrees with the registry.")

    assert "Please check <b>q0</b>." in text_of(page)
    assert "Approved by analyst" in text_of(world.client("viewer").get(f"/runs/{world.run.pk}/"))
    assert not services.waiting_in(world.team)
    approval = AuditEntry.objects.get(action="approve")
    assert (approval.actor, approval.details) == ("analyst", {"sha256": world.run.result_sha256})


@pytest.mark.parametrize("name", ["author", "admin"])
def test_neither_its_author_nor_its_submitter_approves_a_run(world, name):
    step(world, "admin", "submit")

    page = step(world, name, "approve", "My long comment")

    assert "a colleague has to approve" in page.text
    assert ">My long comment</textarea>" in page.text
    assert (Approval.objects.count(), Comment.objects.count()) == (0, 0)


def test_a_run_that_was_sent_back_cannot_be_approved_until_submitted_again(world):
    step(world, "author", "submit")
    step(world, "analyst", "withdraw", "Wrong year.")

    assert "not under review" in step(world, "admin", "approve").text
    step(world, "author", "submit")
    assert "Approved by admin" in step(world, "admin", "approve").text


@pytest.mark.parametrize("again", [services.submit, services.withdraw, services.approve])
def test_approval_is_final(world, again):
    services.submit(world.run, by=world.author)
    services.approve(world.run, by=world.users["analyst"])

    with pytest.raises(Refusal, match="final"):
        again(world.run, by=world.users["admin"])
    with pytest.raises(ProtectedError):
        world.run.delete()


def test_only_a_run_that_is_done_is_submitted(world):
    with pytest.raises(Refusal, match="no result"):
        services.submit(world.queued_run, by=world.author)


def test_a_run_binned_while_its_page_was_open_is_not_approved(world):
    services.submit(world.run, by=world.author)
    put_in_bin(world.run, by=world.author)

    with pytest.raises(Refusal, match="in the bin"):
        services.approve(world.run, by=world.users["analyst"])


@pytest.mark.parametrize("text", [" ", "a\0", "a" * 5001], ids=["blank", "null", "long"])
def test_a_bad_comment_is_refused(world, text):
    assert "Write a comment" in step(world, "analyst", "comment", text).text


def test_a_guest_submits_nothing(world):
    with pytest.raises(PermissionDenied):
        services.submit(queued_run(world.users["guest"]), by=world.users["guest"])
