"""Bundles: all that is needed to compute a chain of runs again, and the figures that they gave.

A bundle is a zip of `bundle.json`, the original files, and one file of JSON lines for each
run, a line for each group. Whoever opens one treats it as untrusted.
"""

from methods.core.language import N_
from methods.core.problems import Problem

BUNDLE = "bundle"
"""Its name among the formats."""
BUNDLE_NOT_BLANKED = Problem(
    "bundle_not_blanked",
    N_("A bundle holds the original files, which cannot be blanked. Choose another format."),
)
