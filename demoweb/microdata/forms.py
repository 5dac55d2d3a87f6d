"""From the user's choices to a recipe: first the columns, then what their codes mean."""

import csv
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from demoweb.filters import worded
from demoweb.microdata.kinds import Kind
from demoweb.tabulating import Recipe
from demoweb.tabulating.codes import LEAVE_OUT
from demoweb.tabulating.entries import OLDEST
from demoweb.tabulating.questions import NOT_STATED, OTHER, ZERO
from demoweb.tabulating.recipe import ENCODINGS, KEYS, VERSION, YEARS
from demoweb.tabulating.records import Variable
from methods.core.ages import UNKNOWN
from methods.core.language import N_

LARGEST_RECIPE = 2**20
_LEAVE_OUT = {LEAVE_OUT: N_("Leave these records out")}
MEANINGS = {
    "age": {YEARS: N_("Ages in completed years, such as 0..97"), UNKNOWN: N_("Not stated")},
    "sex": {"male": N_("Men"), "female": N_("Women"), UNKNOWN: N_("Not stated")},
    "area": {UNKNOWN: N_("Not stated")},
    "only": {OTHER: N_("Count these records")},
}


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("CSV (plain or gzipped), SPSS or Stata file"))


class RecipeFileForm(forms.Form):
    recipe = forms.FileField(label=gettext_lazy("A saved recipe (JSON)"))

    def parsed(self) -> Recipe:
        return Recipe.parse(self.cleaned_data["recipe"].read(LARGEST_RECIPE))


class ColumnsForm(forms.Form):
    def __init__(self, kind: Kind, variables: Mapping[str, Variable], data: QueryDict) -> None:
        super().__init__(data or None)
        self.kind = kind
        columns = [
            (name, f"{name} · {v.label}" if v.label else name) for name, v in variables.items()
        ]

        def pick(label: str, *, required: bool, help_text: str = "") -> forms.ChoiceField:
            return forms.ChoiceField(
                label=label, choices=[("", "–"), *columns], required=required, help_text=help_text
            )

        self.fields["age"] = pick(worded(kind.axis_label), required=True)
        if kind.asks_sex:
            self.fields["sex"] = pick(_("Sex"), required=False)
        self.fields["area"] = pick(_("Area"), required=False)
        self.fields["weight"] = pick(
            _("Weight"), required=False, help_text=_("Without one, each record counts as one.")
        )
        for place, (slot, label) in enumerate(kind.slots.items()):
            self.fields[slot] = pick(worded(label), required=place < kind.needed)
        self.fields["only"] = pick(
            _("Select records by"),
            required=False,
            help_text=_("To count only some, such as the usual residents."),
        )
        self.fields["encoding"] = forms.ChoiceField(
            label=_("Encoding"),
            choices=[("", _("As found")), *zip(ENCODINGS, ENCODINGS, strict=True)],
            required=False,
        )

    def clean(self) -> None:
        columns = [column for role, column in self.picked.items() if role != "only"]
        if len(set(columns)) < len(columns):
            raise forms.ValidationError(_("A column is picked twice. Pick each only once."))
        begun = [slots for slots in self.kind.together if self.picked.keys() & slots]
        for slots in begun or self.kind.together[:1]:
            for slot in slots:
                if slot not in self.picked:
                    self.add_error(slot, _("Pick this column too."))

    @property
    def picked(self) -> dict[str, str]:
        given = self.cleaned_data
        return {role: column for role, column in given.items() if column and role != "encoding"}


class CodesField(forms.CharField):
    """Cleans to a list. A label that holds a comma goes in quotation marks."""

    def clean(self, value: Any) -> list[str]:
        text = " ".join(super().clean(value).splitlines())
        codes = [code.strip() for code in next(csv.reader([text], skipinitialspace=True))]
        blanks = ("blank", _("blank"))
        return ["" if code.lower() in blanks else code for code in codes if code]


class AgesField(CodesField):
    def clean(self, value: Any) -> list[int]:  # type: ignore[override]
        age = forms.IntegerField(min_value=1, max_value=OLDEST)
        return [age.clean(code) for code in super().clean(value)]


class Section(NamedTuple):
    title: str
    columns: list[str]
    fields: list[forms.BoundField]
    is_coded: bool


def _are_free(names: list[str]) -> bool:
    return len(set(names)) == len(names) and not {"", OTHER, LEAVE_OUT, NOT_STATED} & set(names)


class CodesForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name of the table"), max_length=200)

    def __init__(
        self, columns: ColumnsForm, data: QueryDict | None, initial: dict[str, Any]
    ) -> None:
        super().__init__(data, initial={**columns.kind.initial, **initial})
        self.kind, self.picked = columns.kind, columns.picked
        self.encoding = columns.cleaned_data["encoding"] or None
        own = {**MEANINGS, **self.kind.own_meanings}
        self.coded = {role: meanings for role, meanings in own.items() if role in self.picked}
        """The roles that have codes of their own. Those `asked` share theirs."""
        self.asked = {s: self.picked[s] for s in self.kind.slots if s in self.picked.keys() - own}
        for role, meanings in self.coded.items():
            self._add_codes(role, meanings)
        self.fields["age-width"] = forms.IntegerField(
            label=_("Years in each age group"), initial=5, min_value=1, max_value=OLDEST
        )
        self.fields["age-starts"] = AgesField(
            label=_("Further groups start at"),
            help_text=_("Write 1 to part age 0 from 1-4."),
            required=False,
            max_length=500,
        )
        self.fields["age-open"] = forms.IntegerField(
            label=_("The open group starts at"),
            initial=85,
            min_value=1,
            max_value=OLDEST,
            required=False,
        )
        if "weight" in self.picked:
            self._add_weight()
        if self.asked:
            self._add_codes("answers", self.kind.meanings)
        for number in range(1, self.kind.categories + 1):
            self._add_category(number)
        if self.kind.may_be_percent and len(self.asked) > 1:
            self.fields["answers-base"] = forms.ChoiceField(
                label=_("Who does not answer a question is left out of"),
                choices=[
                    ("", _("All questions: a table of counts")),
                    ("own", _("That question: a table of percentages")),
                ],
                required=False,
            )
        for slot, column in self.asked.items() if self.kind.named_by_user else ():
            self.fields[f"answers-{slot}"] = forms.CharField(
                label=_("Name of “%(column)s” in the table") % {"column": column},
                initial=slugify(column).replace("-", "_"),
            )

    def clean(self) -> None:
        names = [self.cleaned_data.get(f"answers-{slot}", slot) for slot in self.asked]
        if not _are_free(names):
            raise forms.ValidationError(_("Give each question a name of its own."))
        if self.kind.women_only and "" in self.cleaned_data.get(f"answers-{ZERO}", []):
            words = _(
                "A blank cannot stand for none here: a mother who did not say how many of her "
                "children are alive would have lost them all. List it as not stated."
            )
            self.add_error(f"answers-{ZERO}", words)
        if not _are_free([name for name, _codes in self._categories()]):
            raise forms.ValidationError(_("Give each cause that has codes a name of its own."))

    def sections(self) -> Iterator[Section]:
        titles = {"age": worded(self.kind.axis_label), "sex": _("Sex"), "area": _("Area")}
        titles |= {"only": _("Select records by"), "weight": _("Weight")}
        titles |= {slot: worded(self.kind.slots[slot]) for slot in self.kind.own_meanings}
        for role, title in (titles | {"answers": _("Answers")}).items():
            if fields := [field for field in self if field.name.startswith(f"{role}-")]:
                columns = [self.picked[role]] if role in titles else list(self.asked.values())
                yield Section(title, columns, fields, is_coded=role != "weight")

    def recipe(self) -> Recipe:
        given, picked, kind = self.cleaned_data, self.picked, self.kind
        variables: dict[str, dict[str, Any]] = {
            role: {"column": picked[role], "codes": self._codes(role, meanings)}
            for role, meanings in self.coded.items()
        }
        age = variables.pop("age") | {"width": given["age-width"], "open": given["age-open"]}
        age["starts"] = given["age-starts"] or None
        named = {given.get(f"answers-{slot}", slot): column for slot, column in self.asked.items()}
        questions = kind.questions(
            named, dict(self._categories()) | self._codes("answers", kind.meanings)
        )
        if given.get("answers-base"):
            questions = [question | {"percent": True} for question in questions]
        groups = ("sex", "area", *KEYS)
        questions += [variables.pop(role) for role in list(variables) if role not in groups]
        if "area" in variables:
            variables["area"]["keep_others"] = True
        if kind.women_only and "sex" in variables:
            del variables["sex"]
            sexes = self._codes("sex", MEANINGS["sex"])
            women = sexes.pop("female", [])
            codes = {OTHER: women, LEAVE_OUT: [code for each in sexes.values() for code in each]}
            questions.insert(0, {"column": picked["sex"], "codes": codes})
        plain = {"version": VERSION, kind.axis: age, "by": variables, "questions": questions}
        if "weight" in picked:
            plain["decimal"] = given["weight-decimal"]
            plain["weight"] = {
                "column": picked["weight"],
                "divide_by": given["weight-divide_by"],
                "missing": given["weight-missing"],
                "to_sample": given["weight-to_sample"],
            }
        return Recipe.parse({**plain, **kind.entries, "encoding": self.encoding})

    def _codes(self, role: str, meanings: Mapping[str, str]) -> dict[str, list[str]]:
        listed = {each: self.cleaned_data.get(f"{role}-{each}") for each in [*meanings, LEAVE_OUT]}
        return {meaning: codes for meaning, codes in listed.items() if codes}

    def _add_codes(self, role: str, meanings: Mapping[str, str]) -> None:
        for meaning, label in {**meanings, **_LEAVE_OUT}.items():
            self.fields[f"{role}-{meaning}"] = CodesField(
                label=worded(label), required=meaning == YEARS, max_length=2000
            )

    def _categories(self) -> list[tuple[str, list[str]]]:
        given = self.cleaned_data
        return [
            (given.get(f"answers-name-{number}", ""), codes)
            for number in range(1, self.kind.categories + 1)
            if (codes := given.get(f"answers-codes-{number}"))
        ]

    def _add_category(self, number: int) -> None:
        self.fields[f"answers-name-{number}"] = forms.CharField(
            label=_("Name of cause %(number)s") % {"number": number}, required=False, max_length=60
        )
        self.fields[f"answers-codes-{number}"] = CodesField(
            label=_("Codes of cause %(number)s") % {"number": number},
            required=number == 1,
            max_length=2000,
        )

    def _add_weight(self) -> None:
        self.fields["weight-divide_by"] = forms.IntegerField(
            label=_("Divide the weights by"), initial=1, min_value=1
        )
        self.fields["weight-decimal"] = forms.ChoiceField(
            label=_("Decimal mark"), choices=[(".", "1.5"), (",", "1,5")]
        )
        self.fields["weight-missing"] = forms.ChoiceField(
            label=_("If a record has no weight"),
            choices=[("refuse", _("Stop, and say which")), (LEAVE_OUT, _("Leave it out"))],
        )
        self.fields["weight-to_sample"] = forms.BooleanField(
            label=_("Scale the weights to the size of the sample"),
            help_text=_("For the Coale-McNeil fit, whose standard errors go by the counts."),
            required=False,
        )
