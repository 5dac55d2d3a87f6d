"""95% limits hold the truth in 93 to 97 of 100 surveys of independently generated persons."""

import pytest

from tests.methods.intervals.individuals import CASES, coverage


@pytest.mark.parametrize("method", CASES)
def test_the_limits_cover_the_truth(method):
    """With 1,200 surveys, a true 95% is more than three standard errors from either bound."""
    population, options, figures = CASES[method]

    covered = coverage(
        method, population, options, size=4000, surveys=1200, replicates=199, seed=2026
    )

    for key, table, row in figures:
        assert 0.93 <= covered(key, table, **row) <= 0.97, key
