"""What `bundle.json` holds, and how large a bundle may be."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, JsonValue, model_validator

from demoweb.pipeline.running import Request
from demoweb.reading.limits import MEGABYTE

VERSION = 1
MANIFEST = "bundle.json"
MOST_PARTS = 200
"""Of files, and of runs."""
MOST_UNPACKED = 2000 * MEGABYTE
MOST_JSON = 16 * MEGABYTE
"""Of the manifest, and of one group's line. Parsed JSON takes many times its length."""


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("text must not hold NUL")
    return text


Text = Annotated[str, AfterValidator(_storable)]
Name = Annotated[Text, Field(max_length=255)]
Number = Annotated[int, Field(ge=1)]
"""Files and runs are numbered from 1, in the order of their lists."""


class Entry(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True, allow_inf_nan=False)


class FileEntry(Entry):
    name: Name
    path: Name
    """Of the member of the zip. It is only ever looked up, never written to."""
    sha256: Name
    recipe: dict[str, JsonValue]
    """Whole: with all that was worked out, so that another release reads the file alike."""
    choices: dict[str, JsonValue] | None = None
    """The part of the recipe that a person gave."""
    source: Text = ""


class FromFile(Entry):
    role: Name
    file: Number


class FromRun(Entry):
    role: Name
    run: Number
    table: Name


class RunEntry(Entry):
    title: Annotated[Text, Field(max_length=200)] = ""
    method: Name
    method_version: Name
    application_version: Name
    options: dict[Text, Text | float | int | bool | list[Text | float | int | bool] | None]
    by: list[Text]
    where: dict[Text, list[Text]]
    inputs: list[FromFile | FromRun] = Field(max_length=MOST_PARTS)

    @property
    def request(self) -> Request:
        return Request(self.method, self.options, self.by, self.where)


class Manifest(Entry):
    kind: Literal["bundle"]
    version: int
    packed_with: dict[Name, Name]
    """The versions of Demoweb, Python and the numerical libraries."""
    files: list[FileEntry] = Field(max_length=MOST_PARTS)
    runs: list[RunEntry] = Field(min_length=1, max_length=MOST_PARTS)
    """Each after those whose tables it takes."""

    @model_validator(mode="after")
    def inputs_come_first(self) -> Self:
        for number, run in enumerate(self.runs, 1):
            for each in run.inputs:
                if isinstance(each, FromRun) and each.run >= number:
                    raise ValueError(f"run {number} takes run {each.run}, which is not before it")
                if isinstance(each, FromFile) and each.file > len(self.files):
                    raise ValueError(f"run {number} takes file {each.file}, which is not listed")
        return self


def result_path(run: int) -> str:
    return f"results/{run}.jsonl"
