"""A dataset's page: its forms, of which a request fills in one at most, and what it shows."""

from typing import Any

from django.http import HttpRequest, QueryDict

from demoweb.accounts.access import may
from demoweb.accounts.models import Role
from demoweb.accounts.services import user_of
from demoweb.datasets.forms import ApplyRecipeForm, SaveRecipeForm
from demoweb.datasets.models import Dataset
from demoweb.datasets.preview import preview
from demoweb.datasets.quality import assess
from demoweb.datasets.recipes import choices_of, for_another_file, in_words
from demoweb.datasets.revising.editor import RecipeEditor
from demoweb.datasets.revising.steps import STEPS
from demoweb.datasets.window import Window
from demoweb.filters import page_language
from demoweb.reading import Recipe

MISMATCHES = ("total_disagrees", "labels_never_add_up")
"""The notes that cast doubt on the figures, and must not be lost among the others."""


class DatasetPage:
    def __init__(self, request: HttpRequest, dataset: Dataset) -> None:
        self._dataset, self._query = dataset, request.GET
        self._editable = may(user_of(request), dataset.workspace, Role.ANALYST)
        sent = request.POST.get("form", "editor") if request.method == "POST" else None

        def data(name: str) -> QueryDict | None:
            return request.POST if name == sent else None

        files = request.FILES if sent == "apply" else None
        self.apply_form = ApplyRecipeForm(dataset.workspace, data("apply"), files)
        self.save_form = SaveRecipeForm(data("save"))
        self._editor = RecipeEditor(dataset, data("editor"), request.GET.get("columns"))
        self._steps = {name: form(dataset, data(name)) for name, form in STEPS.items()}

    def revised_recipe(self) -> Recipe | None:
        if self._editor.is_valid():
            return self._editor.recipe()
        return next((form.recipe() for form in self._steps.values() if form.is_valid()), None)

    def context(self) -> dict[str, Any]:
        dataset, language = self._dataset, page_language()
        table, recipe = dataset.table, Recipe.parse(dataset.recipe)
        search = self._query.get("search", "")
        quality = assess(dataset, language, asked=self._query.get("population", ""), search=search)
        window = self._window(recipe)
        first_row = window.down.start if window else 1
        asked = [question.finding for question in dataset.questions if self._editable]
        notes = table.notes if table else []
        others = (self._editor, self.apply_form, self.save_form, *self._steps.values())
        return {
            "dataset": dataset,
            "editable": self._editable,
            "table": table,
            "problems": [problem for problem in dataset.problems() if problem not in asked],
            "mismatches": [note for note in notes if note.code in MISMATCHES],
            "notes": [note for note in notes if note.code not in MISMATCHES],
            "window": window,
            "preview": table and preview(table, dataset.outline.measures, language, first_row),
            "uses": [
                (method, role, method.inputs[role].title)
                for method, role in ([] if dataset.fault else dataset.outline.uses())
            ],
            "quality": quality,
            "search": search,
            "charts": quality and quality.charts,
            "entries": in_words(choices_of(recipe)),
            "has_entries_of_one_file": bool(for_another_file(recipe)[1]),
            "versions": list(dataset.versions()),
            "editor": self._editor,
            "steps": self._steps,
            "apply_form": self.apply_form,
            "save_form": self.save_form,
            "form_has_errors": any(form.errors for form in others),
        }

    def _window(self, recipe: Recipe) -> Window | None:
        grid, table = self._dataset.grid, self._dataset.table
        if grid is None or not grid.width:
            return None
        return Window(grid, table.parts if table else (), recipe.cells, self._query.get("at", ""))
