"""Adding and correcting datasets. An upload is kept even when it cannot be read."""

import hashlib
from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from demoweb.accounts.access import lock, require
from demoweb.accounts.audit import record
from demoweb.accounts.models import Action, Role, User, Workspace
from demoweb.accounts.quotas import admit_upload, check_storage
from demoweb.datasets.models import Dataset, SavedRecipe
from demoweb.datasets.recipes import as_json, choices_of, for_another_file
from demoweb.datasets.storing import stored
from demoweb.paths import FIXTURES
from demoweb.reading import Recipe
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

UPLOAD_TOO_LARGE = Problem(
    "upload_too_large",
    N_("The file is larger than {megabytes} MB. Split it, or use the command line."),
)
RECIPE_NAME_TAKEN = Problem(
    "recipe_name_taken",
    N_("There is a recipe “{name}” already. Choose another name, or delete that one under Data."),
)
DELETED_MEANWHILE = Problem(
    "dataset_deleted", N_("“{name}” has just been deleted. Restore it from the bin first.")
)


def content_of(upload: "UploadedFile[bytes]") -> bytes:
    if (upload.size or 0) > settings.LARGEST_UPLOAD:
        megabytes = settings.LARGEST_UPLOAD // 2**20
        raise Refusal(UPLOAD_TOO_LARGE(file=upload.name, megabytes=megabytes))
    return bytes(upload.read())


def upload_dataset(*, content: bytes, workspace: Workspace, by: User, **more: Any) -> Dataset:
    """`add_dataset` for a file that a user has just sent, within the rate of uploads."""
    require(by, workspace, Role.ANALYST)
    admit_upload(size=len(content), workspace=workspace, by=by)
    return add_dataset(content=content, workspace=workspace, by=by, **more)


def add_dataset(
    *,
    name: str,
    content: bytes,
    workspace: Workspace,
    by: User,
    recipe: Recipe | None = None,
    held_back: Mapping[str, Any] | None = None,
    source: str = "",
) -> Dataset:
    """It takes up storage, but does not count against the rate of uploads."""
    require(by, workspace, Role.ANALYST)
    check_storage(workspace, adding=len(content))
    dataset = Dataset(name=name[-255:], source=source, workspace=workspace, created_by=by)
    dataset.held_back = held_back or {}
    with stored(dataset, content, recipe or Recipe()), transaction.atomic():
        _save(dataset, Action.UPLOAD)
    return dataset


def correct_dataset(
    *,
    previous: Dataset,
    recipe: Recipe,
    by: User,
    content: bytes | None = None,
    name: str | None = None,
    held_back: Mapping[str, Any] | None = None,
) -> Dataset:
    """A new version: of the same bytes read by another recipe, or of new `content`."""
    workspace, action = previous.workspace, Action.CHANGE if content is None else Action.UPLOAD
    require(by, workspace, Role.ANALYST)
    dataset = Dataset(
        lineage=previous.lineage,
        name=(name or previous.name)[-255:],
        source=previous.source,
        workspace=workspace,
        created_by=by,
    )
    if content is None:
        check_storage(workspace)
        content, dataset.original = previous.original_bytes(), previous.original.name
        if held_back is None:
            held_back = {k: v for k, v in previous.held_back.items() if k not in choices_of(recipe)}
    else:
        admit_upload(size=len(content), workspace=workspace, by=by)
        # The source line is printed under results, and no longer vouches for these figures.
        edited = _("The table has since been edited.")
        if dataset.source and edited not in dataset.source:
            dataset.source += f" {edited}"
    dataset.held_back = held_back or {}
    with stored(dataset, content, recipe), transaction.atomic():
        lock(workspace)  # two corrections take turns, and so do a correction and the bin
        if not previous.versions().kept_in(workspace).exists():
            raise Refusal(DELETED_MEANWHILE(name=previous.name))
        dataset.version = previous.newest().version + 1
        _save(dataset, action)
    return dataset


def add_once(
    *,
    name: str,
    content: bytes,
    workspace: Workspace,
    by: User,
    recipe: Recipe | None = None,
    source: str = "",
) -> Dataset:
    """Unless the workspace has a first version with this name, content, recipe and source."""
    require(by, workspace, Role.ANALYST)
    same = Dataset.objects.kept_in(workspace).filter(
        name=name[-255:], version=1, sha256=hashlib.sha256(content).hexdigest(), source=source
    )
    found = next((each for each in same if Recipe.parse(each.recipe) == (recipe or Recipe())), None)
    return found or add_dataset(
        name=name, content=content, recipe=recipe, source=source, workspace=workspace, by=by
    )


def add_example(*, path: str, source: str, workspace: Workspace, by: User) -> Dataset:
    """A file of `fixtures/`."""
    name, content = path.replace("/", "-"), (FIXTURES / path).read_bytes()
    return add_once(name=name, content=content, source=source, workspace=workspace, by=by)


def download_original(dataset: Dataset, *, by: User) -> bytes:
    require(by, dataset.workspace, Role.VIEWER)
    content = dataset.original_bytes()
    record(Action.DOWNLOAD, by=by, workspace=dataset.workspace, subject=dataset, format="original")
    return content


def download_recipe(of: Dataset | SavedRecipe, *, by: User, whole: bool = False) -> bytes:
    """Without what belongs to one file alone, unless the `whole` is asked for."""
    require(by, of.workspace, Role.VIEWER)
    recipe = Recipe.parse(of.recipe)
    record(Action.DOWNLOAD, by=by, workspace=of.workspace, subject=of, format="recipe")
    return as_json(recipe if whole else for_another_file(recipe)[0])


@transaction.atomic
def save_recipe(*, dataset: Dataset, name: str, by: User) -> SavedRecipe:
    require(by, dataset.workspace, Role.ANALYST)
    saved, is_new = SavedRecipe.objects.get_or_create(
        workspace=dataset.workspace,
        name=name,
        binned_at=None,
        defaults={"recipe": dataset.recipe, "created_by": by},
    )
    if not is_new:
        raise Refusal(RECIPE_NAME_TAKEN(name=name))
    record(Action.CREATE, by=by, workspace=saved.workspace, subject=saved)
    return saved


def _save(dataset: Dataset, action: Action) -> None:
    dataset.save(force_insert=True)
    record(
        action,
        by=dataset.created_by,
        workspace=dataset.workspace,
        subject=dataset,
        sha256=dataset.sha256,
    )
