"""Links that take a table of one result into the form of another method."""

from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.contrib.sessions.backends.base import SessionBase
from django.http import HttpRequest
from django.urls import reverse

from demoweb.pipeline.stored_result import StoredResult
from demoweb.runs.forms.options import typed
from demoweb.runs.models import Run
from demoweb.runs.views.runs import may_build_on
from methods.core.declaration import AnyMethod
from methods.core.language import fields_of
from methods.core.result import Result

_INTERRUPTED = "interrupted_form"


class Onward(NamedTuple):
    method: AnyMethod
    role: str
    url: str

    @property
    def role_title(self) -> str:
        return self.method.inputs[self.role].title


def form_url(method: AnyMethod, values: Mapping[str, str | list[str]]) -> str:
    return f"{reverse('runs:new', args=[method.id])}?{urlencode(values, doseq=True)}"


def remember_form(
    session: SessionBase, method: AnyMethod, role: str, values: dict[str, list[str]]
) -> None:
    """Keep a form that the user leaves to make a table for it, so that they can come back."""
    session[_INTERRUPTED] = {"method": method.id, "role": role, "values": values}


def onward_context(
    request: HttpRequest, run: Run, stored: StoredResult, result: Result
) -> dict[str, Any]:
    """The links of each table, and the one among them that resumes an interrupted form."""
    if not may_build_on(request, run):
        return {"onward": {}, "resumed": None, "may_build_on": False}
    left = request.session.get(_INTERRUPTED, {})
    onward: dict[str, list[Onward]] = {}
    resumed = None
    known = {name: typed(v) for name, v in {**stored.common_details(), **result.options}.items()}
    for table, outline in run.outlines.items():
        for method, role in outline.uses():
            use = run.method.use_of(table, method.id, role)
            if use is None or method.id == run.method_id:
                continue
            if not all(fields_of(text) <= known.keys() for text in use.options.values()):
                continue
            values = {f"input-{role}": f"{run.pk}:{table}"}
            values |= {f"option-{k}": v.format_map(known) for k, v in use.options.items()}
            onward.setdefault(table, []).append(Onward(method, role, form_url(method, values)))
            awaited = (method.id, role) == (left.get("method"), left.get("role"))
            if awaited and method.inputs[role].made_by == run.method_id:
                resumed = Onward(method, role, form_url(method, left["values"] | values))
    return {"onward": onward, "resumed": resumed, "may_build_on": True}
