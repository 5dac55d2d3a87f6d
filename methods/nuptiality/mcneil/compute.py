"""From counts to the most likely schedule, its standard errors and its goodness of fit."""

import numpy as np
import scipy

from methods.core.arrays import Bools, Floats
from methods.core.batch import Inputs
from methods.core.checks import Checks
from methods.core.common import POOR_FIT
from methods.core.language import N_
from methods.core.outputs import Output
from methods.core.problems import Problem
from methods.nuptiality import standard
from methods.nuptiality.ascent import Summit, inverse
from methods.nuptiality.mcneil import formulas, likelihood
from methods.nuptiality.mcneil.data import read_sample
from methods.nuptiality.mcneil.options import McNeilOptions
from methods.nuptiality.schedule import nuptiality_table

TOO_FEW_CELLS = Problem(
    "mcneil_too_few_ages",
    N_("There are too few ages to estimate {parameters} parameters. Add ages, or use finer ones."),
)
NOT_CONVERGED = Problem(
    "mcneil_not_converged",
    N_(
        "The search for the most likely schedule did not converge, so there is no estimate. "
        "Check the figures, pool areas, or set c."
    ),
)
ON_A_BOUND = Problem(
    "mcneil_on_a_bound",
    N_(
        "The fit ran to the edge of its range (a mean age of 10 to 50, a standard deviation of "
        "0.5 to 20), so there is no estimate. Check that the proportion married rises with age, "
        "pool areas, or set c."
    ),
)
SINGULAR = Problem(
    "mcneil_not_identified",
    N_(
        "Many schedules fit these data equally well, so there is no estimate. Add the ages at "
        "which most people marry, use finer ones, or set c."
    ),
)
C_AT_BOUND = Problem(
    "c_at_bound",
    N_(
        "The proportion who ever marry ran to its limit of {c} and was held there. It has no "
        "standard error, and the others are too small if it is wrong."
    ),
    beside_headline=True,
)
SPARSE_CELLS = Problem(
    "sparse_cells",
    N_("Fewer than 5 persons are expected in {share:.0%} of the cells, so the p-value is rough."),
)
YOUNG_COHORT = Problem(
    "young_cohort",
    N_(
        "Nobody is observed past age {age}, when many have yet to marry, so the estimates rest "
        "largely on the model. Consider setting c."
    ),
    beside_headline=True,
)
LOW_P_VALUE = N_(
    "The p-value is below 0.01. Counts as large as a census's nearly always give that, so judge "
    "by the residuals."
)


def coale_mcneil(inputs: Inputs, options: McNeilOptions, checks: Checks) -> Output:
    sample = read_sample(inputs["data"], options)
    cells = sample.cells
    c_unknown = sample.form == "ever_married" and options.c is None
    given_c = 1.0 if c_unknown else options.c
    independent = cells.present.sum(axis=1) - cells.sets
    wanted = 3 if given_c is None else 2
    checks.refuse(TOO_FEW_CELLS, independent < wanted, parameters=wanted)

    # A NaN takes a refused population out of the search at once.
    sound = cells._replace(observed=np.where(checks.failed[:, None], np.nan, cells.observed))
    best = likelihood.maximise(sound, given_c)
    mean, deviation, c = best.point.T
    free = (best.point > likelihood.LOWER) & (best.point < likelihood.UPPER)
    free[:, 2] &= given_c is None
    jet = cells.probabilities(best.point)
    errors = _standard_errors(best, cells, jet, free, checks)

    fit = likelihood.goodness(cells, jet[0])
    df = independent - free.sum(axis=1)
    p_value = np.where(df > 0, scipy.special.chdtrc(df, fit.deviance), np.nan)
    sparse = (cells.present & (fit.expected < 5)).sum(axis=1) / cells.present.sum(axis=1)
    checks.warn(C_AT_BOUND, ~free[:, 2] & (given_c is None), c=c)
    checks.warn(POOR_FIT, p_value < 0.01, reason=LOW_P_VALUE)
    checks.warn(SPARSE_CELLS, sparse > 0.2, share=sparse)
    checks.warn(YOUNG_COHORT, sample.oldest < mean + deviation, age=sample.oldest)

    k = deviation / standard.DEVIATION
    summary = {
        "marriage_age": mean,
        "sd": deviation,
        "c": np.full_like(c, np.nan) if c_unknown else c,
        "marriage_age_se": errors[:, 0],
        "sd_se": errors[:, 1],
        "c_se": errors[:, 2],
        "k": k,
        "a0": mean - standard.MEAN * k,
        "sample_size": cells.observed.sum(axis=1),
        "log_likelihood": best.value,
        "deviance": fit.deviance,
        "pearson": fit.pearson,
        "df": df,
        "p_value": p_value,
    }
    table = nuptiality_table(
        lambda ages: formulas.ever_married(ages, best.point)[0],
        step=options.step,
        upper_age=options.upper_age,
    )
    tables = {"fit": sample.fit_table(fit.expected), "nuptiality_table": table}
    return Output(summary, tables, {"form": sample.form})


def _standard_errors(
    best: Summit, cells: likelihood.Cells, jet: Floats, free: Bools, checks: Checks
) -> Floats:
    """NaN for a parameter that is held. Refuses a point that is no proper maximum."""
    information = likelihood.log_likelihood(cells.observed, cells.size, jet).information
    covariance, singular = inverse(information, free)
    checks.refuse(ON_A_BOUND, ~free[:, :2])
    checks.refuse(SINGULAR, singular)
    checks.refuse(NOT_CONVERGED, ~best.converged)
    return np.where(free, np.sqrt(np.diagonal(covariance, axis1=1, axis2=2)), np.nan)
