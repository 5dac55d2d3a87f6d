"""What only looks like a subtotal, an aggregate, a sex or a unit. The tables are synthetic."""

import json

import pytest

from demoweb.paths import FIXTURES
from demoweb.reading import Recipe, read_table
from methods.core.registry import catalogue


def read(text, **recipe):
    return read_table(text.replace(" / ", "\n").encode(), Recipe.parse(recipe))


def codes(findings):
    return [finding.code for finding in findings]


def rows(text, *names):
    table = read(text)
    assert not table.faults
    return table.frame[list(names)].to_numpy().tolist()


@pytest.mark.parametrize(
    "text",
    [
        "age,population / 0-4,100 / 5-9,200 / 0-14,300 / 10-14,300 / 15+,400",
        "age,deaths,population / 0-4,1,11 / 5-9,2,12 / 0-9,3,13 / 10+,4,14",
        "age,population / 0-4,11 / 3-9,22 / 5-14,33 / 10-14,44 / 15+,5",
        "age,mx / 0,0.1 / 0-4,0.02 / 1-4,0.01 / 5+,0.1",
    ],
)
def test_an_overlap_that_does_not_add_up_stays_until_the_recipe_drops_it(text):
    table = read(text)
    [note] = (note for note in table.notes if note.code == "overlaps_kept")

    assert len(table.frame) == text.count(" / ")
    assert len(read(text, **json.loads(note.parameters["entries"])).frame) == len(table.frame) - 1


def test_a_subtotal_that_cannot_be_checked_goes_beside_one_that_adds_up():
    text = "age,population / 0-9,3 / 0-4,1 / 5-9,2 / 10+,7 / 8+,8"

    assert rows(text, "age") == [["0-4"], ["5-9"], ["10+"]]


@pytest.mark.parametrize(("total", "notes"), [(8000, 0), (8300, 1)])
def test_figures_rounded_to_hundreds_may_miss_their_total_by_rounding_alone(total, notes):
    table = read(f"age,population / 0-4,1200 / 5-9,1300 / 10+,5400 / Total,{total}")

    assert codes(table.notes).count("total_disagrees") == notes


@pytest.mark.parametrize(
    "text",
    [
        "duration,alive,dead / 0-4,10001,5 / 5-9,30003,9 / 10-14,20002,4",
        "area,population / A,10000 / B,30000 / C,20000",
        "area,deaths,population / A,10001,500001 / B,30003,700000 / C,20002,900000",
    ],
)
def test_a_sum_by_chance_makes_no_aggregate(text):
    assert "aggregate" not in read(text).frame


@pytest.mark.parametrize(
    ("title", "sex"),
    [
        ("Deaths of women", "female"),
        ("Kenya female population", "female"),
        ("Tábua de mortalidade - Homens", "male"),
        ("Mujeres de 15 años o más", "female"),
        ("Deaths of children born to women in Kenya", None),
        ("Ministry of Women and Child Development", None),
        ("Population of Malé", None),
        ("Población de Isla Mujeres", None),
        ("Population of female-headed households", None),
        ("Population by age, with percentage female", None),
    ],
)
def test_a_title_gives_a_sex_only_as_its_subject(title, sex):
    frame = read(f"{title} / age;population / 0;10 / 1+;20").frame

    assert set(frame.get("sex", [None])) == {sex}


def test_persons_as_a_unit_is_not_both_sexes():
    one = "Gender,Men+, / Age group,2020,2021 / ,Persons, / 0 to 4 years,1,2 / 5 to 9 years,3,4"
    two = "Age,Men,Women / ,Persons,Persons / 0+,1,2"

    assert set(read(one).frame["sex"]) == {"male"}
    assert rows(two, "sex", "value") == [["male", 1], ["female", 2]]


def test_a_sex_within_an_area_ends_with_the_area():
    inner = "Age,Population / North / 0+,4 / Men / 0+,1 / Women / 0+,3 / South / 0+,40"
    outer = "Age,Population / Men / North / 0+,1 / South / 0+,2 / Women / North / 0+,3"

    assert rows(inner, "area", "sex", "population")[2:] == [
        ["North", "female", 3],
        ["South", "both", 40],
    ]
    assert rows(outer, "area", "sex", "population")[1] == ["South", "male", 2]


def test_centred_headings_beside_another_column_cover_their_own():
    text = "Age,,2010,,,2020,,Change / ,Total,Male,Female,Total,Male,Female, / 0+,3,1,2,9,4,5,6"

    assert rows(text, "year", "sex", "value")[::3] == [["2010", "both", 3], ["2020", "both", 9]]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Deaths (population in thousands is in table 2) / age;deaths / 0+;9", "thousands_unclear"),
        ("Persons in thousands / age;population;blind / 0+;100;3", "thousands_unclear"),
        ("Population (x 1,000) / age;population / 0+;100", "thousands_unclear"),
        ("age,unit,population,deaths / 0-4,thousands,10.5,7", "thousands_unclear"),
        ("Population (millions) / age;population;blind / 0+;100;3", "multiple_unclear"),
        ("Death rates per 1,000 / age;mx / 5-9;0,2 / 10-14;0,3", "rate_unit_in_title"),
        (
            "Population, 2010 / Age;Male;Female / 0+;1000;2000 /  / "
            "Population, 2020 (thousands) / Age;Male;Female / 0+;3;4",
            "units_differ",
        ),
    ],
)
def test_a_unit_in_doubt_is_a_fault(text, code):
    table = read(text)

    assert codes(table.faults) == [code]
    assert "scaled" not in codes(table.notes)


