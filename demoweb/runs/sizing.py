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
    to tell that a run is short. The parts of a long one are sized by what a larger sample adds.
    """
    groups = len(plan.groups)
    if groups <= FIRST_SAMPLE:
        return groups
    last, last_took, sample = 1, _time(plan, 1), FIRST_SAMPLE
    while (took := _time(plan, sample)) * groups / sample > 2 * seconds:
        if (added := took - last_took) >= seconds / 10:
            return even_size(groups, (sample - last) * seconds / added)
        if 4 * sample > groups:
            return even_size(groups, sample * seconds / took)
        growth = min(8, max(2, seconds / 5 / took))
        last, last_took, sample = sample, took, min(groups // 2, int(sample * growth))
    return groups


def even_size(groups: int, wanted: float) -> int:
    parts = min(math.ceil(groups / max(wanted, 1)), MOST_PARTS)
    return math.ceil(groups / parts)


def _time(plan: Plan, sample: int) -> float:
    first, began = (len(plan.groups) - sample) // 2, time.thread_time()
    execute(plan, None, range(first, first + sample))
    return time.thread_time() - began
