"""How many groups of a run make a part, found by timing a few of them."""

import math
import time

from methods.core.engine import execute
from methods.core.planning import Plan

FIRST_SAMPLE = 8
MOST_PARTS = 2000


def part_size(plan: Plan, seconds: float) -> int:
    """The groups that take about `seconds` of CPU time; all, if they take less than twice that.

    A small sample is mostly overhead, and so overstates the time of the whole. That is enough
    to tell that a run is short. To size the parts of a long one, the sample has to grow.
    """
    groups, sample = len(plan.groups), FIRST_SAMPLE
    while sample < groups:
        took = _time(plan, sample)
        if took * groups / sample <= 2 * seconds:
            break
        if took >= seconds / 10 or 2 * sample >= groups:
            return even_size(groups, sample * seconds / took)
        sample = min(groups // 2, int(sample * min(8, max(2, seconds / 8 / took))))
    return groups


def even_size(groups: int, wanted: float) -> int:
    parts = min(math.ceil(groups / max(wanted, 1)), MOST_PARTS)
    return math.ceil(groups / parts)


def _time(plan: Plan, sample: int) -> float:
    first, began = (len(plan.groups) - sample) // 2, time.thread_time()
    execute(plan, None, range(first, first + sample))
    return time.thread_time() - began
