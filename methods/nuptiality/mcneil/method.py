"""The declaration of `coale-mcneil`."""

from collections.abc import Mapping

import numpy as np

from methods.core.arrays import Array, Floats
from methods.core.charts import Chart, Mark, Series
from methods.core.declaration import Headline, Method, Step, Use
from methods.core.disclosure import Linked, ShownCount
from methods.core.language import N_
from methods.core.outputs import BY_AGE, YEARS, Kind, Quantity, Table
from methods.core.resampling.declaration import Intervals
from methods.nuptiality import FAMILY, schedule
from methods.nuptiality.examples import PANAMA_1976
from methods.nuptiality.mcneil.compute import coale_mcneil
from methods.nuptiality.mcneil.data import STATUS_OR_AGES
from methods.nuptiality.mcneil.options import McNeilOptions


def _percent_ever_married(name: str, label: str) -> Series:
    """From ages at marriage, the columns `observed` and `fitted` count marriages instead."""

    def percent(fit: Mapping[str, Array]) -> Array:
        return 100 * fit.get(f"{name}_ever_married", fit[name])

    return Series(percent, label, Mark.STEPS)


def _shares_or_counts(label: str) -> Quantity:
    """With no decimals declared, a column of small figures is shown to five digits."""
    return Quantity(label, decimals=0)


STEPS = (
    Step(
        N_(
            "Describe the proportion ever married by a mean age μ, a standard deviation σ and "
            "the proportion who ever marry, c. Q is the regularised upper incomplete gamma "
            "function."
        ),
        "F(a) = c · Q(0.604, exp(−1.896 · ((a − μ) / σ + 0.805)))",
    ),
    Step(
        N_(
            "In each age group, the probability of having married is the mean of F at the middle "
            "of its single ages. The rest are single."
        ),
        "p = mean F(x + 0.5)",
        when={"form": "status"},
    ),
    Step(
        N_(
            "Someone aged x at interview either married at an earlier age m, or had not married "
            "on reaching x."
        ),
        "p(m) = F(m + 1) − F(m),  p = 1 − F(x)",
        when={"form": "all"},
    ),
    Step(
        N_(
            "Someone aged x is in the sample only by having married at an earlier age m. The "
            "proportion who ever marry cancels out; unless it is given, the table uses 1."
        ),
        "p(m) = [F(m + 1) − F(m)] / F(x)",
        when={"form": "ever_married"},
    ),
    Step(
        N_(
            "Find the parameters that make the counts of these {sample_size:,.0f} persons most "
            "likely: μ is {marriage_age:.3f} and σ is {sd:.3f}."
        ),
        "ln L = Σ O · ln p",
    ),
    Step(
        N_(
            "Invert the expected information for the standard errors: {marriage_age_se:.3f} for "
            "μ and {sd_se:.3f} for σ."
        ),
        "I = Σ N · ∇p ∇pᵀ / p",
    ),
    Step(
        N_(
            "Compare observed and expected counts. The deviance is {deviance:,.2f} on {df} "
            "degrees of freedom, with a p-value of {p_value:.4f}."
        ),
        "D = 2 · Σ O · ln(O / (N · p))",
    ),
    Step(
        N_("In the terms of Coale's standard, a0 is {a0:.2f} and k is {k:.3f}."),
        "k = σ / 6.58,  a0 = μ − 11.36 · k",
    ),
)


def _marriages(fit: Mapping[str, Array]) -> Floats:
    """`observed` is a count only in the fit to ages at marriage. In the other it is a share."""
    return np.where(np.isnan(fit.get("observed_ever_married", np.nan)), np.nan, fit["observed"])


