"""The faster ways for many groups give what the plain ways give."""

import pickle

import numpy as np
import pandas as pd
import pytest

import methods
from methods.core.arrays import renumbered, running
from methods.core.block import Block, Unsifted
from methods.core.checks import Checks, Each
from methods.core.tidy import Labels
from methods.life_tables.given import INCONSISTENT


@pytest.mark.parametrize("order", ["C", "F"])
def test_running_totals_equal_numpys_to_the_last_bit(order):
    values = np.random.default_rng(1).random((600, 19)).copy(order)
    given = values.copy()

    assert np.array_equal(running(np.add, values[:, ::-1]), np.cumsum(given[:, ::-1], axis=1))
    assert np.array_equal(running(np.multiply, values), np.cumprod(given, axis=1))
    assert np.array_equal(values, given)


@pytest.mark.parametrize("longest_run", [1, 3, 40])
def test_numbers_are_coded_in_order_of_appearance(longest_run):
    random = np.random.default_rng(longest_run)
    numbers = np.repeat(random.integers(50, size=1200), random.integers(longest_run, size=1200) + 1)
    seen = {}

    assert renumbered(numbers).tolist() == [seen.setdefault(n, len(seen)) for n in numbers]


@pytest.mark.parametrize("seed", range(5))
def test_equal_labels_are_one_whether_or_not_they_are_one_object(seed):
    random, shared = np.random.default_rng(seed), ["north", " north", "south", None, ""]
    cells = [shared[n] if n < 5 else "".join(["sou", "th"]) for n in random.integers(7, size=300)]
    cells = [cell for cell in cells for _ in range(1 + 2 * seed)]
    column = pd.Series(cells, dtype=pd.StringDtype("python", np.nan))[::-1]
    expected = [(cell or "").strip() for cell in reversed(cells)]

    labels = Labels.of(column)

    assert labels.values == list(dict.fromkeys(expected))
    assert labels.at(np.arange(len(cells))).tolist() == expected


@pytest.mark.parametrize("seed", range(30))
def test_joined_blocks_keep_each_row_with_its_group(seed):
    random = np.random.default_rng(seed)
    lengths = random.integers(1, 4) * random.integers(1 + seed % 3, size=12) + 6 * (seed % 2)
    owner, blocks, rows = random.integers(3, size=12), [], []
    for number in range(3):
        group = np.repeat(np.flatnonzero(owner == number), lengths[owner == number])
        x = random.random(len(group))
        blocks.append(
            Block(group, {"x": x} | ({"text": x.astype(str).astype(object)} if number else {}))
        )
        rows += [(g, v, str(v) if number else None) for g, v in zip(group, x, strict=True)]

    joined = Block.join(blocks)

    found = zip(joined.group, joined.columns["x"], joined.columns["text"], strict=True)
    assert list(found) == sorted(rows, key=lambda row: row[0])


@pytest.mark.parametrize("width", [2, 3, 4])
def test_refused_populations_are_left_out_of_joined_tables(width):
    first, second = np.arange(6.0).reshape(3, 2), 10 + np.arange(2.0 * width).reshape(2, width)
    parts = [
        Unsifted(np.array([0, 0, 4, 4]), {"x": first}, np.array([True, False, True])),
        Unsifted(np.full(width, 3), {"x": second}, np.array([False, True])),
    ]

    joined = Block.join(parts)

    assert joined.group.tolist() == [0, 0, *[3] * width, 4, 4]
    assert joined.columns["x"].tolist() == [0, 1, *second[1], 4, 5]


def test_a_warning_quotes_its_arrays_as_they_were_when_it_was_given():
    checks, values = Checks(2), np.array([[1.0, 7.0], [2.0, 3.0]])
    mask, labels = values > 5, np.array(["0", "1+"], dtype=object)

    checks.warn(INCONSISTENT, mask, value=values, ages=Each(labels))
    values[:], mask[:], labels[:] = 0, True, "?"

    assert checks.warnings == {0: [INCONSISTENT(value=7.0, ages=["1+"])]}


def test_warnings_read_later_owe_nothing_to_later_edits_of_the_table():
    frame = pd.DataFrame({"age": ["0", "1+"], "deaths": [1.0, 9.0], "population": [40.0, 360.0]})
    result = methods.run("life-table", {"data": frame})
    sent = pickle.loads(pickle.dumps(result.group_warnings))

    frame.loc[:, "population"] = 1e6

    for warnings in (result.group_warnings, sent):
        assert [w.parameters["size"] for w in warnings[0] if w.code == "small_population"] == [400]
