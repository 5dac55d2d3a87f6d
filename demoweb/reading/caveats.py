"""Words around a table that change what its figures mean, though not how they are read."""

from collections.abc import Iterator

from demoweb.reading.facets import is_whole, mentions, says
from demoweb.reading.layout import Layout
from methods.core.language import N_
from methods.core.problems import Finding, Problem

AGE_REACHED = Problem(
    "age_reached_in_year",
    N_(
        "The file speaks of the age reached in the year: “{text}”. That exceeds the completed "
        "age by half a year on average, and by a whole year on 1 January. Methods take ages as "
        "completed years, so use a table by completed age if there is one."
    ),
)
FILTERED = Problem(
    "figures_filtered",
    N_(
        "The line “{text}” limits the figures to some persons or events. Results are of those "
        "alone, so check that every other input is of the same."
    ),
)
_LONGEST_QUOTE, _LONGEST_LEAD = 120, 6


def caveats(layout: Layout) -> Iterator[Finding]:
    words = (*layout.written, *layout.asides, *layout.titles, *layout.footnotes)
    if text := next((text for text in dict.fromkeys(words) if says(text, "age_reached")), None):
        yield AGE_REACHED(text=text[:_LONGEST_QUOTE])
    for title in filter(_is_filter, layout.titles):
        yield FILTERED(text=title[:_LONGEST_QUOTE])


def _is_filter(title: str) -> bool:
    """`Cor/raça: Parda`, but neither `Cause: Total` nor `Deaths by cause: 2020`."""
    lead, _, choice = (part.strip() for part in title.partition(":"))
    names_a_class = mentions(lead, "filter") and not mentions(lead, "by")
    selects = bool(choice) and not (is_whole(choice) or is_whole(choice.split()[0]))
    return names_a_class and len(lead.split()) <= _LONGEST_LEAD and selects