METHOD = Method(
    id="coale-mcneil",
    family=FAMILY,
    title=N_("Nuptiality by maximum likelihood (Coale-McNeil)"),
    question=N_(
        "What are the mean and spread of the age at first marriage, and how many ever marry, "
        "with standard errors? It also completes a cohort that is still marrying."
    ),
    citations=(
        "Coale, A. J. and McNeil, D. R. (1972). The distribution by age of the frequency of first "
        "marriage in a female cohort. Journal of the American Statistical Association 67(340), "
        "743-749.",
        "Rodríguez, G. and Trussell, J. (1980). Maximum likelihood estimation of the parameters "
        "of Coale's model nuptiality schedule from survey data. World Fertility Survey Technical "
        "Bulletin 7.",
    ),
    assumptions=(
        schedule.NO_SELECTION,
        N_("All the ages in the table share one schedule: nuptiality has not been changing."),
        schedule.STANDARD_SHAPE,
        N_(
            "Standard errors and the p-value take the counts as a simple random sample. Counts "
            "inflated by weights make both far too small."
        ),
    ),
    departures=(
        N_(
            "The curve is the closed form of Coale and McNeil, which differs by up to 0.0041 from "
            "the printed standard that the other methods use."
        ),
        N_(
            "Standard errors come from the expected information. Programs that use the observed "
            "information give slightly different ones."
        ),
    ),
    inputs={"data": STATUS_OR_AGES},
    options=McNeilOptions,
    compute=coale_mcneil,
    summary={
        "marriage_age": schedule.MARRIAGE_AGE,
        "sd": Quantity(N_("Standard deviation of the age at marriage"), YEARS),
        "c": schedule.C,
        "marriage_age_se": Quantity(N_("Standard error of the mean age"), YEARS, 3),
        "sd_se": Quantity(N_("Standard error of the standard deviation"), YEARS, 3),
        "c_se": Quantity(N_("Standard error of c"), decimals=5),
        "k": schedule.K,
        "a0": schedule.A0,
        "sample_size": Quantity(N_("Persons in the fit"), decimals=0),
        "log_likelihood": Quantity(N_("Log-likelihood"), decimals=3),
        "deviance": Quantity(N_("Deviance"), decimals=3),
        "pearson": Quantity(N_("Pearson's chi-squared"), decimals=3),
        "df": Quantity(N_("Degrees of freedom"), decimals=0, kind=Kind.WHOLE),
        "p_value": Quantity(N_("p-value of the deviance"), decimals=4),
    },
    tables={
        "fit": Table(
            N_("Observed and fitted values"),
            {
                **BY_AGE,
                "observed": _shares_or_counts(N_("Observed")),
                "fitted": _shares_or_counts(N_("Fitted")),
                "observed_ever_married": schedule.OBSERVED,
                "fitted_ever_married": schedule.FITTED,
                "residual": schedule.RESIDUAL,
            },
            N_(
                "From marital status, the values are proportions ever married. From ages at "
                "marriage they are first marriages, followed by the proportions married by the "
                "end of each age among those interviewed later."
            ),
        ),
        "nuptiality_table": schedule.NUPTIALITY_TABLE,
    },
    headlines=(
        Headline(
            ("marriage_age", "sd", "c"),
            N_(
                "In the fitted schedule {c:.1%} ever marry, at {marriage_age:.2f} on average "
                "(standard error {marriage_age_se:.2f})."
            ),
        ),
        Headline(
            ("marriage_age", "sd"),
            N_(
                "Those who ever marry do so at {marriage_age:.2f} on average (standard error "
                "{marriage_age_se:.2f}). The nuptiality table describes them alone."
            ),
        ),
    ),
    steps=STEPS,
    charts=(
        Chart(
            schedule.FIT_TITLE,
            "fit",
            (
                _percent_ever_married("observed", N_("Observed")),
                _percent_ever_married("fitted", N_("Fitted")),
            ),
            N_("Ever married (%)"),
        ),
        schedule.RESIDUALS_CHART,
        *schedule.table_charts(),
    ),
    uses={"summary": (Use("data", ("nuptiality-projection",)),)},
    shown_counts=(
        ShownCount(
            "fit",
            _marriages,
            ("observed",),
            (
                Linked("fit", ("observed_ever_married", "residual")),
                Linked("summary", ("sample_size",)),
            ),
        ),
        ShownCount("summary", "sample_size"),
    ),
    intervals=Intervals(
        ("marriage_age", "sd", "c", "k", "a0"), {"nuptiality_table": ("ever_married",)}
    ),
    example=PANAMA_1976,
)
