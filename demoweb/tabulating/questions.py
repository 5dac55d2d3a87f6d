"""The questions of a recipe: what each record adds to the columns of the table."""

from collections.abc import Mapping
from dataclasses import dataclass

from demoweb.tabulating.codes import LEAVE_OUT, Codes
from demoweb.tabulating.entries import BAD_ENTRY, Entry
from methods.core.language import N_
from methods.core.problems import Refusal

NUMBER, ZERO, OTHER, NOT_STATED, DEAD = "number", "zero", "other", "not_stated", "dead"


@dataclass(frozen=True)
class Count:
    """A person is counted under the first meaning that any of the columns has."""

    columns: tuple[str, ...]
    codes: Codes
    multiple: Mapping[str, str]
    """For a meaning, the column that counts its persons who have it in two columns or more."""
    alone: bool
    """Whether it has its own denominator, of which its figures are percentages."""

    @property
    def counted(self) -> list[str]:
        return [name for name in self.codes.meanings if name not in (OTHER, NOT_STATED, LEAVE_OUT)]

    @property
    def names(self) -> list[str]:
        return [*self.counted, *self.multiple.values()]


@dataclass(frozen=True)
class Moves:
    """A person is counted by the pair of their states at two interviews."""

    columns: tuple[str, str]
    codes: Codes
    alone = False

    @property
    def counted(self) -> list[str]:
        return [name for name in self.codes.meanings if name not in (NOT_STATED, LEAVE_OUT)]

    @property
    def pairs(self) -> dict[str, tuple[int, int]]:
        """For each column of the table, the places of its two states."""
        states = list(enumerate(self.counted))
        return {f"{a}_to_{b}": (i, j) for i, a in states if a != DEAD for j, b in states}

    @property
    def names(self) -> list[str]:
        return list(self.pairs)


@dataclass(frozen=True, kw_only=True)
class Sum:
    columns: tuple[str, ...]
    codes: Codes
    name: str
    part_of: str | None
    sex: str | None
    """That of the children or siblings summed, each of which has rows of its own."""
    none: str | None
    """The column that counts the persons whose number is 0."""
    not_stated: str | None
    """The column that counts those who did not answer, if it has its own denominator."""

    @property
    def alone(self) -> bool:
        return self.not_stated is not None

    @property
    def names(self) -> list[str]:
        return [name for name in (self.name, self.none, self.not_stated) if name]


Question = Count | Moves | Sum
Measure = tuple[str, str | None]
"""A column of the table, and the sex in whose rows it stands, if not in all."""


def sex_of(question: Question) -> str | None:
    return question.sex if isinstance(question, Sum) else None


def read_question(entry: Entry) -> Question:
    if "sum" in entry.given:
        return _sum(entry)
    if "from" in entry.given:
        entry.allow("from", "to", "codes")
        first = entry.text("from")
        return Moves((first, entry.text("to")), entry.codes(first))
    columns = _columns(entry, "percent", *(["multiple"] if "columns" in entry.given else []))
    multiple = entry.entry("multiple")
    names = {meaning: multiple.text(meaning) for meaning in multiple.given}
    count = Count(columns, entry.codes(columns[0]), names, entry.flag("percent"))
    multiple.allow(*count.counted)
    return count


def _sum(entry: Entry) -> Sum:
    own = "not_stated" if "not_stated" in entry.given else "part_of"
    columns = _columns(entry, "sum", own, "sex", "none")
    codes = entry.codes(columns[0], [NUMBER, ZERO, NOT_STATED])
    if (codes.bounds(NUMBER) or (-1, -1))[0] < 0:
        wanted = N_("whole numbers from 0 up, such as “0..25”")
        raise Refusal(BAD_ENTRY(key=f"{entry.prefix}codes.{NUMBER}", wanted=wanted))
    return Sum(
        columns=columns,
        codes=codes,
        name=entry.text("sum"),
        part_of=entry.text("part_of", None),
        sex=entry.choice("sex", ["male", "female"]),
        none=entry.text("none", None),
        not_stated=entry.text("not_stated", None),
    )


def _columns(entry: Entry, *other_keys: str) -> tuple[str, ...]:
    several = "columns" in entry.given
    entry.allow("columns" if several else "column", "codes", *other_keys)
    return entry.names("columns") if several else (entry.text("column"),)
