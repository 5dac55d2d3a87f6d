"""The built-in lessons, taken as a participant with a calculator takes them."""

import html
import re
import shutil
from itertools import pairwise

import pandas as pd
import pytest
from pytest import approx

from demoweb.datasets.models import Dataset
from demoweb.paths import FIXTURES
from demoweb.workshops.learning import add_lesson_data
from demoweb.workshops.lessons import shelf
from demoweb.workshops.lessons.schema import Excerpt
from demoweb.workshops.lessons.showing import show_excerpt
from methods.core.language import Language
from tests.site import text_of, work

MANUAL = FIXTURES.parent / "docs/lessons.md"


def inside(tag, markup):
    return re.findall(rf"<{tag}(?: [^>]*)?>(.*?)</{tag}>", markup, flags=re.DOTALL)


def plain(markup):
    return html.unescape(re.sub(r"<[^>]+>", "", markup)).strip()


class Page:
    """The figures of a step, as rounded on its English page."""

    def __init__(self, response):
        self.markup = response.text
        self.tables = [
            [[plain(cell) for cell in inside("t[hd]", row)] for row in inside("tr", body)]
            for body in inside("tbody", self.markup)
        ]

    def row(self, label, table=0):
        (cells,) = (row[1:] for row in self.tables[table] if row[0] == label)
        return [float(cell.replace(",", "")) for cell in cells]

    def column(self, number, table=0):
        return [float(row[number].replace(",", "")) for row in self.tables[table]]

    def in_file(self, ages, letter):
        (row,) = (row[1:] for row in self.tables[0] if row[1] == f"{ages} years")
        return int(row["ABCDE".index(letter)].replace(".", ""))

    def results(self, label):
        """From each panel and group, in the page's order."""
        found = re.findall(rf"<dt>{re.escape(label)}</dt><dd><b>(.*?)</b>", self.markup)
        return [float(each.removesuffix("%")) for each in found]


# For each question: the right working, then a slip that a newcomer might make.


def women_once(page):
    ages = ("15 to 19", "20 to 24", "25 to 29", "30 to 34")
    women = sum(page.in_file(each, "D") for each in ages)
    return women, women + page.in_file("15 to 24", "D")


def no_longer_single(page):
    men, single, women, single_women = (page.in_file("25 to 29", letter) for letter in "BCDE")
    return men - single, women - single_women


def women_lost(page):
    right, wrong = sum(page.column(1)), sum(page.column(1, table=1))
    return right - wrong, wrong


def death_rate(page):
    deaths, population = page.row("60-64")
    return 1000 * deaths / population, 1000 * deaths / (population + deaths)


def life_expectancy(page):
    survivors, in_group, from_here = page.row("70-74")
    return from_here / survivors, in_group / survivors


def fall_in_e0(page):
    first, second = page.results("Life expectancy at birth")
    return first - second, second - first


def years_free(page):
    years, prevalence = page.row("70-74")
    return years * (1 - prevalence), years * prevalence


def expectancy_free(page):
    years = sum(page.column(2)[1:])
    return years / page.row("75-79")[0], years / page.row("70-74")[0]


def fall_with_institutions(page):
    return tuple(page.row(age)[2] - page.row(age, table=1)[2] for age in ("80-84", "0-5"))


def prevalence(page):
    population, not_stated, cases = page.row("70-74")
    return 1000 * cases / (population - not_stated), 1000 * cases / population


def standardised(page):
    shares, weights = page.column(1), page.column(2)
    return 100 * sum(s * w for s, w in zip(shares, weights, strict=True)), 100 * sum(shares) / 3


def rise_with_standard(page):
    men, women, european_men, european_women = page.results("Standardised prevalence")
    return european_women - women, european_men - men


def ever_married(page):
    total, single = page.row("20-24")
    return 100 * (total - single) / total, 100 * single / total


def mean_age(page):
    a0, k = page.column(0)[0], page.column(1)[0]
    return a0 + k * (11 + 1 / 3), a0 + (11 + 1 / 3) / k


def probability_of_marrying(page):
    single, marriages = page.row("20-24")
    return 100 * marriages / single, 100 * marriages / 1000


def more_never_marry(page):
    first, second = page.results("Proportion who ever marry (c)")
    return 1000 * (first - second), 1000 * (1 - second)


def proportion_dead(page):
    (boys, _, girls, _), (dead_boys, _, dead_girls, _) = page.column(2), page.column(3)
    return 1000 * (dead_boys + dead_girls) / (boys + girls), 1000 * dead_boys / boys


def dying_before_two(page):
    dead, multiplier = page.row("20-24")
    return 1000 * dead * multiplier, 1000 * dead


def fall_under_five(page):
    return tuple(1000 * (page.row("45-49")[1] - page.row(age)[1]) for age in ("20-24", "15-19"))


def fall_with_family(page):
    both = (page.results(f"Probability of dying before age {age}") for age in (1, 5))
    return tuple(1000 * (west - north) for west, north in both)


