"""All records here are synthetic. Expected figures are added up by hand or in a plain loop."""

import gzip
import io
import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from pytest import approx

import methods
from demoweb.cli import main
from demoweb.reading import read_table
from demoweb.tabulating import Recipe, delimited, labelled, tabulate, tally
from methods.core.problems import Refusal

AGE = {"column": "age", "codes": {"years": ["0..97"], "unknown": [999]}, "width": 5, "open": 10}
SEX = {"column": "sex", "codes": {"male": [1], "female": [2]}}
YES_NO = {"column": "q", "codes": {"disability": [1], "other": [2], "not_stated": [9, ""]}}
WEIGHT = {"column": "w"}


def table_of(content, **recipe):
    content = content.encode() if isinstance(content, str) else content
    return tabulate(io.BytesIO(content), Recipe.parse({"version": 1, "age": AGE, **recipe}))


def csv_of(content, **recipe):
    return b"".join(table_of(content, **recipe).csv_parts()).decode()


def refusal_of(content, **recipe):
    with pytest.raises(Refusal) as caught:
        table_of(content, **recipe)
    return caught.value.finding


def counts_in(table):
    return {n.code: n.parameters["records"] for n in table.notes if "records" in n.parameters}


@pytest.fixture
def saved(tmp_path):
    def save(frame, kind, **options):
        if kind in ("csv", "gzip", "quoted", "utf-16"):
            text = frame.to_csv(index=False, quoting=int(kind == "quoted"), lineterminator="\r\n")
            content = text.encode("utf-16" if kind == "utf-16" else "utf-8-sig")
            return gzip.compress(content) if kind == "gzip" else content
        write, own = {
            "sav": (pyreadstat.write_sav, {"row_compress": True}),
            "zsav": (pyreadstat.write_sav, {"compress": True}),
            "dta": (pyreadstat.write_dta, {}),
            "old dta": (pyreadstat.write_dta, {"version": 10}),
        }[kind]
        write(frame, tmp_path / "records", **own, **options)
        return (tmp_path / "records").read_bytes()

    return save


def test_weighted_counts_with_every_age_group_and_unweighted_sample_sizes():
    records = "age,sex,w,q\n2,1,10,1\n04,1,20,2\n3,1,5,9\n70,2,1.125,1\n999,2,4,\n"

    assert csv_of(records, weight=WEIGHT, by={"sex": SEX}, questions=[YES_NO]) == (
        "sex,age,population,disability,not_stated,sample_size\n"
        "female,0-4,0,0,0,0\nfemale,5-9,0,0,0,0\nfemale,10+,1.1250,1.1250,0,1\n"
        "female,unknown,4,0,4,0\nmale,0-4,35,10,5,2\nmale,5-9,0,0,0,0\nmale,10+,0,0,0,0\n"
    )


@pytest.mark.parametrize(
    "kind", ["csv", "gzip", "quoted", "utf-16", "sav", "zsav", "dta", "old dta"]
)
@pytest.mark.parametrize("seed", range(2))
def test_every_format_in_small_chunks_agrees_with_a_plain_loop(saved, monkeypatch, kind, seed):
    random, size = np.random.default_rng(seed), 300
    monkeypatch.setattr(delimited, "CHARACTERS_AT_ONCE", int(random.integers(200, 900)))
    monkeypatch.setattr(labelled, "CELLS_AT_ONCE", 5 * [50, 70][seed])
    frame = pd.DataFrame(
        {
            "age": random.choice([*range(15), 999], size),
            "remark": random.choice(["", 'a "b", c', "two\nlines"], size),
            "sex": random.choice([1, 2], size),
            "area": np.sort(random.choice(["01", "02", "North, upper"], size))[::-1],
            "w": random.uniform(0.5, 90, size),
            "q": random.choice([1, 2, 9, np.nan], size),
        }
    )
    expected = Counter()
    for p in frame.itertuples():
        age = "unknown" if p.age == 999 else "10+" if p.age > 9 else "5-9" if p.age > 4 else "0-4"
        key = p.area, "male" if p.sex == 1 else "female", age
        expected[*key, "population"] += p.w
        expected[*key, "disability"] += p.w * (p.q == 1)
        expected[*key, "not_stated"] += p.w * (p.q not in (1, 2))
        expected[*key, "sample_size"] += p.q in (1, 2)

    by = {"area": {"column": "area"}, "sex": SEX}
    written = csv_of(saved(frame, kind), weight=WEIGHT, by=by, questions=[YES_NO])

    found = read_table(written.encode()).frame.set_index(["area", "sex", "age"]).stack()
    assert found[found > 0].to_dict() == approx(dict(+expected), rel=1e-11)


