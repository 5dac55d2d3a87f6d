"""What a title or a cell says of units: thousands, percentages or rates."""

import re

from demoweb.reading.cells import folded, slug
from demoweb.reading.facets import mentions
from demoweb.reading.headings import PER_SO_MANY
from demoweb.reading.multiples import (
    is_multiple,
    is_percent_unit,
    multiple_of,
    multiples_named,
)
from demoweb.reading.vocabulary import WORDS

_PERCENT = rf"(?:%|{'|'.join(WORDS['percent']).replace('_', ' ')})s?"
_THOUSANDS = "|".join(WORDS["thousands"]).replace("_", " ")
_IN_PERCENT = re.compile(rf"\({_PERCENT}\)|\b(?:in|en|em) {_PERCENT}(?!\w)|^{_PERCENT}$")
_IN_THOUSANDS = re.compile(
    rf"(?:^|[(,:] ?'?|\b(?:in|en|em) )(?:{_THOUSANDS})"
    r"(?: (?:of|de) (?:persons|people|personas|habitantes|pessoas|personnes))?(?= ?[).,;]|$)"
    r"|\(['’]000\)"
)
_OF_THOUSANDS = re.compile(
    rf"\b(?:{_THOUSANDS})\b|['’]000\b|(?:\(|\bx|×|\b(?:in|en|em|units?:?) ) ?1?[ ,.]?000\b"
)
_PER_MULTIPLE = re.compile(r"\b(?:per|por|pour|par)(?: cada)?(?: \S+){1,2}")
_PER_HUNDRED = re.compile(r"%|\b(?:per|por|pour)(?: cada)? (?:100|cent|cien|ciento|cento)\b")
_HUNDREDS = re.compile(rf"(?:^|[(,:] ?|\b(?:in|en|em) )(?:{'|'.join(WORDS['hundreds'])})\b")


def says_percent(text: str) -> bool:
    return _IN_PERCENT.search(folded(text)) is not None


def is_thousands(text: str) -> bool:
    """Whether a cell says nothing but that figures are in thousands."""
    return is_multiple(text) and multiple_of(text) == 1000


def speaks_of_thousands(text: str) -> bool:
    return _OF_THOUSANDS.search(folded(text)) is not None or 1000 in multiples_in(text)


def ends_in_thousands(title: str) -> bool:
    return _IN_THOUSANDS.search(folded(title)) is not None


def multiples_in(text: str) -> set[int]:
    """Not those of a rate's base."""
    text = _PER_MULTIPLE.sub(" ", PER_SO_MANY.sub(_unless_times, folded(text)))
    return multiples_named(text) | ({100} if _HUNDREDS.search(text) else set())


def _unless_times(base: re.Match[str]) -> str:
    """`× thousand` may be a multiple, where `per thousand` is not."""
    return base[0] if base[0][0] in "x×" else " "


def is_unit(text: str) -> bool:
    """Whether a cell says nothing but that figures are percentages or thousands."""
    return is_thousands(text) or (says_percent(text) and len(slug(text).split("_")) <= 2)


def times(figure: float, factor: float) -> float:
    """To 15 digits, so that 623 per 100,000 is 0.00623 and not a hair's breadth from it."""
    return float(f"{figure * factor:.15g}")


def speaks_of_rates(title: str) -> bool:
    worded = mentions(title, "rate") or mentions(title, "percent")
    worded |= is_percent_unit(title.rpartition(":")[2])
    return worded or any(sign.search(folded(title)) for sign in (PER_SO_MANY, _PER_HUNDRED))
