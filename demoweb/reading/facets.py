"""What a label says of a population: its sex, its year, or that it is a total."""

import re
from collections.abc import Collection

from demoweb.reading.cells import slug
from demoweb.reading.vocabulary import SEXES, WORDS

TOTAL = "Total"

_MARKS = re.compile(
    r"(?<=\S)(?:\s*(?:[*†‡¹²³⁴⁵⁶⁷⁸⁹⁰]+|[(\[][1-9a-f][)\]])|\s[1-9a-f]/|\s?/[a-f])+$"
)
_GLUED_DIGIT = re.compile(r"(?<=[^\W\d_]{3})[1-9]$")
_NUMBERED = re.compile(r" \(\d+\)$")
_YEAR = r"(?:18|19|20|21)\d\d"
_PERIOD = re.compile(rf"{_YEAR}(?: ?[-–/] ?{_YEAR})?")
_WORD = re.compile(r"[^\W\d_]+")
_NOTE = re.compile(r"[*†©]|\(?\w[)/] |N\.B\.")


def unmarked(text: str, footnotes: Collection[str] = ()) -> str:
    """Without footnote marks. A digit glued to a word is one if a footnote begins with it."""
    text = _MARKS.sub("", text)
    glued = _GLUED_DIGIT.search(text)
    return text[:-1] if glued and glued[0] in footnotes else text


def words_of(text: str) -> set[str]:
    return set(slug(text).split("_"))


def mentions(text: str, topic: str) -> bool:
    return not WORDS[topic].isdisjoint(words_of(text))


def says(text: str, topic: str) -> bool:
    """As `mentions`, for phrases of several words."""
    words = f"_{slug(text)}_"
    return any(f"_{phrase}_" in words for phrase in WORDS[topic])


def is_total(text: str) -> bool:
    if text[:1].isdigit():
        return False
    return slug(unmarked(text)) in WORDS["total"] or text == "_T" or is_subtotal(text)


def is_subtotal(text: str) -> bool:
    """Repeated ones are numbered: `Sub-total (12)`."""
    return text[:1] in ("s", "S") and slug(_NUMBERED.sub("", text)) in WORDS["subtotal"]


def is_whole(text: str) -> bool:
    """Whether an area's label says that it is all the others."""
    return is_total(text) or slug(text) in WORDS["whole"]


def is_year(text: str) -> bool:
    return _PERIOD.fullmatch(text) is not None


def year_in(text: str) -> str | None:
    years = set(re.findall(rf"\b{_PERIOD.pattern}\b", text))
    return years.pop() if len(years) == 1 else None


def sex_of(text: str) -> str | None:
    """The sex that a whole label names. `Total` alone may total anything, so it names none."""
    return None if is_total(text) else _sex(unmarked(text))


def _sex(word: str) -> str | None:
    """The capital of the Maldives loses its accent in a slug."""
    return None if word.casefold() == "malé" else SEXES.get(slug(word))


def split_sex(text: str) -> tuple[str | None, str]:
    """The one sex that is named within a text, and the rest of the text."""
    if sex := sex_of(text):
        return sex, ""
    found = {word: _sex(word) for word in _WORD.findall(text)}
    named = {word: sex for word, sex in found.items() if sex in ("male", "female")}
    if len(set(named.values())) != 1:
        return None, text
    rest = _WORD.sub(lambda word: "" if word[0] in named else word[0], text).replace("()", "")
    return next(iter(named.values())), " ".join(rest.split()).strip(" ,:;_-–")


def sex_of_title(title: str) -> str | None:
    """The one sex that a title is about: `Deaths of women`, but not `Ministry of Women`."""
    sex = split_sex(title)[0]
    if not sex or mentions(title, "not_one_sex"):
        return None
    for phrase in re.split(r"[,.:;()\[\]\n\t]| [-–—/] ", title):
        words = _WORD.findall(phrase)
        for index in (index for index, word in enumerate(words) if _sex(word) == sex):
            before, after = set(map(slug, words[:index])), slug("".join(words[index + 1 :][:1]))
            leads = before <= WORDS["subject"] | WORDS["link"] and after not in WORDS["and"]
            if leads or after in WORDS["subject"]:
                return sex
    return None


def is_note(text: str) -> bool:
    """Whether a line begins as footnotes and source lines do."""
    opening, mark, _ = re.sub("[>.]", ":", text).partition(":")
    return bool(_NOTE.match(text) or (mark and slug(opening) in WORDS["note"]))
