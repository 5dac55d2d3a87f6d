"""What a report says, before it has a format."""

import random
import re
from dataclasses import replace
from functools import cache

import pytest

import methods
from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.presenting.evidence import Evidence, Origin
from demoweb.presenting.figures import Wording
from demoweb.presenting.report.brief import Brief, Part
from demoweb.presenting.report.causes import gather
from demoweb.presenting.report.composing import compose
from demoweb.presenting.report.document import Band, Charts, Column, Heading, Table
from demoweb.presenting.report.fitting import PADDING, TEXT_WIDTH, fit, width_of
from methods.core.common import SMALL_POPULATION
from methods.core.language import LANGUAGES
from methods.core.problems import Refusal
from methods.core.registry import catalogue
from tests.tables import fixture, table

ENGLISH = get_language("en")


@cache
def example(method_id):
    return run_example(catalogue()[method_id])


def document_of(result, origins=(), **part):
    return compose(Brief([Part(Evidence(result, origins, "0"), **part)]), ENGLISH)


def tables_of(document):
    return [block for block in document.blocks if isinstance(block, Table)]


def titled(document, start):
    return next(each for each in tables_of(document) if each.title.startswith(start))


def said(document):
    """All the prose."""
    items = [item for block in document.blocks for item in getattr(block, "items", ())]
    texts = [getattr(block, "text", "") for block in document.blocks]
    return "\n".join([*texts, *(f"{i.mark} {i.text} {i.detail}".strip() for i in items)])


def areas(rates):
    """Synthetic: from age 60, life expectancy is the inverse of the one death rate."""
    rows = " / ".join(f"a{number:04},60+,{rate}" for number, rate in enumerate(rates))
    return methods.run("life-table", {"data": table(f"area,age,mx / {rows}")}, by=["area"])


@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.parametrize("method_id", catalogue())
def test_every_example_is_worded_in_every_language_and_its_tables_fit(method_id, code):
    language = get_language(code)
    document = compose(Brief([Part(example(method_id))]), language)

    assert not re.search(r"\{\w+[!:}]", said(document))
    for piece in (each for own in tables_of(document) for each in fit(own, 8, language)):
        assert sum(piece.widths) == pytest.approx(TEXT_WIDTH)
        for row in (row for band in piece.table.bands for row in band.rows):
            for cell, width in zip(row, piece.widths, strict=True):
                widest = max(width_of(word, 8) for word in cell.split(" "))
                assert widest <= width - 2 * PADDING, (piece.table.title, cell)


@pytest.mark.parametrize("seed", range(20))
def test_cutting_a_wide_table_loses_no_cell_and_repeats_what_names_the_rows(seed):
    chance = random.Random(seed)
    columns = [Column(f"c{n} " + "x" * chance.randint(1, 14), "", n > 1) for n in range(4 + seed)]
    rows = [[f"{chance.randrange(10 ** chance.randint(1, 11))}" for _ in columns] for _ in range(5)]

    pieces = fit(Table("1", "T", columns, [Band("", rows)], stub=2), 8, ENGLISH)

    assert [c for piece in pieces for c in piece.table.columns[2:]] == columns[2:]
    for number, row in enumerate(rows):
        parts = [piece.table.bands[0].rows[number] for piece in pieces]
        assert all(part[:2] == row[:2] for part in parts)
        assert [cell for part in parts for cell in part[2:]] == row[2:]
        for part, piece in zip(parts, pieces, strict=True):
            assert all(width_of(c, 8) < w for c, w in zip(part, piece.widths, strict=True))


