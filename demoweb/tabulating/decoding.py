"""A column's codes turned into numbers, with every code accounted for."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from demoweb.tabulating.codes import LEAVE_OUT, Code, Codes, code_of, text_of
from demoweb.tabulating.questions import DEAD, NOT_STATED, ZERO, Moves, Question, Sum
from demoweb.tabulating.recipe import YEARS, Age, Group, Weight
from demoweb.tabulating.records import Variable
from methods.core.ages import UNKNOWN
from methods.core.arrays import Floats, Ints, factorized
from methods.core.language import N_
from methods.core.problems import Problem

UNLISTED_CODE = Problem(
    "unlisted_code",
    N_("Record {record:,} has a code that the recipe does not list. Say what it means."),
)
UNLISTED_BLANK = Problem(
    "unlisted_blank",
    N_(
        "Record {record:,} is blank. List the blank among the codes, as unknown, not stated or "
        'to be left out (in a recipe it is "").'
    ),
)
SPECIAL_CODE = Problem(
    "special_code",
    N_(
        "Record {record:,} has a code that may stand for no answer: 98, 99, or one that the file "
        "declares missing. A range does not settle it. List each such code by itself, under what "
        "it means."
    ),
)
MISSING_WEIGHT = Problem(
    "missing_weight",
    N_(
        "Record {record:,} has no weight. Give it one, or choose to leave such records out "
        '(in a recipe, "missing": "leave_out").'
    ),
)
BAD_WEIGHT = Problem(
    "bad_weight",
    N_(
        "The weight of record {record:,} is negative or not a number. Correct it, or give the "
        "right decimal mark (“decimal” in a recipe)."
    ),
)
DEAD_AT_FIRST = Problem(
    "dead_at_first_interview",
    N_("Record {record:,} is dead at the first interview. Check which column is the earlier."),
)

# A decoded value is 0 or more, or else one of these.
SILENT, LEFT_OUT = -1, -2
FAULTS = {
    -3: UNLISTED_CODE,
    -4: UNLISTED_BLANK,
    -5: SPECIAL_CODE,
    -6: MISSING_WEIGHT,
    -7: BAD_WEIGHT,
    -8: DEAD_AT_FIRST,
}
_UNLISTED, _BLANK, _SPECIAL, _NO_WEIGHT, _BAD_WEIGHT, _DEAD_AT_FIRST = FAULTS

OFTEN_NO_ANSWER = (98, 99)
_NO_WEIGHT_SIGNS = ["", ".", "NA", *"abcdefghijklmnopqrstuvwxyz"]  # Stata's .a is read as "a"


class Decoder:
    """Decodes each distinct value of a chunk once, and spreads the answers over the records."""

    def __init__(self, column: str, decode: Callable[[str], int]) -> None:
        self.column = column
        self._decode = lru_cache(maxsize=2**16)(decode)

    def __call__(self, frame: pd.DataFrame) -> Ints:
        places, values = factorized(frame[self.column].to_numpy())
        # A missing cell has the place -1, which is that of the added blank.
        texts = [*map(text_of, values.tolist()), ""]
        return np.array([self._decode(text) for text in texts]).take(places)


def _decoder(
    column: str,
    codes: Codes,
    variable: Variable,
    value_of: Callable[[str, Code], int],
    *,
    quantity: bool = False,
    otherwise: Callable[[str], int] | None = None,
) -> Decoder:
    def decode(text: str) -> int:
        code = code_of(text)
        meaning = codes.named(code, variable.value_labels.get(code))
        if meaning is None:
            meaning = codes.ranged(code)
            special = variable.declares_missing(code) or (quantity and code in OFTEN_NO_ANSWER)
            if special and (meaning or otherwise) and meaning not in (UNKNOWN, NOT_STATED):
                return _SPECIAL
        if meaning is not None:
            return LEFT_OUT if meaning == LEAVE_OUT else value_of(meaning, code)
        if not text:
            return _BLANK
        return otherwise(text) if otherwise else _UNLISTED

    return Decoder(column, decode)


@dataclass(frozen=True)
class AgeGroups:
    starts: list[int]
    labels: list[str]
    """One for each start, then `unknown`."""

    @classmethod
    def of(cls, age: Age) -> "AgeGroups":
        """Groups start at multiples of the width, and never claim ages that were not counted."""
        is_open = age.open is not None and age.open <= age.oldest
        end = max(age.open, age.youngest) if age.open and is_open else age.oldest + 1
        named = (age.youngest, *age.starts)
        starts = [x for x in range(age.youngest, end) if x in named or x % age.width == 0]
        labels = [
            str(start) if after == start + 1 else f"{start}-{after - 1}"
            for start, after in zip(starts, [*starts[1:], end], strict=False)
        ]
        if is_open:
            return cls([*starts, end], [*labels, f"{end}+", UNKNOWN])
        return cls(starts, [*labels, UNKNOWN])


def age_decoder(age: Age, groups: AgeGroups, variable: Variable) -> Decoder:
    """Gives the place of each record's age group."""

    def place(meaning: str, code: Code) -> int:
        if meaning != YEARS:
            return len(groups.starts)
        return int(np.searchsorted(groups.starts, float(code), side="right")) - 1

    return _decoder(age.column, age.codes, variable, place, quantity=True)


