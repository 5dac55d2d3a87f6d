"""The figures, charts and sources of every method that fits a logit line."""

from dataclasses import replace

from methods.core.charts import Chart, Mark, Series
from methods.core.language import N_
from methods.core.outputs import Kind, Quantity

LINE = {
    "alpha": Quantity(N_("Level α"), decimals=4),
    "beta": Quantity(N_("Slope β"), decimals=4),
}
SPREAD = {
    "beta_min": Quantity(N_("Least slope"), decimals=4),
    "beta_max": Quantity(N_("Greatest slope"), decimals=4),
    "beta_range": Quantity(N_("Range of the slopes"), decimals=4),
}
Q_RATIO = Quantity(N_("Ratio of child to infant mortality"), decimals=3, symbol="₄q₁ / ₁q₀")
POINT = {
    "lx": Quantity(N_("Share surviving"), decimals=4, symbol="l(x)"),
    "logit": Quantity(N_("Logit"), decimals=4, symbol="Y(x)"),
    "standard_logit": Quantity(N_("Logit of the standard"), decimals=4, symbol="Ys(x)"),
    "fitted_logit": Quantity(N_("Fitted logit"), decimals=4, symbol="α + β · Ys(x)"),
    "beta": Quantity(N_("Slope"), decimals=4, symbol="B(x)"),
    "in_fit": Quantity(N_("In the fit"), kind=Kind.TRUTH),
}

STANDARDS_DEPARTURE = N_(
    "West level 19 is computed from Coale and Demeny's coefficients, for both sexes. Its logits "
    "are within 0.0001 of those that CELADE prints. Brass's African standard is not offered, "
    "because no copy could be checked: give it as your own standard."
)

LOGITS_CHART = Chart(
    N_("Logits against the standard's"),
    "points",
    (
        Series("logit", N_("From the data"), Mark.POINTS),
        Series("fitted_logit", N_("Fitted line")),
    ),
    N_("Logit"),
    x="standard_logit",
    from_zero=False,
)


def line_charts(table: str) -> tuple[Chart, ...]:
    """How well the line suits the points, from a table with the columns of `POINT`."""
    return (
        replace(LOGITS_CHART, table=table),
        Chart(
            N_("Slopes by age"),
            table,
            (Series("beta", mark=Mark.POINTS),),
            N_("Slope"),
            from_zero=False,
        ),
    )
