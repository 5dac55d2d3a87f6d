"""Bytes to a tidy table: the file's format, then its layout, its labels and its numbers."""

from demoweb.reading.parts import Part
from demoweb.reading.questions import Answer, Question
from demoweb.reading.recipe import Recipe
from demoweb.reading.table import Table, read_table, table_of

__all__ = ["Answer", "Part", "Question", "Recipe", "Table", "read_table", "table_of"]
