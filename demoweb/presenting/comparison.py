"""Groups of any results side by side: their figures, their options and whether they compare."""

import json
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from string import ascii_uppercase
from typing import NamedTuple

from demoweb.presenting.causes import input_notes
from demoweb.presenting.comparability import (
    OTHER_AGES,
    OTHER_UNIT,
    differing,
    mismatches,
    traits_of,
)
from demoweb.presenting.curves import Curve, curves_of, unlike_groups
from demoweb.presenting.evidence import Evidence
from demoweb.presenting.figures import MISSING, Wording
from demoweb.presenting.limits import describe_limits
from demoweb.presenting.measures import Measure, Reading, main_measure, measures
from demoweb.presenting.provenance import options_used, role_title
from demoweb.presenting.ranking import UNKNOWN_FIGURE
from demoweb.reading.recipe import KEYS
from methods.core.language import N_, Language
from methods.core.problems import Finding, Problem, Refusal

MOST_COMPARED = 12
TOO_MANY = Problem(
    "too_many_compared",
    N_("A comparison holds up to {most} groups, and {count} were chosen. Choose fewer."),
)
MAIN = "main-figure"


@dataclass(frozen=True)
class Item:
    run: str
    """What tells its run from the others."""
    evidence: Evidence
    """Of this group alone."""
    language: Language

    @cached_property
    def wording(self) -> Wording:
        """Headings of two files may differ only in the words that a short form leaves out."""
        return Wording(self.evidence.result, self.language, whole_headings=True)

    @cached_property
    def measures(self) -> dict[str, Measure]:
        return measures(self.wording)

    @property
    def method(self) -> str:
        return self.language.text(self.evidence.result.method.title)

    @property
    def title(self) -> str:
        return self.wording.group(0)

    @property
    def is_total(self) -> bool:
        return 0 in self.evidence.result.aggregates

    @property
    def error(self) -> str:
        error = self.evidence.result.group_errors.get(0)
        return error.message(self.language) if error else ""

    @property
    def warnings(self) -> list[str]:
        """Its own, and those of its inputs."""
        found = [*self.evidence.result.group_warnings.get(0, []), *input_notes(self.evidence)]
        return [each.message(self.language) for each in found]

    @property
    def limits(self) -> str:
        return "" if self.error else describe_limits(self.evidence.result, self.language, 0)


class Line(NamedTuple):
    """One figure across the items, of which some may lack it."""

    name: str
    label: str
    unit: str
    measures: Sequence[Measure | None]

    @property
    def readings(self) -> list[Reading | None]:
        return [each.of(0) if each else None for each in self.measures]

    @property
    def is_number(self) -> bool:
        return all(each.is_number for each in self.measures if each)


