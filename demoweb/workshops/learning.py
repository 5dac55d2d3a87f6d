"""Taking a lesson's steps, always in the learner's own workspace."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import F
from django.utils import timezone

from demoweb.accounts.models import User
from demoweb.accounts.services import own_workspace
from demoweb.datasets.models import Dataset
from demoweb.datasets.services import add_once
from demoweb.runs.models import Run, RunInput, Status
from demoweb.runs.services import start_run
from demoweb.workshops.lessons.lesson import Lesson
from demoweb.workshops.lessons.marking import NO_FIGURE, mark
from demoweb.workshops.lessons.schema import Step
from demoweb.workshops.models import Mistake, Participant, Progress
from methods.core.language import N_, Language
from methods.core.problems import Finding, Problem, Refusal

TRIES_BEFORE_ANSWER = 3
EARLIER_RUN_NEEDED = Problem(
    "earlier_run_needed", N_("This run takes the result of step {number}. Do that step first.")
)


def add_lesson_data(lesson: Lesson, user: User) -> None:
    for name in lesson.script.data:
        dataset_of(lesson, name, user)


def dataset_of(lesson: Lesson, name: str, user: User) -> Dataset:
    return add_once(
        name=lesson.file_name(name),
        content=lesson.contents[name],
        recipe=lesson.recipe(name),
        source=lesson.script.data[name].source,
        workspace=own_workspace(user),
        by=user,
    )


def note_mistake(user: User, finding: Finding, **where: str) -> None:
    """Only a workshop's participants have a trainer to tell."""
    if participant := Participant.objects.filter(user=user).first():
        Mistake.objects.create(participant=participant, stored_finding=list(finding), **where)


@dataclass
class Learner:
    user: User
    lesson: Lesson

    @cached_property
    def _progress(self) -> dict[str, Progress]:
        rows = Progress.objects.filter(user=self.user, lesson=self.lesson.id)
        return {each.step: each for each in rows.select_related("run")}

    def progress(self, step: Step) -> Progress:
        return self._progress.get(step.id) or Progress()

    def next_step(self) -> Step | None:
        """The first that is not done."""
        return next((s for s in self.lesson.script.steps if not self.progress(s).done), None)

    def run(self, name: str | None) -> Run | None:
        steps = [step for step in self.lesson.script.steps if name and step.run == name]
        runs = [run for step in steps if (run := self.progress(step).run) and not run.binned_at]
        return max(runs, key=lambda run: run.created_at, default=None)

    def has_result(self, step: Step) -> bool:
        """Whether the step's run, if it has one, is there to be looked at."""
        run = self.run(step.run)
        return not step.run or (run is not None and run.status == Status.DONE)

    def arrive(self, step: Step) -> None:
        here = {"lesson": self.lesson.id, "step": step.id}
        elsewhere = Participant.objects.filter(user=self.user).exclude(**here)
        if elsewhere.exists():
            elsewhere.update(**here, arrived_at=timezone.now())

    def start(self, step: Step, language: Language) -> None:
        assert step.run
        planned = self.lesson.script.runs[step.run]
        run = start_run(
            request=planned.request,
            inputs=[self._input(role, table) for role, table in planned.inputs.items()],
            title=language.text(planned.title)[:200],
            workspace=own_workspace(self.user),
            by=self.user,
        )
        self._note(step, run=run)

    def answer(self, step: Step, typed: str) -> Finding | None:
        """What is wrong with the answer, if anything."""
        assert step.question
        fault = mark(typed, step.question, self.lesson.answer(step.question))
        if fault is None:
            self._note(step, done=True)
        elif fault.code != NO_FIGURE.code:
            self._note(step, wrong_answers=F("wrong_answers") + 1)
            note_mistake(self.user, fault, lesson=self.lesson.id, step=step.id, typed=typed)
        return fault

    def may_see_answer(self, step: Step) -> bool:
        progress = self.progress(step)
        return not progress.done and progress.wrong_answers >= TRIES_BEFORE_ANSWER

    def give_up(self, step: Step) -> None:
        if self.may_see_answer(step):
            self._note(step, done=True, answer_shown=True)

    def finish(self, step: Step) -> None:
        """A step that asks nothing is done once it has been read, and its run made."""
        if not step.question and self.has_result(step):
            self._note(step, done=True)

    def _input(self, role: str, table: str) -> RunInput:
        name, of_run, own = table.partition("/")
        if not of_run:
            return RunInput(role=role, dataset=dataset_of(self.lesson, name, self.user))
        number, step = next(
            (n, step) for n, step in enumerate(self.lesson.script.steps, 1) if step.run == name
        )
        if not self.has_result(step):
            raise Refusal(EARLIER_RUN_NEEDED(number=number))
        return RunInput(role=role, source_run=self.run(name), table=own)

    def _note(self, step: Step, **values: object) -> None:
        row, _ = Progress.objects.get_or_create(user=self.user, lesson=self.lesson.id, step=step.id)
        Progress.objects.filter(pk=row.pk).update(**values)
        self.__dict__.pop("_progress", None)
