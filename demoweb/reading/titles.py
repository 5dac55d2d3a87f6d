"""What a title says is counted: `Population by age`, but not `Indigenous population by age`."""

import re
from collections.abc import Sequence

from demoweb.reading.cells import folded, slug
from demoweb.reading.facets import mentions, words_of
from demoweb.reading.headings import PER_SO_MANY, name_of
from demoweb.reading.long_form import VALUE
from demoweb.reading.units import says_percent, speaks_of_rates
from demoweb.reading.vocabulary import AGE_WORDS, MULTIPLES, SEXES, WORDS

COUNTED = ("population", "deaths")

_PHRASES = re.compile(r"[:.•]| [-–] ")
_WORD = re.compile(r"[^\W\d_]+|[,;]")
_SINGLE_YEARS = re.compile(r"single[ -](?:years?|ages?)", re.IGNORECASE)
_NEUTRAL = {
    *SEXES,
    *MULTIPLES,
    *(word for topic in ("everyone", "link", "and", "counted", "place") for word in WORDS[topic]),
    *(word for words in AGE_WORDS.values() for word in words.split("|")),
}


def measure_in(titles: Sequence[str]) -> str:
    """What a table counts, if its titles say so and nothing in them narrows or qualifies it."""
    found = [
        subject for title in titles for part in _PHRASES.split(title) if (subject := _subject(part))
    ]
    names = {name for name, _ in found}
    narrowed = not all(is_all for _, is_all in found)
    if len(names) != 1 or narrowed or any(map(_qualifies, titles)):
        return VALUE
    return names.pop()


def opens_with(titles: Sequence[str], name: str) -> bool:
    """Whether a title begins with a word for `population` or `deaths`, whoever it leaves out."""
    phrases = [slug(part).split("_") for title in titles for part in _PHRASES.split(title)]
    named = {name_of("_".join(words[:length])) for words in phrases for length in (1, 3)}
    return name in named and not any(map(speaks_of_rates, titles))


def _qualifies(title: str) -> bool:
    return bool(
        words_of(title) & (WORDS["qualifier"] | WORDS["subgroup"])
        or PER_SO_MANY.search(folded(title))
        or (mentions(title, "percent") and not says_percent(title))
    )


def _subject(phrase: str) -> tuple[str, bool] | None:
    """What a phrase counts, and whether it counts all of them.

    Up to its `by`, it may hold only words that leave nobody out, and the names of places.
    """
    written = _WORD.findall(_SINGLE_YEARS.sub("", phrase))
    words = [slug(word) or word for word in written]
    end = next((i for i, word in enumerate(words) if word in {*WORDS["by"], ",", ";"}), len(words))
    head = next((i for i in range(end) if name_of(words[i]) in COUNTED), None)
    if head is None or not set(words[:head]) <= _NEUTRAL:
        return None
    in_place = False
    for index in range(head + 1, end):
        if words[index] in _NEUTRAL:
            in_place |= words[index] in WORDS["place"]
        elif not (in_place and written[index][0].isupper()):
            return name_of(words[head]), False
    return name_of(words[head]), True
