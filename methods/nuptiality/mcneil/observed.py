"""What the fit needs of a table, in whichever form it came."""

from collections.abc import Callable
from typing import NamedTuple

from methods.core.arrays import Array, Floats
from methods.core.outputs import Rows
from methods.nuptiality.mcneil.likelihood import Cells


class Sample(NamedTuple):
    form: str
    cells: Cells
    oldest: Array
    """The highest completed age at which anyone was observed."""
    fit_table: Callable[[Floats], Rows]
    """Sets the expected count of every cell beside the observed one."""