@pytest.mark.parametrize(
    ("heading", "figure"),
    [("Death rate per 1,000,000", 9000), ("Tasa de mortalidad por 100 mil", 900), ("1000 m(x)", 9)],
)
def test_the_base_of_a_rate_is_read_whole(heading, figure):
    assert rows(f"Age;{heading} / 0;{figure}", "mx") == [[0.009]]


def test_a_block_with_another_title_is_not_named_by_the_first():
    frame = read(
        "Table 1. Deaths / Age,Male,Female / 0+,1,2 /  / "
        "Table 2. Population / Age,Male,Female / 0+,100,200"
    ).frame

    assert frame["deaths"].dropna().tolist() == [1, 2]
    assert frame["population"].dropna().tolist() == [100, 200]


@pytest.mark.parametrize(
    ("text", "bad"),
    [
        ("age,deaths / 0,12a / 1,4l9 / 2,3O / 3+,5", {"12a", "4l9", "3O"}),
        ("age,male,female / 0,1,2 / 1,3,4 / 2+,3x,7y", {"3x", "7y"}),
        ("age,deaths,population / 0,1,2 / l+,2x,3x", {"l+", "2x", "3x"}),
    ],
)
def test_spoilt_cells_are_pointed_at_even_in_the_last_row(text, bad):
    assert {cell.parameters["value"] for cell in read(text).bad_cells} == bad


def test_all_ages_is_a_total_and_not_a_label():
    table = read("Name,All ages,0-39,40+ / A,3,1,2 / B,9,4,5")

    assert list(table.frame) == ["name", "age", "value"]


def test_figures_without_a_name_come_with_the_entry_that_names_them():
    text = "Age;Men;Women / 0+;1;2"
    [note] = (note for note in read(text).notes if note.code == "figures_unnamed")

    named = read(text, **json.loads(note.parameters["entries"]))

    assert named.frame["population"].tolist() == [1, 2]
    assert "figures_unnamed" not in codes(named.notes)


def test_the_sexes_of_a_nation_do_not_pass_to_the_areas_after_it():
    text = "Age,Population / Men / 0+,1 / Women / 0+,3 / North / 0+,2 / South / 0+,2"

    assert rows(text, "area", "sex")[2:] == [["North", "both"], ["South", "both"]]


def test_a_label_given_once_does_not_pass_to_the_next_area():
    text = (
        "area,sex,age,population / A,male,0,1 / ,,1+,2 / ,female,0,3 / ,,1+,4 / B,,0,10 / ,,1+,20"
    )

    assert rows(text, "area", "sex")[3:] == [["A", "female"], ["B", ""], ["B", ""]]


def test_panels_side_by_side_are_headed_from_their_corners():
    text = "Life tables / Males,,,,Females,, / age,mx,lx,,age,mx,lx / 0+,0.4,1000,,0+,0.3,1000"

    assert rows(text, "sex", "mx") == [["male", 0.4], ["female", 0.3]]


def test_a_bare_share_belongs_to_the_column_before_it():
    text = "Edad;Hombres;%;Mujeres;% / 0+;100;40;120;50"

    assert rows(text, "sex", "value", "value_percent") == [["male", 100, 40], ["female", 120, 50]]


@pytest.mark.parametrize(
    "title", ["Population that is blind", "Población de 12 años y más soltera"]
)
def test_a_part_of_the_population_is_not_named_the_population(title):
    assert "population" not in read(f"{title} / Age;Men;Women / 15+;1;2").frame


@pytest.mark.parametrize(
    "header", ["age,male,female", "Age,Male,Female", "Census of 2020 / age,male,female"]
)
def test_the_columns_male_and_female_that_methods_take_stay_columns(header):
    assert rows(f"{header} / 0-4,1,2 / 5+,3,4", "male", "female") == [[1, 2], [3, 4]]


def test_every_example_is_read_with_its_own_columns_and_rows():
    examples = sorted(FIXTURES.glob("*/*.csv"))
    assert examples
    for path in examples:
        header, *lines = path.read_text(encoding="utf-8").splitlines()

        frame = read_table(path.read_bytes()).frame

        assert (list(frame), len(frame)) == (header.split(","), len(lines)), path


@pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
def test_every_set_of_columns_that_a_method_takes_is_read_as_it_stands(method):
    labels = {"age": ["0-4", "5-9", "10+"], "sex": ["male", "female", "both"]}
    for spec in method.inputs.values():
        for measures in spec.needs or [[*(column.name for column in spec.columns), "own"]]:
            names = ["area", *spec.keys, *measures]
            columns = [labels.get(name, ["1", "2", "4"]) for name in names]
            text = " / ".join(map(",".join, [names, *zip(*columns, strict=True)]))

            frame = read(text).frame

            assert (list(frame), len(frame)) == (names, 3)
