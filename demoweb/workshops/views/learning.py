"""The lessons, a step at a time."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from demoweb.accounts.services import user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.filters import page_language, worded
from demoweb.presenting.account import Account
from demoweb.presenting.figures import Wording
from demoweb.runs.models import Run, Status
from demoweb.workshops.forms import AnswerForm
from demoweb.workshops.learning import Learner, dataset_of
from demoweb.workshops.lessons.schema import Step
from demoweb.workshops.lessons.shelf import lessons
from demoweb.workshops.lessons.showing import as_html, show_excerpt
from demoweb.workshops.models import Participant
from demoweb.workshops.training import may_train
from demoweb.workshops.views.joining import return_code_of
from methods.core.problems import Finding, Refusal

MOST_GROUPS = 4


@login_required
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    learners = {name: Learner(user, lesson) for name, lesson in lessons().items()}
    context: dict[str, Any] = {"learners": learners.values(), "may_train": may_train(user)}
    if participant := Participant.objects.filter(user=user).first():
        context |= {
            "participant": participant,
            "return_code": return_code_of(request, participant),
            "current": learners.get(participant.workshop.lesson),
        }
    return render(request, "workshops/lessons.html", context)


@login_required
@require_safe
def lesson_page(request: HttpRequest, lesson_id: str) -> HttpResponse:
    """Leads to the first step that is not done, until none is left."""
    learner = _learner(request, lesson_id)
    if step := learner.next_step():
        return redirect("workshops:step", lesson_id, step.id)
    return render(request, "workshops/finished.html", _frame(learner))


@login_required
@page_with_form
def step_page(request: HttpRequest, lesson_id: str, step_id: str) -> HttpResponse:
    learner = _learner(request, lesson_id)
    step = next((each for each in learner.lesson.script.steps if each.id == step_id), None)
    if step is None:
        raise Http404
    learner.arrive(step)
    form, fault = AnswerForm(request.POST if "answer" in request.POST else None), None
    if step.question and form.is_valid():
        if (fault := learner.answer(step, form.cleaned_data["answer"])) is None:
            return redirect(f"{request.path}#question")
        form.add_error("answer", worded(fault))
    elif request.method == "POST" and not form.is_bound:
        try:
            return redirect(_act(request.POST.get("action", ""), learner, step) or request.path)
        except Refusal as refusal:
            messages.error(request, worded(refusal.finding))
    context = _frame(learner) | _step_context(learner, step, fault)
    return render(request, "workshops/step.html", context | {"form": form})


def _learner(request: HttpRequest, lesson_id: str) -> Learner:
    if (lesson := lessons().get(lesson_id)) is None:
        raise Http404
    return Learner(user_of(request), lesson)


def _act(action: str, learner: Learner, step: Step) -> str | None:
    """Do what a button asks, and say where to go if not back to the step."""
    lesson, steps = learner.lesson, learner.lesson.script.steps
    if action == "data" and step.data:
        return dataset_of(lesson, step.data, learner.user).get_absolute_url()
    if action == "next":
        learner.finish(step)
        later = steps[steps.index(step) + 1 :]
        if later:
            return reverse("workshops:step", args=[lesson.id, later[0].id])
        return reverse("workshops:lesson", args=[lesson.id])
    if action == "run" and step.run:
        learner.start(step, page_language())
    elif action == "reveal":
        learner.give_up(step)
    return None


def _frame(learner: Learner) -> dict[str, Any]:
    steps = learner.lesson.script.steps
    return {"lesson": learner.lesson, "steps": [(s, learner.progress(s).done) for s in steps]}


def _step_context(learner: Learner, step: Step, fault: Finding | None) -> dict[str, Any]:
    lesson, language, progress = learner.lesson, page_language(), learner.progress(step)
    withheld = step.result_after_answer and step.question and not progress.done
    runs = filter(None, [learner.run(step.beside), None if withheld else learner.run(step.run)])
    context = {
        "step": step,
        "number": lesson.script.steps.index(step) + 1,
        "text": as_html(step.text, language),
        "run": learner.run(step.run),
        "results": [(run, _accounts(run)) for run in runs if run.status == Status.DONE],
        "has_result": learner.has_result(step),
        "excerpts": [
            replace(show_excerpt(lesson, each, language), name=str(number))
            for number, each in enumerate(step.show, 1)
        ],
        "progress": progress,
    }
    if question := step.question:
        context |= {
            "question": as_html(question.text, language),
            "hint": as_html(question.hint, language),
            "hint_is_open": fault is not None,
            "may_see_answer": learner.may_see_answer(step),
            "answer": language.number(lesson.answer(question), question.decimals),
            "explanation": as_html(question.explanation, language),
        }
    return context


def _accounts(run: Run) -> list[Account]:
    wording = Wording(run.evidence().result, page_language())
    return [Account(wording, group) for group in range(min(run.groups, MOST_GROUPS))]
