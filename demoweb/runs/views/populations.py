"""Making a table that the user lacks, for all the populations of those that they have."""

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from demoweb.accounts.access import current_workspace, require
from demoweb.accounts.models import Role
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.datasets.services import add_dataset
from demoweb.downloads import attachment, for_excel
from demoweb.filters import worded
from demoweb.presenting.formats import FORMATS
from demoweb.reading import Recipe
from demoweb.runs.forms.populations import PopulationsForm
from demoweb.runs.forms.tables import inputs_of
from demoweb.runs.models import RunInput
from demoweb.runs.views.methods import get_method_or_404
from demoweb.runs.views.onward import form_url, remember_form
from methods.core.declaration import AnyMethod
from methods.core.inputs import is_grouping
from methods.core.problems import Refusal
from methods.core.registry import get_method


@login_required
@page_with_form
def make(request: HttpRequest, method_id: str, role: str) -> HttpResponseBase:
    method, user = get_method_or_404(method_id), user_of(request)
    if role not in method.inputs or not method.inputs[role].made_by:
        raise Http404
    maker, workspace = get_method(method.inputs[role].made_by), current_workspace(request)
    require(user, workspace, Role.ANALYST)
    choices = {own: request.GET.get(f"input-{own}", "") for own in method.inputs if own != role}
    chosen = [each for own, choice in choices.items() for each in inputs_of(choice, own, workspace)]
    unwanted = ("csrfmiddlewaretoken", "blank", f"input-{role}")
    values = {name: own for name, own in request.GET.lists() if name not in unwanted}
    remember_form(request.session, method, role, values)
    columns, populations = _populations(method, chosen)
    if not columns:
        return redirect(form_url(maker, {}))

    [(maker_role, spec)] = maker.inputs.items()
    form = PopulationsForm(spec, columns, populations, request.POST or None)
    name = f"{maker.id}-{maker_role}.csv"
    if "blank" in request.GET:
        return attachment(for_excel(form.blank_table()), name, FORMATS["csv"].media_type)
    if form.fields and form.is_valid():
        try:
            dataset = add_dataset(
                name=name,
                content=form.filled_table(),
                recipe=Recipe(delimiter=",", decimal=".", header_row=1),
                workspace=workspace,
                by=user,
            )
        except Refusal as refusal:
            form.add_error(None, worded(refusal.finding))
        else:
            return redirect(form_url(maker, {f"input-{maker_role}": str(dataset.pk)}))
    return render(request, "runs/populations.html", {"maker": maker, "form": form})


def _populations(method: AnyMethod, chosen: list[RunInput]) -> tuple[list[str], list[list[str]]]:
    """The grouping columns of the first table, and each population's labels in them."""
    alike = [each for each in chosen if each.role == chosen[0].role]
    try:
        frames = [each.supply().source.frame for each in alike]
    except Refusal:
        return [], []
    found = [list(each.outline.groupings(method.inputs[each.role])) for each in alike]
    columns = [name for name in next(iter(found), []) if all(name in own for own in found)]
    columns = [name for name in columns if is_grouping(name) or name in alike[0].outline.parting]
    rows = (row for frame in frames for row in frame[columns].astype(str).itertuples(False, None))
    return columns, [list(labels) for labels in dict.fromkeys(rows)]
