"""What the declarations of this family share."""

from methods.core.language import N_
from methods.core.problems import Problem

PERSONS = N_("persons")
REAL_IRREGULARITIES = N_(
    "Irregularities are errors. Real ones, left by wars, baby booms or migration, raise the "
    "indices just as much."
)
SHORT_RANGE = Problem(
    "short_range",
    N_(
        "The ages in the table stop short, so {option} was lowered from {usual} to {age}. "
        "Compare the result only with others for the same ages."
    ),
    beside_headline=True,
)
