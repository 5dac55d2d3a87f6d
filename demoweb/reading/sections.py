"""Populations that are announced by a line of their own: above a block, or among its rows."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from demoweb.reading.age_labels import is_part_of_a_year, read_age
from demoweb.reading.cells import slug
from demoweb.reading.facets import TOTAL, is_total, is_year, sex_of, split_sex, year_in
from demoweb.reading.headings import declared_columns, name_of
from demoweb.reading.sheet import AREA_LINE
from demoweb.reading.units import is_unit, says_percent, speaks_of_rates
from demoweb.reading.vocabulary import RESIDENCES, WORDS

MEASURE, UNIT = "#measure", "#unit"
_SEXES = {"male", "female"}


def leading_totals(labels: Sequence[str], facet: str) -> dict[int, str]:
    """The rows that name a population and give its total, before its ages or its sexes.

    Each comes with the label that it has for that facet.
    """
    found: dict[int, str] = {}
    for index in reversed(range(len(labels) - 1)):
        label, following = labels[index], labels[index + 1]
        if not label or (is_total(label) and index + 1 not in found):
            continue
        if facet == "sex":
            if not sex_of(label) and (index + 1 in found or sex_of(following)):
                found[index] = "both"
        elif not (read_age(label) or is_part_of_a_year(label) or is_total(label)):
            before = _lower(labels[index - 1]) if index else None
            after = 0 if index + 1 in found else _lower(following)
            # An age that was not understood must not pass for the name of an area.
            worded = after is not None and after >= 10 and not re.search(r"\d", label)
            restarts = after is not None and (before is None or after < before)
            if restarts and (after == 0 or worded or sex_of(label)):
                found[index] = TOTAL
    return found


def closing_totals(labels: Sequence[str]) -> list[int]:
    """The rows such as `Total males` that name a population after its ages, if all blocks do."""
    named = [index for index, label in enumerate(labels) if after_total(label)]
    ages = [
        [age for age in map(_lower, labels[start + 1 : end]) if age is not None]
        for start, end in pairwise([-1, *named, len(labels)])
    ]
    *blocks, rest = ages
    restart = all(blocks) and all(after[0] <= before[-1] for before, after in pairwise(blocks))
    return named if len(named) > 1 and restart and not rest else []


def after_total(label: str) -> str:
    """`North` of `Total, North`."""
    word, *rest = re.split(r"[\s,:–-]+", label, maxsplit=1)
    is_named = is_total(word) and rest and not (is_total(label) or read_age(rest[0]))
    return rest[0] if is_named else ""


def _lower(label: str) -> int | None:
    digits = re.match(r"\d+", read_age(label) or "")
    return int(digits[0]) if digits else None


def announced(stretches: Sequence[Sequence[str]], nameless: str) -> list[dict[str, str]]:
    """The facets of each stretch of rows, from the lines before it. They hold until replaced."""
    lines = [line for stretch in stretches for line in stretch if not AREA_LINE.match(line)]
    by_sex = {split_sex(line)[0] for line in lines} >= _SEXES
    by_year = len({year_in(line) for line in lines} - {None}) > 1
    areas = [line for line in lines if not (sex_of(line) or is_total(line))]
    residences = [line for line in areas if slug(line) in RESIDENCES]
    by_residence = len(residences) > len(set(residences))

    parsed = {line: _facets(line, by_sex, by_year, by_residence) for s in stretches for line in s}
    parsed |= _rates_among_counts(stretches, parsed)
    # `Deaths by age` beside `Deaths by age, women` names no area.
    remainders = {rest for said, rest in parsed.values() if "sex" in said and " " in rest}
    for line, (said, _) in parsed.items():
        if not said and " " in line and any(rest.startswith(line) for rest in remainders):
            parsed[line] = {"sex": "both"}, line

    found = _carried(stretches, parsed, with_remainders=False)
    distinct = {tuple(each.items()) for each, own in zip(found, stretches, strict=True) if own}
    if len(distinct) < sum(map(bool, stretches)):
        found = _carried(stretches, parsed, with_remainders=True)
    unsaid = {"sex": "both", "residence": TOTAL, "area": nameless}
    names = dict.fromkeys(name for each in found for name in each)
    return [{name: each.get(name, unsaid.get(name, "")) for name in names} for each in found]


def _rates_among_counts(
    stretches: Sequence[Sequence[str]], parsed: Mapping[str, tuple[dict[str, str], str]]
) -> dict[str, tuple[dict[str, str], str]]:
    """`Rate per 1,000` above only some blocks says what their figures are, and names no area."""
    rates = {
        line: (said | {MEASURE: rest}, "")
        for line, (said, rest) in parsed.items()
        if not said.keys() & {UNIT, "area_code"} and speaks_of_rates(rest)
    }
    if not rates or rates.keys() & stretches[0]:
        return {}
    counts = [line for line in parsed if slug(line) in WORDS["plain_units"]]
    return rates | {line: ({MEASURE: ""}, "") for line in counts if not parsed[line][0]}


def _carried(
    stretches: Sequence[Sequence[str]],
    parsed: Mapping[str, tuple[dict[str, str], str]],
    *,
    with_remainders: bool,
) -> list[dict[str, str]]:
    """With remainders, what is left of `North, men` after the sex names an area too."""
    facets: dict[str, str] = {}
    places: list[str] = []
    found = []
    inner = _within_areas([parsed[line] for stretch in stretches for line in stretch])
    for stretch in stretches:
        named = []
        if stretch:
            facets.pop(UNIT, None)
        for said, rest in map(parsed.__getitem__, stretch):
            if rest and (not said or "area_code" in said):
                facets = {name: label for name, label in facets.items() if name not in inner}
            facets |= said
            if rest and (with_remainders or not said or "area_code" in said):
                named.append(rest)
        if named and "area_code" in facets and not any(map(AREA_LINE.match, stretch)):
            facets["area_code"] = named[-1]
        # Fewer lines than before name the innermost areas.
        places = places[: max(0, len(places) - len(named))] + named
        found.append(facets | ({"area": " / ".join(places)} if places else {}))
    return found


def _within_areas(lines: Sequence[tuple[dict[str, str], str]]) -> set[str]:
    """The facets that divide each area, and so end where the next area begins."""
    areas = [rest if not said or "area_code" in said else "" for said, rest in lines]
    named = list(filter(None, areas))
    if not named or len(set(named)) < len(named):
        return set()
    # One label before the first area stands over the areas. Several divide the nation.
    before = [said for said, _ in lines[: areas.index(named[0])]]
    return {
        name
        for name in ("sex", "residence", "year")
        if len({said[name] for said in before if name in said}) != 1
    }


def _facets(
    line: str, by_sex: bool, by_year: bool, by_residence: bool
) -> tuple[dict[str, str], str]:
    """What a line says, and the rest of it, which may name an area."""
    if area := AREA_LINE.match(line):
        return {"area_code": area[1]}, area[2] or area[1]
    if not by_sex and slug(line) in WORDS["plain_units"]:
        return {}, ""
    if sex_of(line) or (by_sex and is_total(line)):
        return {"sex": sex_of(line) or "both"}, ""
    if is_year(line):
        return {"year": line}, ""
    if by_residence and (slug(line) in RESIDENCES or is_total(line)):
        return {"residence": RESIDENCES.get(slug(line), TOTAL)}, ""
    facets = {UNIT: "%"} if says_percent(line) else {}
    if is_unit(line) or slug(line) in WORDS["plain_units"]:
        return facets, ""
    if name_of(line) in declared_columns() and not is_total(line):
        return {MEASURE: line}, ""
    sex, rest = split_sex(line)
    if by_sex and sex:
        facets["sex"], line = sex, rest
    elif by_sex and (both := re.search(r"(?i)both sexes|ambos (?:os )?sexos|deux sexes", line)):
        facets["sex"], line = "both", line.replace(both[0], "").strip(" ,:;-–")
    if by_year and (year := year_in(line)):
        facets["year"], line = year, line.replace(year, "").strip(" ,:;-–")
    return facets, line
