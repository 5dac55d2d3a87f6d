"""Recipes as files, and the deletion of saved ones."""

from pathlib import PurePosixPath
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from demoweb.accounts.bin import put_in_bin
from demoweb.accounts.services import user_of
from demoweb.datasets.models import SavedRecipe
from demoweb.datasets.services import download_recipe
from demoweb.datasets.views import get_dataset
from demoweb.downloads import attachment


@login_required
@require_safe
def of_dataset(request: HttpRequest, dataset_id: UUID) -> FileResponse:
    dataset, whole = get_dataset(request, dataset_id), "whole" in request.GET
    stem = PurePosixPath(dataset.name).stem + (".this-file-only" if whole else "")
    return _file(download_recipe(dataset, by=user_of(request), whole=whole), stem)


@login_required
@require_safe
def download(request: HttpRequest, recipe_id: UUID) -> FileResponse:
    saved = get_recipe(request, recipe_id)
    return _file(download_recipe(saved, by=user_of(request)), saved.name)


@login_required
@require_POST
def delete(request: HttpRequest, recipe_id: UUID) -> HttpResponse:
    saved = get_recipe(request, recipe_id)
    put_in_bin(saved, by=user_of(request))
    words = _("The recipe “%(name)s” is in the bin. Tables read by it keep their own copy.")
    messages.success(request, words % {"name": saved})
    return redirect("datasets:index")


def get_recipe(request: HttpRequest, recipe_id: UUID) -> SavedRecipe:
    return get_object_or_404(SavedRecipe.objects.visible_to(user_of(request)), pk=recipe_id)


def _file(recipe: bytes, stem: str) -> FileResponse:
    return attachment(recipe, f"{stem}.recipe.json", "application/json")
