"""The synthetic country, and the figures that its life tables must have."""

import io

import numpy as np
import pandas as pd

from demoweb.paths import FIXTURES
from methods.core.arrays import Floats

BY = ["area", "sex"]
AGES = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+"]
SINGLE_AGES = [*map(str, range(100)), "100+"]


def country(areas: int) -> pd.DataFrame:
    """Areas whose median size is 11,000, with Poisson deaths: most have ages without any.

    The age structure and the rates are those of Austria's men in 1992.
    """
    model, random = pd.read_csv(FIXTURES / "austria-1992-men/deaths.csv"), np.random.default_rng(1)
    sizes = np.repeat(random.lognormal(9.3, 1.2, areas) / 2, 2)
    structure = model["population"] / model["population"].sum()
    population = np.maximum(np.rint(np.outer(sizes, structure)), 1).astype(int)
    deaths = random.poisson(population * (model["deaths"] / model["population"]).to_numpy())
    return _rows(areas, AGES).assign(deaths=deaths.ravel(), population=population.ravel())


def by_single_age(areas: int) -> pd.DataFrame:
    """The same areas with a population by single age, for the size of the table alone."""
    rows = _rows(areas, SINGLE_AGES)
    return rows.assign(population=np.random.default_rng(1).integers(9000, size=len(rows)))


def as_csv(frame: pd.DataFrame) -> bytes:
    return frame.to_csv(index=False).encode()


def rates_of(data: pd.DataFrame) -> Floats:
    """As (groups, ages)."""
    return (data["deaths"] / data["population"]).to_numpy().reshape(-1, len(AGES))


def expected(data: pd.DataFrame) -> pd.DataFrame:
    """The adult figures of each group that has deaths in its open age group, without `methods`.

    a is Greville's (United Nations 1982, p. 31), or a constant hazard's where q would reach 1.
    """
    computable = rates_of(data)[:, -1] > 0
    rates = rates_of(data)[computable]
    m, before, after = rates[:, 4:-1], rates[:, 3:-3], rates[:, 5:-1]  # m from age 15
    with np.errstate(all="ignore"):
        k = np.where(before * after > 0, np.log(after / before) / 10, 0)
        a = np.clip(2.5 - 25 / 12 * (m - np.hstack([k, k[:, -1:]])), 1, 4)
        q = np.where(a * m < 1, 5 * m / (1 + (5 - a) * m), -np.expm1(-5 * m))
        years = np.where(m > 0, q / m, 5)
    e = {85: 1 / rates[:, -1]}
    for age in range(80, 55, -5):
        column = (age - 15) // 5
        e[age] = years[:, column] + (1 - q[:, column]) * e[age + 5]
    figures = {"e60": e[60], "e65": e[65], "q15_60": 1 - (1 - q[:, :9]).prod(axis=1)}
    return pd.DataFrame(figures, pd.MultiIndex.from_frame(data[BY][:: len(AGES)][computable]))


def check_summary(summary: pd.DataFrame | bytes, data: pd.DataFrame) -> None:
    """Of a summary, or its CSV file. No group may be missing, and no other may have figures."""
    frame = (
        pd.read_csv(io.BytesIO(summary), low_memory=False)
        if isinstance(summary, bytes)
        else summary
    )
    wanted = expected(data).sort_index()
    found = frame.set_index(BY)[wanted.columns].dropna(how="all").sort_index()
    np.testing.assert_equal(found.index.tolist(), wanted.index.tolist())
    np.testing.assert_allclose(found, wanted, rtol=1e-9, atol=1e-12)


def _rows(areas: int, ages: list[str]) -> pd.DataFrame:
    keys = [[f"Area {number}" for number in range(areas)], ["male", "female"], ages]
    return pd.MultiIndex.from_product(keys).to_frame(index=False, name=[*BY, "age"])
