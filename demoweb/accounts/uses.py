"""What uses what, read from the foreign keys, so that a new kind of thing needs no entry here.

A row uses what it points at with PROTECT. It does so for the `Owned` thing that it is, or that it
belongs to by CASCADE. A row that belongs to nothing, as an approval, holds its target for ever.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.apps import apps
from django.db import models

from demoweb.accounts.models import Owned


def kinds() -> dict[str, type[Owned]]:
    return {str(m._meta.model_name): m for m in apps.get_models() if issubclass(m, Owned)}


def versions_of(thing: Owned) -> list[Owned]:
    """Versions share files and a numbering, so they stay or go together."""
    return list(thing.versions()) if hasattr(thing, "versions") else [thing]


def with_users(thing: Owned) -> list[Owned]:
    """The thing, and all that was made from it at any remove."""
    return _closure(
        thing, lambda each: filter(None, map(_owner_of, _rows_at(each, models.PROTECT)))
    )


def with_sources(thing: Owned) -> list[Owned]:
    """The thing, and all that it was made from at any remove."""
    return _closure(thing, _sources_of)


def is_held(thing: Owned) -> bool:
    return any(_owner_of(row) is None for row in _rows_at(thing, models.PROTECT))


def with_parts(row: models.Model) -> Iterator[models.Model]:
    """The row, and those that are deleted with it."""
    yield row
    for part in _rows_at(row, models.CASCADE):
        yield from with_parts(part)


def _closure(first: Owned, neighbours: Callable[[Owned], Iterable[Owned]]) -> list[Owned]:
    found = {first.pk: first}
    waiting = [first]
    while waiting:
        thing = waiting.pop()
        for each in (*versions_of(thing), *neighbours(thing)):
            if each.pk not in found:
                found[each.pk] = each
                waiting.append(each)
    return list(found.values())


def _sources_of(thing: Owned) -> Iterator[Owned]:
    for row in with_parts(thing):
        yield from (each for each in _targets(row, models.PROTECT) if isinstance(each, Owned))


def _owner_of(row: models.Model) -> Owned | None:
    if isinstance(row, Owned):
        return row
    return next(filter(None, map(_owner_of, _targets(row, models.CASCADE))), None)


def _targets(row: models.Model, on_delete: Any) -> Iterator[models.Model]:
    for field in row._meta.fields:
        if (
            isinstance(field, models.ForeignKey)
            and field.remote_field.on_delete is on_delete
            and field.name not in ("workspace", "created_by")
            and (target := getattr(row, field.name))
        ):
            yield target


def _rows_at(target: models.Model, on_delete: Any) -> Iterator[models.Model]:
    for relation in target._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel) and relation.on_delete is on_delete:
            yield from relation.field.model._base_manager.filter(**{relation.field.name: target})
