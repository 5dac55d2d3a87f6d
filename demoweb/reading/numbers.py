"""Numbers written as text, with either decimal mark and any thousands mark.

`1,234` and `1.234` can each be read in two ways. The other cells of the column settle
which, or else those of the table. If nothing does, the user is asked.
"""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from enum import Enum, auto
from functools import cached_property

import numpy as np

from demoweb.reading.cells import Cell, Percentage
from demoweb.reading.column import Column, Read
from demoweb.reading.vocabulary import SIGNS
from methods.core.arrays import Bools
from methods.core.batch import NOT_A_NUMBER
from methods.core.language import N_
from methods.core.problems import Finding, Problem

AMBIGUOUS_NUMBER = Problem(
    "ambiguous_number",
    N_(
        "“{value}” may have decimals or a thousands mark. Say which is the decimal mark, or "
        "save the numbers without thousands marks. In a recipe: {entries}"
    ),
)
THOUSANDS_ASSUMED = Problem(
    "thousands_mark_assumed",
    N_("Counts such as “{value}” were read as whole numbers with a thousands mark."),
)
PERCENT_AS_COUNT = Problem(
    "percentage_as_count",
    N_("“{value}” is a percentage, but this column holds counts. Give them, or rename the column."),
)
READ_AS_MISSING = Problem("read_as_missing", N_("“{value}” was read as missing, not as zero."))
READ_AS_SUPPRESSED = Problem(
    "read_as_suppressed", N_("“{value}” marks a figure that was withheld. It was read as missing.")
)
READ_AS_ZERO = Problem(
    "read_as_zero",
    N_("“{value}” was read as zero. If it means missing, say so (“dash” in the recipe)."),
)
FLAGS_DROPPED = Problem(
    "flags_dropped",
    N_("{count} cells, such as “{value}”, were read without their flags: {flags}."),
)

OTHER_MARK = {".": ",", ",": "."}
_FLAGGED = re.compile(r"(.*[\d:])(?: ([bcdefnprsuz]{1,4})| ?(\*+|†|\([a-zA-Z1-9]\)|\[[a-z]\]))")
_SIGNS = SIGNS["missing"] | SIGNS["suppressed"] | SIGNS["dash"]
_SPACERS = " '’"
_PATTERNS = {
    mark: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}([{other}{_SPACERS}])\d{{3}}(?:\1\d{{3}})*"
        rf"|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}|\d+|(?=[{mark}]\d))"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, other in OTHER_MARK.items()
}
_TO_PLAIN = {mark: str.maketrans(mark, ".", other + _SPACERS) for mark, other in OTHER_MARK.items()}


class Unit(Enum):
    """What a column holds, which says what a % sign in it means."""

    PERSONS = auto()
    PERCENT = auto()
    SHARE_IN_PERCENT = auto()
    """Percentages that are to become proportions, with a sign or without."""
    PLAIN = auto()
    """Anything else. A cell with a sign becomes a proportion."""


def parse_number(text: str, decimal: str) -> float:
    """The number that `text` is under this decimal mark, or NaN. A final % is ignored."""
    if not text.isascii():
        # Full-width digits and the minus sign; never superscripts, which mark footnotes.
        text = "".join(
            unicodedata.normalize("NFKC", c) if unicodedata.east_asian_width(c) == "F" else c
            for c in text.replace("−", "-").replace("‑", "-").replace("‐", "-")
        )
    text = text.removesuffix("%").rstrip()
    if not _PATTERNS[decimal].fullmatch(text):
        return math.nan
    number = float(text.translate(_TO_PLAIN[decimal]))
    return number if math.isfinite(number) else math.nan


def is_number(text: str) -> bool:
    return any(not math.isnan(parse_number(text, mark)) for mark in OTHER_MARK)


def without_flags(text: str) -> str:
    """`71.0 ep` as `71.0`. Only the letters that offices use count, so `5 m` is no number."""
    flagged = None if text[-1:].isdigit() else _FLAGGED.fullmatch(text)
    return flagged[1] if flagged else text


