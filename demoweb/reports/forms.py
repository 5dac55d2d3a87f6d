"""The forms that compose a report and set the letterhead."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from demoweb.filters import page_language
from demoweb.presenting.figures import Wording
from demoweb.presenting.formats import REPORTS
from demoweb.presenting.report.brief import FEW_GROUPS, FIRST_GROUPS, MOST_GROUPS
from demoweb.reports.models import LONGEST_TITLE
from demoweb.reports.services import LONGEST_TEXT, Entry
from methods.core.language import LANGUAGES

MOST_CHECKBOXES = 12


def _prose(label: Any, help_text: Any = "", rows: int = 5) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=False,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea({"rows": rows}),
    )


class EntryForm(forms.Form):
    """One run of the report."""

    position = forms.IntegerField(label=gettext_lazy("Place in the report"), min_value=0)
    heading = forms.CharField(
        label=gettext_lazy("Heading"),
        help_text=gettext_lazy("If left empty, the method's title."),
        required=False,
        max_length=LONGEST_TITLE,
    )
    commentary = _prose(gettext_lazy("Commentary on this run"), rows=3)

    def __init__(self, entry: Entry, position: int, data: QueryDict | None) -> None:
        initial = {**vars(entry), "position": position}
        super().__init__(data, initial=initial, prefix=f"run{position}")
        self.run = entry.run
        if self.run.groups > 1:
            self.fields["groups"] = self._groups_field()

    def entry(self) -> Entry:
        given = self.cleaned_data
        return Entry(self.run, given["heading"], given["commentary"], given.get("groups") or None)

    def _groups_field(self) -> forms.Field:
        result = self.run.evidence().result
        wording = Wording(result, page_language())
        computed = [g for g in range(len(result.groups)) if g not in result.group_errors]
        help_text = _("If you choose none, all of them are shown.")
        if len(computed) > FEW_GROUPS:
            help_text = _(
                "Choose up to %(most)s. If you choose none, the first %(first)s are shown. "
                "The summary table holds all the groups in any case."
            ) % {"most": MOST_GROUPS, "first": FIRST_GROUPS}
        return forms.TypedMultipleChoiceField(
            label=_("Groups with their own charts and tables"),
            help_text=help_text,
            choices=[(group, wording.group(group)) for group in computed],
            coerce=int,
            required=False,
            widget=forms.CheckboxSelectMultiple
            if len(computed) <= MOST_CHECKBOXES
            else forms.SelectMultiple({"size": 10}),
        )


class ReportForm(forms.Form):
    title = forms.CharField(label=gettext_lazy("Title"), max_length=LONGEST_TITLE)
    findings = _prose(
        gettext_lazy("Findings"),
        gettext_lazy(
            "Your own summary. It opens the report, above each run's main figures. "
            "It is printed as you type it, and an empty line starts a paragraph."
        ),
    )
    commentary = _prose(gettext_lazy("Commentary"), gettext_lazy("It follows the findings."))
    format = forms.ChoiceField(
        label=gettext_lazy("Format"),
        choices=list(REPORTS.items()),
    )
    language = forms.ChoiceField(
        label=gettext_lazy("Language"),
        help_text=gettext_lazy("Your own text is not translated."),
        choices=[(code, conventions.name) for code, conventions in LANGUAGES.items()],
    )
    long_tables = forms.BooleanField(
        label=gettext_lazy("Print the long working tables too"), required=False
    )
    blank = forms.TypedChoiceField(
        label=gettext_lazy("Small counts"),
        choices=[("yes", gettext_lazy("Blank them")), ("no", gettext_lazy("Print them"))],
        coerce=lambda answer: answer == "yes",
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )

    def __init__(
        self, entries: Sequence[Entry], initial: Mapping[str, Any], data: QueryDict | None
    ) -> None:
        super().__init__(data, initial=dict(initial))
        self.runs = [EntryForm(entry, place, data) for place, entry in enumerate(entries, 1)]

    def clean(self) -> None:
        if not all(form.is_valid() for form in self.runs):
            raise forms.ValidationError(_("Something needs changing. It is marked below."))

    def entries(self) -> list[Entry]:
        ordered = sorted(self.runs, key=lambda form: form.cleaned_data["position"])
        return [form.entry() for form in ordered]


class LetterheadForm(forms.Form):
    office = forms.CharField(
        label=gettext_lazy("Name of the office"), required=False, max_length=LONGEST_TITLE
    )
    logo = forms.FileField(
        label=gettext_lazy("Logo"),
        help_text=gettext_lazy("A PNG or JPEG image."),
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=gettext_lazy("Remove the logo"), required=False)