def test_findings_come_first_and_numbers_run_through_all_the_runs():
    parts = [Part(example("smam")), Part(example("life-table"), "Austria")]

    document = compose(Brief(parts, findings="Found"), ENGLISH)

    assert [str(b) for b in document.blocks if isinstance(b, Heading) and b.level == 1] == [
        "Findings",
        f"1\u2002{example('smam').result.method.title}",
        "2\u2002Austria",
        "References",
        "Annex: detailed tables",
    ]
    charts = [c.label for b in document.blocks if isinstance(b, Charts) for c in b.charts]
    assert charts == [f"Figure {number}" for number in range(1, 6)]
    assert [each.label.removeprefix("Table ") for each in tables_of(document)] == [
        *("1", "2", "3", "4", "A1", "A2", "A3", "A4")
    ]


def test_thousands_of_groups_are_all_summarised_and_the_default_is_stated():
    rates = [-1 if number % 400 == 0 else 1 / (10 + number / 100) for number in range(2000)]
    result = replace(areas(rates), aggregates=frozenset({1999}))

    document = document_of(result)

    rows = titled(document, "Main figures").bands[0].rows
    assert [row[:2] for row in rows] == [
        (f"a{number:04}", "–" if rate < 0 else f"{1 / rate:.2f}")
        for number, rate in enumerate(rates)
    ]
    assert "only these are shown in full: a1999." in said(document)
    assert "Groups that could not be computed: 5 of 2,000." in said(document)
    [reason] = [line for line in said(document).splitlines() if "negative" in line]
    assert re.findall(r"a\d{4}", reason) == ["a0000", "a0400", "a0800", "a1200", "a1600"]
    assert reason.startswith(rows[400][-1])
    assert len(said(document)) < 10_000


def test_without_totals_the_first_groups_that_have_figures_are_shown_in_full():
    document = document_of(areas([-1, *[0.05] * 9]))

    assert "only these are shown in full: a0001; a0002; a0003." in said(document)


def test_too_many_groups_in_full_are_refused():
    with pytest.raises(Refusal, match="100 groups of a run, and 101 were chosen"):
        document_of(areas([0.05] * 101), groups=range(101))


def test_figures_for_different_ages_never_share_a_column_in_silence():
    data = table("area,age,mx / a,60+,0.05 / b,70+,0.1")

    overview = titled(document_of(methods.run("life-table", {"data": data}, by=["area"])), "Main")

    assert "age" in overview.columns[1].label
    assert "do not cover the same ages" in " ".join(overview.notes)
    assert [row[:3] for row in overview.bands[0].rows] == [
        ("a", "60", "20.00"),
        ("b", "70", "10.00"),
    ]


def test_a_cause_is_worded_once_and_each_case_keeps_its_own_figure():
    sizes = {0: 1200.4, 1: 35, 3: 870}
    found = {g: [SMALL_POPULATION(size=n, unit="persons", least=5000)] for g, n in sizes.items()}

    [cause] = gather(Wording(areas([0.05] * 4), ENGLISH), found)

    assert cause.sentence.startswith("The result rests on … persons. Below 5,000,")
    assert cause.cases == ["a0000: 1,200", "a0001: 35", "a0003: 870"]


def test_the_panama_study_repeats_no_warning_and_drops_none():
    evidence = example("survey-life-tables")

    prose = said(compose(Brief([Part(evidence)]), ENGLISH))

    assert prose.count("Women outlive men by only") == 1
    assert prose.count("The formula that dates these estimates is unconfirmed") == 1
    for warning in evidence.result.group_warnings[0]:
        assert " · ".join(warning.parameters["about"]) in prose


def test_a_long_working_table_is_named_when_left_out_and_printed_when_asked_for():
    part, title = Part(example("survey-life-tables")), "Life tables of all the candidates"

    short = compose(Brief([part]), ENGLISH)

    assert title in said(short)
    assert title not in [each.title for each in tables_of(short)]
    for brief in (Brief([part], long_tables=True), Brief([replace(part, table="life_tables")])):
        printed = titled(compose(brief, ENGLISH), title)
        assert sum(len(band.rows) for band in printed.bands) == len(
            part.evidence.result.tables["life_tables"]
        )


