"""Figures that several methods of the family give."""

from methods.core.language import N_
from methods.core.outputs import Kind, Quantity
from methods.disability.levels import OVERALL_CUT_OFFS

STATE = Quantity(N_("Health state"), kind=Kind.COLUMN, words=OVERALL_CUT_OFFS)
SHARE_IN_STATE = Quantity(N_("Prevalence"), decimals=4, symbol="π(x)")
