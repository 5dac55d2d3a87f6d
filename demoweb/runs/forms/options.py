"""Form fields for a declared option. The declaration parses what is typed, as for any door."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from demoweb.filters import page_language, worded
from demoweb.runs.forms.numbers import NumberField, NumbersField
from methods.core.options import Names, Option

Choices = Mapping[str, str]


def field_name(option: Option, part: str = "") -> str:
    return "-".join(filter(None, ["option", option.name, part]))


def option_fields(option: Option, named: Choices) -> dict[str, forms.Field]:
    """`named` holds what the option may name in the chosen tables, if it names anything."""
    name, label, unset = field_name(option), worded(option.label), worded(option.unset)
    about: dict[str, Any] = {"label": label, "help_text": worded(option.help), "required": False}
    choices = list(named.items())
    match option.names:
        case Names.GROUPING_COLUMN if named or option.required:
            return {name: forms.ChoiceField(choices=[("", unset or "–"), *choices], **about)}
        case Names.COMPARED_VALUES if named:
            return {
                field_name(option, "first"): forms.ChoiceField(
                    label=_("First population"), choices=choices, initial=choices[0][0]
                ),
                field_name(option, "second"): forms.ChoiceField(
                    label=_("Second population"),
                    help_text=about["help_text"],
                    choices=choices,
                    initial=choices[-1][0],
                ),
            }
        case Names.OTHER_COLUMNS if len(named) > 1:
            return {
                field_name(option, "first"): forms.ChoiceField(
                    label=_("Column for the headline"), choices=[("", _("Choose one")), *choices]
                ),
                name: forms.MultipleChoiceField(
                    label=_("Columns to compute as well"),
                    choices=choices,
                    initial=list(named),
                    required=False,
                    widget=forms.CheckboxSelectMultiple,
                ),
            }
        case None:
            return {name: _plain_field(option, about, unset)}
    return {}


def _plain_field(option: Option, about: dict[str, Any], unset: str) -> forms.Field:
    about = about | {"initial": _in_field(option, option.default), "required": option.required}
    choices = {str(value): worded(label) for value, label in (option.choices or {}).items()}
    if option.kind is bool:
        choices = {"true": _("Yes"), "false": _("No")}
    if choices and not option.many:
        blank = [("", unset or "–")] if option.default is None else []
        return forms.ChoiceField(choices=[*blank, *choices.items()], **about)
    if option.kind is str:
        return forms.CharField(
            widget=forms.TextInput({"placeholder": unset}), max_length=500, **about
        )
    if option.many:
        return NumbersField(whole=option.kind is int, placeholder=unset, **about)
    return NumberField(placeholder=unset, **about)


def typed(value: Any) -> str:
    """A value as a user would type it."""
    if isinstance(value, list | tuple):
        return ", ".join(map(typed, value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def _in_field(option: Option, value: Any) -> str:
    """With the page's decimal mark. Semicolons part such numbers alike in every language."""
    text, mark = typed(value), page_language().conventions.decimal_mark
    if option.kind is not float or option.choices or mark == ".":
        return text
    return text.replace(",", ";").replace(".", mark)


def value_of(option: Option, cleaned: Mapping[str, Any]) -> Any:
    """The option's value, from its cleaned fields."""
    own = cleaned.get(field_name(option))
    if first := cleaned.get(field_name(option, "first")):
        second = cleaned.get(field_name(option, "second"))
        return [first, second] if second else list(dict.fromkeys([first, *(own or [])]))
    return own


def values_for(option: Option, value: Any) -> dict[str, list[str]]:
    """The reverse of `value_of`: what the fields hold for a stored value."""
    if value is None:
        return {}
    if option.names is Names.COMPARED_VALUES:
        return {field_name(option, "first"): value[:1], field_name(option, "second"): value[1:]}
    if option.names is Names.OTHER_COLUMNS:
        return {field_name(option, "first"): value[:1], field_name(option): value}
    return {field_name(option): [_in_field(option, value)]}
