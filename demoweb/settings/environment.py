"""Reading settings from the environment. An empty variable counts as one that is not set."""

import math
import os

from methods.core.language import N_
from methods.core.problems import Problem, Refusal

BAD_SETTING = Problem(
    "bad_setting", N_("The setting {name} is “{value}”. Give a number above zero, or unset it.")
)


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def number(name: str, default: float) -> float:
    given = text(name, str(default))
    try:
        value = float(given)
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise Refusal(BAD_SETTING(name=name, value=given))
    return value


def count(name: str, default: int) -> int:
    return math.ceil(number(name, default))
