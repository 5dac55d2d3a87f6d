"""With one open age group, life expectancy is 1 / mx: the expected figures follow by hand."""

import csv
import html
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from demoweb.languages import get_language
from demoweb.pipeline.examples import run_example
from demoweb.pipeline.stored_result import StoredResult
from demoweb.pipeline.storing import store_evidence
from demoweb.presenting.account import Account
from demoweb.presenting.plots import draw_ranking
from demoweb.presenting.ranking import Query, Ranking
from demoweb.presenting.side_by_side_csv import ranking_csv
from methods import Refusal
from methods.core.registry import catalogue
from tests.areas import HOSTILE, country, evidence_of, open_groups
from tests.tables import table

ENGLISH = get_language("en")
RATES = {"Ávila": 0.05, "Burgos": 0.04, "Cádiz": 0.05, "Nation": 0.045, "Soria": -1, "Teruel": 0.1}


def ranked(evidence, **query):
    return Ranking(evidence, ENGLISH, Query(**query))


@pytest.fixture(scope="module")
def provinces():
    return evidence_of(open_groups(RATES, aggregate=[name == "Nation" for name in RATES]))


@pytest.fixture(scope="module")
def municipalities():
    return evidence_of(country(60), by=["area", "sex"])


def ranks(ranking):
    return [(row.labels[0], row.rank) for row in map(ranking.row, ranking.listed)]


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def marks(drawing):
    return [trace for trace in drawing.figure["data"] if trace["mode"] == "markers"]


def test_ties_share_a_rank_and_a_total_or_a_failure_takes_none(provinces):
    ranking = ranked(provinces)

    assert ranks(ranking) == [
        *[("Burgos", 1), ("Nation", None), ("Ávila", 2), ("Cádiz", 2)],
        *[("Teruel", 4), ("Soria", None)],
    ]
    assert [ranking.row(g).readings[0].text for g in ranking.listed[:2]] == ["25.00", "22.22"]
    assert [row.labels for row in map(ranking.row, ranking.listed) if row.is_total] == [["Nation"]]


def test_a_search_ignores_accents_and_keeps_the_ranks(provinces):
    assert ranks(ranked(provinces, search="CADI")) == [("Cádiz", 2)]


@pytest.mark.parametrize(
    ("sort", "order"),
    [("e60", "TÁCNBS"), ("-e60", "BNÁCTS"), ("-by.area", "TSNCBÁ"), ("-by-warnings", "SÁBCNT")],
)
def test_sorting_puts_missing_figures_last_either_way(provinces, sort, order):
    assert "".join(name[0] for name, _ in ranks(ranked(provinces, sort=sort))) == order


@pytest.mark.parametrize("query", [{"figure": "e0"}, {"sort": "x"}, {"keep": {"sex": "male"}}])
def test_what_the_result_lacks_is_refused(provinces, query):
    with pytest.raises(Refusal, match="Choose from"):
        ranked(provinces, **query)


def test_both_sexes_are_not_ranked_against_each():
    frame = open_groups({"male": 0.05, "female": 0.04, "both": 0.045})

    ranking = ranked(evidence_of(frame.rename(columns={"area": "sex"}), by=["sex"]))

    assert dict(ranks(ranking)) == {"Female": 1, "Both sexes": None, "Male": 2}


@pytest.mark.parametrize("seed", range(3))
def test_a_rank_counts_the_higher_areas_of_the_same_sex(seed):
    evidence = evidence_of(country(25, seed), by=["area", "sex"])
    ranking, summary = ranked(evidence, figure="e65"), evidence.result.summary
    areas = summary[summary["area"] != "Nation"]

    for row in areas.itertuples():
        higher = (areas["sex"] == row.sex) & (areas["e65"] > row.e65)
        assert ranking.rank(evidence.result.groups.index((row.area, row.sex))) == higher.sum() + 1


def test_causes_count_the_groups_and_each_is_a_filter(municipalities):
    result, ranking = municipalities.result, ranked(municipalities, keep={"sex": "male"})
    found = pd.concat([result.errors.assign(kind="error"), result.warnings.assign(kind="warning")])
    found = found[(found["sex"] == "male") & (found["code"] != "deaths_unadjusted")]
    expected = found.groupby(found["kind"] + "." + found["code"])["area"].agg(set).to_dict()

    assert [each.code for each in ranking.shared] == ["deaths_unadjusted"]
    assert len(expected) > 1
    assert {c.name: len(c.groups) for c in ranking.causes} == {
        name: len(areas) for name, areas in expected.items()
    }
    for name, areas in expected.items():
        listed = ranks(ranked(municipalities, keep={"sex": "male"}, cause=name))
        assert {area for area, _ in listed} == areas


def test_groups_with_other_open_ages_are_flagged_on_the_page_and_in_the_file():
    frame = pd.DataFrame({"area": list("AAB"), "age": ["60-64", "65+", "60+"], "mx": 0.05})

    ranking = ranked(evidence_of(frame))

    assert [(each.code, each.parameters["values"]) for each in ranking.doubts] == [
        ("other_open_age", ["65", "60"])
    ]
    assert all("65, 60" in row["not_comparable"] for row in rows_of(ranking_csv(ranking)))
    assert "may not compare" in draw_ranking(ranking).title
    assert ranked(evidence_of(frame), keep={"area": "A"}).doubts == []


