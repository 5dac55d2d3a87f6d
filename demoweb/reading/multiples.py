"""Units that stand for many persons: `thousands`, `1 000 persons`, `miles de personas`, `THS`."""

import re

from demoweb.reading.cells import folded, slug
from demoweb.reading.facets import mentions
from demoweb.reading.vocabulary import MULTIPLES, WORDS

_IN_DIGITS = re.compile(r"(?<![\d.,])(?:10{0,2}|(?<=['’])|^)(?:[ ,.']?000){1,2}s?(?![\d.,])")
_TRAILING = re.compile(r"(.+?),? ?(?:[(\[]([^()\[\]]+)[)\]]|\b((?:in|en|em) \w+))", re.IGNORECASE)
_BARE = re.compile(r"[\d.,][\d ,.']+")
_RATE = re.compile(r"n?_?[mq]_?x(?:_n)?|.*(?:probab|quotient).*")


def multiple_of(unit: str) -> int | None:
    """How many persons a unit stands for, if the text is such a unit and nothing more."""
    text = folded(unit)
    factors = [10 ** digits.count("0") for digits in _IN_DIGITS.findall(text)]
    words = _words(_IN_DIGITS.sub(" ", text))
    if words[:1] in (["ths"], ["mio"]):  # Eurostat's codes, in which PER is short for persons
        words = [word for word in words if word != "per"]
    factors += [int(MULTIPLES[word]) for word in words if word in MULTIPLES]
    rest = set(filter(None, words)) - MULTIPLES.keys()
    return (
        factors[0] if len(factors) == 1 and rest <= WORDS["counted"] | WORDS["measured"] else None
    )


def _words(text: str) -> list[str]:
    """`ten thousand` is one word."""
    words: list[str] = []
    for word in slug(text).split("_"):
        joins = words and f"{words[-1]}_{word}" in MULTIPLES
        words.append(f"{words.pop()}_{word}" if joins else word)
    return words


def is_multiple(text: str) -> bool:
    """Whether a cell is such a unit, and neither the figure 1,000 nor `Deaths (thousands)`."""
    return bool(not _BARE.fullmatch(text) and multiple_of(text) and not mentions(text, "measured"))


def is_percent_unit(text: str) -> bool:
    return text.strip("()[] ") in ("%", "PC") or slug(text) in WORDS["percent"]


def multiples_named(text: str) -> set[int]:
    """The factors that a text speaks of anywhere."""
    return {int(MULTIPLES[word]) for word in _words(text) if word in MULTIPLES}


def split_multiple(heading: str) -> tuple[str, int | None]:
    """`Population (thousands)` as `Population` and 1000."""
    found = _TRAILING.fullmatch(heading)
    if not found or mentions(found[1], "rate") or _RATE.fullmatch(slug(found[1])):
        return heading, None
    unit = found[2] or found[3]
    factor = multiple_of(unit)
    # A bare `(1,000)` may as well be a code, a sample size or the base of a rate.
    return (
        (found[1], factor)
        if factor and (unit == "000" or not _BARE.fullmatch(unit))
        else (heading, None)
    )
