"""Whether a participant's figure is the library's, and what to tell them if it is not."""

import math

from demoweb.reading.numbers import parse_number
from demoweb.workshops.lessons.schema import Question
from methods.core.language import N_
from methods.core.problems import Finding, Problem

NO_FIGURE = Problem("answer_not_a_number", N_("Write the figure alone, without a unit."))
WRONG_ANSWER = Problem("wrong_answer", N_("That is not the figure."))
WRONG_SIGN = Problem("wrong_sign", N_("The size is right. Check the sign."))
WRONG_SCALE = Problem(
    "wrong_scale", N_("The digits are right. Check the unit, and where the decimal mark stands.")
)
NEARLY = Problem(
    "nearly_right", N_("That is close. Keep more decimals as you work, and check each step.")
)
SCALES = [10.0**power for power in range(-5, 6) if power]
CLOSE = 0.02


def mark(typed: str, question: Question, answer: float) -> Finding | None:
    """None if it is right. `1.234` passes in either reading: nothing is computed from it."""
    text = typed.rstrip("% ").strip()
    readings = [n for decimal in ".," if not math.isnan(n := parse_number(text, decimal))]
    within = 10.0**-question.decimals if question.within is None else question.within

    def any_is(expected: float, margin: float) -> bool:
        return any(abs(each - expected) <= margin * (1 + 1e-9) for each in readings)

    if not readings:
        return NO_FIGURE()
    if any_is(answer, within):
        return None
    if any_is(-answer, within):
        return WRONG_SIGN()
    if any(any_is(answer * scale, min(within, abs(answer) * CLOSE) * scale) for scale in SCALES):
        return WRONG_SCALE()
    return NEARLY() if any_is(answer, abs(answer) * CLOSE) else WRONG_ANSWER()
