"""Percentages and rates that could pass for counts. All tables are synthetic."""

import numpy as np
import pytest

from tests.reading.texts import answered, cells, codes, read

PERCENTAGES = {
    "total of 100": "age,population / 0-14,31 / 15-64,60 / 65+,9 / Total,100",
    "total of persons": "age,population / 0-14,31 / 15-64,60 / 65+,9 / Total,52340",
    "each sex": "age,male,female / 0-14,31,29 / 15-64,60,60 / 65+,9,12",
    "sexes together": (
        "Population / Age,Males,Females / 0-14,16,15 / 15-64,30,30 / 65+,4,5 / Total,50,50"
    ),
    "across": "age,total,single,married / 15-19,2345,90,10 / 20+,5020,21,80",
    "across, one unknown": "age,single,married,other,base / 15-19,85,10,5,300 / 20+,9,80,11,250",
}


@pytest.mark.parametrize("text", PERCENTAGES.values(), ids=PERCENTAGES)
def test_figures_that_add_up_to_100_are_asked_about(text):
    asked, shares, counts = read(text), answered(text, 0), answered(text, 1)

    assert codes(asked.faults) == ["may_be_percentages"]
    assert not shares.faults
    assert not {"population", "male", "single"} & set(shares.frame)
    assert shares.frame.to_numpy().tolist() == asked.frame.to_numpy().tolist()
    assert not counts.faults
    assert counts.frame.equals(asked.frame)


@pytest.mark.parametrize(
    "text",
    [
        "age,population / 0-14,31 / 15-64,60 / 65+,9",
        "age,total,single / 15-19,100,90 / 20-24,100,60",
    ],
)
def test_a_hundred_that_may_be_chance_or_does_no_harm_is_noted(text):
    assert not read(text).faults
    assert codes(read(text).notes) == ["hundred_read_as_counts"]


def test_rounded_distributions_are_caught_and_their_counts_are_not():
    random = np.random.default_rng(6)
    for _ in range(25):
        counts = random.integers(200, 9000, size=(random.integers(3, 19), 2))
        for figures, faults in (counts, 0), (np.rint(100 * counts / counts.sum(axis=0)), 1):
            rows = (f"{age},{male:g},{female:g}" for age, (male, female) in enumerate(figures))

            assert len(read("age,male,female / " + " / ".join(rows)).faults) == faults


@pytest.mark.parametrize("line", ["Percent distribution", "Rate per 1000"])
def test_a_block_of_rates_is_a_measure_and_no_area(line):
    table = read(
        f"Deaths by age and sex / Age,Males,Females / Number / 0-4,100,90 / 5+,800,820 / "
        f"{line} / 0-4,11,10 / 5+,89,90"
    )

    assert cells(table, "deaths", table.frame.columns[-1]) == [
        *([100, 11], [800, 89], [90, 10], [820, 90])
    ]


def test_small_counts_with_decimals_under_a_title_are_noted():
    table = read("Children per woman / age,women,children ever born / 15-19,90,0.2 / 20-24,80,1.2")

    assert [(n.code, n.parameters["column"]) for n in table.notes] == [
        ("counts_with_decimals", "children ever born")
    ]
