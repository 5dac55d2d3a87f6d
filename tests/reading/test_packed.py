"""Packed rows behave as the lists that they were made from."""

import random

import numpy as np
import pytest

from demoweb.reading.cells import Percentage
from demoweb.reading.packed import Packed


@pytest.mark.parametrize("seed", range(5))
def test_ragged_rows_come_back_the_same(seed):
    draw = random.Random(seed)
    cells = ["", "1", 1.0, Percentage(1.0), "age"]
    rows = [draw.choices(cells, k=draw.randrange(4)) for _ in range(draw.randrange(300, 700))]
    packed, everything = Packed.of(iter(rows)), np.arange(len(rows))

    assert list(packed) == rows
    assert (packed[-1], packed[250:290], packed[::-7]) == (rows[-1], rows[250:290], rows[::-7])
    assert packed.cells[packed.column(1, everything)].tolist() == [[*r, "", ""][1] for r in rows]
    assert packed.having(lambda cell: cell == "age").tolist() == ["age" in row for row in rows]
    assert packed.equal_to(0, everything).tolist() == [
        i for i, r in enumerate(rows) if r == rows[0]
    ]
