"""Sending a dataset to everyone in a workshop."""

from collections.abc import Iterable
from uuid import uuid4

from django.core.files.base import ContentFile

from demoweb.accounts.access import require
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Role, User
from demoweb.accounts.services import own_workspace
from demoweb.datasets.models import Dataset
from demoweb.datasets.services import add_dataset
from demoweb.reading import Recipe
from demoweb.workshops.models import Handout, Participant, Workshop
from demoweb.workshops.training import require_trainer_of
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

LARGEST = 5 * 2**20
HANDOUT_TOO_LARGE = Problem(
    "handout_too_large",
    N_("Everyone gets a copy, so the file may have {megabytes} MB at most. Send a part of it."),
)


def send_to_everyone(*, workshop: Workshop, dataset: Dataset, by: User) -> None:
    require_trainer_of(workshop, by)
    require(by, dataset.workspace, Role.ANALYST)
    if dataset.original.size > LARGEST:
        raise Refusal(HANDOUT_TOO_LARGE(megabytes=LARGEST // 2**20))
    handout = Handout(
        workshop=workshop, name=dataset.name, source=dataset.source, recipe=dataset.recipe
    )
    handout.file.save(f"workshops/{workshop.pk}/{uuid4()}", ContentFile(dataset.original_bytes()))
    record(Action.DOWNLOAD, by=by, workspace=dataset.workspace, subject=dataset, sent_to=workshop)
    deliver(handout, workshop.participants.select_related("user"))


def deliver(handout: Handout, participants: Iterable[Participant]) -> None:
    with handout.file.open("rb") as file:
        content = file.read()
    for participant in participants:
        add_dataset(
            name=handout.name,
            content=content,
            recipe=Recipe.parse(handout.recipe),
            source=handout.source,
            workspace=own_workspace(participant.user),
            by=participant.user,
        )
