"""From a column's heading to its name in the tidy table."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import cache, lru_cache

from demoweb.reading.age_labels import is_age_group, read_age, says_years
from demoweb.reading.cells import folded, slug
from demoweb.reading.facets import is_total, mentions
from demoweb.reading.multiples import is_percent_unit, multiples_named, split_multiple
from demoweb.reading.vocabulary import AGE_WORDS, COLUMNS, WORDS
from methods.core.inputs import PERCENT, STANDARD_ERROR, Column, is_grouping
from methods.core.registry import catalogue

RATES = ("mx", "qx")
LIFE_TABLE = (*RATES, "ax", "lx", "dx", "Lx", "Tx", "ex")
PER_SO_MANY = re.compile(
    r"(?:\b(?:per|por|pour|x)(?: cada)?|×) ?"
    r"(?:1(?:00?)?(?:[ ,.]?000)+\b|(?:100? )?(?:mil|mille|thousand)\b)|‰"
    r"|^1(?:00?)?[ ,.]?000(?= ?n?[mq] ?\(?x)"
)

_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_SYMBOL = re.compile(r"\bn?([a-zA-Z]) ?\( ?[xX](?: ?, ?[^()]{1,5})?\)|^(n?[a-zA-Z]x) [-–:] ")
_AGE_IN_MONTHS = re.compile(
    rf"(?<![a-z])(?:{'|'.join(WORDS['age'])})(?:[ _](?:groups?|in|en|em|completed))*[\W_]+"
    rf"(?:{AGE_WORDS['parts_of_a_year']})\b(?!\W+(?:\w+ )?(?:{AGE_WORDS['units']})\b)"
)
_PERCENT_WORD = re.compile(rf"(?:^|_)(?:{'|'.join(WORDS['percent'])})(?:_de|_of)?(?:_|$)")


@cache
def declared_columns() -> dict[str, Column]:
    """Every column of numbers that some method knows by name."""
    inputs = [spec for method in catalogue().values() for spec in method.inputs.values()]
    return {column.name: column for spec in reversed(inputs) for column in reversed(spec.columns)}


def key_columns(names: Collection[str]) -> set[str]:
    """A name is a key only in a table that fits its input: `disabled` may as well head counts."""
    specs = [spec for method in catalogue().values() for spec in method.inputs.values()]
    return {key for spec in specs for key in spec.keys_among(names)}


@lru_cache(maxsize=4096)
def name_of(heading: str) -> str:
    """`Defunciones` is `deaths`, and `Seeing (%)` is `seeing_percent`."""
    stem, percent = _stem(heading)
    return f"{stem}{PERCENT}".lstrip("_") if percent and not _is_share(stem) else stem


def keeps_multiple(heading: str, name: str | None) -> bool:
    """Whether a column's name, such as `population_thousands`, leaves it in its heading's unit."""
    return bool(multiples_named(name or "") - multiples_named(name_of(heading)))


def with_unit(measure: str, unit: str) -> str:
    """A measure's heading, with a unit that makes it a percentage or a rate."""
    if is_percent_unit(unit):
        return measure if "%" in measure else f"{measure} (%)"
    per = folded(unit).replace("_", " ")
    return f"{measure} ({per})" if PER_SO_MANY.search(per) else measure


def is_share_in_percent(heading: str, name: str) -> bool:
    """Whether a column that methods take as proportions is headed as percentages."""
    return _stem(heading)[1] and _is_share(name)


def _is_share(name: str) -> bool:
    declared = declared_columns()
    return not declared[name].count if name in declared else name.endswith(STANDARD_ERROR)


def _stem(heading: str) -> tuple[str, bool]:
    """The name without its unit, and whether that unit is the percentage."""
    heading = split_multiple(unicodedata.normalize("NFKC", heading))[0]
    unit = _UNIT.fullmatch(heading)
    if unit and slug(unit[2]) in WORDS["plain_units"] and len(unit[1]) > 1:
        heading = unit[1]
    if function := function_over_unit(heading.split(" / ")):
        return function, False
    word = slug(heading)
    if word in ("lx", "l_x"):
        return "Lx" if "L" in heading else "lx", False
    if word not in COLUMNS and (function := _life_table_function(heading)):
        return function, "%" in heading
    plain = _PERCENT_WORD.sub("_", word).strip("_")
    percent = "%" in heading or plain != word
    return COLUMNS.get(plain, plain), percent


def function_over_unit(path: Sequence[str]) -> str | None:
    """The column of a life table that two headings name, such as `lx` over `no.`."""
    if len(path) != 2 or (name := name_of(path[0])) not in LIFE_TABLE:
        return None
    units = WORDS["plain_units"] | (WORDS["rate"] if name in RATES else set())
    return name if slug(path[1]) in units and "%" not in path[1] else None


def _life_table_function(heading: str) -> str | None:
    """The column that a longer heading names by its symbol, or with its unit."""
    if symbol := _SYMBOL.search(heading):
        letter = (symbol[2] or symbol[1]).removeprefix("n")[:1]
        if letter in "sS" and "," in symbol[0]:
            return None  # S(x) are survivors, but S(x,n) is a ratio of them
        name = "Lx" if letter == "L" else COLUMNS.get(f"{letter.lower()}_x", "lx" * (letter == "l"))
        return name if name in LIFE_TABLE else None
    if unit := PER_SO_MANY.search(folded(heading)):
        rate = COLUMNS.get(slug(folded(heading)[: unit.start()]))
        return rate if rate in RATES else None
    return None


def is_in_months(text: str) -> bool:
    """Whether a heading or a title gives ages in months, weeks or days, and not in years too."""
    return bool(_AGE_IN_MONTHS.search(folded(text)))


def heads_ages(heading: str) -> bool:
    if name_of(heading) in declared_columns() or is_in_months(heading):
        return False
    about_age = mentions(heading, "age") and not mentions(heading, "not_an_age_group")
    return name_of(heading) == "age" or (about_age and not read_age(heading))


def holds_ages(heading: str, texts: Sequence[str]) -> bool:
    """Bare numbers are ages only under a heading that says so: they may number the rows."""
    if name_of(heading) == "age":
        return True
    if sum(read_age(text) is not None for text in texts) <= len(texts) / 2:
        return False
    if heads_ages(heading) or not heading:
        return any(map(is_age_group, texts)) or (bool(heading) and len(texts) > 10)
    return slug(heading) in WORDS["category"] and any(map(says_years, texts))


def is_label_heading(heading: str) -> bool:
    name = name_of(heading)
    if name in declared_columns() or read_age(heading) or is_total(heading):
        return False
    return (
        is_grouping(name)
        or name in WORDS["remark"] | WORDS["year"]
        or heads_ages(heading)
        or mentions(heading, "code")
    )


def is_known(heading: str) -> bool:
    name = name_of(heading)
    return name in COLUMNS or name in declared_columns()
