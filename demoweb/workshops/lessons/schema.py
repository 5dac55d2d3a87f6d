"""What a lesson's file may hold. `docs/lessons.md` explains it to trainers."""

from collections.abc import Container, Iterable, Iterator
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, PositiveInt, model_validator

from demoweb.pipeline.running import Request

Slug = Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{1,50}$")]
Label = str | int


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True)


class Data(Part):
    file: str
    """Beside the lesson, or among the examples."""
    name: str = Field("", max_length=200)
    """What participants see it called, if not by its file."""
    source: str
    recipe: dict[str, Any] = Field(default_factory=dict)


class PlannedRun(Part):
    title: str = Field(max_length=200)
    method: str
    inputs: dict[str, str] = Field(default_factory=dict)
    """For each role, a table: the name of some data, or `RUN/TABLE`."""
    options: dict[str, Any] = Field(default_factory=dict)
    by: list[str] = Field(default_factory=list)
    where: dict[str, Label | list[Label]] = Field(default_factory=dict)

    @property
    def request(self) -> Request:
        return Request(self.method, self.options, self.by, self.where)


class Rows(Part):
    table: str
    where: dict[str, Label | list[Label]] = Field(default_factory=dict)


class Excerpt(Rows):
    title: str
    columns: list[str] = Field(default_factory=list)
    file_rows: tuple[PositiveInt, PositiveInt] | None = None
    """The first and last row of a file to show as they stand, before any reading."""

    @model_validator(mode="after")
    def shows_one_thing(self) -> Self:
        if bool(self.columns) == bool(self.file_rows):
            raise ValueError("give either columns or file_rows")
        if self.file_rows and (self.where or "/" in self.table):
            raise ValueError("file_rows takes the name of some data, and no where")
        return self


class Figure(Rows):
    """A column's figure in the chosen row, or its sum over several."""

    column: str


class Question(Part):
    text: str
    answer: Figure
    minus: Figure | None = None
    times: float = 1
    decimals: int = Field(ge=0, le=10)
    within: float | None = Field(None, ge=0)
    """By default, one unit of the last decimal."""
    hint: str
    explanation: str = ""


class Step(Part):
    id: Slug
    title: str
    text: str
    data: Slug | None = None
    run: Slug | None = None
    beside: Slug | None = None
    """An earlier run, shown next to this step's."""
    result_after_answer: bool = False
    """For a run whose main figures would give the answer away."""
    show: list[Excerpt] = Field(default_factory=list)
    question: Question | None = None


class Script(Part):
    title: str
    summary: str
    data: dict[Slug, Data] = Field(default_factory=dict)
    runs: dict[Slug, PlannedRun] = Field(default_factory=dict)
    steps: list[Step] = Field(min_length=1)

    @model_validator(mode="after")
    def names_are_known(self) -> Self:
        """A participant takes the steps in order, so a run may use only those made before it."""
        if len({step.id for step in self.steps}) < len(self.steps):
            raise ValueError("two steps have the same id")
        made: set[str] = set()
        for step in self.steps:
            for name, known in ((step.data, self.data), (step.run, self.runs), (step.beside, made)):
                if name and name not in known:
                    raise ValueError(f"step {step.id} names {name}, which is not defined before it")
            if step.run:
                self._require_tables(self.runs[step.run].inputs.values(), made)
                made.add(step.run)
            asked = [step.question.answer, step.question.minus] if step.question else []
            self._require_tables([rows.table for rows in (*step.show, *asked) if rows], self.runs)
        if idle := self.runs.keys() - made:
            raise ValueError(f"no step makes the run {min(idle)}")
        return self

    def _require_tables(self, tables: Iterable[str], runs: Container[str]) -> None:
        for table in tables:
            name, of_run, _ = table.partition("/")
            if name not in (runs if of_run else self.data):
                raise ValueError(f"the table {table} is not defined before its use")

    def texts(self) -> Iterator[str]:
        """All that a participant reads, for the translators."""
        yield from (self.title, self.summary, *(run.title for run in self.runs.values()))
        for step in self.steps:
            yield from (step.title, step.text, *(excerpt.title for excerpt in step.show))
            if asked := step.question:
                yield from filter(None, (asked.text, asked.hint, asked.explanation))
