"""The options of every method that builds a life table."""

from methods.core.language import N_
from methods.core.options import Option

RADIX = Option(N_("Radix"), N_("Survivors at the first age."), at_least=1e-6, at_most=1e12)
