"""Synthetic populations made person by person, and surveys drawn from them.

Nothing here knows how the methods resample: a survey is a simple random sample of persons,
whose answers are then tabulated.
"""

import numpy as np
import pandas as pd

import methods

PERSONS = 200_000


def ages_between(random, first, last):
    """Exact ages in a population that grows by 2% a year."""
    share = random.random(PERSONS) * -np.expm1(-0.02 * (last - first))
    return first - np.log1p(-share) / 0.02


def marriages(random):
    age = ages_between(random, 15, 55)
    marries_at = np.where(random.random(PERSONS) < 0.92, 15 + random.gamma(3, 2.6, PERSONS), np.inf)
    return age, {"total": np.ones(PERSONS), "single": age < marries_at}


def children(random):
    """Women differ in when they start and how fast they bear, and give birth a year apart or
    more. Each child's age at death has l(x) = 1 − 0.16·(1 − exp(−0.8·x^0.55))."""
    age = ages_between(random, 15, 50)
    birth, wait = 14.5 + random.gamma(3, 1.8, PERSONS), random.gamma(4, 0.65, PERSONS)
    born, dead = np.zeros((2, PERSONS))
    for _ in range(20):
        had = birth < np.minimum(age, 43)
        dying = 0.16 * -np.expm1(-0.8 * np.maximum(age - birth, 0) ** 0.55)
        born, dead = born + had, dead + (had & (random.random(PERSONS) < dying))
        birth = birth + 1 + random.exponential(wait)
    return age, {"women": np.ones(PERSONS), "children_born": born, "children_dead": dead}


def mothers(random):
    """Each mother's remaining life follows Gompertz and Makeham's law from the birth."""
    age, at_birth = ages_between(random, 5, 55), 15 + 30 * random.beta(2, 3, PERSONS)
    hazard = 0.002 * age + 0.00006 / 0.09 * np.exp(0.09 * at_birth) * np.expm1(0.09 * age)
    alive = random.exponential(size=PERSONS) > hazard
    return age, {"alive": alive, "dead": ~alive}


def tabulate(age, answers, persons):
    """A table by five-year group for each row of `persons`, which holds their numbers."""
    first = int(age.min()) // 5
    group = (age // 5).astype(int) - first
    count = group.max() + 1
    cells = (np.arange(len(persons))[:, None] * count + group[persons]).ravel()
    labels = [f"{5 * each}-{5 * each + 4}" for each in range(first, first + count)]
    keys = {"area": np.repeat(np.arange(len(persons)), count), "age": labels * len(persons)}
    length = len(persons) * count
    sums = {n: np.bincount(cells, own[persons].ravel(), length) for n, own in answers.items()}
    return pd.DataFrame(keys | sums)


def coverage(method, population, options, *, size, surveys, replicates, seed):
    """For the summary and each table, the share of surveys whose limits hold the population's
    own figure, which is the method's result on its census. Withheld limits count as a miss."""
    random = np.random.default_rng(seed)
    age, answers = population(random)
    census = tabulate(age, answers, np.arange(PERSONS)[None])
    samples = tabulate(age, answers, random.integers(PERSONS, size=(surveys, size)))
    truth = methods.run(method, {"data": census}, options)
    result = methods.run(method, {"data": samples}, options | {"replicates": replicates}, ["area"])
    assert truth.errors.empty
    assert result.errors.empty

    def covered(key, table=None, **row):
        own, true = (each.tables[table] if table else each.summary for each in (result, truth))
        for name, value in row.items():
            own, true = own[own[name] == value], true[true[name] == value]
        [value] = true[key]
        return ((own[f"{key}_lower"] <= value) & (value <= own[f"{key}_upper"])).sum() / surveys

    return covered


CASES = {
    "smam": (marriages, {}, [("smam", None, {}), ("final_single", None, {})]),
    "child-mortality": (
        children,
        {},
        [("q0_5", None, {}), ("q0_1", None, {}), ("q0_x", "estimates", {"age": 25})],
    ),
    "orphanhood": (
        mothers,
        {"parent": "mother", "mean_age": 27},
        [("q15_60", None, {}), ("ratio", "survivorship", {"estimate_n": 30})],
    ),
}
"""For each method: its population, its options, and the figures whose coverage is measured."""
