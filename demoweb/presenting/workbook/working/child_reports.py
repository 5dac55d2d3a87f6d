"""Women's reports of their children on the sheet, and the mean parities as formulas."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from demoweb.presenting.workbook.layout import Column, Table
from demoweb.presenting.workbook.terms import INTERCEPT, MAX, Term, added
from demoweb.presenting.workbook.working.desk import Desk, Given
from methods.core.ages import Ages
from methods.core.batch import Batch
from methods.core.language import N_
from methods.mortality.child.options import END_OF_CHILDBEARING
from methods.mortality.child.parity import COLUMNS_NEEDED
from methods.mortality.child.reports import SURVIVAL, read_reports


@dataclass(frozen=True)
class Reports:
    mothers: list[int]
    born: Column
    dead: Column
    ratios: dict[str, Term]
    """The parity ratios that the groups of mothers allow."""

    def proportion_dead(self, age: int) -> Term:
        row = self.mothers.index(age)
        return self.dead[row] / self.born[row]


def reports(desk: Desk) -> Reports:
    data = desk.inputs["data"]
    ages = read_reports(data, desk.options).ages
    mothers = ages.lower.tolist()
    averages = bool((data.values("women", blank=True) == 1).all())
    parts = _by_sex(desk, data, ages, averages=averages)
    first = parts[0]

    table = desk.by_age(desk.say(N_("Children and mean parities")), ages)
    born = desk.step(table, "CEB", N_("Children ever born"), 3 if averages else 0)
    born.fill(added(part.at("children_born", age) for part in parts) for age in mothers)
    dead = desk.step(table, "CD", N_("Children dead"), 3 if averages else 0)
    dead.is_count = not averages and "children_dead" not in first
    dead.fill(added(_dead(part, age) for part in parts) for age in mothers)

    women = [first.at("women", age) for age in mothers]
    if desk.options.not_stated == "exclude":
        women = [first.at("women", age) - first.at("parity_not_stated", age) for age in mothers]
    elif desk.options.not_stated == "el-badry":
        beta = _el_badry(desk, table, first, [a for a in mothers if a < END_OF_CHILDBEARING])
        women = [everyone * (1 - beta) for everyone in women]
    parity = desk.figure(table, "estimates", "mean_parity", ages)
    parity.places = [
        place if age in desk.options.mothers else None
        for place, age in zip(parity.places, mothers, strict=True)
    ]
    both = "children_born_both_sexes"
    parity.fill(
        (first.at(both, age) if both in first else born[row]) / women[row]
        for row, age in enumerate(mothers)
    )
    ratios = {
        key: desk.answer(table, key, parity[mothers.index(age)] / parity[mothers.index(age + 5)])
        for key, age in (("p1_p2", 15), ("p2_p3", 20))
        if age in mothers
    }
    return Reports(mothers, born, dead, ratios)


def _by_sex(desk: Desk, data: Batch, ages: Ages, *, averages: bool) -> list[Given]:
    """The rows of each sex of child that is added up. The women stand with the first."""
    children = ["children_born", next(name for name in SURVIVAL if name in data)]
    women = ["women", *COLUMNS_NEEDED[desk.options.not_stated], "children_born_both_sexes"]
    parts = {"": data}
    if "sex" in data.keys:
        labels = data.key("sex")
        present = [*dict.fromkeys(labels[np.isin(data.ages.lower, ages.lower)])]
        parts = {sex: data[labels == sex] for sex in (["both"] if "both" in present else present)}
    given: list[Given] = []
    for sex, part in parts.items():
        names = [name for name in (children if given else women + children) if name in data]
        counts = [name for name in names if name != "proportion_dead"]
        given.append(
            desk.given(
                "data",
                part,
                names,
                counts=() if averages else counts,
                prorated=counts,
                ages=ages,
                about=desk.wording.label("sex", sex),
                labels={"sex": sex} if sex else {},
            )
        )
    return given


def _dead(part: Given, age: int) -> Term:
    if "children_dead" in part:
        return part.at("children_dead", age)
    if "children_surviving" in part:
        return part.at("children_born", age) - part.at("children_surviving", age)
    return part.at("children_born", age) * part.at("proportion_dead", age)


def _el_badry(desk: Desk, table: Table, given: Given, mothers: Sequence[int]) -> Term:
    """The intercept of the least-squares line, or 0 if it is negative."""
    u, z = (
        desk.step(table, key, label, 4)
        .fill(given.at(name, age) / given.at("women", age) for age in mothers)
        .span(0, len(mothers))
        for key, label, name in (
            ("U", N_("Share of unstated parity"), "parity_not_stated"),
            ("Z", N_("Share childless"), "childless"),
        )
    )
    return desk.answer(table, "el_badry_beta", MAX(0, INTERCEPT(u, z)))
