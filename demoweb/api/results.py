"""The shape of a result's JSON, which `demoweb.presenting.as_json` writes."""

from pydantic import BaseModel, ConfigDict, Field

from demoweb.api.common import Json, Message

Row = dict[str, float | int | bool | str | None]


class Closed(BaseModel):
    """So that the tests notice a key that is written but not described here."""

    model_config = ConfigDict(extra="forbid")


class GroupOut(Closed):
    group: dict[str, str]
    summary: Row | None = None
    tables: dict[str, list[Row]] | None = None
    warnings: list[Message] | None = None
    error: Message | None = Field(None, description="In place of the other three.")


class InputOut(Closed):
    role: str
    name: str
    sha256: str
    recipe: Json
    captions: list[str]
    notes: list[Message]


class LimitsOut(Closed):
    kind: str | None
    note: str


class ResultOut(Closed):
    method: str
    method_version: str
    application_version: str
    options: Json
    by: list[str]
    where: dict[str, list[str]]
    inputs: list[InputOut]
    limits: LimitsOut
    results: list[GroupOut]
