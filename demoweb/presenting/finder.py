"""From what a user has, or wants to know, to the methods that serve: all by their declarations."""

from collections.abc import Iterable
from typing import NamedTuple

from demoweb.reading.cells import folded, slug
from methods.core.declaration import AnyMethod
from methods.core.inputs import Input
from methods.core.language import Language
from methods.core.registry import catalogue


class Match(NamedTuple):
    method: AnyMethod
    needs: list[Input]
    """The tables that it cannot do without, beyond the one that the user has."""


def starting_tables() -> dict[str, dict[str, str]]:
    """The titles of the tables that work can start from, by name, under their family's title.
    One that several families take stands under the first."""
    families: dict[str, dict[str, str]] = {}
    for method in catalogue().values():
        for spec in _starting_inputs(method):
            if all(slug(spec.title) not in own for own in families.values()):
                families.setdefault(method.family.title, {})[slug(spec.title)] = spec.title
    return families


def find_methods(language: Language, *, have: str = "", want: str = "") -> list[Match]:
    """`have` names a starting table. Each word of `want` must be in a method's description."""
    words = folded(want).split()
    return [
        Match(method, [s for s in method.inputs.values() if s.required and slug(s.title) != have])
        for method in catalogue().values()
        if not have or any(slug(spec.title) == have for spec in _starting_inputs(method))
        if not words or _holds(_description(method, language), words)
    ]


def _starting_inputs(method: AnyMethod) -> list[Input]:
    """The tables that it requires or, if it requires none, its own data: no standard."""
    specs = method.inputs.values()
    return [spec for spec in specs if spec.required] or [s for s in specs if s.shared is None]


def _description(method: AnyMethod, language: Language) -> str:
    texts = [method.title, method.question, method.family.title]
    texts += [quantity.label for quantity in method.summary.values()]
    return folded(" ".join([method.id, *method.summary, *map(language.text, texts)]))


def _holds(text: str, words: Iterable[str]) -> bool:
    return all(word.strip("¿?.,") in text for word in words)
