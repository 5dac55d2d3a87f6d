"""Joining a workshop, and coming back to it."""

from django.contrib.auth.hashers import make_password
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.text import slugify

from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Membership, Role, User, Workspace
from demoweb.accounts.services import digest_of
from demoweb.workshops import codes
from demoweb.workshops.guessing import Visitor, counted_unless_right
from demoweb.workshops.handouts import deliver
from demoweb.workshops.learning import add_lesson_data
from demoweb.workshops.lessons.shelf import lessons
from demoweb.workshops.models import Participant, Workshop
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

MOST_PARTICIPANTS = 200
UNKNOWN_CODE = Problem(
    "unknown_code", N_("That code is wrong or has expired. Check it, or ask the trainer.")
)
NAME_TAKEN = Problem(
    "participant_name_taken",
    N_(
        "“{name}” has joined already. If that was you, come back with your personal code, or ask "
        "the trainer for a new one. If not, add your surname."
    ),
)
WORKSHOP_FULL = Problem(
    "workshop_full", N_("The workshop has {most} participants, and takes no more. Ask the trainer.")
)


def join(*, code: str, name: str, visitor: Visitor) -> tuple[Participant, str]:
    """The new participant, and the code with which they can come back."""
    with counted_unless_right(visitor):
        open_ones = Workshop.objects.filter(
            code_expires_at__gt=timezone.now(), trainer__is_active=True
        )
        if (workshop := open_ones.filter(code=codes.as_issued(code)).first()) is None:
            raise Refusal(UNKNOWN_CODE())
    if workshop.participants.count() >= MOST_PARTICIPANTS:
        raise Refusal(WORKSHOP_FULL(most=MOST_PARTICIPANTS))
    return_code = codes.new_code(codes.RETURN_LENGTH)
    try:
        participant = _enrol(workshop, " ".join(name.split()), return_code)
    except IntegrityError:
        raise Refusal(NAME_TAKEN(name=name)) from None
    if lesson := lessons().get(workshop.lesson):
        add_lesson_data(lesson, participant.user)
    for handout in workshop.handouts.all():
        deliver(handout, [participant])
    return participant, return_code


def come_back(*, code: str, visitor: Visitor) -> Participant:
    with counted_unless_right(visitor):
        known = Participant.objects.filter(user__is_active=True)
        if participant := known.filter(return_digest=digest_of(codes.as_issued(code))).first():
            return participant
        raise Refusal(UNKNOWN_CODE())


@transaction.atomic
def _enrol(workshop: Workshop, name: str, return_code: str) -> Participant:
    stem = slugify(name, allow_unicode=True)[:100] or "guest"
    user = User.objects.create(
        username=f"{stem}-{codes.new_code(5).lower()}", password=make_password(None), is_guest=True
    )
    workspace = Workspace.objects.create(name=name, owner=user)
    Membership.objects.create(user=user, workspace=workspace, role=Role.ANALYST)
    Membership.objects.create(user=workshop.trainer, workspace=workspace, role=Role.VIEWER)
    participant = Participant.objects.create(
        workshop=workshop,
        user=user,
        name=name,
        folded_name=name.casefold(),
        return_digest=digest_of(return_code),
    )
    record(Action.CREATE, by=user, workspace=None, subject=participant, workshop=workshop)
    return participant
