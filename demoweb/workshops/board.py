"""What the trainer sees: who is at which step, and which errors are common."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from django.db.models import OuterRef, Subquery
from django.utils import timezone

from demoweb.datasets.models import Dataset
from demoweb.runs.models import Run, Status
from demoweb.workshops.lessons.lesson import Lesson
from demoweb.workshops.lessons.schema import Step
from demoweb.workshops.lessons.shelf import lessons
from demoweb.workshops.models import Mistake, Participant, Progress, Workshop
from methods.core.problems import Finding

MOST_ERRORS = 10
MOST_ANSWERS = 3


class Place(NamedTuple):
    lesson: Lesson
    number: int
    step: Step


class Seat(NamedTuple):
    participant: Participant
    place: Place | None
    steps_done: int
    """Of the lesson that they are at."""
    finished: bool
    wrong_answers: int
    """In the step that they are at."""
    latest_run: UUID | None

    @property
    def minutes(self) -> int:
        return (timezone.now() - self.participant.arrived_at) // timedelta(minutes=1)


class Stage(NamedTuple):
    step: Step
    here: int
    done: int


@dataclass
class CommonError:
    """Wrong answers to one question, or with no place the refusals that share a code."""

    place: Place | None
    example: Finding
    users: set[int] = field(default_factory=set)
    typed: Counter[str] = field(default_factory=Counter)

    @property
    def answers(self) -> list[tuple[str, int]]:
        return self.typed.most_common(MOST_ANSWERS)


class Board:
    """Made in the same few queries, however full the room."""

    def __init__(self, workshop: Workshop) -> None:
        self.workshop = workshop
        offered = lessons()
        self.lesson = offered.get(workshop.lesson)
        self._steps = self.lesson.script.steps if self.lesson else []
        self._places = {
            (lesson.id, step.id): Place(lesson, number, step)
            for lesson in offered.values()
            for number, step in enumerate(lesson.script.steps, 1)
        }

    @cached_property
    def seats(self) -> list[Seat]:
        theirs = Run.objects.filter(workspace__owner=OuterRef("user"), binned_at=None)
        latest = Subquery(theirs.filter(status=Status.DONE).values("pk")[:1])
        return [
            self._seat(each, each.latest_run)
            for each in self.workshop.participants.annotate(latest_run=latest)
        ]

    @property
    def finished(self) -> int:
        return sum(seat.finished for seat in self.seats)

    @property
    def stages(self) -> list[Stage]:
        here = Counter(
            seat.place.step.id
            for seat in self.seats
            if seat.place and seat.place.lesson is self.lesson and not seat.finished
        )
        done = Counter(
            step
            for (_, lesson), steps in self._done.items()
            if lesson == self.workshop.lesson
            for step in steps
        )
        return [Stage(step, here[step.id], done[step.id]) for step in self._steps]

    @cached_property
    def errors(self) -> list[CommonError]:
        """Those that the most participants made come first."""
        found: dict[object, CommonError] = {}
        for user, finding, where, typed in self._mistakes():
            place = self._places.get(where)
            error = found.setdefault(where if place else finding.code, CommonError(place, finding))
            error.users.add(user)
            error.typed.update([typed] if typed else [])
        return sorted(found.values(), key=lambda error: -len(error.users))[:MOST_ERRORS]

    def _mistakes(self) -> Iterator[tuple[int, Finding, tuple[str, str], str]]:
        noted = Mistake.objects.filter(participant__workshop=self.workshop)
        for each in noted.select_related("participant").order_by("id"):
            yield each.participant.user_id, each.finding, (each.lesson, each.step), each.typed
        for model, column in ((Run, "stored_error"), (Dataset, "stored_fault")):
            rows = model.objects.filter(created_by__participant__workshop=self.workshop)
            for user, stored in rows.values_list("created_by", column):
                if stored:
                    yield user, Finding(*stored), ("", ""), ""

    def _seat(self, participant: Participant, latest_run: UUID | None) -> Seat:
        where = (participant.lesson, participant.step)
        progress = self._progress.get((participant.user_id, *where))
        done = len(self._done[participant.user_id, participant.lesson or self.workshop.lesson])
        in_room = len(self._done[participant.user_id, self.workshop.lesson])
        finished = bool(self._steps) and in_room == len(self._steps)
        wrong = progress.wrong_answers if progress and not progress.done else 0
        return Seat(participant, self._places.get(where), done, finished, wrong, latest_run)

    @cached_property
    def _progress(self) -> dict[tuple[int, str, str], Progress]:
        rows = Progress.objects.filter(user__participant__workshop=self.workshop)
        return {(each.user_id, each.lesson, each.step): each for each in rows}

    @cached_property
    def _done(self) -> dict[tuple[int, str], set[str]]:
        """The steps finished, by user and lesson."""
        done = defaultdict(set)
        for (user, lesson, step), progress in self._progress.items():
            if progress.done and (lesson, step) in self._places:
                done[user, lesson].add(step)
        return done
