"""The recipe of a tabulation: a public format, described in docs/microdata.md."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from demoweb.tabulating.codes import LEAVE_OUT, Codes
from demoweb.tabulating.entries import BAD_ENTRY, OLDEST, Entry, is_number, is_years, load
from demoweb.tabulating.questions import (
    NOT_STATED,
    Count,
    Measure,
    Question,
    Sum,
    read_question,
    sex_of,
)
from methods.core.ages import UNKNOWN
from methods.core.inputs import AGGREGATE, PERCENT, WIDTH, is_grouping
from methods.core.language import N_
from methods.core.problems import Problem, Refusal

VERSION = 1
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1256", "cp850", "latin-1")
DELIMITERS = (",", ";", "\t", "|")

YEARS, NEVER = "years", "never"
SAMPLE_SIZE = "sample_size"
SEXES = ("male", "female", UNKNOWN)
AGE_AT_MARRIAGE, AGE_AT_DEATH = "age_at_marriage", "age_at_death"
KEYS = ("status", "parent", AGE_AT_MARRIAGE, AGE_AT_DEATH)
"""The methods' keys that a record can hold, beside its age and its groups."""

BAD_NAME = Problem(
    "bad_tabulation_name",
    N_(
        "“{name}” cannot name a column of counts. Use lower-case letters, digits and _, and a "
        "name that no other column or group has."
    ),
)
BAD_GROUP = Problem(
    "bad_tabulation_group",
    N_(
        "“{name}” cannot name a group. Use sex, area, year, status, parent, age_at_marriage, "
        "age_at_death, or a name that ends in _code, _id or _name."
    ),
)
SEX_TWICE = Problem(
    "tabulation_sex_twice",
    N_(
        "The column “sex” cannot be both the respondents' and that of their children or siblings. "
        "Take it out of “by”, and select respondents by a question."
    ),
)
SEXES_DIFFER = Problem(
    "tabulation_sexes_differ",
    N_("“{name}” is summed for one sex only. Sum it for the other too, or for neither."),
)

_NAME = re.compile(r"[a-z][a-z0-9_]{0,59}")


@dataclass(frozen=True, kw_only=True)
class Age:
    """Completed years: of age, or since the first union."""

    name: str
    column: str
    codes: Codes
    youngest: int
    oldest: int
    width: int
    starts: tuple[int, ...]
    """Where groups start, beside the multiples of the width."""
    open: int | None


@dataclass(frozen=True)
class Weight:
    column: str
    divide_by: float
    leave_out_missing: bool
    to_sample: bool
    """Whether each population's weights are scaled to add up to its number of records."""


@dataclass(frozen=True)
class Group:
    column: str
    codes: Codes
    keep_others: bool


@dataclass(frozen=True, kw_only=True)
class Recipe:
    age: Age | None
    """None in a table by age at death, whose rows are groups."""
    weight: Weight | None
    by: Mapping[str, Group]
    questions: tuple[Question, ...]
    total: str
    not_stated: str
    sample_size: str
    omit: tuple[str, ...]
    encoding: str | None
    delimiter: str | None
    decimal: str
    plain: Mapping[str, Any]
    """As it was given."""

    @classmethod
    def parse(cls, given: bytes | Mapping[str, Any]) -> Self:
        top = Entry(load(given) if isinstance(given, bytes) else given)
        top.choice("version", [VERSION], required=True)
        axis = "duration" if "duration" in top.given and "age" not in top.given else "age"
        top.allow(
            *("version", axis, "weight", "by", "questions"),
            *("total", "not_stated", "sample_size", "omit", "encoding", "delimiter", "decimal"),
        )
        by = top.entry("by")
        questions = top.get("questions", lambda v: isinstance(v, list), N_("a list"), [])
        has_axis = axis in top.given or AGE_AT_DEATH not in by.given
        recipe = cls(
            age=_age(axis, top.entry(axis)) if has_axis else None,
            weight=_weight(top.entry("weight")) if "weight" in top.given else None,
            by={name: _group(name, by.entry(name)) for name in by.given},
            questions=tuple(
                read_question(Entry(each, f"questions.{number}"))
                for number, each in enumerate(questions, 1)
            ),
            total=top.text("total", "population"),
            not_stated=top.text("not_stated", NOT_STATED),
            sample_size=top.text("sample_size", SAMPLE_SIZE),
            omit=top.names("omit", []),
            encoding=top.choice("encoding", ENCODINGS),
            delimiter=top.choice("delimiter", DELIMITERS),
            decimal=top.choice("decimal", [".", ","]) or ".",
            plain=top.given,
        )
        _check_names(recipe)
        _check_sums(recipe)
        return recipe

    @property
    def measures(self) -> list[Measure]:
        """The table's columns of numbers."""
        asked = [
            (name + PERCENT if isinstance(each, Count) and each.alone else name, sex_of(each))
            for each in self.questions
            for name in each.names
        ]
        silent = [(self.not_stated, None)] if self.has_not_stated else []
        return [(self.total, None), *asked, *silent, (self.sample_size, None)]

    @property
    def sexes(self) -> list[str]:
        """Those of the children or siblings that are summed."""
        return sorted(set(filter(None, map(sex_of, self.questions))))

    @property
    def has_not_stated(self) -> bool:
        return any(
            NOT_STATED in each.codes.meanings or (isinstance(each, Sum) and each.part_of)
            for each in self.questions
            if not each.alone
        )

    @property
    def columns(self) -> list[str]:
        """The columns of the records that are read."""
        asked = [column for question in self.questions for column in question.columns]
        own = [self.age, *self.by.values(), self.weight]
        return [*(each.column for each in own if each), *asked]


