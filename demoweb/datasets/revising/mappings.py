"""The entries of a recipe that say something of a column, by its name in the tidy table."""

import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from demoweb.datasets.revising.base import KeyForm
from demoweb.pipeline.outline import MOST_VALUES
from demoweb.reading import Recipe
from demoweb.reading.recipe import Kind

SPARE_LINES = 2
_AMBIGUOUS = r"[1-9]\d{0,2}[.,]\d{3}$"


class LinesField(forms.CharField):
    """A list, typed one item to a line."""

    widget = forms.Textarea({"rows": 4})

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        lines = (super().to_python(value) or "").splitlines()
        return [line.strip() for line in lines if line.strip()]


class FactorField(forms.RegexField):
    """Takes either decimal mark, and refuses `1,000` and `1.000`, which could mean two things."""

    def __init__(self, **arguments: Any) -> None:
        message = _("Write a number above zero without thousands marks, such as 1000 or 0.001.")
        super().__init__(
            rf"^(?!{_AMBIGUOUS})(?=[0.,]*[1-9])\d{{1,20}}([.,]\d{{1,20}})?(e[-+]?\d\d?)?$",
            strip=True,
            error_messages={"invalid": message},
            **arguments,
        )

    def prepare_value(self, value: Any) -> Any:
        """A stored 1.125 is shown as 1.1250, which can be read in one way only."""
        return re.sub(rf"^{_AMBIGUOUS}", r"\g<0>0", str(value)) if type(value) is float else value

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        return float(text.replace(",", ".")) if text else None


class ListsForm(KeyForm):
    """For each column of labels, some of its labels: ticked, or typed where there are many."""

    template_name = "datasets/forms/lists.html"

    def add_fields(self) -> None:
        present = dict(self.dataset.outline.labels)
        if self.key == "keep" and self.current:
            unfiltered = self._unfiltered_labels()
            present |= {name: unfiltered[name] for name in self.current if name in unfiltered}
        self._chosen = {**getattr(self.used, self.key), **self.current}
        self._columns = list({**present, **self._chosen})
        for index, column in enumerate(self._columns):
            chosen, labels = self._chosen.get(column, []), present.get(column, [])
            common: dict[str, Any] = {"label": column, "initial": chosen, "required": False}
            if max(len(labels), len(chosen)) >= MOST_VALUES:
                self.fields[str(index)] = LinesField(help_text=_("One label to a line."), **common)
            else:
                self.fields[str(index)] = forms.MultipleChoiceField(
                    choices=[(label, label or "–") for label in dict.fromkeys(labels + chosen)],
                    widget=forms.CheckboxSelectMultiple,
                    **common,
                )

    def mapping(self) -> dict[str, Any]:
        mapping = self.current
        for index, column in enumerate(self._columns):
            labels = self.cleaned_data[str(index)]
            if set(labels) != set(self._chosen.get(column, [])):
                mapping[column] = labels
        # To tick no row to keep is to keep them all; to tick no total is to say that none is.
        may_be_empty = () if self.key == "keep" else dict(self.dataset.outline.labels)
        return {name: each for name, each in mapping.items() if each or name in may_be_empty}

    def _unfiltered_labels(self) -> dict[str, list[str]]:
        """From the latest version that had every row, so that rows can be taken back one by one."""
        mine = self.dataset
        for earlier in mine.versions().filter(sha256=mine.sha256, version__lt=mine.version):
            recipe = Recipe.parse(earlier.recipe)
            if (recipe.sheet, recipe.labels) != (self.given.sheet, self.given.labels):
                break
            if not recipe.keep:
                return dict(earlier.outline.labels)
        return {}


class LinesForm(KeyForm):
    """A line of fields for each entry, and some to spare. The last field holds the value."""

    template_name = "datasets/forms/lines.html"

    def line(self) -> list[forms.Field]:
        raise NotImplementedError

    def add_fields(self) -> None:
        entries: list[tuple[Any, ...]] = [*_flattened(self.current), *[()] * SPARE_LINES]
        self._lines = []
        for number, entry in enumerate(entries):
            fields = {f"{number}-{place}": field for place, field in enumerate(self.line())}
            self.fields.update(fields)
            self.initial.update(zip(fields, entry, strict=False))
            self._lines.append(list(fields))

    def lines(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in line] for line in self._lines]

    def clean(self) -> None:
        """To empty an entry's value removes it. A new one must be complete."""
        seen = set()
        for line in [] if self.errors else self._lines:
            *path, value = typed = [self.cleaned_data[name] for name in line]
            is_new = line[0] not in self.initial
            blank = next((name for name, text in zip(line, typed, strict=True) if not text), None)
            if blank and (any(typed) if is_new else value) and self._has_changed(line):
                self.add_error(blank, _("Fill this in, or empty the line."))
            elif value and tuple(path) in seen:
                self.add_error(line[0], _("An earlier line has this already. Empty one of them."))
            elif value:
                seen.add(tuple(path))

    def mapping(self) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for line in self._lines:
            *outer, name, value = (self.cleaned_data[name] for name in line)
            if value:
                (mapping.setdefault(outer[0], {}) if outer else mapping)[name] = value
        return mapping

    def _has_changed(self, line: list[str]) -> bool:
        return not set(line).isdisjoint(self.changed_data)

    def column_field(self, names: list[str]) -> forms.Field:
        choices = [("", "–"), *((name, name) for name in dict.fromkeys([*names, *self.current]))]
        return forms.ChoiceField(label=_("Column"), choices=choices, required=False)


class ValuesForm(LinesForm):
    def line(self) -> list[forms.Field]:
        return [_text(_("Column, such as sex or year")), _text(_("Its value in every row"))]


class LabelsForm(LinesForm):
    def line(self) -> list[forms.Field]:
        column = self.column_field([name for name, _labels in self.dataset.outline.labels])
        return [column, _text(_("As written")), _text(_("Stands for"))]


class FactorsForm(LinesForm):
    def line(self) -> list[forms.Field]:
        factor = FactorField(label=_("Factor"), required=False)
        return [self.column_field(self.dataset.outline.measures), factor]


FORMS: dict[Kind, type[KeyForm]] = {
    "lists": ListsForm,
    "values": ValuesForm,
    "labels": LabelsForm,
    "factors": FactorsForm,
}


def _text(label: str) -> forms.Field:
    return forms.CharField(label=label, required=False)


def _flattened(mapping: dict[str, Any]) -> Iterator[tuple[Any, ...]]:
    for name, value in mapping.items():
        for rest in _flattened(value) if isinstance(value, dict) else [(value,)]:
            yield name, *rest
