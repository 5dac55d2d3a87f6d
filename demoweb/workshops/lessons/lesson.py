"""A lesson with its tables, which the library computes. No answer is written in its file."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from pydantic import ValidationError

from demoweb.paths import FIXTURES
from demoweb.pipeline.running import make_plan, run_plan
from demoweb.pipeline.supplied import Supplied, from_bytes, from_result, in_file
from demoweb.presenting.evidence import Evidence
from demoweb.reading import Recipe
from demoweb.reading.cells import text_of
from demoweb.reading.formats import read_grid
from demoweb.workshops.lessons.schema import Figure, Question, Rows, Script
from methods.core.language import N_
from methods.core.problems import Problem, Refusal
from methods.core.tidy import as_label

BAD_LESSON = Problem("bad_lesson", N_("The lesson cannot be used. Correct its file: {reason}"))


class Lesson:
    """Raises `Refusal` for a fault in the file, so that no participant meets one midway."""

    def __init__(self, path: Path) -> None:
        self.id = path.stem
        try:
            self.script = Script.model_validate(tomllib.loads(path.read_text("utf-8-sig")))
            self.contents = {
                name: _find(data.file, path.parent).read_bytes()
                for name, data in self.script.data.items()
            }
            self._supplied: dict[tuple[str, str], Supplied] = {}
            self.evidence: dict[str, Evidence] = {}
            self._try_out()
        except Refusal as refusal:
            reason = str(refusal)
        except ValidationError as invalid:
            first = invalid.errors()[0]
            reason = f"{'.'.join(map(str, first['loc']))}: {first['msg']}".lstrip(": ")
        except (OSError, ValueError) as error:
            reason = str(error)
        else:
            return
        raise Refusal(in_file(BAD_LESSON(reason=reason), path.name))

    def file_name(self, data: str) -> str:
        given = self.script.data[data]
        return (given.name or given.file).replace("/", "-")

    def recipe(self, data: str) -> Recipe:
        return Recipe.parse(self.script.data[data].recipe)

    def supply(self, table: str, role: str = "") -> Supplied:
        if (table, role) not in self._supplied:
            name, of_run, own = table.partition("/")
            self._supplied[table, role] = (
                from_result(role, name, "", self.evidence[name], own)
                if of_run
                else from_bytes(role, self.file_name(name), self.contents[name], self.recipe(name))
            )
        return self._supplied[table, role]

    def rows(self, asked: Rows, columns: list[str]) -> pd.DataFrame:
        frame = self.supply(asked.table).source.frame
        for column in (*asked.where, *columns):
            if column not in frame:
                raise ValueError(f"{asked.table} has no column {column}")
        for column, given in asked.where.items():
            wanted = {as_label(each) for each in (given if isinstance(given, list) else [given])}
            frame = frame[frame[column].map(as_label).isin(wanted)]
            if lacking := wanted - {*frame[column].map(as_label)}:
                raise ValueError(f"{asked.table} has no row with {column} = {min(lacking)}")
        return frame

    def labels(self, data: str) -> dict[str, str]:
        """What the methods that take this data call its columns."""
        return {
            column.name: column.label
            for name, planned in self.script.runs.items()
            for role, table in planned.inputs.items()
            if table == data
            for column in self.evidence[name].result.method.inputs[role].columns
        }

    def cells(self, data: str, first: int, last: int) -> list[list[str]]:
        """Rows of the file as text, all of one length. They are counted from 1."""
        rows = read_grid(self.contents[data], self.recipe(data)).rows
        if not first <= last <= len(rows):
            raise ValueError(f"{data} has no rows {first} to {last}")
        texts = [[text_of(cell) for cell in row] for row in rows[first - 1 : last]]
        width = max(map(len, texts))
        return [row + [""] * (width - len(row)) for row in texts]

    def answer(self, question: Question) -> float:
        minus = self._figure(question.minus) if question.minus else 0
        return question.times * (self._figure(question.answer) - minus)

    def _figure(self, figure: Figure) -> float:
        cells = self.rows(figure, [figure.column])[figure.column].astype(float)
        if cells.isna().any():
            raise ValueError(f"{figure.table} lacks a figure in {figure.column}")
        return float(cells.sum())

    def _try_out(self) -> None:
        for name in self.script.data:
            self.recipe(name)
        for name in dict.fromkeys(step.run for step in self.script.steps if step.run):
            planned = self.script.runs[name]
            supplied = self._inputs(planned.inputs)
            self.evidence[name] = run_plan(make_plan(planned.request, supplied), supplied)
            for error in self.evidence[name].result.group_errors.values():
                raise Refusal(error)
        for step in self.script.steps:
            for excerpt in step.show:
                if excerpt.file_rows:
                    self.cells(excerpt.table, *excerpt.file_rows)
                else:
                    self.rows(excerpt, excerpt.columns)
            if step.question:
                self.answer(step.question)

    def _inputs(self, tables: Mapping[str, str]) -> list[Supplied]:
        return [self.supply(table, role) for role, table in tables.items()]


def _find(file: str, beside: Path) -> Path:
    """A lesson may come from a stranger, and must not hand out the server's other files."""
    for folder in (beside.resolve(), FIXTURES.resolve()):
        if (path := (folder / file).resolve()).is_relative_to(folder) and path.is_file():
            return path
    raise ValueError(f"{file} is neither beside the lesson nor among the examples")