class Comparison:
    def __init__(self, items: Sequence[Item], figure: str = "") -> None:
        """`figure` names the line or the curve to chart. By default, a headline figure."""
        if len(items) > MOST_COMPARED:
            raise Refusal(TOO_MANY(most=MOST_COMPARED, count=len(items)))
        self.items, self.language = items, items[0].language
        self._computed = [item for item in items if not item.error]
        known = [*(line.name for line in self.lines if line.is_number), *self.curves]
        if figure and figure not in known:
            raise Refusal(UNKNOWN_FIGURE(name=figure, known=known))
        self.figure = figure or next(iter(known), "")

    @cached_property
    def names(self) -> list[str]:
        """A letter for each item, and as much as tells it from the others."""
        methods, runs = {item.method for item in self.items}, {item.run for item in self.items}
        titles = {item.title for item in self.items}
        names = []
        for letter, item in zip(ascii_uppercase, self.items, strict=False):
            parts = [item.title, item.method * (len(methods) > 1)]
            parts.append(item.run * (len(runs) > 1 and len(titles) < len(self.items)))
            names.append(f"{letter}. {' · '.join(filter(None, parts)) or item.run}")
        return names

    @cached_property
    def lines(self) -> list[Line]:
        """Figures share a line only if their key, label and unit all agree. The first line is a
        headline figure that all have or, if there is none, the main figure of each."""
        found: dict[tuple[str, str, str], list[Measure | None]] = {}
        for place, item in enumerate(self.items):
            for each in item.measures.values():
                identity = each.key, each.quantity.label, each.quantity.unit
                found.setdefault(identity, [None] * len(self.items))[place] = each
        keys = [key for key, _, _ in found]
        lines = [
            Line(f"{key}.{keys[:n].count(key)}" if key in keys[:n] else key, label, unit, own)
            for n, ((key, label, unit), own) in enumerate(found.items())
        ]
        mains = [main_measure(item.measures) for item in self.items]

        def leads(line: Line) -> bool:
            own = [each for each in line.measures if each]
            whole = line.is_number and len(own) == len(self._computed)
            return whole and any(each is main for each in own for main in mains)

        if first := next(filter(leads, lines), None):
            return [first, *(line for line in lines if line is not first)]
        units = {each.quantity.unit for each in mains if each}
        label = self.language.text(N_("Main figure of each"))
        return (
            [Line(MAIN, label, min(units) * (len(units) == 1), mains), *lines] if units else lines
        )

    @cached_property
    def curves(self) -> dict[str, list[Curve | None]]:
        """The figures by age that every computed item has."""
        found = [{} if item.error else curves_of(item.wording) for item in self.items]
        shared = {}
        for name in dict.fromkeys(name for own in found for name in own):
            meanings = [(c.quantity.label, c.quantity.unit) for o in found if (c := o.get(name))]
            if len(meanings) == len(self._computed) and len(set(meanings)) == 1:
                shared[name] = [own.get(name) for own in found]
        return shared

    @property
    def line(self) -> Line | None:
        """The one to chart, unless a curve is. Figures in different units share no axis."""
        line = next((each for each in self.lines if each.name == self.figure), None)
        return None if line is None or _other_units(line) else line

    @cached_property
    def doubts(self) -> list[Finding]:
        """Why the items may not compare."""
        found = mismatches(
            [
                (traits_of(item.evidence, item.wording, item.measures), [0])
                for item in self._computed
            ]
        )
        curves = list(filter(None, self.curves.get(self.figure, ())))
        if curves and (labels := unlike_groups(curves)):
            found.append(OTHER_AGES(label=curves[0].quantity.label, values=labels))
        return found + list(filter(None, map(_other_units, self.lines)))

    @cached_property
    def warnings(self) -> list[tuple[str, str]]:
        """Each error or warning once, with the letters of the items that have it."""
        return _lettered([item.error, *item.warnings] for item in self.items)

    @property
    def limits(self) -> list[tuple[str, str]]:
        return _lettered([item.limits] for item in self.items)

    @property
    def captions(self) -> list[tuple[str, str]]:
        """The titles, source lines and footnotes of the inputs."""
        origins = (item.evidence.origins for item in self.items)
        return _lettered([text for each in own for text in each.captions] for own in origins)

    @cached_property
    def differences(self) -> list[tuple[str, list[str]]]:
        """Each option and input in which the items differ, with its value in each."""
        origins = [origin for item in self.items for origin in item.evidence.origins]
        reread = {
            one.sha256
            for one, other in combinations(origins, 2)
            if one.sha256 == other.sha256 and one.recipe != other.recipe
        }
        settings = [_settings(item, reread) for item in self.items]
        labels = dict.fromkeys(label for own in settings for label in own)
        rows = [(label, [own.get(label, MISSING) for own in settings]) for label in labels]
        return [(label, values) for label, values in rows if len(set(values)) > 1]


def _lettered(texts: Iterable[Iterable[str]]) -> list[tuple[str, str]]:
    letters: dict[str, list[str]] = {}
    for letter, own in zip(ascii_uppercase, texts, strict=False):
        for text in dict.fromkeys(filter(None, own)):
            letters.setdefault(text, []).append(letter)
    return [(text, ", ".join(own)) for text, own in letters.items()]


def _other_units(line: Line) -> Finding | None:
    own = [each for each in line.measures if each]
    label = own[0].wording.language.text(N_("Unit"))
    return differing(OTHER_UNIT, label, (each.quantity.unit or MISSING for each in own))


def _settings(item: Item, reread: Collection[str]) -> dict[str, str]:
    """Values that share a label, as the tables of one role do, are joined.

    The files `reread` were read in several ways, so their SHA-256 does not tell their tables apart.
    """
    pairs = [(item.language.text(N_("Method")), item.method), *options_used(item.wording)]
    pairs += [
        (role_title(item.wording, origin), f"{origin.name} ({origin.sha256[:8]})")
        for origin in item.evidence.origins
    ]
    pairs += [
        (
            f"{role_title(item.wording, origin)} · "
            + item.language.text(KEYS[key].label if key in KEYS else N_("Tables")),
            value if isinstance(value, str) else json.dumps(value, ensure_ascii=False),
        )
        for origin in item.evidence.origins
        for key, value in origin.recipe.items()
        if origin.sha256 in reread and key != "version" and value
    ]
    settings: dict[str, list[str]] = {}
    for label, value in pairs:
        settings.setdefault(label, []).append(value)
    return {label: "; ".join(values) for label, values in settings.items()}
