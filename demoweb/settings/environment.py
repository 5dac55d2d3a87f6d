"""Reading settings from the environment. An empty variable counts as one that is not set."""

import math
import os
from importlib.util import find_spec

from methods.core.language import N_
from methods.core.problems import Problem, Refusal

BAD_SETTING = Problem(
    "bad_setting", N_("The setting {name} is “{value}”. Give a number above zero, or unset it.")
)
BAD_CHOICE = Problem(
    "bad_setting_choice", N_("The setting {name} is “{value}”. Give one of: {known}.")
)
MISSING_SETTING = Problem("missing_setting", N_("The setting {name} is needed too. Set it."))
MISSING_EXTRA = Problem(
    "missing_server_extra",
    N_("The setting {name} needs more packages. Install those in requirements/server.txt."),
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


def choice(name: str, default: str, *others: str) -> str:
    if (given := text(name, default).upper()) not in (default, *others):
        raise Refusal(BAD_CHOICE(name=name, value=given, known=[default, *others]))
    return given


def required(name: str) -> str:
    if not (given := text(name)):
        raise Refusal(MISSING_SETTING(name=name))
    return given


def require_extra(package: str, name: str) -> None:
    if find_spec(package) is None:
        raise Refusal(MISSING_EXTRA(name=name))
