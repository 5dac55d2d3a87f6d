"""Putting a run's result into storage."""

import hashlib
import secrets
from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models.functions import Now

from demoweb.pipeline.outline import result_outlines
from demoweb.pipeline.storing import store_evidence
from demoweb.presenting.evidence import Evidence
from demoweb.runs.models import Status


def keep_file(run_id: UUID, stem: str, content: bytes) -> str:
    """Under a name of its own, since a worker that was given up for dead may be writing too."""
    name = f"runs/{run_id}/{stem}-{secrets.token_hex(4)}.zip"
    return default_storage.save(name, ContentFile(content))


def keep_result(run_id: UUID, evidence: Evidence) -> dict[str, Any]:
    """Store the result, and return the fields of a run that is done."""
    result, content = evidence.result, store_evidence(evidence)
    return {
        "status": Status.DONE,
        "finished_at": Now(),
        "groups_done": len(result.groups),
        "groups_failed": len(result.group_errors),
        "stored_outlines": {name: asdict(each) for name, each in result_outlines(result).items()},
        "result_sha256": hashlib.sha256(content).hexdigest(),
        "result_file": keep_file(run_id, "result", content),
    }