@pytest.mark.parametrize(
    ("record", "code", "column"),
    [
        ("777,1,1,1", "unlisted_code", "age"),
        ("3.5,1,1,1", "unlisted_code", "age"),
        (",1,1,1", "unlisted_blank", "age"),
        ("99,1,1,1", "special_code", "age"),
        ("3,Secret,1,1", "unlisted_code", "sex"),
        ("3,1,,1", "missing_weight", "w"),
        ("3,1,-1,1", "bad_weight", "w"),
        ("3,1,inf,1", "bad_weight", "w"),
        ("3,1,Secret,1", "bad_weight", "w"),
        ("3,1,1,777", "unlisted_code", "q"),
        ("3,1,1,1,1", "broken_record", None),
        ("3,1,1", "broken_record", None),
        ("Secret", "broken_record", None),
        ('3,"Secret,1,1', "broken_record", None),
    ],
)
def test_a_bad_record_is_named_by_number_and_column_alone(monkeypatch, record, code, column):
    monkeypatch.setattr(delimited, "CHARACTERS_AT_ONCE", 30)
    records = "age,sex,w,q\n\n" + "3,1,1,1\n" * 11 + f"{record}\n3,1,1,1\n"
    age = AGE | {"codes": {"years": ["0..120"]}}

    finding = refusal_of(records, age=age, weight=WEIGHT, by={"sex": SEX}, questions=[YES_NO])

    assert finding == (code, {"record": 12, **({"column": column} if column else {"columns": 4})})


@pytest.mark.parametrize(("meaning", "row"), [("years", "10+"), ("unknown", "unknown")])
def test_age_99_goes_where_it_is_listed_by_itself(meaning, row):
    codes = {"years": ["0..120"], "unknown": []}
    codes[meaning].append(99)

    frame = table_of("age,x\n99,a\n", age=AGE | {"codes": codes}).frame

    assert frame.query("population == 1")["age"].tolist() == [row]


def test_records_left_out_are_reported_and_need_no_other_codes():
    age = {"column": "age", "codes": {"years": ["12..22"], "leave_out": ["0..11"]}, "width": 5}
    weight = WEIGHT | {"missing": "leave_out", "divide_by": 10}
    records = "age;w;q\n3;1;?\n12;2,5;1\n22;;1\n22;0;1\n22;30;2"

    table = table_of(records, age=age, weight=weight, questions=[YES_NO], decimal=",")

    assert table.frame["age"].tolist() == ["12-14", "15-19", "20-22"]
    assert table.frame["population"].tolist() == [0.25, 0, 3]
    assert counts_in(table) == {"records_left_out": 1, "records_weightless": 2}
    assert table.notes[0].parameters == {"read": 5, "counted": 2}


def test_words_are_codes_as_they_are_spelt():
    question = {"column": "q", "codes": {"sight": ["true", "NA"], "other": ["TRUE", ""]}}

    for last, expected in (("", 1), ("NA", 2)):
        frame = table_of(f"age,q\n1,true\n1,TRUE\n1,{last}\n", questions=[question]).frame
        assert frame["sight"].sum() == expected


def test_rounding_never_leaves_more_cases_than_persons_who_answered():
    weights = np.random.default_rng(3).uniform(1, 900, (100, 3, 2))
    rows = [f"{5 * x},{area},{w},{[1, 9][q]}\n" for (area, x, q), w in np.ndenumerate(weights)]
    by = {"area": {"column": "area"}}

    written = csv_of("age,area,w,q\n" + "".join(rows), weight=WEIGHT, by=by, questions=[YES_NO])

    data = {"data": read_table(written.encode()).frame}
    assert len(methods.run("disability-prevalence", data, by=["area"]).errors) == 0


