"""What of a recipe may pass from one file to another, and a recipe in words."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from demoweb.filters import worded
from demoweb.reading import Recipe
from demoweb.reading.doubts import DISABILITY
from demoweb.reading.recipe import KEYS
from demoweb.reading.scaling import ALL_COLUMNS

OF_ONE_FILE = ("cells", "last_row", "constants")
"""In another file these would overwrite good figures, cut rows off, or state the wrong year."""


class Entry(NamedTuple):
    key: str
    label: str
    values: list[str]


def choices_of(recipe: Recipe) -> dict[str, Any]:
    """The entries that say something."""
    return {key: said for key in KEYS if (said := getattr(recipe, key)) not in (None, {})}


def for_another_file(recipe: Recipe) -> tuple[Recipe, dict[str, Any]]:
    """The recipe that another file may be read by, and the entries that were held back."""
    held_back = {key: value for key, value in choices_of(recipe).items() if key in OF_ONE_FILE}
    return recipe.updated(dict.fromkeys(held_back)), held_back


def as_json(recipe: Recipe) -> bytes:
    entries = {"version": recipe.plain()["version"], **choices_of(recipe)}
    text = json.dumps(entries, ensure_ascii=False, indent=2)
    return f"{text}\n".encode(errors="backslashreplace")


def in_words(choices: Mapping[str, Any]) -> list[Entry]:
    return [
        Entry(name, worded(key.label), list(_values(choices[name], labels_of(name))))
        for name, key in KEYS.items()
        if name in choices
    ]


def labels_of(name: str) -> dict[str, str]:
    """The words for those values of an entry that are not the user's own text."""
    if KEYS[name].kind == "text":
        return {"": worded(ALL_COLUMNS()) if name == DISABILITY else _("None")}
    choices = KEYS[name].choices.items()
    return {value: _("Tab") if value == "\t" else worded(label) for value, label in choices}


def _values(value: Any, labels: Mapping[str, str]) -> Iterator[str]:
    match value:
        case Mapping():
            for name, inner in value.items():
                yield f"{name} → {'; '.join(_values(inner, labels))}"
        case list():
            yield from value or [_("None")]
        case None:
            yield _("Leave out")
        case _:
            yield labels.get(value, str(value))
