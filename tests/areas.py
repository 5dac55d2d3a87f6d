"""Synthetic deaths and population for many areas, small ones and a nation among them."""

import numpy as np
import pandas as pd

import methods
from demoweb.presenting.evidence import Evidence
from methods.core.inputs import ABRIDGED_AGES

HOSTILE = ["=1+1", "<script>alert(1)</script>", '#import "x"', "$\\frac$", "%{x} &amp; <b>"]


def open_groups(rates, **more):
    """One open age group for each area, whose life expectancy at 60 is therefore 1 / mx."""
    return pd.DataFrame({"area": list(rates), "age": "60+", "mx": list(rates.values()), **more})


def country(areas, seed=1):
    random = np.random.default_rng(seed)
    names = [f"Area {number}" for number in range(areas)] if isinstance(areas, int) else areas
    keys = pd.MultiIndex.from_product([names, ["male", "female"], ABRIDGED_AGES])
    frame = keys.to_frame(index=False, name=["area", "sex", "age"])
    ages = np.array([0, 1, *range(5, 90, 5)])
    shape = (len(names), 2, len(ages))
    sizes = random.lognormal(7, 1.2, (len(names), 1, 1)) * np.exp(-((ages / 70) ** 3))
    population = np.broadcast_to(np.ceil(sizes), shape)
    rates = 0.015 * (ages == 0) + 0.0004 + 0.00005 * np.exp(0.092 * ages)
    rates = rates * random.lognormal(0, 0.15, (len(names), 1, 1)) * np.array([[1.25], [0.8]])
    deaths = random.poisson(population * rates)
    frame = frame.assign(deaths=deaths.ravel(), population=population.ravel().astype(int))
    nation = frame.drop(columns="area").groupby(["sex", "age"], sort=False, as_index=False).sum()
    return pd.concat([frame.assign(aggregate=False), nation.assign(area="Nation", aggregate=True)])


def evidence_of(frame, by=("area",), method="life-table", inputs=None, **options):
    result = methods.run(method, {"data": frame, **(inputs or {})}, options=options, by=list(by))
    return Evidence(result, [], "0")