def is_sign(text: str) -> bool:
    """Whether a cell stands for a figure that is nil, missing or withheld."""
    return not _SIGNS.isdisjoint((bare := without_flags(text), bare.lower()))


class Numbers:
    """A column under both decimal marks, until it is known which holds."""

    def __init__(self, column: Column, *, counts: bool) -> None:
        self.column = column
        self.texts = [without_flags(text) for text in column.texts]
        self.counts = counts and not any(text.endswith("%") for text in column.texts)
        """Whether it holds persons or events, which can run into the thousands."""
        plain = np.array(list(map(_plain_number, column.cells, self.texts)), dtype=float)
        others = np.flatnonzero(np.isnan(plain)).tolist()
        self.readings = {mark: plain.copy() for mark in OTHER_MARK}
        for mark, numbers in self.readings.items():
            numbers[others] = [parse_number(self.texts[index], mark) for index in others]
        point, comma = self.readings.values()
        self._valid = {".": ~np.isnan(point), ",": ~np.isnan(comma)}
        self._unmarked = point[point == comma]
        self.ambiguous = self._valid["."] & self._valid[","] & (point != comma)

    @property
    def has_numbers(self) -> bool:
        plain = np.array(self.texts, dtype=object) == np.array(self.column.texts, dtype=object)
        return any((valid & plain).any() for valid in self._valid.values())

    def are_whole(self, decimal: str) -> bool:
        return bool((np.nan_to_num(self.readings[decimal]) % 1 == 0).all())

    @cached_property
    def doubt(self) -> Finding | None:
        """The first cell that the two marks read differently."""
        return next(iter(self.column.findings(AMBIGUOUS_NUMBER, self.ambiguous.tolist())), None)

    @property
    def doubtful_mark(self) -> str:
        return "," if self.doubt and "," in self.doubt.parameters["value"] else "."

    @property
    def has_small_counts(self) -> bool:
        return bool((self._unmarked < 1000).any())

    @property
    def has_unmarked_thousands(self) -> bool:
        """From 10,000 up, since Spanish leaves four digits unmarked."""
        return bool((self._unmarked >= 10_000).any())

    def showing(self, mark: str) -> int:
        """How many distinct cells are numbers under this decimal mark alone."""
        return int((self._valid[mark] & ~self._valid[OTHER_MARK[mark]]).sum())

    def in_thousands(self, mark: str) -> list[bool]:
        """The cells that this decimal mark makes 1,000 times what the other would."""
        larger = abs(self.readings[mark]) > abs(self.readings[OTHER_MARK[mark]])
        return [*map(bool, self.ambiguous & larger)]

    @cached_property
    def evident_mark(self) -> str | None:
        """The decimal mark that this column's own cells show, if they do."""
        point, comma = self.showing("."), self.showing(",")
        mark = "." if point >= comma else ","
        return mark if (point or comma) and not self._is_stray(mark) else None

    def _is_stray(self, mark: str) -> bool:
        """`12.5` beside `1.200` shows nothing: no format writes the one and pads the other."""
        marked = (self.texts[index] for index in np.flatnonzero(self.ambiguous))
        if not self.counts or not any(
            text[-4] == mark and text[-1] == "0" for text in marked if len(text) > 4
        ):
            return False
        telling = np.flatnonzero(self._valid[mark] & ~self._valid[OTHER_MARK[mark]])
        return all(re.fullmatch(rf"\d+[{mark}]\d\d?", self.texts[index]) for index in telling)

    @property
    def own_mark(self) -> str | None:
        """Also what its meaning implies: a rate is never in the thousands. That binds no other."""
        return self.evident_mark or (self.doubtful_mark if self.doubt and not self.counts else None)

    def read(
        self, decimal: str, unit: Unit, also_missing: Collection[str] = (), *, dash_is_zero: bool
    ) -> Read:
        column, values = self.column, self.readings[decimal].copy()
        signed = np.array([text.endswith("%") for text in column.texts]) & ~np.isnan(values)
        if unit is Unit.SHARE_IN_PERCENT:
            values /= 100
        elif unit is Unit.PERSONS:
            values[signed] = np.nan
        elif unit is Unit.PLAIN and signed.any():
            values = np.where(signed, values / 100, np.where(values == 0, 0, np.nan))
        unread = {i: self.texts[i] for i in np.flatnonzero(np.isnan(values)).tolist()}
        bad = np.zeros(len(values), dtype=bool)
        meanings: defaultdict[Problem, list[int]] = defaultdict(list)
        for index, text in unread.items():
            if not text or text.lower() in also_missing:
                continue
            if text in SIGNS["dash"] and dash_is_zero:
                values[index] = 0
                meanings[READ_AS_ZERO].append(index)
            elif is_sign(text):
                withheld = not SIGNS["suppressed"].isdisjoint((text, text.lower()))
                meanings[READ_AS_SUPPRESSED if withheld else READ_AS_MISSING].append(index)
            else:
                bad[index] = True
        notes = [
            note
            for problem, cells in meanings.items()
            for note in column.findings(problem, np.isin(range(len(values)), cells).tolist())[:1]
        ]
        notes += self._flags(bad)
        if not bad.any():
            return Read(column.spread(values.tolist(), float), notes)
        # Text that another decimal mark would make a number must not be taken for one later.
        texts = [
            f"{text} (?)" if is_number(text) and "%" not in text else text for text in column.texts
        ]
        cells = [t if wrong else v for v, t, wrong in zip(values.tolist(), texts, bad, strict=True)]
        problem = PERCENT_AS_COUNT if (bad <= signed).all() else NOT_A_NUMBER
        return Read(column.spread(cells), notes, column.findings(problem, bad.tolist()))

    def _flags(self, bad: Bools) -> list[Finding]:
        if self.texts == self.column.texts:
            return []
        pairs = zip(self.column.texts, self.texts, bad, strict=True)
        flags = ["" if wrong else text.removeprefix(bare).strip() for text, bare, wrong in pairs]
        flagged = [bool(flag) for flag in flags]
        count = int(self.column.spread(flagged, bool).sum())
        found = sorted(set(flags) - {""})
        return self.column.findings(FLAGS_DROPPED, flagged, count=count, flags=found)[:1]


