"""The objects of a recipe's JSON, read with messages that name the entry at fault."""

import json
from collections.abc import Callable, Collection, Mapping
from typing import Any

from demoweb.reading.recipe import is_text
from demoweb.tabulating.codes import LEAVE_OUT, Codes
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

OLDEST = 130

NOT_JSON = Problem(
    "tabulation_recipe_not_json",
    N_("The recipe is not valid JSON, or has a key twice. Correct its syntax."),
)
BAD_ENTRY = Problem("bad_tabulation_recipe", N_("In the recipe, “{key}” must be {wanted!t}."))
BAD_CHOICE = Problem(
    "bad_tabulation_choice", N_("In the recipe, “{key}” must be one of: {choices}.")
)
UNKNOWN_KEY = Problem(
    "unknown_tabulation_key", N_("The recipe cannot have “{key}”. In its place may be: {known}.")
)

_REQUIRED = object()


class Entry:
    """An object of the recipe, which knows its place for the messages. Null is as if absent."""

    def __init__(self, given: object, path: str = "") -> None:
        if not (isinstance(given, Mapping) and all(map(is_text, given))):
            raise Refusal(BAD_ENTRY(key=path or "{…}", wanted=N_("an object with named entries")))
        self.given = {key: value for key, value in given.items() if value is not None}
        self.prefix = f"{path}." if path else ""

    def allow(self, *keys: str) -> None:
        for key in self.given:
            if key not in keys:
                raise Refusal(UNKNOWN_KEY(key=self.prefix + key, known=list(keys)))

    def get(
        self, key: str, fits: Callable[[Any], bool], wanted: str, default: object = _REQUIRED
    ) -> Any:
        if key not in self.given and default is not _REQUIRED:
            return default
        if not fits(self.given.get(key)):
            raise Refusal(BAD_ENTRY(key=self.prefix + key, wanted=wanted))
        return self.given[key]

    def entry(self, key: str) -> "Entry":
        return Entry(self.given.get(key, {}), self.prefix + key)

    def text(self, key: str, default: object = _REQUIRED) -> Any:
        return self.get(key, is_text, N_("a name"), default)

    def years(self, key: str, default: int | None) -> Any:
        return self.get(key, is_years, N_("a whole number from 1 to 130"), default)

    def names(self, key: str, default: object = _REQUIRED) -> tuple[str, ...]:
        return tuple(self.get(key, _are_distinct_names, N_("a list of different names"), default))

    def flag(self, key: str) -> bool:
        return bool(self.choice(key, [True, False]))

    def choice(self, key: str, choices: Collection[object], *, required: bool = False) -> Any:
        value = self.given.get(key)
        if (required or value is not None) and value not in choices:
            shown = [json.dumps(choice) for choice in choices]
            raise Refusal(BAD_CHOICE(key=self.prefix + key, choices=shown))
        return value

    def codes(self, column: str, meanings: Collection[str] = ()) -> Codes:
        listed = self.entry("codes")
        if meanings:
            listed.allow(*meanings, LEAVE_OUT)
        wanted = N_("a list of numbers or texts")
        return Codes.of({key: listed.get(key, _are_codes, wanted) for key in listed.given}, column)


def load(text: bytes) -> object:
    def once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(entries := dict(pairs)) < len(pairs):
            raise ValueError
        return entries

    try:
        return json.loads(text, object_pairs_hook=once_each)
    except (ValueError, RecursionError):
        raise Refusal(NOT_JSON()) from None


def is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e15


def _are_codes(value: object) -> bool:
    return isinstance(value, list) and all(is_number(c) or is_text(c) or c == "" for c in value)


def is_years(value: object) -> bool:
    return type(value) is int and 1 <= value <= OLDEST


def _are_distinct_names(value: object) -> bool:
    return isinstance(value, list) and all(map(is_text, value)) and 0 < len({*value}) == len(value)
