"""Opening, steering and clearing a workshop."""

from datetime import timedelta

from django.contrib.auth.models import Permission
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from demoweb.accounts.access import require_staff
from demoweb.accounts.audit import record
from demoweb.accounts.bin import erase_workspace
from demoweb.accounts.models import Action, Membership, Role, User, Workspace
from demoweb.accounts.services import digest_of, own_workspace
from demoweb.workshops import codes
from demoweb.workshops.models import Participant, Workshop

CODE_LIFETIME = timedelta(hours=12)
FIRST_LESSON = "2-life-table"


def may_train(user: User) -> bool:
    """A trainer lets strangers onto the server, so its administrator says who is one."""
    return not user.is_guest and (user.is_staff or user.has_perm("workshops.add_workshop"))


def require_trainer(user: User) -> None:
    if not may_train(user):
        raise PermissionDenied(_("Ask the server's administrator to make you a trainer."))


def require_trainer_of(workshop: Workshop, user: User) -> None:
    require_trainer(user)
    if workshop.trainer != user:
        raise PermissionDenied(_("Only the workshop's trainer can do this."))


def trainers() -> list[User]:
    return list(User.objects.filter(user_permissions=_permission()).order_by("username"))


@transaction.atomic
def appoint(user: User, *, is_trainer: bool, by: User) -> None:
    require_staff(by)
    if is_trainer:
        user.user_permissions.add(_permission())
    else:
        user.user_permissions.remove(_permission())
    follow_rights(user)
    record(Action.ROLE, by=by, workspace=None, subject=user, trainer=is_trainer)


def follow_rights(user: User) -> None:
    """A user admits guests, and reads their work, only for as long as they may train."""
    of_guests = Workspace.objects.filter(owner__participant__workshop__trainer=user)
    if may_train(User.objects.get(pk=user.pk)):  # afresh, since a user remembers permissions
        for workspace in of_guests.exclude(members=user):
            Membership.objects.create(user=user, workspace=workspace, role=Role.VIEWER)
    else:
        Membership.objects.filter(user=user, workspace__in=of_guests).delete()
        Workshop.objects.filter(trainer=user).update(code_expires_at=timezone.now())


@transaction.atomic
def open_workshop(*, title: str, by: User, lesson: str = FIRST_LESSON) -> Workshop:
    require_trainer(by)
    workshop = Workshop(title=title, trainer=by, lesson=lesson)
    renew_code(workshop, by=by)
    record(Action.CREATE, by=by, workspace=None, subject=workshop)
    return workshop


def resume_or_open(*, title: str, by: User) -> Workshop:
    """The trainer's latest workshop, so that restarting the laptop loses nobody."""
    workshop = Workshop.objects.filter(trainer=by).first() or open_workshop(title=title, by=by)
    if not workshop.is_open:
        renew_code(workshop, by=by)
    return workshop


def renew_code(workshop: Workshop, *, by: User) -> None:
    require_trainer_of(workshop, by)
    workshop.code = codes.new_code(codes.JOIN_LENGTH)
    workshop.code_expires_at = timezone.now() + CODE_LIFETIME
    workshop.save()


def close_joining(workshop: Workshop, *, by: User) -> None:
    workshop.code_expires_at = timezone.now()
    require_trainer_of(workshop, by)
    workshop.save(update_fields=["code_expires_at"])


def choose_lesson(workshop: Workshop, lesson: str, *, by: User) -> None:
    require_trainer_of(workshop, by)
    workshop.lesson = lesson
    workshop.save(update_fields=["lesson"])


@transaction.atomic
def renew_return_code(participant: Participant, *, by: User) -> str:
    require_trainer_of(participant.workshop, by)
    code = codes.new_code(codes.RETURN_LENGTH)
    participant.return_digest = digest_of(code)
    participant.save(update_fields=["return_digest"])
    record(Action.RESET, by=by, workspace=None, subject=participant)
    return code


def remove_participant(participant: Participant, *, by: User) -> None:
    _require_may_clear(participant.workshop, by)
    guest = participant.user
    # First, so that the guest adds nothing while the rest goes.
    User.objects.filter(pk=guest.pk).update(is_active=False)
    erase_workspace(own_workspace(guest), by=by)
    guest.delete()


def clear_workshop(workshop: Workshop, *, by: User) -> None:
    """Delete the guests with all their work, for good. If it is cut short, it can be repeated."""
    _require_may_clear(workshop, by)
    Workshop.objects.filter(pk=workshop.pk).update(code_expires_at=timezone.now())
    for participant in workshop.participants.all():
        remove_participant(participant, by=by)
    files = [handout.file for handout in workshop.handouts.all()]
    with transaction.atomic():
        record(Action.DELETE, by=by, workspace=None, subject=workshop)
        workshop.delete()
    for file in files:
        file.delete(save=False)


def _require_may_clear(workshop: Workshop, user: User) -> None:
    """An administrator can clear what a trainer left behind."""
    if not user.is_staff:
        require_trainer_of(workshop, user)


def _permission() -> Permission:
    return Permission.objects.get(content_type__app_label="workshops", codename="add_workshop")
