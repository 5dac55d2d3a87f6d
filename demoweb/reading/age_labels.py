"""The many ways to write an age group, brought to `0`, `1-4`, `85+` and `unknown`."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from demoweb.reading.cells import folded, slug
from demoweb.reading.facets import unmarked
from demoweb.reading.vocabulary import AGE_WORDS, MONTHS, WORDS
from methods.core.ages import UNKNOWN, age_label, parse_age

_UNIT = re.compile(rf"(?<![a-z])(?:{AGE_WORDS['units']})\b")
_FILLER = re.compile(rf"\b(?:{AGE_WORDS['fillers']})\b|\bd['’]|{_UNIT.pattern}|(?<![a-z])y$")
_AGE = r"(\d{1,3})(?:[.,]0+)?"
_AND = rf"(?:{AGE_WORDS['and']})"
_SINGLE = re.compile(_AGE)
_RANGE = re.compile(rf"{_AGE} ?(?:[-‐‑–—−_]|{AGE_WORDS['to']}) ?{_AGE}")
_PAIR = re.compile(rf"{_AGE} ({_AND} )?{_AGE}")
_OPEN = re.compile(
    rf"{_AGE} ?(?:\+|plus|mas|mais|{_AND} ?(?:{AGE_WORDS['over']}|\+))|(?:>=|≥) ?{_AGE}"
)
_UNDER = re.compile(rf"(?:<|{AGE_WORDS['under']}) ?{_AGE}")
_UP_TO = re.compile(rf"(?:<=|≤|{AGE_WORDS['up_to']}) ?{_AGE}")
_ONE = re.compile(rf"\b(?:one|un|um)(?= (?:{AGE_WORDS['units']})\b)")
_CODE = re.compile(r"Y(?:_?([LG][TE]))?(\d{1,3})(?:[-T](\d{1,3}))?")
_INTERVAL = re.compile(r"\[(\d{1,3})[,;] ?(\d{1,3})[)\[]|\[([^,;\]]+)\]")
_INDENT = re.compile(r"^\.+(?=[A-Za-z]|\d+ (?:to|years and) )")
"""The US Census Bureau indents with dots: `.5 to 9 years`."""
_PART_OF_A_YEAR = re.compile(rf"\d ?(?:{AGE_WORDS['parts_of_a_year']})$")

# The groups that a spreadsheet takes for a day and a month, or for a month and a year.
_TAKEN_FOR_DATES = {(1, 4), (2, 4), (5, 9), (6, 9), (5, 14), (10, 14), (12, 14), (10, 19)}


@lru_cache(maxsize=4096)
def read_age(text: str) -> str | None:
    """The tidy label of an age group, or None if the text is not one."""
    text = _INDENT.sub("", unmarked(text))
    if code := _CODE.fullmatch(text):
        text = _decoded(*code.groups())
    elif interval := _INTERVAL.fullmatch(text):
        text = interval[3] or f"{interval[1]}-{int(interval[2]) - 1}"
    if slug(text) in WORDS["unknown"]:
        return UNKNOWN
    words = " ".join(_FILLER.sub(" ", _ONE.sub("1", folded(text))).split())
    if found := _SINGLE.fullmatch(words):
        label = found[1]
    elif found := _RANGE.fullmatch(words):
        label = f"{found[1]}-{found[2]}"
    elif found := _PAIR.fullmatch(words):
        # `18 and 19`, or `60 74 years` with its hyphen lost.
        joined = int(found[3]) == int(found[1]) + 1 if found[2] else _UNIT.search(folded(text))
        label = f"{found[1]}-{found[3]}" if joined else ""
    elif found := _OPEN.fullmatch(words):
        label = f"{found[1] or found[2]}+"
    elif found := _UNDER.fullmatch(words):
        label = f"0-{int(found[1]) - 1}"
    elif found := _UP_TO.fullmatch(words):
        # “Up to 1” and “up to 5” may or may not include that age.
        label = f"0-{found[1]}" if int(found[1]) % 5 == 4 else ""
    else:
        return None
    age = parse_age(label)
    return None if age is None else age_label(*age)


def _decoded(relation: str | None, first: str, last: str | None) -> str:
    """An SDMX age code, in signs. A range that ends at 999 is open."""
    if relation:
        return f"{'<' if relation[0] == 'L' else '>='}{int(first) + (relation in ('LE', 'GT'))}"
    return f"{first}+" if last == "999" else "-".join(filter(None, (first, last)))


def is_statistic(text: str) -> bool:
    """Whether a label among the ages is such as `Median age (years)`."""
    return slug(text.partition("(")[0]) in WORDS["statistic"]


def between_exact_ages(labels: Iterable[str]) -> dict[str, str]:
    """`0-1`, `1-5`, `5-10` as `0`, `1-4`, `5-9`, if every group ends where the next begins."""
    groups = sorted({(*age, label) for label in labels if (age := parse_age(label))})
    closed = [(lower, width - 1, label) for lower, width, label in groups if width < math.inf]
    chained = all(a[0] + a[1] - 1 == b[0] for a, b in pairwise(groups))
    if len(closed) < 3 or not chained or not all(width for _, width, _ in closed):
        return {}
    return {label: age_label(lower, width) for lower, width, label in closed}


def is_age_group(text: str) -> bool:
    """Whether a label is an age, and more than a bare number."""
    return read_age(text) not in (None, UNKNOWN) and not _SINGLE.fullmatch(text)


def says_years(text: str) -> bool:
    return is_age_group(text) and _UNIT.search(folded(text)) is not None


def is_part_of_a_year(text: str) -> bool:
    """Whether a label is an age in months, weeks or days."""
    return _PART_OF_A_YEAR.search(folded(text)) is not None


def age_from_date(text: str) -> str | None:
    """The age group that a spreadsheet turned into this date: `05-Sep` was `5-9`."""
    parts = re.split(r"[-/. ]+", folded(text).removesuffix(" 00:00:00").strip("."))
    named = any(part in MONTHS for part in parts)
    parts = [MONTHS.get(part, part) for part in parts]
    if not all(part.isdecimal() and len(part) <= 4 for part in parts):
        return None
    numbers = [int(part) for part in parts]
    if len(parts) == 2 and named:
        readings = [numbers]
    elif len(parts) == 3:
        year, *rest = numbers if len(parts[0]) == 4 else numbers[::-1]
        # A month and a year are stored as the first day of that month.
        readings = [rest, [max(rest), year % 100]] if min(rest) == 1 else [rest]
    else:
        return None
    for first, last in map(sorted, readings):
        if (first, last) in _TAKEN_FOR_DATES:
            return f"{first}-{last}"
    return None
