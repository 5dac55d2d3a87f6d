"""Something of every kind that the site stores, made by its own services."""

import io
from contextlib import suppress

from django.core.files.uploadedfile import SimpleUploadedFile

from demoweb.accounts import bin as the_bin
from demoweb.accounts.identities import user_of_identity
from demoweb.accounts.invitations import invite
from demoweb.accounts.models import Role
from demoweb.accounts.passwords import issue_reset_path
from demoweb.accounts.quotas import stored_bytes
from demoweb.accounts.services import own_workspace
from demoweb.accounts.workspaces import add_member
from demoweb.bundles.attempt import ImportAttempt
from demoweb.bundles.chains import bundle_of
from demoweb.bundles.services import start_import
from demoweb.datasets.services import save_recipe
from demoweb.languages import get_language
from demoweb.microdata.services import delete_records
from demoweb.reports.services import Entry, set_letterhead, start_report
from demoweb.reviews.services import approve, comment, submit
from demoweb.runs.models import Run
from demoweb.workshops.guessing import Visitor
from demoweb.workshops.handouts import send_to_everyone
from demoweb.workshops.joining import come_back, join
from demoweb.workshops.learning import Learner
from demoweb.workshops.lessons.shelf import lessons
from demoweb.workshops.training import appoint, open_workshop
from methods import Refusal
from tests.microdata import microdata_of, queued_tabulation, work
from tests.reports import image, make_reports
from tests.site import dataset_of


def furnish(owner):
    """`owner` administers the site, and has a finished life table."""
    workspace, run = own_workspace(owner), Run.objects.get(method_id="life-table")
    in_it = {"workspace": workspace, "by": owner}
    colleague = user_of_identity({"iss": "https://provider.example", "sub": "1"})
    add_member(workspace, colleague, Role.ANALYST, by=owner)
    invite(workspace, invitee="Another", role=Role.VIEWER, by=owner)
    issue_reset_path(colleague, by=owner)
    submit(run, by=owner)
    comment(run, "Checked.", by=colleague)
    approve(run, by=colleague)

    dataset = dataset_of(owner)
    the_bin.put_in_bin(save_recipe(dataset=dataset, name="Usual", by=owner), by=owner)
    delete_records(microdata_of(owner), by=owner)
    queued_tabulation(owner)
    work()
    set_letterhead(office="Office", logo=io.BytesIO(image()), **in_it)
    start_report(entries=[Entry(run, "", "", None)], format="html", blank=False, **in_it)
    make_reports()
    bundle = SimpleUploadedFile("run.zip", bundle_of(run, get_language("en")))
    ImportAttempt.claim(start_import(upload=bundle, **in_it).pk).carry_out()
    stored_bytes(workspace)

    appoint(colleague, is_trainer=True, by=owner)
    workshop, visitor = open_workshop(title="Lima", by=owner), Visitor("127.0.0.1", "browser")
    participant, _ = join(code=workshop.code, name="First", visitor=visitor)
    send_to_everyone(workshop=workshop, dataset=dataset, by=owner)
    lesson = lessons()[workshop.lesson]
    asking = next(step for step in lesson.script.steps if step.question)
    Learner(participant.user, lesson).answer(asking, "1")
    with suppress(Refusal):
        come_back(code="wrong", visitor=visitor)
