"""A seeded, synthetic census with every question that a method can use."""

from functools import cache

import numpy as np
import pandas as pd

PERSONS = 40_000
SILENT = 99


@cache
def census():
    """Sex 1 is male. Yes or alive is 1, no or dead is 2, and no answer is 99 or blank."""
    random = np.random.default_rng(6)

    def chance(p):
        return random.random(PERSONS) < p

    def unstated(values, share=0.03):
        return np.where(chance(share), SILENT, values)

    def yes(p):
        return 2 - chance(p)

    age = random.triangular(0, 0, 110, PERSONS).astype(int) % 95
    age = np.where(chance(0.1) & (age > 20), 5 * (age // 5), age)
    sex = yes(0.5)
    union = np.where(chance(0.93), 13 + random.gamma(4, 2, PERSONS) + 3 * (sex == 1), 200)
    wed = union < age + random.random(PERSONS)
    years_wed = np.where(wed, age - union.astype(int), np.nan)
    columns = {
        "age": age,
        "sex": sex,
        "region": random.choice(["North", "South"], PERSONS),
        "w": random.uniform(5, 40, PERSONS).round(2),
        "marital": unstated(np.where(wed, random.choice([2, 3], PERSONS), 1)),
        "union_age": np.where(wed, union.astype(int), np.nan),
        "years_wed": years_wed,
        "spouse": np.where(wed, unstated(yes(np.exp(-((years_wed / 55) ** 2) - 0.01))), np.nan),
        "mother": unstated(yes(np.exp(-((age / 58) ** 2.5) - 0.01))),
        "father": unstated(yes(np.exp(-((age / 48) ** 2.3) - 0.02))),
        "births": chance(0.2 * np.exp(-(((age - 27) / 10) ** 2))).astype(int),
        "sight": unstated(yes(0.03 + age / 250)),
        "hearing": unstated(yes(0.02 + age / 400), 0.1),
        "disabled": (disabled := yes(0.15 + age / 250)),
        "couple": yes(0.7 - 0.2 * (disabled == 1)),
        "work": random.choice([1, 2, 3], PERSONS, p=[0.5, 0.1, 0.4]),
        "later": np.where(chance(0.01 + (age / 170) ** 2), 3, yes(0.1 + 0.6 * (disabled == 1))),
        "cause": random.choice([1, 2, 3], PERSONS),
        "died": chance(0.02 + (age / 170) ** 3).astype(int),
        "months": random.choice(12, PERSONS, p=[0.45, *[0.05] * 11]),
    }
    for domain in ("seeing", "walking"):
        columns[domain] = unstated(1 + random.binomial(3, 0.08 + age / 400))
    for who in ("sons", "daughters"):
        born = random.poisson(np.clip(age - 15, 0, 28) / 11)
        alive = random.binomial(born, 0.93 - age / 700)
        columns[who] = unstated(born, 0.01)
        columns[f"{who}_alive"] = np.where(born == 0, np.nan, unstated(alive, 0.1))
    for who in ("sisters", "brothers"):
        grown = random.poisson(2, PERSONS)
        dead = random.binomial(grown, np.clip(age - 12, 1, 99) / (260 if who == "sisters" else 200))
        columns[f"{who}_alive"], columns[f"{who}_dead"] = unstated(grown - dead), dead
    frame = pd.DataFrame(columns)
    frame["born"] = (frame.sons + frame.daughters).clip(upper=SILENT)
    alive = (frame.sons_alive.fillna(0) + frame.daughters_alive.fillna(0)).clip(upper=SILENT)
    frame["surviving"] = alive.where(frame.born > 0)
    return frame