def group_decoder(group: Group, variable: Variable, places: dict[str, int]) -> Decoder:
    """Gives the place of each record's label, adding new labels to `places`."""
    uses = Counter(variable.value_labels.values())

    def place(label: str) -> int:
        return places.setdefault(label, len(places))

    def own_place(text: str) -> int:
        label = variable.value_labels.get(code_of(text))
        if not label or label == text:
            return place(text)
        # Two districts of one name are still two, and a label may look like another's code.
        is_distinct = uses[label] == 1 and isinstance(code_of(label), str)
        return place(label if is_distinct else f"{label} ({text})")

    return _decoder(
        group.column,
        group.codes,
        variable,
        lambda meaning, _: place(meaning),
        otherwise=own_place if group.keep_others else None,
    )


def marriage_decoder(group: Group, variable: Variable, places: dict[str, int]) -> Decoder:
    """As `group_decoder`, for ages at marriage. The label of the never married is empty."""

    def place(meaning: str, code: Code) -> int:
        return places.setdefault(text_of(code) if meaning == YEARS else "", len(places))

    return _decoder(group.column, group.codes, variable, place, quantity=True)


def answer_decoder(question: Question, column: str, variable: Variable) -> Decoder:
    """Gives the number to add up, or else the place of the meaning, with `other` last."""

    def value(meaning: str, code: Code) -> int:
        if meaning == NOT_STATED:
            return SILENT
        if isinstance(question, Sum):
            return 0 if meaning == ZERO else int(code)
        if isinstance(question, Moves) and meaning == DEAD and column == question.columns[0]:
            return _DEAD_AT_FIRST
        counted = question.counted
        return counted.index(meaning) if meaning in counted else len(counted)

    return _decoder(column, question.codes, variable, value, quantity=isinstance(question, Sum))


def read_weights(cells: pd.Series, weight: Weight, variable: Variable, decimal: str) -> Floats:
    """Each record's weight, or its fault. A record that weighs nothing is left out."""
    if cells.dtype.kind in "iuf":
        values = cells.to_numpy(float)
        missing = np.isnan(values)
    else:
        texts = cells.astype(object).fillna("").astype(str).str.strip()
        missing = texts.isin(_NO_WEIGHT_SIGNS).to_numpy()
        if decimal == ",":
            texts = texts.str.translate(str.maketrans(",.", ".,"))
        values = pd.to_numeric(texts, errors="coerce").to_numpy(float)
    for low, high in variable.missing_numbers:
        missing = missing | ((low <= values) & (values <= high))
    return np.select(
        [missing, values == 0, (values > 0) & (values < 1e15)],
        [LEFT_OUT if weight.leave_out_missing else _NO_WEIGHT, LEFT_OUT, values / weight.divide_by],
        _BAD_WEIGHT,
    )