def impossible_row(page):
    ages = [row[0] for row in page.tables[1]]
    (age,) = (age for age in ages if page.row(age, 1)[1] > 5 * page.row(age, 1)[0])
    return int(age[:2]), int(age[:2]) + 5


def years_corrected(page):
    start, end = page.row("40-44")[0], page.row("45-49")[0]
    return 5 * (start + end) / 2, 5 * start


def years_added_in(page):
    before, here, after = page.column(1)
    return here - after, before - here


def effect_of_slip(page):
    extra = page.row("40-44")[1] - page.row("40-44", table=1)[0]
    return extra / page.row("0")[0], extra / page.row("40-44")[0]


WORKINGS = {
    "1-published-table": {
        "totals": women_once,
        "headings": no_longer_single,
        "decimal-mark": women_lost,
    },
    "2-life-table": {"rate": death_rate, "expectancy": life_expectancy, "registration": fall_in_e0},
    "3-sullivan": {
        "years": years_free,
        "expectancy": expectancy_free,
        "institutions": fall_with_institutions,
    },
    "4-census-disability": {
        "prevalence": prevalence,
        "standardise": standardised,
        "standard": rise_with_standard,
    },
    "5-age-at-marriage": {
        "married": ever_married,
        "mean-age": mean_age,
        "probability": probability_of_marrying,
        "ages": more_never_marry,
    },
    "6-child-mortality": {
        "proportion": proportion_dead,
        "multiplier": dying_before_two,
        "dates": fall_under_five,
        "family": fall_with_family,
    },
    "7-panama-study": {
        "find": impossible_row,
        "correct": years_corrected,
        "source": years_added_in,
        "effect": effect_of_slip,
        "standard": fall_in_e0,
    },
}


def table(lesson, name):
    return shelf.lessons()[lesson].supply(name).source.frame


def test_no_built_in_lesson_has_a_fault():
    assert shelf.faults() == []
    assert list(shelf.lessons()) == list(WORKINGS)


@pytest.mark.parametrize("name", WORKINGS)
def test_a_lesson_is_finished_by_hand_and_slips_are_caught(signed_in, name):
    for step in shelf.lessons()[name].script.steps:
        path = f"/lessons/{name}/{step.id}/"
        assert signed_in.get(f"/lessons/{name}/").url == path
        if step.run:
            signed_in.post(path, {"action": "run"})
            work()
        page = Page(signed_in.get(path))
        if step.question:
            right, slip = (f"{x:.{step.question.decimals}f}" for x in WORKINGS[name][step.id](page))
            printed = re.findall(r"<dd><b>(\d+\.\d+)%?</b>", page.markup)
            assert right not in [f"{float(x):.{step.question.decimals}f}" for x in printed], step.id
            refused = text_of(signed_in.post(path, {"answer": slip}, follow=True))
            assert "Right:" not in refused, (step.id, slip)
            assert "Hint" in refused
            accepted = text_of(signed_in.post(path, {"answer": right}, follow=True))
            assert "Right:" in accepted, (step.id, right)
            assert ("See the whole result" in accepted) == bool(step.run or step.beside), step.id
        signed_in.post(path, {"action": "next"})

    assert "You have finished this lesson" in signed_in.get(f"/lessons/{name}/").text


def test_texts_hold_no_figure_that_languages_write_differently():
    texts = [text for lesson in shelf.lessons().values() for text in lesson.script.texts()]

    assert texts
    assert [text for text in texts if re.search(r"\d[.,]\d", text)] == []


def test_the_office_layout_holds_the_published_counts():
    published = pd.read_csv(FIXTURES / "panama-1976/marital_status.csv")

    read = table("1-published-table", "published")[list(published)]

    assert read.to_numpy().tolist() == published.to_numpy().tolist()


def test_only_the_wrong_decimal_mark_upsets_the_totals():
    lesson = shelf.lessons()["1-published-table"]

    right, wrong = ({n.code for n in lesson.supply(x).origin.notes} for x in lesson.script.data)

    assert "total_disagrees" in wrong - right


def test_the_misread_table_is_named_as_such(workshop):
    add_lesson_data(shelf.lessons()["1-published-table"], workshop.trainer)

    assert {each.name for each in Dataset.objects.all()} == {
        "tables-panama-1976-office-layout.csv",
        "misread-on-purpose.csv",
    }


def test_what_the_sullivan_lesson_says():
    survey, more = (
        table("3-sullivan", f"{run}/expectancy").set_index("age")
        for run in ("survey", "institutions")
    )
    surveyed = table("3-sullivan", "prevalence")

    assert table("3-sullivan", "institutions")[list(surveyed)].equals(surveyed)
    assert round(survey.dle[75]) == 4
    assert more.dfle[80] == approx(0.9 * survey.dfle[80])
    assert round(12 * (survey.dfle[0] - more.dfle[0])) == 2
    assert more.ex.equals(survey.ex)


