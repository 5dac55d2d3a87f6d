"""Forms to bring a table or a recipe in, and to edit a table as text."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from demoweb.accounts.models import Workspace
from demoweb.datasets.models import SavedRecipe
from demoweb.datasets.recipes import for_another_file
from demoweb.datasets.services import content_of
from demoweb.filters import worded
from demoweb.reading import Recipe
from methods.core.problems import Refusal

CELLS = {"rows": 8, "spellcheck": "false", "wrap": "off", "class": "cells"}


class ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class TablesField(forms.FileField):
    """Cleans to a list of (name, content). An empty file passes, to be explained when read."""

    def __init__(self, **arguments: Any) -> None:
        super().__init__(required=False, allow_empty_file=True, **arguments)

    def clean(self, data: Any, initial: Any = None) -> list[tuple[str, bytes]]:
        uploads = data if isinstance(data, list) else [data] if data else []
        try:
            return [(upload.name or "?", content_of(upload)) for upload in uploads]
        except Refusal as refusal:
            raise forms.ValidationError(worded(refusal.finding)) from None


class RecipeFileField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> Recipe | None:
        upload = super().clean(data, initial)
        try:
            return Recipe.parse(content_of(upload)) if upload else None
        except Refusal as refusal:
            raise forms.ValidationError(worded(refusal.finding)) from None


class RecipeChoiceForm(forms.Form):
    """A recipe that was made elsewhere: a saved one, or a file."""

    recipe_file = RecipeFileField(label=gettext_lazy("Recipe file (JSON)"), required=False)

    def __init__(self, workspace: Workspace, data: Any = None, files: Any = None) -> None:
        super().__init__(data, files)
        self.fields["saved"] = forms.ModelChoiceField(
            SavedRecipe.objects.kept_in(workspace),
            label=_("Saved recipe"),
            empty_label="–",
            required=False,
        )

    def clean(self) -> None:
        if self.cleaned_data.get("saved") and self.cleaned_data.get("recipe_file"):
            raise forms.ValidationError(_("Choose either a saved recipe or a recipe file."))

    def recipe(self) -> tuple[Recipe, dict[str, Any]]:
        """What may be applied, and what is held back."""
        saved, uploaded = self.cleaned_data["saved"], self.cleaned_data["recipe_file"]
        return for_another_file(Recipe.parse(saved.recipe) if saved else uploaded or Recipe())


class ApplyRecipeForm(RecipeChoiceForm):
    def clean(self) -> None:
        super().clean()
        if not self.errors and not any(self.cleaned_data.values()):
            raise forms.ValidationError(_("Choose either a saved recipe or a recipe file."))


class SaveRecipeForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the recipe"), max_length=200)


class UploadForm(RecipeChoiceForm):
    uploads = TablesField(label=gettext_lazy("CSV or Excel files"), widget=ManyFilesInput)
    text = forms.CharField(
        label=gettext_lazy("Or paste cells from a spreadsheet, with their headings"),
        required=False,
        strip=False,
        widget=forms.Textarea(CELLS),
    )
    name = forms.CharField(
        label=gettext_lazy("Name of the pasted table"), required=False, max_length=200
    )

    def clean(self) -> None:
        super().clean()
        if not self.errors and not self.tables():
            raise forms.ValidationError(_("Choose a file, or paste a table."))

    def tables(self) -> list[tuple[str, bytes]]:
        given = self.cleaned_data
        pasted = (given["name"] or _("Pasted table"), given["text"].encode())
        return [*given["uploads"], *([pasted] if given["text"].strip() else [])]


class CorrectionForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Edit the cells"),
        required=False,
        strip=False,
        widget=forms.Textarea({**CELLS, "rows": 22}),
    )
    file = TablesField(label=gettext_lazy("Or replace them with a corrected file"))

    def clean(self) -> None:
        if not self.errors and not (self.cleaned_data["file"] or self.cleaned_data["text"].strip()):
            raise forms.ValidationError(_("Choose a file, or paste a table."))