def test_a_crossed_table_keeps_each_figure_under_its_own_state():
    men = fixture("mexico-2020-disability/census.csv").query("sex == 'male'")

    crossed = titled(document_of(example("disability-prevalence").result), "Prevalence by age")

    states = [column.label for column in crossed.columns[1:]]
    assert len(states) == 7
    assert crossed.bands[0].rows == [
        [row["age"], *(f"{row[s] / (row['population'] - row['not_stated']):.4f}" for s in states)]
        for row in men.to_dict("records")
    ]


def test_sources_titles_footnotes_and_the_kind_of_limits_are_printed_with_no_group_in_full():
    data = {"data": fixture("panama-1976/marital_status.csv")}
    result = methods.run("smam", data, {"replicates": 200, "seed": 7}, by=["sex"])
    origin = Origin("data", "f.csv", "0" * 64, {}, ["Cuadro 1A", "1/ Excludes the Canal Zone"])

    document = document_of(result, [origin], groups=[])

    for text in (*origin.captions, "200 replicates", "seed 7", "sampling error only"):
        assert text in said(document)
    overview = titled(document, "Main figures")
    assert overview.columns[2].gloss == "95% interval"
    for row, own in zip(overview.bands[0].rows, result.summary.itertuples(), strict=True):
        assert row[2] == f"{own.smam_lower:.2f} to {own.smam_upper:.2f}"


@pytest.mark.parametrize("estimates", range(3, 9))
def test_a_cut_never_parts_an_estimate_from_its_limits(estimates):
    columns = [Column("Age")]
    columns += [Column("Probability", "", True, n % 3 > 0) for n in range(3 * estimates)]

    pieces = fit(Table("1", "T", columns, [Band("", [["123,456,789"] * len(columns)])]), 8, ENGLISH)

    assert len(pieces) > 1
    assert not any(piece.table.columns[1].is_limit for piece in pieces)


def test_a_table_of_few_groups_says_at_which_age_its_expectancies_are():
    note = titled(document_of(areas([0.05, 0.1])), "Main figures").notes[0]

    assert "a0000" in note
    assert "60" in note


def test_many_groups_are_ranked_in_a_chart_and_a_total_takes_no_rank():
    result = areas([1 / 20, 1 / 30, -1, 1 / 10, 1 / 25, 1 / 15, 1 / 12, 1 / 22])
    result = replace(result, aggregates=frozenset({7}))

    document = document_of(result, groups=[])

    [[chart]] = [block.charts for block in document.blocks if isinstance(block, Charts)]
    assert chart.figure["layout"]["yaxis"]["ticktext"] == [
        *("1. a0001", "2. a0004", "a0007", "3. a0000", "4. a0005", "5. a0006", "6. a0003")
    ]
    assert "cannot show how much of the order is due to chance" in said(document)
    assert "may be ranked among its parts" not in said(document)


def test_the_ranking_of_an_old_result_says_that_it_may_hold_a_total():
    evidence = Evidence(areas([0.05] * 7), [], "0", knows_totals=False)

    assert "may be ranked among its parts" in said(compose(Brief([Part(evidence)]), ENGLISH))


def test_areas_are_ranked_by_standardised_prevalence_and_not_by_their_age_structure():
    """Synthetic: the later an area, the older its people and the lower its prevalence by age."""
    rows = " / ".join(
        f"a{n},0-64,{9000 - 1000 * n},{(9000 - 1000 * n) * (20 - n) // 1000} / "
        f"a{n},65+,{1000 + 1000 * n},{(1000 + 1000 * n) * (300 - n) // 1000}"
        for n in range(7)
    )
    data = {"data": table(f"area,age,population,disability / {rows}")}

    document = document_of(methods.run("disability-prevalence", data, by=["area"]), groups=[])

    [[chart]] = [block.charts for block in document.blocks if isinstance(block, Charts)]
    assert chart.figure["layout"]["yaxis"]["ticktext"] == [f"{n + 1}. a{n}" for n in range(7)]