def test_a_point_is_no_decimal_mark_where_the_comma_is():
    assert refusal_of("age;w\n1;1,5\n1;1.234\n", weight=WEIGHT, decimal=",").code == "bad_weight"


@pytest.mark.parametrize("kind", ["sav", "dta"])
def test_value_labels_serve_as_codes_and_name_areas_without_merging_them(saved, kind):
    frame = pd.DataFrame({"age": 1, "sex": 1, "area": [1, 2, 3, 4, 5]})
    labels = {"sex": {1: "Varón"}, "area": {1: "San José", 2: "San José", 3: "Sur", 5: "4"}}
    by = {"sex": SEX | {"codes": {"male": ["Varón"]}}, "area": {"column": "area"}}

    table = table_of(saved(frame, kind, variable_value_labels=labels), by=by)

    assert table.frame["area"].unique().tolist() == [
        "4",
        "4 (5)",
        "San José (1)",
        "San José (2)",
        "Sur",
    ]


def test_what_spss_declares_missing_is_never_taken_for_a_number(saved):
    frame = pd.DataFrame({"age": [1, 97], "w": [1, 9999]})

    ages = refusal_of(saved(frame, "sav", missing_ranges={"age": [97]}))
    weights = refusal_of(saved(frame, "sav", missing_ranges={"w": [9999]}), weight=WEIGHT)

    assert ages == ("special_code", {"column": "age", "record": 2})
    assert weights == ("missing_weight", {"column": "w", "record": 2})


def test_statas_lettered_missing_values_are_codes(saved):
    content = saved(pd.DataFrame({"age": [1, "a"]}), "dta", missing_user_values={"age": ["a"]})
    age = AGE | {"codes": {"years": ["0..9"], "unknown": ["a"]}}

    assert refusal_of(content).code == "unlisted_code"
    assert table_of(content, age=age).frame["population"].tolist() == [1, 0, 1]


