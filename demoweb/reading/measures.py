"""What the figures of a crossed table are, from their headings or else from its title."""

from collections.abc import Collection, Sequence

from demoweb.reading.cells import slug
from demoweb.reading.compound_headings import Path
from demoweb.reading.facets import is_total
from demoweb.reading.headings import (
    LIFE_TABLE,
    declared_columns,
    function_over_unit,
    is_known,
    is_label_heading,
    name_of,
)
from demoweb.reading.layout import (
    is_units,
)
from demoweb.reading.long_form import VALUE
from demoweb.reading.titles import COUNTED, measure_in
from demoweb.reading.units import speaks_of_rates
from demoweb.reading.vocabulary import SURVIVORSHIP, WORDS


def shortest_headings(measures: Sequence[Path]) -> dict[Path, str]:
    """The fewest headings, from the bottom up, that tell each measure from the others."""
    distinct = dict.fromkeys(measures)
    tops = {path[:1] for path in distinct}

    def tells(ending: Path, path: Path) -> bool:
        totals_all = len(tops) == 1 and len(path) == 2
        if (is_total(ending[0]) and not totals_all) or is_label_heading(ending[0]):
            return False
        if _hides_a_ratio(path[: -len(ending)], ending):
            return False
        alike = sum(other[-len(ending) :] == ending for other in distinct)
        return alike == 1 and not is_units(ending[:1])

    def shortest(path: Path) -> Path:
        if _answer_of_survival(path) or function_over_unit(path):
            return path[-2:]
        endings = (path[start:] for start in reversed(range(len(path))))
        return next((ending for ending in endings if tells(ending, path)), path)

    # `Casados` under men and `Casadas` under women are one measure.
    spellings: dict[str, str] = {}
    headings = {path: " / ".join(shortest(path)) for path in distinct}
    return {
        path: spellings.setdefault(name_of(text), text) if is_known(text) else text
        for path, text in headings.items()
    }


def _hides_a_ratio(upper: Path, ending: Path) -> bool:
    """`Children ever born` under `Mean` must not pass for a count."""
    column = declared_columns().get(name_of(" / ".join(ending)))
    is_count = column is not None and column.count and column.name not in LIFE_TABLE
    return is_count and any(slug(text) in WORDS["mean"] or speaks_of_rates(text) for text in upper)


def _answer_of_survival(path: Path) -> bool:
    """Whether the path ends as `Mother alive / Yes` does, of which `Yes` alone says nothing."""
    return len(path) > 1 and slug(" ".join(path[-2:])) in SURVIVORSHIP


def measure_heading(heading: str, line: str, default: str, in_percent: bool) -> str:
    if heading == "%":
        heading, in_percent = "", True
    elif default != VALUE and slug(heading) in WORDS["value"] and not is_total(heading):
        heading = ""
    name = " / ".join(filter(None, [line, heading])) or default
    return f"{name} (%)" if in_percent and "%" not in name else name


def unheaded_measure(titles: Sequence[str], headings: Collection[str]) -> str:
    """What the columns hold that are headed by a population alone, such as `Men`."""
    counted = {name_of(heading): heading for heading in headings if name_of(heading) in COUNTED}
    named = measure_in(titles)
    if named == VALUE and len(counted) == 1 and "" in headings:
        return next(iter(counted.values()))
    return counted.get(named, named)
