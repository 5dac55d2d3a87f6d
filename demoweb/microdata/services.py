"""Adding, tabulating and deleting person records."""

import hashlib
import json

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from demoweb.accounts.access import require
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Role, User, Workspace
from demoweb.accounts.quotas import admit_job, admit_upload
from demoweb.microdata.models import Microdata, Tabulation
from demoweb.microdata.tasks import QUEUE
from demoweb.tabulating import Recipe, open_records
from demoweb.tabulating.table import open_for
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

RECORDS_TOO_LARGE = Problem(
    "records_too_large",
    N_("The file is larger than {gigabytes} GB. Compress it with gzip, or use the command line."),
)
RECORDS_IN_USE = Problem(
    "records_in_use", N_("The file could not be deleted, and may still be in use. Try again.")
)


def add_microdata(*, upload: "UploadedFile[bytes]", workspace: Workspace, by: User) -> Microdata:
    """The upload goes to storage piece by piece. A file that cannot be read is not kept."""
    require(by, workspace, Role.ANALYST)
    if (upload.size or 0) > settings.LARGEST_MICRODATA:
        raise Refusal(RECORDS_TOO_LARGE(gigabytes=settings.LARGEST_MICRODATA // 2**30))
    admit_upload(size=upload.size or 0, workspace=workspace, by=by)
    open_records(upload)
    digest = hashlib.sha256()
    for piece in upload.chunks():
        digest.update(piece)
    microdata = Microdata(
        name=(upload.name or "?")[-255:],
        size=upload.size or 0,
        sha256=digest.hexdigest(),
        workspace=workspace,
        created_by=by,
    )
    microdata.file.save(f"microdata/{microdata.pk}", upload, save=False)
    try:
        with transaction.atomic():
            microdata.save(force_insert=True)
            record(
                Action.UPLOAD,
                by=by,
                workspace=workspace,
                subject=microdata,
                sha256=microdata.sha256,
            )
    except Exception:
        microdata.file.delete(save=False)  # without a row, nobody could ever delete the records
        raise
    return microdata


def start_tabulation(
    *, microdata: Microdata, recipe: Recipe, name: str, language: str, by: User, form_url: str = ""
) -> Tabulation:
    """Queue a tabulation. A recipe whose columns the file lacks is refused, and leaves no row."""
    require(by, microdata.workspace, Role.ANALYST)
    admit_job(Tabulation, workspace=microdata.workspace, by=by)
    with microdata.open() as file:
        open_for(file, recipe)
    tabulation = Tabulation(
        microdata=microdata,
        name=name[:200],
        recipe_json=json.dumps(recipe.plain, ensure_ascii=False, indent=2),
        form_url=form_url,
        language=language,
        workspace=microdata.workspace,
        created_by=by,
    )
    with transaction.atomic():
        tabulation.save(force_insert=True)
        record(Action.RUN, by=by, workspace=microdata.workspace, subject=tabulation)
        transaction.on_commit(lambda: QUEUE.announce(tabulation.pk))
    return tabulation


@transaction.atomic
def cancel_tabulation(tabulation: Tabulation, *, by: User) -> None:
    require(by, tabulation.workspace, Role.ANALYST)
    if Tabulation.objects.filter(pk=tabulation.pk).cancel():
        record(Action.CANCEL, by=by, workspace=tabulation.workspace, subject=tabulation)


def download_recipe(tabulation: Tabulation, *, by: User) -> bytes:
    workspace = tabulation.workspace
    require(by, workspace, Role.VIEWER)
    record(Action.DOWNLOAD, by=by, workspace=workspace, subject=tabulation, format="recipe")
    return tabulation.recipe_json.encode()


def delete_records(microdata: Microdata, *, by: User | None = None) -> None:
    """Remove the file for good. Its tables stay, with their recipes and the file's SHA-256.

    `by` is `None` only for the operator's own scripts.
    """
    workspace = microdata.workspace
    if by:
        require(by, workspace, Role.ANALYST)
    Tabulation.objects.filter(microdata=microdata).cancel()
    try:
        microdata.file.storage.delete(str(microdata.file.name))
    except OSError:
        raise Refusal(RECORDS_IN_USE()) from None
    with transaction.atomic():
        kept = Microdata.objects.filter(pk=microdata.pk, deleted_at=None)
        if kept.update(deleted_at=timezone.now()):
            record(
                Action.DELETE,
                by=by,
                workspace=workspace,
                subject=microdata,
                sha256=microdata.sha256,
            )
