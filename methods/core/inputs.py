"""How a method declares the tables that it takes."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from methods.core.language import N_
from methods.core.problems import Problem
from methods.core.resampling.declaration import Sampling

GROUPING_NAMES = ("sex", "area", "year")
GROUPING_SUFFIXES = ("_code", "_id", "_name")
WIDTH = "n"
AGGREGATE = "aggregate"
PERCENT = "_percent"
STANDARD_ERROR = "_se"
SAMPLE_SIZE = "sample_size"
DESIGN_EFFECT = "design_effect"

FIVE_YEAR_AGES = (*(f"{age}-{age + 4}" for age in range(0, 85, 5)), "85+")
ABRIDGED_AGES = ("0", "1-4", *FIVE_YEAR_AGES[1:])


def is_grouping(name: str) -> bool:
    """Whether a column of this name tells populations apart."""
    return name in GROUPING_NAMES or name.endswith(GROUPING_SUFFIXES)


@dataclass(frozen=True)
class Column:
    """A column of numbers with a fixed name."""

    name: str
    label: str
    count: bool = False
    """True for persons or events, which can run into the thousands."""


SURVEY_COLUMNS = (
    Column(SAMPLE_SIZE, N_("Unweighted sample size"), count=True),
    Column(DESIGN_EFFECT, N_("Design effect")),
)
"""What a table of weighted counts adds, for its limits."""


@dataclass(frozen=True)
class OtherColumns:
    """Columns that the user names: one for each state, cause or transition."""

    label: str
    example: str
    names: Callable[[Sequence[str]], list[str]] = list
    """From the table's undeclared columns of numbers, the names that the method works with."""
    unless: tuple[str, ...] = ()
    """Declared columns that make up another form of the table, which needs no others."""
    marker: str = ""
    """A column with this in its name is one of them, even if none of its cells is a number."""

    def needed_beside(self, columns: Collection[str]) -> bool:
        return not (self.unless and set(self.unless) <= set(columns))


@dataclass(frozen=True)
class Input:
    """One table that a method takes, under a role such as `data` or `life_table`."""

    title: str
    help: str
    columns: tuple[Column, ...] = ()
    needs: tuple[tuple[str, ...], ...] = ()
    """Sets of columns, of which the table must hold one. The first makes the blank template."""
    others: OtherColumns | None = None
    keys: tuple[str, ...] = ("age",)
    """The columns that tell one population's rows apart. With none, it has a single row."""
    optional_keys: tuple[str, ...] = ()
    """Further keys, where the table has them. Unlike the others, they may also split the run."""
    own_keys: tuple[str, ...] = ()
    """Optional keys that mean something else in the other tables, as a parent's sex is not the
    respondent's. The run neither splits nor selects this table by them: the method picks rows."""
    missing_key: Problem | None = None
    """The refusal of a table that lacks a key, where there is a better cure than adding it."""
    always_stacked: bool = False
    """Whether several tables are put one below the other even if their columns differ."""
    pooled: bool = False
    """Whether the method adds up rows that agree in their keys, whatever groups they are of."""
    contiguous: bool = True
    """Whether gaps and overlaps in age are refused before the method sees the table."""
    single_ages: bool = False
    """Whether `0, 5, 10` means those ages alone, and never the starts of groups."""
    required: bool = True
    shared: Problem | None = None
    """For a table that may serve several groups, the warning that says so. Counts never may."""
    leads: bool = False
    """For a shared table: whether each population in it makes a group, whatever the others hold."""
    made_by: str = ""
    """The id of a method that makes this table from one figure for each population."""
    compared: bool = True
    """Whether option `compare` splits this table."""
    template_rows: tuple[str | tuple[str, ...], ...] = ABRIDGED_AGES
    template_columns: tuple[str, ...] = ()
    """The template's columns after the keys, where the first of `needs` would be too few."""
    more: str = ""
    """What only the help page adds to `help`. An empty line parts its paragraphs."""
    sampling: Sampling | None = None
    """How its counts are drawn again for replicates. Without it, the table is taken as exact."""

    def declares(self, name: str) -> bool:
        return any(column.name == name for column in self.columns)

    def form(self, columns: Collection[str]) -> tuple[str, ...] | None:
        """The first of `needs` that these columns meet."""
        return next((need for need in self.needs or [()] if set(need) <= set(columns)), None)

    def keys_among(self, columns: Collection[str]) -> tuple[str, ...]:
        """The keys of a table with these columns; none if it cannot be this input."""
        if not set(self.keys) <= set(columns) or self.form(columns) is None:
            return ()
        return (*self.keys, *(key for key in self.optional_keys if key in columns))

    def undeclared(self, measures: Sequence[str]) -> list[str]:
        taken = {*self.keys, *self.declared_in_percent(measures)}
        return [name for name in measures if not self.declares(name) and name not in taken]

    def declared_in_percent(self, measures: Sequence[str]) -> list[str]:
        """Columns such as `not_stated_percent`, which must not pass for the user's own."""
        stems = {name: name.removesuffix(PERCENT) for name in measures if self.others}
        return [n for n, stem in stems.items() if self.declares(stem) and not self.declares(n)]

    def other_names(self, measures: Sequence[str]) -> list[str]:
        return self.others.names(self.undeclared(measures)) if self.others else []

    def template(self) -> list[list[str]]:
        """The rows of a blank table to fill in, the header first."""
        measures = [*(self.needs[0] if self.needs else ())]
        measures += [self.others.example] if self.others else []
        measures = list(self.template_columns or measures)
        keys = [[row] if isinstance(row, str) else list(row) for row in self.template_rows]
        blanks = [""] * len(measures)
        return [[*self.keys, *measures], *(row + blanks for row in (keys if self.keys else [[]]))]
