"""Synthetic records go through the form's recipes, `tabulate` and `run`, for every method.

Expected figures are worked out from the records with pandas: outright where the formula is
short, and otherwise as the method's result on a table that pandas made.
"""

import json
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from django.http import QueryDict
from django.utils.http import urlencode
from pytest import approx

from demoweb.cli import main
from demoweb.microdata.forms import CodesForm, ColumnsForm
from demoweb.microdata.kinds import KINDS
from demoweb.tabulating.records import Variable
from methods.core.registry import catalogue
from tests.tabulating.census import SILENT, census

P = census()
WOMEN = P[P.sex == 2]
USUAL = {"age-years": "0..97", "sex-male": "1", "sex-female": "2"}
YES_NO = {"yes": "1", "other": "2", "not_stated": "99"}
RELATIVE = {"alive": "1", "dead": "2", "not_stated": "99"}
NUMBERS = {"number": "0..40", "not_stated": "99, blank"}
MARITAL = {"single": "1", "married": "2", "consensual_union": "3", "not_stated": "99"}
ADULT = {"l2": 0.93, "survey_date": 2020.5}
PERSON_YEARS = np.array([*(4.9e5 * 0.995 ** (np.arange(17) ** 2)), 2e5])


class Desk:
    """A folder, and the commands that a user would type in it."""

    def __init__(self, folder):
        self._paths = (str(folder / f"{number}.csv") for number in count())
        self.records = self.saved(P)

    def saved(self, frame):
        frame.to_csv(path := next(self._paths), index=False)
        return path

    def by_recipe(self, recipe):
        path, table = next(self._paths), next(self._paths)
        Path(path).write_text(json.dumps({"version": 1, **recipe}))
        assert main(["tabulate", self.records, "--recipe", path, "--output", table]) == 0
        return table

    def by_form(self, kind, columns, answers=(), fields=()):
        picked = QueryDict(urlencode({"age": "age", "weight": "w", **columns}))
        first = ColumnsForm(KINDS[kind], dict.fromkeys(P, Variable()), picked)
        assert first.is_valid(), first.errors
        shown = {field.name: field.value() for field in CodesForm(first, None, {"name": "t"})}
        typed = shown | USUAL | {"weight-decimal": ".", "weight-missing": "refuse"} | dict(fields)
        typed |= {f"answers-{meaning}": codes for meaning, codes in dict(answers).items()}
        second = CodesForm(first, QueryDict(urlencode({k: v for k, v in typed.items() if v})), {})
        assert second.is_valid(), second.errors
        return self.by_recipe(second.recipe().plain)

    def run(self, method, inputs, by=(), **options):
        words = ["run", method, "--format=json", "--output", path := next(self._paths)]
        for role, tables in inputs.items():
            for table in tables if isinstance(tables, list) else [tables]:
                words.append(f"--input={role}={table if type(table) is str else self.saved(table)}")
        words += [f"--set={name}={value}" for name, value in options.items()]
        assert main([*words, *(f"--by={name}" for name in by)]) == 0
        results = json.loads(Path(path).read_bytes())["results"]
        assert not [each["error"] for each in results if "error" in each]
        return {", ".join(each["group"].values()): each for each in results}

    def agree(self, method, tabulated, derived, by=(), also=(), **options):
        """Every figure of every table, for each group."""
        ours = self.run(method, {**tabulated, **dict(also)}, by, **options)
        theirs = self.run(method, {**derived, **dict(also)}, by, **options)
        assert ours.keys() == theirs.keys()
        for group, result in ours.items():
            assert any(result["tables"].values())
            assert result["summary"] == nearly(theirs[group]["summary"])
            for name, rows in theirs[group]["tables"].items():
                assert result["tables"][name] == list(map(nearly, rows))
        return ours


def nearly(row):
    return {
        name: approx(value, rel=1e-9, abs=1e-9) if isinstance(value, float) else value
        for name, value in row.items()
    }


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    return Desk(tmp_path_factory.mktemp("desk"))


