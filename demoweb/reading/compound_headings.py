"""Headings that say several things at once: `Female: 5 to 9 years`, `Male deaths`, `Total_0`."""

import re
from collections.abc import Collection, Sequence
from itertools import filterfalse

from demoweb.reading.age_labels import is_age_group, read_age
from demoweb.reading.cells import slug
from demoweb.reading.facets import (
    is_total,
    is_year,
    sex_of,
    split_sex,
)
from demoweb.reading.headings import name_of
from demoweb.reading.labels import sex_initials
from demoweb.reading.multiples import split_multiple
from demoweb.reading.units import is_thousands
from demoweb.reading.vocabulary import MOTHERS, SURVIVORSHIP

Path = tuple[str, ...]
"""The headings over one column, from the top down."""

_PACKED = re.compile(r"\s*(?:;|!!|\||:(?: -)?|,| [-–/] (?!\d+\b(?![-–]| [a-z])))\s*")
_WORD_AND_AGE = (
    re.compile(r"(?P<word>(?:[Bb]oth |[Aa]mbos )?[^\W\d_]+)[ _.]*(?P<age>.*\d.*)"),
    re.compile(r"(?P<age>.*\d.*)[ _](?P<word>[^\W\d_]+)"),
)
_LONGEST_PAIR = 60
"""The patterns take time with the square of a text's length."""
_OLD_AGE = 40
"""No count of children, rooms or persons in a household runs this far."""


def taken_apart(columns: Sequence[Path], taken: Collection[str]) -> list[Path]:
    """`taken` are the facets that the stubs give."""
    unpacked = _with_mothers_apart([_unpacked(path) for path in columns])
    return _with_sexes_apart(_with_ages_apart(unpacked, taken), taken)


def _unpacked(path: Path) -> Path:
    """`Estimate; Female: - 5 to 9 years` is three headings in one."""
    unpacked: list[str] = []
    for text in map(_without_multiple, filterfalse(is_thousands, path)):
        pieces = [piece for piece in _PACKED.split(text) if piece]
        packed = any(sex_of(piece) or is_total(piece) or is_age_group(piece) for piece in pieces)
        unpacked += pieces if packed and not read_age(text) else [text]
    return tuple(unpacked)


def _without_multiple(text: str) -> str:
    """`Males (thousands)` is a sex. Its unit is asked about later."""
    stem, factor = split_multiple(text)
    return stem if factor == 1000 and (sex_of(stem) or read_age(stem) or is_year(stem)) else text


def _with_mothers_apart(columns: list[Path]) -> list[Path]:
    """Beside children by sex, a lone `Women` counts their mothers and is no sex."""
    children = [p for p in columns if any(map(_counts_children, p))]
    if not any(split_sex(text)[0] for path in children for text in path):
        return columns
    return [
        (MOTHERS,) if path and all(SURVIVORSHIP.get(slug(t)) == "women" for t in path) else path
        for path in columns
    ]


def _counts_children(heading: str) -> bool:
    return name_of(split_sex(heading)[1]).startswith("children")


def _with_ages_apart(columns: list[Path], taken: Collection[str]) -> list[Path]:
    """`Total_0`, `Mujeres_85_mas` and `F20` are two headings each, among enough of their like."""
    if "age" in taken:
        return columns
    pairs = {text: pair for path in columns for text in path if (pair := _word_and_age(text))}
    words = {slug(word) for word, _ in pairs.values()}
    initials = sex_initials(words, "") if "m" in words and "sex" not in taken else {}
    pairs = {
        text: (initials.get(slug(word), word), age)
        for text, (word, age) in pairs.items()
        if is_total(word) or sex_of(word) or slug(word) in initials
    }
    if not are_ages({age for _, age in pairs.values()}, about_age=False):
        return columns
    return [tuple(part for text in path for part in pairs.get(text, [text])) for path in columns]


def _word_and_age(text: str) -> tuple[str, str] | None:
    for pattern in _WORD_AND_AGE if len(text) <= _LONGEST_PAIR else ():
        if found := pattern.fullmatch(text):
            age = re.sub(r"(?<!\d)_|_(?!\d)", " ", found["age"])
            if read_age(age) and not read_age(text):
                return found["word"], age
    return None


def _with_sexes_apart(columns: list[Path], taken: Collection[str]) -> list[Path]:
    """`Male deaths` is two headings, if every such heading has its like for the other sex."""
    split = {text: split_sex(text) for path in columns for text in path}
    male, female = ({slug(r) for s, r in split.values() if s == sex} for sex in ("male", "female"))
    if "sex" in taken or not male or male != female:
        return columns
    written = {slug(rest): rest for _, rest in split.values()}

    def apart(text: str) -> list[str]:
        sex, rest = split[text]
        return [part for part in (sex, written[slug(rest)]) if part] if sex else [text]

    return [tuple(part for text in path for part in apart(text)) for path in columns]


def are_ages(labels: Collection[str], about_age: bool) -> bool:
    lower = [int(n[0]) for text in labels if (n := re.match(r"\d+", read_age(text) or ""))]
    says_years = any(is_age_group(text) and re.search("[a-zA-Z]", text) for text in labels)
    return len(lower) > 1 and (about_age or says_years or max(lower) >= _OLD_AGE)