@pytest.mark.parametrize("kind", ["gzip", "sav", "zsav", "dta"])
def test_a_file_cut_short_is_refused(saved, kind):
    ages = np.random.default_rng(1).integers(0, 90, (3000, 2))
    content = saved(pd.DataFrame(ages, columns=["age", "x"]), kind)

    assert refusal_of(content[: len(content) * 2 // 3]).code == "records_damaged"


def test_spoilt_text_is_tabulated_or_refused_but_never_crashes():
    random, outcomes = np.random.default_rng(7), Counter()
    for _ in range(200):
        content = bytearray(b"age,sex,w,q\n" + b'3,1,1.5,"1"\n' * 4)
        for place in random.integers(0, len(content), 2):
            content[place] = random.choice(list(b',;"\n\r\0 .1-e\xff'))
        try:
            outcomes["read"] += bool(table_of(bytes(content), weight=WEIGHT).notes)
        except Refusal:
            outcomes["refused"] += 1

    assert min(outcomes["read"], outcomes["refused"]) > 10


def test_washington_group_levels_overall_go_by_the_worst_answer():
    levels = {"overall_a_lot": [3, 4], "overall_some": [2], "other": [1], "not_stated": [9]}
    overall = {"columns": ["a", "b"], "codes": levels}
    overall["multiple"] = {"overall_some": "overall_some_multiple"}
    records = "age,a,b,w\n1,1,1,1\n1,2,1,2\n1,2,2,4\n1,2,4,8\n1,3,9,16\n"

    table = table_of(records, weight=WEIGHT, questions=[overall])

    assert table.frame.iloc[0].tolist() == ["0-4", 31, 8, 6, 4, 16, 4]
    assert counts_in(table) == {"records_not_stated": 1, "records_partly_answered": 1}


def test_children_are_summed_over_the_women_who_answered_both_questions():
    codes = {"number": ["0..25"], "not_stated": [99, ""]}
    questions = [
        {"column": "born", "sum": "children_born", "codes": codes},
        {
            "column": "alive",
            "sum": "children_surviving",
            "part_of": "children_born",
            "codes": codes,
        },
    ]
    records = "age,born,alive,w\n20,3,2,1\n20,0,,2\n20,4,,4\n20,99,99,8\n20,1,2,16\n20,2,2,32\n"

    table = table_of(records, weight=WEIGHT, questions=questions, total="women")

    assert table.frame.iloc[2].tolist() == ["10+", 63, 3 + 64, 2 + 64, 4 + 8 + 16, 3]
    assert counts_in(table)["records_inconsistent"] == 1


def test_the_documented_recipe_gives_a_table_that_smam_takes():
    """All are single until 25 and married from then on, so the mean age at marriage is 25."""
    page = (Path(__file__).parents[2] / "docs/microdata.md").read_text(encoding="utf-8")
    recipe = json.loads(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1])
    rows = [f"{age},2,07,{age + 1},{1 if age < 25 else 2}\n" for age in range(90)]

    written = csv_of("AGE,SEX,STATE,FACTOR,MARITAL\n" + "".join(rows), **recipe)

    result = methods.run("smam", {"data": read_table(written.encode()).frame})
    assert result.summary["smam"].item() == approx(25)


def test_a_group_that_identifies_persons_is_refused(monkeypatch):
    monkeypatch.setattr(tally, "MOST_POPULATIONS", 2)

    finding = refusal_of("age,id\n1,1\n1,2\n1,3\n", by={"area": {"column": "id"}})

    assert finding.code == "too_many_figures"


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("", "not_records"),
        ("Secret,34\nSecret,35\n", "not_records"),
        ("age,x\n", "nothing_counted"),
        ("edad,x\n1,1\n", "no_such_variable"),
        ("age,age\n1,1\n", "records_heading_twice"),
    ],
)
def test_a_file_that_cannot_serve_is_refused(content, code):
    assert refusal_of(content).code == code


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"version": 2}, "bad_tabulation_choice"),
        ({"wieght": WEIGHT}, "unknown_tabulation_key"),
        ({"weight": "w"}, "bad_tabulation_recipe"),
        ({"age": AGE | {"codes": {"years": ["0..999"]}}}, "bad_tabulation_recipe"),
        ({"age": AGE | {"codes": {"years": ["0..9"], "unknown": ["9..12"]}}}, "code_listed_twice"),
        ({"by": {"sex": SEX | {"codes": {"male": [1], "female": ["01"]}}}}, "code_listed_twice"),
        ({"by": {"sex": SEX | {"codes": {"men": [1]}}}}, "unknown_tabulation_key"),
        ({"by": {"region": {"column": "x"}}}, "bad_tabulation_group"),
        ({"questions": [YES_NO, YES_NO]}, "bad_tabulation_name"),
        ({"total": "age"}, "bad_tabulation_name"),
    ],
)
def test_a_bad_recipe_is_refused(change, code):
    assert refusal_of("age,x\n1,1\n", **change).code == code