def fives(years, end=85):
    start = (years // 5 * 5).astype(int)
    return (start.astype(str) + "-" + (start + 4).astype(str)).where(years < end, f"{end}+")


def sums(persons, keys, **amounts):
    """Weighted sums by the `keys`, in the order of age."""
    weighted = pd.DataFrame({name: persons.w * each for name, each in amounts.items()})
    table = weighted.loc[persons.index].assign(**keys).groupby(list(keys)).sum().reset_index()
    last = list(keys)[-1]
    return table.sort_values(last, key=lambda c: c.astype(str).str.extract(r"(\d+)")[0].astype(int))


def named(**codes):
    """The form's fields for causes that the user names."""
    return {
        f"{field}-{number}": typed
        for number, cause in enumerate(codes.items(), 1)
        for field, typed in zip(("name", "codes"), cause, strict=True)
    }


def share(persons, members):
    return persons.w[members].sum() / persons.w.sum()


def column(result, table, name, key="age"):
    return {row[key]: row[name] for row in result["tables"][table]}


SEX = P.sex.map({1: "male", 2: "female"})
BY_SEX = {"sex": SEX, "age": fives(P.age)}
LIFE_TABLE = pd.DataFrame(
    {
        "age": fives(pd.Series(range(0, 90, 5))),
        "lx": 1e5 * 0.995 ** np.maximum(np.arange(18) - 0.5, 0) ** 2,
        "Lx": PERSON_YEARS,
    }
)
WITH_LIFE_TABLE = {"life_table": LIFE_TABLE}
COVERED = set()


def covers(*methods):
    COVERED.update(methods)
    return lambda test: test


def for_each(cases):
    COVERED.update(cases)
    return pytest.mark.parametrize(("method", "arguments"), cases.items(), ids=cases)


def prevalence(desk, fields=(), **columns):
    return desk.by_form("prevalence", {"sex": "sex", "state_1": "sight", **columns}, YES_NO, fields)


@for_each(
    {
        "disability-prevalence": {"by": ["sex"]},
        "sullivan": {"by": ["sex"], "also": WITH_LIFE_TABLE},
        "disability-years": {"by": ["sex"], "also": WITH_LIFE_TABLE},
        "disability-onset": {"by": ["sex"]},
        "health-decomposition": {"compare": "sex", "also": WITH_LIFE_TABLE},
        "disability-incidence": {"compare": "sex", "years_between": 5},
    }
)
def test_prevalence(desk, method, arguments):
    stated = P[P.sight != SILENT]
    derived = sums(
        stated, BY_SEX, population=1, sight=stated.sight == 1, sample_size=1 / stated.w
    ).round({"sample_size": 0})

    desk.agree(method, {"data": prevalence(desk)}, {"data": derived}, **arguments)


@covers("split-age-groups")
def test_prevalence_in_broad_groups(desk):
    broad = {"age-width": 130, "age-starts": "15, 45, 65", "age-open": 80}
    table = desk.by_form("prevalence", {"state_1": "disabled"}, YES_NO | {"state_1": "ill"}, broad)

    [result] = desk.run("split-age-groups", {"data": table}).values()

    groups = P.groupby(pd.cut(P.age, [0, 15, 45, 65, 80, 200], right=False, labels=False))
    expected = [share(each, each.disabled == 1) for _, each in groups]
    assert list(column(result, "check", "given").values()) == approx(expected)


def test_each_question_can_have_its_own_denominator(desk):
    table = prevalence(desk, {"answers-base": "own"}, state_2="hearing")

    women = desk.run("sullivan", {"data": table, **WITH_LIFE_TABLE}, ["sex"])["female"]

    found = column(women, "states", "dfle", "state")
    for state in ("sight", "hearing"):
        groups = WOMEN[WOMEN[state] != SILENT].groupby(WOMEN.age.clip(upper=85) // 5)
        free = np.array([share(each, each[state] == 2) for _, each in groups])
        assert found[state] == approx(free @ PERSON_YEARS / 1e5)
    both = WOMEN[(WOMEN.sight != SILENT) & (WOMEN.hearing != SILENT)]
    assert pd.read_csv(table).query("sex == 'female'").sample_size.sum() == len(both)


@pytest.mark.parametrize("base", ["", "own"])
def test_washington_group(desk, base):
    levels = {"other": "1", "some": "2", "a_lot": "3", "cannot": "4", "not_stated": "99"}
    columns = {"seeing": "seeing", "walking": "walking"}
    table = desk.by_form("washington-group", columns, levels | {"base": base})

    [result] = desk.run("disability-prevalence", {"data": table}).values()

    aged = P[P.age // 5 == 12]
    both = aged[(aged.seeing != SILENT) & (aged.walking != SILENT)]
    worst = np.maximum(both.seeing, both.walking)
    seeing = aged[aged.seeing != SILENT] if base else both
    found = {r["state"]: r["prevalence"] for r in result["tables"]["by_age"] if r["age"] == 60}
    expected = {
        "overall_wg1": share(both, worst >= 2),
        "overall_wg2": share(both, (worst >= 3) | ((both.seeing == 2) & (both.walking == 2))),
        "overall_wg3": share(both, worst >= 3),
        "overall_wg4": share(both, worst == 4),
        "seeing_wg3": share(seeing, seeing.seeing >= 3),
    }
    assert {state: found[state] for state in expected} == approx(expected)


@covers("disability-indicators")
def test_indicators_by_disability(desk):
    columns = {"sex": "sex", "status": "disabled", "in_couple": "couple", "work": "work"}
    codes = {"status-disabled": "1", "status-not_disabled": "2", "work-other": "3"}
    codes |= {"in_couple-in_couple": "1", "in_couple-other": "2"}
    codes |= {"work-employed": "1", "work-unemployed": "2"}
    keys = {"status": P.disabled.map({1: "disabled", 2: "not_disabled"}), "sex": SEX}
    keys["age"] = P.age.astype(str).where(P.age < 85, "85+")
    amounts = {"in_couple": P.couple == 1, "employed": P.work == 1, "unemployed": P.work == 2}

    desk.agree(
        "disability-indicators",
        {"data": desk.by_form("indicators", columns, fields=codes)},
        {"data": sums(P, keys, population=1, **amounts)},
    )


@covers("multistate")
def test_moves_between_two_interviews(desk):
    codes = {"disabled": "1", "healthy": "2", "dead": "3"}
    table = desk.by_form("transitions", {"before": "disabled", "after": "later"}, codes)
    moves = {
        f"{first}_to_{second}": ((P.disabled == int(a)) & (P.later == int(b))) / P.w.mean()
        for first, a in (("healthy", 2), ("disabled", 1))
        for second, b in (("healthy", 2), ("disabled", 1), ("dead", 3))
    }
    derived = sums(P, {"age": fives(P.age)}, **moves)

    desk.agree("multistate", {"data": table}, {"data": derived}, kind="counts", years_between=2)


@covers("multiple-decrement")
def test_exits_from_health(desk):
    codes = {"other": "2", **named(disability=1, death=3)}
    healthy = {"only-other": "2", "only-leave_out": "1"}
    table = desk.by_form("exits", {"exit": "later", "only": "disabled"}, codes, healthy)
    exits = {"disability": P.later == 1, "death": P.later == 3}
    derived = sums(P[P.disabled == 2], {"age": fives(P.age)}, population=1, **exits)

    desk.agree(
        "multiple-decrement", {"data": table}, {"data": derived}, kind="counts", years_between=2
    )


@covers("life-table")
def test_death_records_are_joined_to_a_census(desk):
    dead = {"only-other": "1", "only-leave_out": "0"}
    deaths = desk.by_form("deaths", {"sex": "sex", "only": "died"}, fields=dead)
    population = desk.by_form("population", {"sex": "sex"}, fields={"age-width": 1})

    women = desk.run("life-table", {"data": [deaths, population]}, ["sex"])["female"]

    starts = [0, 1, *range(5, 90, 5)]
    groups = WOMEN.groupby(pd.cut(WOMEN.age, [*starts, 200], right=False, labels=starts))
    expected = {start: share(each, each.died == 1) for start, each in groups}
    assert column(women, "life_table", "mx") == approx(expected)


@for_each({"life-expectancy-decomposition": {"compare": "sex"}, "temporary-life-expectancy": {}})
def test_deaths_by_cause(desk, method, arguments):
    causes = {"cancer": 1, "heart": 2, "other_causes": 3}
    columns = {"sex": "sex", "cause": "cause"}
    table = desk.by_form("causes", columns, named(**causes), {"age-starts": ""})
    derived = sums(P, BY_SEX, **{name: P.cause == code for name, code in causes.items()})
    longer = LIFE_TABLE.assign(sex="female", Lx=PERSON_YEARS * 1.01)
    tables = {"life_table": pd.concat([LIFE_TABLE.assign(sex="male"), longer])}

    by = [] if arguments else ["sex"]
    desk.agree(method, {"causes": table}, {"causes": derived}, by, tables, **arguments)


@covers("separation-factor")
def test_infant_deaths_by_age_at_death(desk):
    ages = {"0m": [0], "1-5m": ["1..5"], "6-11m": ["6..11"]}
    by = {"age_at_death": {"column": "months", "codes": ages}}
    table = desk.by_recipe({"by": by, "weight": {"column": "w"}, "total": "deaths"})
    labels = pd.cut(P.months, [0, 1, 6, 12], right=False, labels=list(ages)).astype(str)

    derived = sums(P, {"age_at_death": labels}, deaths=1)
    desk.agree("separation-factor", {"data": table}, {"data": derived})


def marital(desk):
    return desk.by_form("marital-status", {"sex": "sex", "status": "marital"}, MARITAL)


def derived_marital():
    return sums(P, BY_SEX, total=1, single=P.marital == 1, not_stated=P.marital == SILENT)


@for_each({name: {} for name in ("smam", "coale-period", "coale-mcneil", "first-marriage-age")})
def test_marital_status(desk, method, arguments):
    found = desk.agree(method, {"data": marital(desk)}, {"data": derived_marital()}, ["sex"])

    if method == "smam":
        groups = WOMEN[WOMEN.marital != SILENT].groupby(WOMEN.age // 5 * 5)
        single = pd.Series({age: share(each, each.marital == 1) for age, each in groups})
        never = single[[45, 50]].mean()
        hajnal = (15 + 5 * single.loc[15:45].sum() - 50 * never) / (1 - never)
        assert found["female"]["summary"]["smam"] == approx(hajnal)


def test_ages_at_first_union_by_age_at_interview(desk):
    codes = {"age-years": "15..49", "age-leave_out": "0..14, 50..97"}
    codes |= {"age_at_marriage-years": "10..60", "age_at_marriage-never": "blank"}
    table = desk.by_form("first-unions", {"sex": "sex", "age_at_marriage": "union_age"}, (), codes)
    asked = P[P.age.between(15, 49)]
    union = asked.union_age.astype("Int64").astype("string").fillna("")
    keys = {"sex": SEX, "age_at_marriage": union, "age": asked.age}
    derived = sums(asked, keys, count=1 / asked.groupby("sex").w.transform("mean"))

    found = desk.agree("coale-mcneil", {"data": table}, {"data": derived}, ["sex"])

    # The records were drawn with a mean age of 13 + 4 × 2 years for women, and 3 more for men.
    means = {sex: each["summary"]["marriage_age"] for sex, each in found.items()}
    assert means == approx({"female": 21, "male": 24}, abs=0.3)


@covers("coale-cohort")
def test_first_unions_of_a_cohort(desk):
    codes = {"age-years": "13..49", "age-leave_out": "blank"}
    codes |= {"only-other": "40..49", "only-leave_out": "0..39, 50..97"}
    table = desk.by_form("cohort-unions", {"age": "union_age", "only": "age"}, (), codes)
    cohort = P[P.age.between(40, 49)].dropna(subset="union_age")
    marriages = cohort.groupby(cohort.union_age.astype(int)).w.sum()
    derived = marriages.reindex(range(13, 50), fill_value=0).rename_axis("age")

    derived = derived.reset_index(name="marriages")
    desk.agree("coale-cohort", {"data": table}, {"data": derived})


@covers("age-heaping", "age-sex-accuracy")
def test_age_heaping_and_accuracy(desk):
    table = desk.by_form("population", {"sex": "sex", "area": "region"}, fields={"age-width": 1})

    found = desk.run("age-heaping", {"data": table}, ["area", "sex"])

    adults = WOMEN[WOMEN.age.between(23, 62) & (WOMEN.region == "South")]
    whipple = 500 * share(adults, adults.age % 5 == 0)
    assert found["South, female"]["summary"]["whipple"] == approx(whipple)
    derived = sums(P, {"area": P.region, "age": fives(P.age)}, male=P.sex == 1, female=P.sex == 2)
    desk.agree("age-sex-accuracy", {"data": table}, {"data": derived}, ["area"])


@covers("mean-age-childbearing")
def test_births_in_the_last_year(desk):
    codes = {"age-years": "15..49", "age-leave_out": "0..14, 50..97"}
    columns = {"sex": "sex", "births": "births"}
    table = desk.by_form("births", columns, {"number": "0..3"}, codes)

    found = desk.run("mean-age-childbearing", {"data": table}, ["sex"], births_age="survey")

    mothers = WOMEN[WOMEN.age.between(15, 49) & (WOMEN.births == 1)]
    mean = np.average(mothers.age // 5 * 5 + 2.5, weights=mothers.w) - 0.5
    assert found["female"]["summary"]["mean_age"] == approx(mean)


@covers("child-mortality")
def test_a_woman_silent_on_survival_alone_still_counts_for_the_mean_parity(desk):
    columns = {"sex": "sex", "children_born": "born", "children_surviving": "surviving"}
    table = desk.by_form("children", columns, NUMBERS)

    [result] = desk.run("child-mortality", {"data": table}, not_stated="exclude").values()

    for age in (20, 30, 45):
        stated = WOMEN[(WOMEN.age // 5 * 5 == age) & (WOMEN.born != SILENT)]
        both = stated[stated.surviving != SILENT]
        dead = 1 - (both.w * both.surviving).sum() / (both.w * both.born).sum()
        parity = np.average(stated.born, weights=stated.w)
        assert column(result, "estimates", "mean_parity")[age] == approx(parity)
        assert column(result, "estimates", "proportion_dead")[age] == approx(dead)


def children_by_sex(desk):
    columns = {"sex": "sex", "sons_born": "sons", "daughters_born": "daughters"}
    columns |= {"sons_surviving": "sons_alive", "daughters_surviving": "daughters_alive"}
    return desk.by_form("children-by-sex", columns, NUMBERS)


def derived_children():
    stated = P.born != SILENT
    full = stated & (P.surviving != SILENT)
    return pd.concat(
        sums(
            WOMEN,
            {"sex": sex, "age": fives(P.age)},
            women=1,
            children_born=P[who] * full,
            children_surviving=P[f"{who}_alive"].fillna(0) * full,
            children_born_both_sexes=P.born * stated,
            childless=P.born == 0,
            parity_not_stated=~stated,
        )
        for sex, who in (("male", "sons"), ("female", "daughters"))
    )


@pytest.mark.parametrize(("by", "rule"), [(["sex"], "el-badry"), ([], "childless")])
def test_sons_and_daughters(desk, by, rule):
    tabulated, derived = {"data": children_by_sex(desk)}, {"data": derived_children()}

    desk.agree("child-mortality", tabulated, derived, by, not_stated=rule)


def relatives(desk, who, kind="relatives", **columns):
    codes = {"answers-leave_out": "blank"} | ({"age-leave_out": "blank"} if columns else {})
    sex = {"sex": "sex"} if who == "spouse" else {}
    return desk.by_form(kind, {"relative": who, **sex, **columns}, RELATIVE, codes)


def derived_relatives(who, keys):
    return sums(P.dropna(subset=who), keys, alive=P[who] == 1, dead=P[who] == 2)


BY_DURATION = {"sex": SEX, "duration": fives(P.years_wed.dropna(), 40)}


@covers("orphanhood")
@pytest.mark.parametrize(("parent", "mean_age"), [("mother", 27), ("father", 32)])
def test_parents(desk, parent, mean_age):
    derived = derived_relatives(parent, {"age": fives(P.age)})

    tables = {"data": relatives(desk, parent)}, {"data": derived}
    desk.agree("orphanhood", *tables, parent=parent, mean_age=mean_age, **ADULT)


@covers("widowhood")
@pytest.mark.parametrize("by_duration", [False, True])
def test_first_spouses(desk, by_duration):
    arguments = {"kind": "spouses-by-duration", "age": "years_wed"} if by_duration else {}
    derived = derived_relatives("spouse", BY_DURATION if by_duration else BY_SEX)

    tables = {"data": relatives(desk, "spouse", **arguments)}, {"data": derived}
    options = {"smam_female": 21, "smam_male": 24, "l2_female": 0.94, "l2_male": 0.92}
    options |= {"marriage_age_female": 20, "marriage_age_male": 23}
    desk.agree("widowhood", *tables, ["sex"], **options)


@covers("siblings")
def test_sisters_and_brothers(desk):
    columns = {f"{who}_{fate}" for who in ("sisters", "brothers") for fate in ("alive", "dead")}
    table = desk.by_form("siblings", {name: name for name in columns}, NUMBERS)
    stated = P[(P.sisters_alive != SILENT) & (P.brothers_alive != SILENT)]
    derived = pd.concat(
        sums(stated, {"sex": sex, "age": fives(P.age)}, alive=P[f"{w}_alive"], dead=P[f"{w}_dead"])
        for sex, w in (("male", "brothers"), ("female", "sisters"))
    )

    desk.agree("siblings", {"data": table}, {"data": derived}, ["sex"], **ADULT)


@covers("survey-life-tables")
def test_a_whole_survey(desk):
    by_duration = relatives(desk, "spouse", "spouses-by-duration", age="years_wed")
    tabulated = {"children": children_by_sex(desk), "marital": marital(desk)}
    derived = {"children": derived_children(), "marital": derived_marital()}
    for parent, spouse in (("mother", "wife"), ("father", "husband")):
        tabulated[f"orphanhood_{parent}"] = relatives(desk, parent)
        derived[f"orphanhood_{parent}"] = derived_relatives(parent, {"age": fives(P.age)})
        tabulated[f"widowhood_{spouse}"] = relatives(desk, "spouse")
        derived[f"widowhood_{spouse}"] = derived_relatives("spouse", BY_SEX)
        tabulated[f"widowhood_{spouse}_duration"] = by_duration
        derived[f"widowhood_{spouse}_duration"] = derived_relatives("spouse", BY_DURATION)

    desk.agree("survey-life-tables", tabulated, derived, mean_age_mother=27, mean_age_father=32)


def test_no_method_that_takes_counts_by_age_is_left_out():
    """A standard only weights other figures."""
    takers = {
        method.id
        for method in catalogue().values()
        for role, spec in method.inputs.items()
        if role not in ("standard", "life_table")
        and {"age", "age_at_death"} & {*spec.keys, *spec.optional_keys}
        and (spec.others or any(each.count and each.name != "lx" for each in spec.columns))
    }

    assert takers == COVERED
