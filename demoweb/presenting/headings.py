"""Short forms of the long headings of published tables, for sentences, cells and charts."""

from collections import Counter
from collections.abc import Iterable

LONGEST = 60
KEPT = 26
"""Characters at each end. The last level of a heading is what tells it from its neighbours."""
LEVELS = " / "


def short_forms(headings: Iterable[str]) -> dict[str, str]:
    """For each long heading, unless its short form could be taken for another heading's."""
    forms = {heading: _shortened(heading) for heading in headings}
    uses = Counter(forms.values())
    return {whole: short for whole, short in forms.items() if short != whole and uses[short] == 1}


def _shortened(heading: str) -> str:
    """Only whole words give way, and never those of the last level."""
    if len(heading) <= LONGEST:
        return heading
    upper, _, last = heading.rpartition(LEVELS)
    start = (upper or heading)[: KEPT + 1].rpartition(" ")[0]
    end = f"{LEVELS}{last}" if upper else f" {heading[-KEPT - 1 :].partition(' ')[2]}"
    short = f"{start}…{end}"
    return short if start and end.strip() and len(short) < len(heading) - 10 else heading