@pytest.fixture
def words(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("records.csv").write_text("age,x\n1,a\n")
    Path("recipe.json").write_text(json.dumps({"version": 1, "age": AGE}))
    return ["tabulate", "records.csv", "--recipe", "recipe.json"]


def test_the_command_does_not_start_django(words):
    script = "import sys, demoweb.cli as c; c.main(); sys.exit('django' in sys.modules)"
    command = [sys.executable, "-c", f"import sys; sys.path[:] = {sys.path}; {script}", *words]

    done = subprocess.run(command, capture_output=True, text=True, check=True)

    assert done.stdout == "age,population,sample_size\n0-4,1,1\n5-9,0,0\n10+,0,0\n"
    assert "[records_unweighted]" in done.stderr


def test_the_command_never_overwrites_the_records(words):
    assert main([*words, "--output", "records.csv"]) == 2
    assert Path("records.csv").read_text() == "age,x\n1,a\n"


@pytest.mark.parametrize(
    ("width", "starts", "labels"),
    [(5, [1], ["0", "1-4", "5-9", "10+"]), (130, [3, 40], ["0-2", "3-9", "10+"])],
)
def test_groups_may_start_between_the_multiples(width, starts, labels):
    table = table_of("age,x\n0,a\n3,a\n4,a\n", age=AGE | {"width": width, "starts": starts}).frame

    assert table["age"].tolist() == labels
    assert table["population"].tolist()[:2] == [1, 2]


def test_a_percentage_of_nobody_is_blank_and_not_zero():
    records = "age,w,q\n1,1,1\n1,3,2\n1,50,9\n7,2,9\n"

    assert csv_of(records, weight=WEIGHT, questions=[YES_NO | {"percent": True}]) == (
        "age,population,disability_percent,sample_size\n0-4,54,25,2\n5-9,2,,0\n10+,0,,0\n"
    )


def test_a_sum_may_add_columns_and_have_a_code_for_none():
    codes = {"number": ["0..20"], "zero": [88], "not_stated": [99]}
    question = {"columns": ["home", "away"], "codes": codes, "sum": "alive", "none": "nobody"}

    table = table_of("age,home,away\n20,2,1\n20,88,4\n20,88,0\n20,5,99\n", questions=[question])

    assert table.frame.iloc[-1].tolist() == ["10+", 4, 7, 1, 1, 3]


def test_weights_are_scaled_to_each_populations_own_sample():
    records = "age,sex,w\n1,1,10\n7,1,30\n1,2,500\n"

    table = table_of(records, weight=WEIGHT | {"to_sample": True}, by={"sex": SEX})

    assert table.frame["population"].tolist() == approx([1, 0, 0, 0.5, 1.5, 0])


def test_nobody_is_dead_at_the_first_interview():
    question = {"from": "a", "to": "b", "codes": {"well": [1], "dead": [2]}}

    finding = refusal_of("age,a,b\n1,1,2\n1,2,1\n", questions=[question])

    assert finding == ("dead_at_first_interview", {"column": "a", "record": 2})


def test_a_small_file_is_not_grouped_by_names_either():
    records = "age,name\n" + "".join(f"30,Person {number}\n" for number in range(60))

    finding = refusal_of(records, by={"area": {"column": "name"}})

    assert finding == ("group_identifies_persons", {"column": "name"})


SONS = {"column": "q", "codes": {"number": ["0..9"]}, "sum": "born", "sex": "male"}


@pytest.mark.parametrize(
    ("recipe", "code"),
    [
        ({"questions": [SONS], "by": {"sex": SEX}}, "tabulation_sex_twice"),
        ({"questions": [SONS, SONS]}, "bad_tabulation_name"),
        ({"questions": [SONS, SONS | {"sex": "female", "sum": "b"}]}, "tabulation_sexes_differ"),
        ({"questions": [SONS | {"not_stated": "a", "part_of": "b"}]}, "unknown_tabulation_key"),
        ({"duration": AGE}, "unknown_tabulation_key"),
        ({"omit": ["deaths"]}, "bad_tabulation_recipe"),
        ({"omit": ["population", "sample_size"]}, "bad_tabulation_recipe"),
        ({"age": AGE | {"starts": [1.5]}}, "bad_tabulation_recipe"),
    ],
)
def test_entries_that_contradict_each_other_are_refused(recipe, code):
    assert refusal_of("age,sex,q\n1,1,1\n", **recipe).code == code


def test_a_recipe_that_the_first_release_wrote_gives_the_table_that_it_gave():
    recipe = Path(__file__).parents[1] / "pipeline/stored/tabulation-recipe-1.json"
    records = b"age,sex,w,born,alive\n21,2,2,3,2\n22,2,4,2,99\n23,2,8,0,\n24,1,16,,\n"

    table = tabulate(io.BytesIO(records), Recipe.parse(recipe.read_bytes()))

    assert b"".join(table.csv_parts()).decode() == (
        "age,women,children_born,children_surviving,parity_not_stated,sample_size\n"
        "20-24,14,6,4,4,2\n"
    )