def test_what_the_census_lesson_says():
    world, europe, oldest = (
        table("4-census-disability", f"{run}/summary").set_index("sex")
        for run in ("world", "europe", "oldest")
    )
    by_age = table("4-census-disability", "world/by_age").query("state == 'any' and age >= 45")
    by_sex = by_age.pivot(index="age", columns="sex", values="prevalence")

    def gap(shares):
        return shares["female"] - shares["male"]

    assert 0 < gap(world.standardised) < gap(world.crude) / 20
    assert gap(europe.standardised) > gap(world.crude)
    assert oldest.standardised["female"] < oldest.crude["female"]
    assert (gap(by_sex) > 0).all()


def test_what_the_marriage_lesson_says():
    name = "5-age-at-marriage"
    first, second = (table(name, f"{run}/summary").iloc[0] for run in ("younger", "older"))
    fit, rows = (table(name, f"younger/{x}").set_index("age") for x in ("fit", "nuptiality_table"))
    (warnings,) = shelf.lessons()[name].evidence["older"].result.group_warnings.values()

    assert fit.fitted[30] > fit.observed[30]
    assert rows.marriages[20] < rows.marriages[15]
    assert rows.probability[20] > rows.probability[15]
    assert abs(first.marriage_age - second.marriage_age) < 0.05
    assert 1 - second.c > 1.5 * (1 - first.c)
    assert [each.code for each in warnings] == ["outside_table"]


def test_what_the_child_mortality_lesson_says():
    name = "6-child-mortality"
    west, north = (table(name, f"{run}/summary").iloc[0] for run in ("west", "north"))
    rows = table(name, "west/estimates").set_index("age")

    assert rows.q0_5[15] > rows.q0_5[20]
    assert round(rows.reference_date[20] - rows.reference_date[45]) == 12
    assert round(west.years_before) == 4
    assert abs(west.q0_5 - north.q0_5) < 0.001
    assert north.q1_5 > west.q1_5


def test_the_slip_is_in_the_publications_own_sums():
    """CELADE, cuadro 16. A digit misread in the scan would break the sums of Tx."""
    printed = table("7-panama-study", "printed")
    birth, *adults = printed.itertuples()

    for row, following in pairwise(adults):
        assert row.Tx - following.Tx == row.Lx
        extra = 2500 if row.age == "40-44" else 0
        assert row.Lx - extra == approx(2.5 * (row.lx + following.lx), abs=0.5)
    assert (printed.Tx / printed.lx).tolist() == approx(printed.ex.tolist(), abs=0.005)
    assert birth.ex == 64.24


def test_the_rebuilt_tables_are_the_studys_but_for_the_slip():
    """CELADE prints 64.24 years for table (q) and 63.55 for table (r)."""
    own, brass = (table("7-panama-study", f"{x}/summary").e0.item() for x in ("rebuilt", "brass"))
    fitted = table("7-panama-study", "orphans/summary").iloc[0]

    assert (fitted.alpha, fitted.beta) == approx((-0.4625, 1.068), abs=0.001)
    assert own == approx(64.24 - 2500 / 10000, abs=0.01)
    assert brass == approx(63.55, abs=0.01)


def test_columns_of_data_take_their_methods_labels_in_the_readers_language():
    lesson = shelf.lessons()["2-life-table"]
    excerpt = Excerpt(title="", table="deaths", columns=["deaths", "population"])

    shown = show_excerpt(lesson, excerpt, Language("es"))

    assert shown.headings[0].quantity.label == "Defunciones"


@pytest.fixture
def manuals_lesson():
    folder = shelf.own_folder()
    folder.mkdir()
    blocks = dict(re.findall(r"```(csv|toml)\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL))
    (folder / "old-age.csv").write_text(blocks["csv"], "utf-8")
    (folder / "8-old-age.toml").write_text(blocks["toml"], "utf-8")
    yield folder / "8-old-age.toml"
    shutil.rmtree(folder)


def test_the_manuals_example_is_a_lesson(signed_in, manuals_lesson):
    path = "/lessons/8-old-age/open-group/"
    signed_in.post(path, {"action": "run"})
    work()
    deaths, population = Page(signed_in.get(path)).row("85+")

    answered = signed_in.post(path, {"answer": f"{population / deaths:.1f}"}, follow=True)

    assert "Right: 5.0." in text_of(answered)


@pytest.mark.parametrize(
    ("excerpt", "reason"),
    [
        ("file_rows = [1, 9]", "has no rows 1 to 9"),
        ("file_rows = [2, 1]", "has no rows 2 to 1"),
        ("file_rows = [0, 2]", "greater than 0"),
        ('file_rows = [1, 2]\nwhere = { age = "85+" }', "and no where"),
        ('file_rows = [1, 2]\ncolumns = ["age"]', "either columns or file_rows"),
        ("", "either columns or file_rows"),
    ],
)
def test_a_faulty_excerpt_is_reported(manuals_lesson, excerpt, reason):
    script = re.sub(r"(?m)^columns = .*", excerpt, manuals_lesson.read_text("utf-8"))
    manuals_lesson.write_text(script, "utf-8")

    (fault,) = shelf.faults()

    assert reason in str(fault)
