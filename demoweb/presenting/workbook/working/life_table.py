"""The working of `life-table`, from any of its four forms of input."""

from demoweb.presenting.workbook.layout import Column, Look
from demoweb.presenting.workbook.terms import IF, SQRT, SUM, Operand, Term, given_or
from demoweb.presenting.workbook.working import kannisto, separation
from demoweb.presenting.workbook.working.desk import Desk
from methods.core.ages import Ages
from methods.core.language import N_

TABLE = "life_table"
PASSES = 12
"""For a(0) and q(0), which depend on each other. Each pass gains more than one digit."""
ITERATED = N_(
    "Orange cells were found by iteration, because a(x) and m(x) depend on each other. They are "
    "values, and do not follow the inputs."
)


def build(desk: Desk) -> None:
    work = _Work(desk)
    work.closed_groups()
    work.follow_survivors(work.open_group())
    if work.form == "deaths":
        work.standard_errors()
    work.summarise()


class _Work:
    def __init__(self, desk: Desk) -> None:
        options, data = desk.options, desk.inputs["data"]
        self.desk, self.options, self.form = desk, options, data.form[0]
        self.details = desk.wording.result.details.of(desk.group)
        self.closed, self.last = data.ages[:-1], len(data.ages) - 1
        self.has_rates = self.form in ("deaths", "mx")
        counted = data.form if self.form == "deaths" else ()
        if not self.has_rates and any(map(self._is_greville, range(self.last))):
            desk.sheet.line(desk.say(ITERATED))
        self.settings = desk.settings(
            radix=options.radix,
            period_years=options.period_years if counted else None,
            completeness=options.completeness if counted else None,
            confidence=options.confidence if counted and desk.has_analytic_limits else None,
            f0=options.f0,
            q0_1=options.q0_1,
            open_ex=options.open_ex,
        )
        optional = [name for name in (*(["completeness"] if counted else []), "ax") if name in data]
        self.given = desk.given(
            "data", data, [*data.form, *optional], counts=counted, prorated=counted
        )
        self.ages = Ages.starting_at(desk.computed(TABLE)["age"])
        self.table = desk.by_age(desk.wording.table_title(TABLE), self.ages)
        self.n = desk.widths(self.table, self.ages)
        self.mx = self._column("mx")
        if self.has_rates:
            self.by_rule = desk.step(self.table, "a*", N_("Separation factor by rule"), 3)
        self.ax, self.qx, self.lx, self.dx, self.Lx, self.Tx, self.ex = map(
            self._column, ("ax", "qx", "lx", "dx", "Lx", "Tx", "ex")
        )

    def closed_groups(self) -> None:
        n, mx, ax, qx = self.n, self.mx, self.ax, self.qx
        for row in range(self.last):
            if row == 0 and "q0_1" in self.settings:
                qx[row] = self.settings["q0_1"]
            elif self.has_rates:
                mx[row] = self._rate(row)
            elif self.form == "qx":
                qx[row] = self.given["qx"][row]
            else:
                qx[row] = 1 - self.given["lx"][row + 1] / self.given["lx"][row]
        for row in range(self.last):
            if row in mx:
                ax[row] = self._survivable(self._factor(row), row)
                qx[row] = self._probability(row, ax[row])
                continue
            if self._is_greville(row) and not self._has_own_factor(row):
                ax.hold_one(row, self.desk.computed(TABLE)["ax"][row], Look.ITERATED)
            else:
                ax[row] = IF(qx[row] > 0, self._factor(row), n[row] / 2)
            mx[row] = qx[row] / (n[row] - (n[row] - ax[row]) * qx[row])

    def open_group(self) -> Term:
        """The life expectancy in it. A model may first add closed groups."""
        n, mx, ax, qx = self.n, self.mx, self.ax, self.qx
        qx[-1] = 1
        if self.details["closed_by"][0] == "rate":
            mx[-1] = self._rate(self.last)
            ax[-1] = 1 / mx[-1]
            return ax[-1]
        if self.details["closed_by"][0] == "given":
            ax[-1] = self.settings["open_ex"]
        else:
            model = kannisto.extend(self.desk, self.given.ages, mx)
            for row in range(self.last, len(self.ages) - 1):
                qx[row], ax[row] = model.qx[row - self.last], model.ax[row - self.last]
                mx[row] = qx[row] / (n[row] - (n[row] - ax[row]) * qx[row])
            ax[-1] = model.ex[len(self.ages) - 1 - self.last]
        mx[-1] = 1 / ax[-1]
        return ax[-1]

    def follow_survivors(self, open_ex: Term) -> None:
        lx, rows = self.lx, range(len(self.ages))
        lx[0] = self.settings["radix"]
        for row in rows[1:]:
            lx[row] = lx[row - 1] * (1 - self.qx[row - 1])
        self.dx.fill(lx[row] * self.qx[row] for row in rows)
        self.Lx.fill(self.n[row] * lx[row + 1] + self.ax[row] * self.dx[row] for row in rows[:-1])
        self.Lx[-1] = lx[-1] * open_ex
        self.Tx.fill(SUM(self.Lx.span(row)) for row in rows)
        self.ex.fill(self.Tx[row] / lx[row] for row in rows)

    def standard_errors(self) -> None:
        deaths, last, rows = self.given["deaths"], self.last, range(self.last + 1)
        part = self.desk.step(self.table, "v", N_("Term of the variance"), 0)
        for row in rows[:-1]:
            at_stake = self.lx[row] * (self.n[row] - self.ax[row] + self.ex[row + 1])
            variance = at_stake**2 * self.qx[row] ** 2 * (1 - self.qx[row]) / deaths[row]
            part[row] = IF(deaths[row] > 0, variance, 0)
        of_open_group = IF(deaths[last] > 0, self.Tx[last] ** 2 / deaths[last], 0)
        part[last] = of_open_group if self.options.open_variance else 0
        se = self._column("ex_se")
        se.fill(SQRT(SUM(part.span(row, last + 1))) / self.lx[row] for row in rows)
        if "z" in self.settings:
            z = self.settings["z"]
            self._column("ex_lower").fill(self.ex[row] - z * se[row] for row in rows)
            self._column("ex_upper").fill(self.ex[row] + z * se[row] for row in rows)

    def summarise(self) -> None:
        row = {age: row for row, age in enumerate(self.ages.lower.tolist())}
        formulas = {f"e{age}": self.ex[row[age]] for age in (0, 60, 65) if age in row}
        for start, end in ((0, 1), (1, 5), (0, 5), (15, 50), (15, 60)):
            if start in row and end in row:
                formulas[f"q{start}_{end}"] = 1 - self.lx[row[end]] / self.lx[row[start]]
        if formulas:
            table = self.desk.results()
            for key, formula in formulas.items():
                self.desk.answer(table, key, formula)

    def _column(self, key: str) -> Column:
        return self.desk.figure(self.table, TABLE, key, self.ages)

    def _rate(self, row: int) -> Term:
        if self.form == "mx":
            return self.given["mx"][row]
        exposure = self.given["population"][row] * self.settings["period_years"]
        share = self.settings.get("completeness")
        if "completeness" in self.given:
            own = self.given["completeness"][row]
            share = own if share is None else given_or(own, share)
        return self.given["deaths"][row] / (exposure if share is None else exposure * share)

    def _probability(self, row: int, ax: Operand) -> Term:
        n, mx = self.n[row], self.mx[row]
        return n * mx / (1 + (n - ax) * mx)

    def _is_greville(self, row: int) -> bool:
        adult = self.closed.widths[row] == 5 and self.closed.lower[row] >= 15
        return bool(adult and self.options.ax_rule == "greville")

    def _has_own_factor(self, row: int) -> bool:
        return "ax" in self.given and not self.given["ax"][row].empty

    def _factor(self, row: int) -> Term:
        """a(x): the input's own, or else the rule's."""
        options, labels = self.options, self.closed.labels[: row + 1].tolist()
        if self._is_greville(row) and not self.has_rates:
            return self.given["ax"][row]
        if self._is_greville(row):
            rule = separation.greville(self.mx, self.closed, row)
        elif labels == ["0"]:
            rule = self.settings["f0"] if "f0" in self.settings else self._infants()
        elif labels == ["0", "1-4"] and options.a1_rule == "coale-demeny":
            rule = separation.coale_demeny("a1", self.qx[0], self.details["sex"][0], options.family)
        else:
            rule = self.n[row] / 2
        return given_or(self.given["ax"][row], rule) if "ax" in self.given else rule

    def _survivable(self, factor: Term, row: int) -> Term:
        """A factor that would leave no survivors gives way to that of a constant hazard."""
        n, mx = self.n[row], self.mx[row]
        self.by_rule[row] = factor
        ruled = self.by_rule[row]
        return IF(mx > 0, IF(ruled * mx < 1, ruled, separation.constant_hazard(mx, n)), n / 2)

    def _infants(self) -> Term:
        if 0 in self.qx:
            return self._infants_by_rule(self.qx[0])
        title = self.desk.say(N_("Separation factor at age 0, found in passes"))
        table = self.desk.sheet.table(title, [str(number + 1) for number in range(PASSES)])
        qx, ax = (table.column(key, self.desk.wording.quantity(TABLE, key)) for key in ("qx", "ax"))
        for row in range(PASSES):
            qx[row] = self._probability(0, ax[row - 1] if row else 0.5)
            ax[row] = self._infants_by_rule(qx[row])
        return ax[-1]

    def _infants_by_rule(self, q0: Term) -> Term:
        sex = self.details["sex"][0]
        if self.options.f0_rule == "coale-demeny":
            return separation.coale_demeny("a0", q0, sex, self.options.family)
        return separation.andreev_kingkade(q0, sex)
