"""A run's stored result, of which a page reads only what it shows."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.http import Http404

from demoweb.pipeline.stored_result import StoredResult
from demoweb.runs.models import Run, Status

FEW_GROUPS = 8
"""A run of up to so many opens on a group, with the others listed. A larger one opens on all."""


@contextmanager
def opened(run: Run) -> Iterator[StoredResult]:
    if run.status != Status.DONE:
        raise Http404
    with run.result_file.storage.open(str(run.result_file.name), "rb") as file:
        yield StoredResult(file)


def group_asked(stored: StoredResult, asked: str) -> int:
    """The group asked for, or else the first that has figures."""
    if not asked:
        return int(stored.brief().result.figures.group[0]) if stored.count > 1 else 0
    if not (asked.isdecimal() and len(asked) < 10 and int(asked) < stored.count):
        raise Http404
    return int(asked)