def _plain_number(cell: Cell, text: str) -> float:
    """The number that a cell is under either decimal mark, if that can be told at a glance."""
    if not isinstance(cell, str):
        return cell.value if isinstance(cell, Percentage) else cell
    return float(text) if len(text) < 16 and text.isascii() and text.isdigit() else math.nan


def table_mark(
    columns: Sequence[Numbers], delimiter: str | None
) -> tuple[str | None, list[Finding]]:
    """The decimal mark for the columns that do not show their own, with a note if it is assumed."""
    evident = {column.evident_mark for column in columns} - {None}
    doubtful = [column for column in columns if column.doubt and column.own_mark is None]
    if len(evident) == 1 or not doubtful:
        return evident.pop() if len(evident) == 1 else None, []
    marks = {column.doubtful_mark for column in doubtful}
    if evident or len(marks) > 1:
        return None, []
    # Only counts are in doubt. A file separated by commas has no decimal commas, and one
    # separated by semicolons no decimal points. Elsewhere, 419 beside 6.146 tells.
    mark = marks.pop()
    if delimiter in (",", ";"):
        thousands = mark == ("," if delimiter == "," else ".")
    else:
        thousands = any(column.has_small_counts for column in doubtful)
        thousands &= not any(column.has_unmarked_thousands for column in columns)
    if not thousands:
        return None, []
    example = next(column.doubt.parameters["value"] for column in doubtful if column.doubt)
    return OTHER_MARK[mark], [THOUSANDS_ASSUMED(value=example)]
