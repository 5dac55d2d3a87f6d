"""Synthetic tables whose words or figures speak against the way they would be read."""

import pytest

from tests.reading.texts import answered, cells, codes, read

BY_SEX = "Hommes;Femmes / 0-4;9;8 / 5+;300;200"


@pytest.mark.parametrize(
    "text",
    [
        f"Âge atteint dans l'année;{BY_SEX}",
        f"Décès par âge atteint dans l’année / Âge;{BY_SEX}",
        f"Âge;{BY_SEX} / Note : âge en différence de millésimes",
        f"Deaths by age reached during the year / Age;{BY_SEX}",
    ],
)
def test_the_age_reached_in_the_year_gets_the_first_note(text):
    assert codes(read(text).notes)[0] == "age_reached_in_year"


def test_completed_ages_get_no_such_note():
    assert "age_reached_in_year" not in codes(
        read(f"Âge atteint en années révolues;{BY_SEX}").notes
    )


@pytest.mark.parametrize(
    ("line", "selects"),
    [
        ("Cor/raça: Parda", True),
        ("Capítulo CID-10: II. Neoplasias", True),
        ("Local ocorrência: Hospital", True),
        ("Country of citizenship: Foreign country", True),
        ("Country of citizenship: Total", False),
        ("Cause: All causes", False),
        ("Período:2010", False),
        ("Deaths by cause: 2020", False),
    ],
)
def test_a_line_that_selects_a_subgroup_is_quoted(line, selects):
    notes = read(f"Óbitos por Faixa Etária / {line} / Idade;{BY_SEX}").notes

    assert [n.parameters["text"] for n in notes if n.code == "figures_filtered"] == [line] * selects


@pytest.mark.parametrize("title", ["Deaths in Prisons", "POBLACIÓN EN VIVIENDAS COLECTIVAS"])
def test_an_institution_is_no_place(title):
    assert list(read(f"{title} / Age;{BY_SEX}").frame) == ["age", "sex", "value"]


def test_untitled_rates_too_large_to_be_per_person_are_asked_about():
    text = "age,mx / 0,25.1 / 1-4,1.2 / 5-9,0.5 / 10+,14.2"

    assert codes(read(text).faults) == ["rate_unit_unknown"]
    assert cells(answered(text), "mx") == [[0.0251], [0.0012], [0.0005], [0.0142]]


def test_a_rate_of_infants_above_one_is_evidence_enough():
    text = "age,mx / 0,3.1 / 1-4,0.2 / 5-9,0.1 / 10-14,0.1 / 15-19,0.3"

    assert cells(answered(text), "mx")[0] == [0.0031]


def test_centenarians_may_die_at_a_rate_above_one():
    assert cells(read("age,mx / 99,0.5 / 100,1.1 / 101+,1.5"), "mx") == [[0.5], [1.1], [1.5]]


@pytest.mark.parametrize(
    "text",
    [
        "age;ex / 0;72.889 / 1;72.512",
        "age;deaths / 0;72.889 / 1;72.5 / 5;68.61",
        "age;seeing (%) / 0;72.889 / 1;3",
    ],
)
def test_a_decimal_mark_that_the_cells_contradict_is_asked_about_again(text):
    [question] = read(text, decimal=",").questions

    assert question.finding.code == "decimal_mark_contradicted"
    assert question.finding.parameters["row"] == 2
    assert read(text, **question.answers[0].patch).frame.iloc[0, 1] == 72.889


@pytest.mark.parametrize(
    "text",
    ["age;deaths / 0;72.889 / 1;72.5", "age;deaths;ex / 0;72.889;70.5 / 1;12.345;69.75"],
)
def test_slight_evidence_against_a_decimal_mark_is_a_note(text):
    table = read(text, decimal=",")

    assert not table.faults
    assert table.frame["deaths"].iloc[0] == 72889
    assert "decimal_mark_in_doubt" in codes(table.notes)


def test_a_decimal_mark_that_fits_is_taken_without_a_word():
    table = read("age;deaths;ex / 0;72.889;70,512 / 1;419;69,75", decimal=",")

    assert cells(table, "deaths", "ex") == [[72889, 70.512], [419, 69.75]]
    assert not table.notes


def test_ten_thousand_persons_are_not_a_thousand():
    table = read(f"Population by age and sex (Ten thousand persons) / Age;{BY_SEX}")

    assert cells(table, "population")[0] == [90_000]
