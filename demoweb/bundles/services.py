"""Downloading and importing bundles, for the pages and the API alike."""

import hashlib
import io

from django.core.files.base import ContentFile
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import FileResponse

from demoweb.accounts.access import require
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Role, User, Workspace
from demoweb.accounts.quotas import admit_job, admit_upload
from demoweb.bundles.attempt import QUEUE
from demoweb.bundles.chains import bundle_of, chain_of
from demoweb.bundles.models import BundleImport
from demoweb.datasets.services import content_of
from demoweb.downloads import attachment
from demoweb.pipeline.bundle.opening import Bundle
from demoweb.runs.models import Run
from methods.core.language import Language


def download_bundle(run: Run, language: Language, *, by: User) -> FileResponse:
    content = bundle_of(run, language)
    runs = chain_of(run)
    datasets = dict.fromkeys(each.dataset for link in runs for each in link.inputs.all())
    for subject in filter(None, [*datasets, *runs]):  # it holds the uploads as they came
        record(Action.DOWNLOAD, by=by, workspace=run.workspace, subject=subject, format="bundle")
    return attachment(content, f"{run.method_id}-bundle-{str(run.pk)[:8]}.zip", "application/zip")


def start_import(*, upload: "UploadedFile[bytes]", workspace: Workspace, by: User) -> BundleImport:
    """What is plainly no bundle is refused here, and leaves no row."""
    require(by, workspace, Role.ANALYST)
    admit_job(BundleImport, workspace=workspace, by=by)
    admit_upload(size=upload.size or 0, workspace=workspace, by=by)
    content = content_of(upload)
    job = BundleImport(
        name=(upload.name or "?")[-255:],
        sha256=hashlib.sha256(content).hexdigest(),
        runs_in_all=len(Bundle(io.BytesIO(content)).manifest.runs),
        workspace=workspace,
        created_by=by,
    )
    job.file.save(f"bundles/{job.pk}.zip", ContentFile(content), save=False)
    with transaction.atomic():
        job.save()
        record(Action.UPLOAD, by=by, workspace=workspace, subject=job)
        transaction.on_commit(lambda: QUEUE.announce(job.pk), robust=True)
    return job
