"""The lessons on offer: the built-in ones, then the trainers' own."""

from functools import lru_cache
from pathlib import Path

from django.conf import settings
from django.core.validators import slug_re

from demoweb.paths import FIXTURES
from demoweb.pipeline.supplied import in_file
from demoweb.workshops.lessons.lesson import Lesson
from methods.core.language import N_
from methods.core.problems import Finding, Problem, Refusal

BUILT_IN = FIXTURES / "lessons"
LONGEST_ID = 50
BAD_LESSON_NAME = Problem(
    "bad_lesson_name",
    N_("Name a lesson's file with up to {most} unaccented letters, digits and hyphens."),
)


def own_folder() -> Path:
    return Path(settings.HOME) / "lessons"


def lessons() -> dict[str, Lesson]:
    return {each.id: each for each in _shelf() if isinstance(each, Lesson)}


def faults() -> list[Finding]:
    return [each for each in _shelf() if isinstance(each, Finding)]


def _shelf() -> list[Lesson | Finding]:
    paths = [path for folder in (BUILT_IN, own_folder()) for path in sorted(folder.glob("*.toml"))]
    edited = tuple(path.stat().st_mtime_ns for path in own_folder().rglob("*") if path.is_file())
    return [_load(path, () if path.parent == BUILT_IN else edited) for path in paths]


@lru_cache(maxsize=100)
def _load(path: Path, edited: tuple[int, ...]) -> Lesson | Finding:
    """`edited` only keys the cache, so that a change to a file shows with no restart."""
    if not slug_re.match(path.stem) or len(path.stem) > LONGEST_ID:
        return in_file(BAD_LESSON_NAME(most=LONGEST_ID), path.name)
    try:
        return Lesson(path)
    except Refusal as refusal:
        return refusal.finding