def _age(name: str, entry: Entry) -> Age:
    entry.allow("column", "codes", "width", "starts", "open")
    column = entry.text("column")
    codes = entry.codes(column, [YEARS, UNKNOWN])
    youngest, oldest = _years(entry, codes)
    wanted = N_("a list of whole numbers from 1 to 130")
    starts = entry.get("starts", lambda v: type(v) is list and all(map(is_years, v)), wanted, [])
    return Age(
        name=name,
        column=column,
        codes=codes,
        youngest=youngest,
        oldest=oldest,
        width=entry.years("width", 1),
        starts=tuple(starts),
        open=entry.years("open", None),
    )


def _years(entry: Entry, codes: Codes) -> tuple[int, int]:
    youngest, oldest = codes.bounds(YEARS) or (-1, -1)
    if youngest < 0 or oldest > OLDEST:
        wanted = N_("whole years from 0 to 130, such as “0..97”")
        raise Refusal(BAD_ENTRY(key=f"{entry.prefix}codes.{YEARS}", wanted=wanted))
    return youngest, oldest


def _weight(entry: Entry) -> Weight:
    entry.allow("column", "divide_by", "missing", "to_sample")
    return Weight(
        entry.text("column"),
        entry.get("divide_by", lambda v: is_number(v) and v >= 1e-9, N_("a positive number"), 1),
        entry.choice("missing", ["refuse", LEAVE_OUT]) == LEAVE_OUT,
        entry.flag("to_sample"),
    )


def _group(name: str, entry: Entry) -> Group:
    if not (_NAME.fullmatch(name) and (is_grouping(name) or name in KEYS)):
        raise Refusal(BAD_GROUP(name=name))
    column = entry.text("column")
    if name in ("sex", AGE_AT_MARRIAGE):
        entry.allow("column", "codes")
        codes = entry.codes(column, SEXES if name == "sex" else [YEARS, NEVER])
        if name == AGE_AT_MARRIAGE:
            _years(entry, codes)
        return Group(column, codes, keep_others=False)
    entry.allow("column", "codes", "keep_others")
    keep_others = entry.choice("keep_others", [True, False])
    codes = entry.codes(column)
    return Group(column, codes, not codes.meanings if keep_others is None else bool(keep_others))


def _check_names(recipe: Recipe) -> None:
    labels = ["status", "parent", "age", WIDTH, AGGREGATE, *recipe.by]
    labels += [recipe.age.name] if recipe.age else []
    for sex in recipe.sexes or [""]:
        names = [name for name, own in recipe.measures if own in (None, sex)]
        taken = Counter([*names, *labels])
        for name in names:
            if taken[name] > 1 or is_grouping(name) or not _NAME.fullmatch(name):
                raise Refusal(BAD_NAME(name=name))
        for name, _ in recipe.measures:
            if name not in names:
                raise Refusal(SEXES_DIFFER(name=name))
    if recipe.sexes and "sex" in recipe.by:
        raise Refusal(SEX_TWICE())
    if not set(recipe.omit) < {name for name, _ in recipe.measures}:
        raise Refusal(BAD_ENTRY(key="omit", wanted=N_("some of the table's columns of figures")))


def _check_sums(recipe: Recipe) -> None:
    wholes: list[Measure] = []
    for number, question in enumerate(recipe.questions, 1):
        if isinstance(question, Sum) and not question.alone:
            if question.part_of and (question.part_of, question.sex) not in wholes:
                wanted = N_("the name of an earlier sum")
                raise Refusal(BAD_ENTRY(key=f"questions.{number}.part_of", wanted=wanted))
            wholes.append((question.name, question.sex))
