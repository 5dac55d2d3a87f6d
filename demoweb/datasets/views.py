from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from demoweb.accounts.access import current_workspace, may, require
from demoweb.accounts.models import Role, User, Workspace
from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.datasets.forms import CorrectionForm, UploadForm
from demoweb.datasets.models import Dataset, SavedRecipe
from demoweb.datasets.page import DatasetPage
from demoweb.datasets.preview import editable_text
from demoweb.datasets.recipes import choices_of
from demoweb.datasets.services import (
    correct_dataset,
    download_original,
    save_recipe,
    upload_dataset,
)
from demoweb.downloads import attachment
from demoweb.filters import worded
from demoweb.pipeline.supplied import in_file
from demoweb.reading import Recipe
from methods.core.problems import Refusal


def get_dataset(request: HttpRequest, dataset_id: UUID) -> Dataset:
    return get_object_or_404(Dataset.objects.visible_to(user_of(request)), pk=dataset_id)


@login_required
@page_with_form
def index(request: HttpRequest) -> HttpResponse:
    user, workspace = user_of(request), current_workspace(request)
    form = UploadForm(workspace)
    if request.method == "POST":
        require(user, workspace, Role.ANALYST)
        form = UploadForm(workspace, request.POST, request.FILES)
    if form.is_valid():
        added = _add_tables(form, workspace, user)
        if len(added) == 1 and not form.errors:
            return redirect(added[0])
        if not form.errors:
            messages.success(request, _("The files were added. Open one to check how it was read."))
            return redirect("datasets:index")
    datasets = Dataset.objects.kept_in(workspace).current()
    page = Paginator(datasets, 25).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "page": page,
        "recipes": SavedRecipe.objects.kept_in(workspace),
        "editable": may(user, workspace, Role.ANALYST),
    }
    return render(request, "datasets/index.html", context)


def _add_tables(form: UploadForm, workspace: Workspace, by: User) -> list[Dataset]:
    """Each table that is refused is named in the form. The others are added all the same."""
    recipe, held_back = form.recipe()
    added = []
    for name, content in form.tables():
        try:
            added.append(
                upload_dataset(
                    name=name,
                    content=content,
                    recipe=recipe,
                    held_back=held_back,
                    workspace=workspace,
                    by=by,
                )
            )
        except Refusal as refusal:
            form.add_error(None, worded(in_file(refusal.finding, name)))
    return added


@login_required
@page_with_form
def detail(request: HttpRequest, dataset_id: UUID) -> HttpResponse:
    dataset, user = get_dataset(request, dataset_id), user_of(request)
    if request.method == "POST":
        require(user, dataset.workspace, Role.ANALYST)
    page = DatasetPage(request, dataset)
    try:
        if page.save_form.is_valid():
            saved = save_recipe(dataset=dataset, name=page.save_form.cleaned_data["name"], by=user)
            messages.success(request, _("The recipe was saved as “%(name)s”.") % {"name": saved})
            return redirect(dataset)
        if page.apply_form.is_valid():
            recipe, held_back = page.apply_form.recipe()
            return redirect(_new_version(request, dataset, recipe=recipe, held_back=held_back))
        if revised := page.revised_recipe():
            return _revise(request, dataset, revised)
    except Refusal as refusal:
        messages.error(request, worded(refusal.finding))
    return render(request, "datasets/detail.html", page.context())


def _new_version(request: HttpRequest, previous: Dataset, **changes: Any) -> Dataset:
    """A colleague, or another tab, may have corrected the table while this page was open."""
    made = correct_dataset(previous=previous, by=user_of(request), **changes)
    if made.version > previous.version + 1:
        words = _("This version comes from version %(number)s, and lacks the changes made since.")
        messages.warning(request, words % {"number": previous.version})
    return made


def _revise(request: HttpRequest, dataset: Dataset, recipe: Recipe) -> HttpResponse:
    before = Recipe.parse(dataset.recipe)
    if recipe == before and dataset.grid:
        messages.info(request, _("Nothing was changed, so no new version was made."))
        return redirect(dataset)
    if undone := [name for name in before.cells if name not in recipe.cells]:
        words = _("These cells are no longer corrected: %(cells)s.")
        messages.warning(request, words % {"cells": ", ".join(undone)})
    address = _new_version(request, dataset, recipe=recipe).get_absolute_url()
    fixed = [name for name, text in recipe.cells.items() if before.cells.get(name) != text]
    return redirect(f"{address}?at={fixed[0]}" if fixed else address)


@login_required
@page_with_form
def correct(request: HttpRequest, dataset_id: UUID) -> HttpResponse:
    dataset, user = get_dataset(request, dataset_id), user_of(request)
    require(user, dataset.workspace, Role.ANALYST)
    text, recipe = editable_text(dataset)
    form = CorrectionForm(initial={"text": text})
    if request.method == "POST":
        form = CorrectionForm(request.POST, request.FILES)
    if form.is_valid():
        try:
            return redirect(_with_new_content(request, dataset, form, recipe))
        except Refusal as refusal:
            form.add_error(None, worded(refusal.finding))
    context = {"dataset": dataset, "form": form, "problems": dataset.problems()}
    return render(request, "datasets/correct.html", context)


def _with_new_content(
    request: HttpRequest, dataset: Dataset, form: CorrectionForm, recipe: Recipe
) -> Dataset:
    given = Recipe.parse(dataset.recipe)
    name, content = dataset.name, form.cleaned_data["text"].encode()
    if name.lower().endswith((".xlsx", ".xls", ".ods")):
        name += ".csv"
    if form.cleaned_data["file"]:
        # Another file may be laid out in another way; only the meanings of headings carry over.
        [(name, content)] = form.cleaned_data["file"]
        recipe, held_back = Recipe(columns=recipe.columns), choices_of(replace(given, columns={}))
    else:
        # Rows may have been added, which the old last row would cut off.
        held_back = {"last_row": recipe.last_row} if recipe.last_row else {}
        recipe = recipe.updated({"last_row": None})
    return _new_version(
        request, dataset, recipe=recipe, held_back=held_back, content=content, name=name
    )


@login_required
@require_safe
def original(request: HttpRequest, dataset_id: UUID) -> FileResponse:
    dataset = get_dataset(request, dataset_id)
    return attachment(download_original(dataset, by=user_of(request)), dataset.name)