def test_a_result_that_does_not_know_its_totals_says_so(provinces):
    [doubt] = ranked(replace(provinces, knows_totals=False)).doubts

    assert doubt.code == "totals_unknown"


def test_the_plot_has_each_value_with_its_interval_and_marks_warnings(municipalities):
    result = municipalities.result
    drawing = draw_ranking(ranked(municipalities))
    summary, own = result.summary, result.warnings.query("code != 'deaths_unadjusted'")

    def drawn(symbol):
        return sorted(y for t in marks(drawing) if symbol in t["marker"]["symbol"] for y in t["y"])

    assert drawn("") == sorted(summary["e0"])
    assert drawn("diamond") == sorted(summary.query("area == 'Nation'")["e0"])
    assert drawn("-open") == sorted(summary.merge(own[["area", "sex"]].drop_duplicates())["e0"])
    ends = [y for t in drawing.figure["data"] if t["mode"] == "lines" for y in t["y"]]
    assert sorted(zip(ends[::3], ends[1::3], strict=True)) == sorted(
        summary[["e0_lower", "e0_upper"]].dropna().itertuples(index=False, name=None)
    )
    assert all(("xaxis" in t) == ("diamond" in t["marker"]["symbol"]) for t in marks(drawing))


def test_a_crowd_is_drawn_as_lines_that_lose_no_group():
    evidence = evidence_of(country(250), by=["area", "sex"])
    result = evidence.result
    men = result.summary.query("sex == 'male' and area != 'Nation'").sort_values("e0")[::-1]
    warned = result.warnings.query("sex == 'male' and code != 'deaths_unadjusted'")["area"]

    intervals, ticks, values = draw_ranking(ranked(evidence)).figure["data"][:3]

    assert (values["x"], values["y"]) == (list(range(1, len(men) + 1)), men["e0"].tolist())
    assert intervals["y"][1::4] == men["e0_lower"].dropna().tolist()
    assert intervals["y"][2::4] == men["e0_upper"].dropna().tolist()
    assert ticks["x"][::3] == (np.flatnonzero(men["area"].isin(warned)) + 1).tolist()


def test_only_a_column_that_leaves_groups_to_rank_is_a_filter():
    assert ranked(evidence_of(country(5), by=["area", "sex"])).filters == {
        "sex": ["male", "female"]
    }


def test_the_file_has_every_group_unrounded_with_its_warnings(provinces):
    rows = rows_of(ranking_csv(ranked(provinces)))

    assert [row["rank"] for row in rows] == ["1", "", "2", "2", "4", ""]
    assert (float(rows[1]["e60"]), rows[1]["aggregate"]) == (approx(1 / 0.045), "true")
    assert all("open age group starts at 60" in row["warnings"] for row in rows[:5])
    assert (rows[5]["e60"], bool(rows[5]["error"])) == ("", True)


@pytest.mark.parametrize("name", HOSTILE)
def test_a_name_stays_text(name):
    ranking = ranked(evidence_of(open_groups({name: 0.04, "Other": 0.05})))

    figure = draw_ranking(ranking).figure
    label, tip = figure["layout"]["yaxis"]["ticktext"][0], figure["data"][-1]["text"][0]
    assert "<" not in label + tip.replace("<br>", "")
    assert (html.unescape(label), html.unescape(tip)) == (f"1. {name}", f"{name}<br>25.00")
    assert rows_of(ranking_csv(ranking))[0]["area"] == ("'=1+1" if name == "=1+1" else name)


@pytest.mark.parametrize("method", catalogue().values(), ids=catalogue())
def test_a_stored_brief_ranks_the_figures_that_each_groups_page_shows(method):
    evidence = run_example(method)
    whole = ranked(evidence)
    brief = ranked(StoredResult(io.BytesIO(store_evidence(evidence))).brief())

    assert ranking_csv(brief) == ranking_csv(whole)
    assert draw_ranking(brief)
    for group in evidence.result.figures.group.tolist():
        shown = {each.quantity.label: each.of(group).text for each in brief.columns[::-1]}
        for figure in Account(whole.wording, group).answer.figures:
            assert shown[figure.label] == figure.value
    assert not np.isnan(brief.measure.values).all()


def test_a_warning_that_all_have_marks_the_title_and_no_dot():
    rows = [
        {"area": area, "age": age, "population": persons, "ill": 0 if age == "unknown" else 10}
        for area, unknown in (("North", 1), ("South", 2))
        for age, persons in (("0-64", 1000), ("65+", 100), ("unknown", unknown))
    ]

    drawing = draw_ranking(
        ranked(evidence_of(pd.DataFrame(rows), ["area"], "disability-prevalence"))
    )

    assert drawing.title.endswith("With warnings")
    assert [trace["marker"]["symbol"] for trace in marks(drawing)] == ["circle"]


def test_areas_that_share_a_life_table_for_each_sex_are_not_ranked_by_it():
    lives = table("sex,age,lx,Lx / male,60+,100,2000 / female,60+,100,2500")
    data = table(
        "area,sex,age,prevalence / A,male,60+,0.2 / B,male,60+,0.1 / "
        "A,female,60+,0.2 / B,female,60+,0.4"
    )

    ranking = ranked(evidence_of(data, ["area", "sex"], "sullivan", {"life_table": lives}))

    assert ranking.measure.values[ranking.listed] == approx([18, 16, 20, 15])
