"""Tidy tables and results, to and from their stored form."""

from typing import IO, Any

import pandas as pd

from demoweb.pipeline.archive import Reader, Writer
from demoweb.pipeline.stored_result import StoredResult, findings_of, write_result
from demoweb.presenting.evidence import Evidence
from demoweb.reading import Answer, Part, Question, Recipe, Table
from methods.core.problems import Finding


def store_table(table: Table) -> bytes:
    writer = Writer()
    return writer.close(
        version=1,
        kind="table",
        rows=writer.column(table.frame.index.to_numpy()),
        columns=writer.columns({str(name): c.to_numpy() for name, c in table.frame.items()}),
        recipe=table.recipe.plain(),
        sheets=table.sheets,
        captions=table.captions,
        notes=table.notes,
        faults=table.faults,
        bad_cells=table.bad_cells,
        questions=table.questions,
        parts=table.parts,
    )


def load_table(file: IO[bytes]) -> Table:
    reader = Reader(file)
    stored = reader.manifest
    return Table(
        pd.DataFrame(reader.columns(stored["columns"]), index=reader.column(stored["rows"])),
        Recipe.parse(stored["recipe"]),
        stored["sheets"],
        stored["captions"],
        findings_of(stored["notes"]),
        findings_of(stored["faults"]),
        findings_of(stored["bad_cells"]),
        [_question(*each) for each in stored.get("questions", [])],
        [Part(*each) for each in stored.get("parts", [])],
    )


def store_evidence(evidence: Evidence) -> bytes:
    return write_result(evidence)


def load_evidence(file: IO[bytes]) -> Evidence:
    return StoredResult(file).whole()


def _question(finding: list[Any], answers: list[list[Any]]) -> Question:
    return Question(
        Finding(*finding),
        [
            Answer(text if isinstance(text, str) else Finding(*text), patch)
            for text, patch in answers
        ],
    )
