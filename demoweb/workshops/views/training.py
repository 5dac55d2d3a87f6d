"""The trainer's pages."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from demoweb.accounts.access import require_staff
from demoweb.accounts.models import User
from demoweb.accounts.services import own_workspace, user_of
from demoweb.accounts.views.common import page_with_form
from demoweb.filters import worded
from demoweb.runs.models import Run
from demoweb.workshops import codes, room, training
from demoweb.workshops.board import Board
from demoweb.workshops.forms import HandoutForm, LessonForm, TrainerForm, WorkshopForm
from demoweb.workshops.handouts import send_to_everyone
from demoweb.workshops.lessons import shelf
from demoweb.workshops.models import Workshop
from methods.core.problems import Refusal


def _workshop(request: HttpRequest, workshop_id: UUID) -> Workshop:
    training.require_trainer(user_of(request))
    return get_object_or_404(Workshop, pk=workshop_id, trainer=user_of(request))


def _clearable_by(user: User) -> QuerySet[Workshop]:
    return Workshop.objects.all() if user.is_staff else Workshop.objects.filter(trainer=user)


@login_required
@page_with_form
def index(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    training.require_trainer(user)
    form = WorkshopForm(request.POST or None, initial={"lesson": training.FIRST_LESSON})
    if form.is_valid():
        return redirect("workshops:poster", training.open_workshop(**form.cleaned_data, by=user).pk)
    context = {
        "form": form,
        "workshops": _clearable_by(user)
        .select_related("trainer")
        .annotate(size=Count("participants")),
        "faults": shelf.faults(),
        "folder": shelf.own_folder(),
        "trainers": training.trainers(),
        "trainer_form": TrainerForm(),
    }
    return render(request, "workshops/index.html", context)


@login_required
@require_POST
def appoint(request: HttpRequest) -> HttpResponse:
    require_staff(user_of(request))
    if (form := TrainerForm(request.POST)).is_valid():
        is_trainer = "dismiss" not in request.POST
        training.appoint(form.cleaned_data["user"], is_trainer=is_trainer, by=user_of(request))
    return redirect("workshops:index")


@login_required
@page_with_form
def board(request: HttpRequest, workshop_id: UUID) -> HttpResponse:
    workshop, user = _workshop(request, workshop_id), user_of(request)
    action = request.POST.get("action")
    lesson_form = LessonForm(
        request.POST if action == "lesson" else None, initial={"lesson": workshop.lesson}
    )
    handout_form = HandoutForm(user, request.POST if action == "send" else None)
    try:
        if action == "renew":
            training.renew_code(workshop, by=user)
        elif action == "close":
            training.close_joining(workshop, by=user)
        elif lesson_form.is_valid():
            training.choose_lesson(workshop, lesson_form.cleaned_data["lesson"], by=user)
        elif handout_form.is_valid():
            send_to_everyone(workshop=workshop, **handout_form.cleaned_data, by=user)
            messages.success(request, _("Everyone now has it under Data."))
    except Refusal as refusal:
        handout_form.add_error("dataset", worded(refusal.finding))
    if request.method == "POST" and not (lesson_form.errors or handout_form.errors):
        return redirect(workshop)
    context = {
        "board": Board(workshop),
        "workshop": workshop,
        "is_paused": "paused" in request.GET,
        "lesson_form": lesson_form,
        "handout_form": handout_form,
    }
    return render(request, "workshops/board.html", context)


@login_required
@require_safe
def live(request: HttpRequest, workshop_id: UUID) -> HttpResponse:
    workshop = _workshop(request, workshop_id)
    return render(request, "workshops/_live.html", {"board": Board(workshop), "workshop": workshop})


@login_required
@require_safe
def poster(request: HttpRequest, workshop_id: UUID) -> HttpResponse:
    """How to join, large enough for the back of the room."""
    workshop, here = _workshop(request, workshop_id), request.build_absolute_uri("/").rstrip("/")
    addresses = room.room_addresses() if room.is_local_only(here) else [here]
    address = asked if (asked := request.GET.get("at", "")) in addresses else addresses[0]
    context = {
        "workshop": workshop,
        "address": room.join_address(address),
        "qr_code": room.qr_code(address, workshop).svg_data_uri(scale=10, light="white"),
        "others": [each for each in addresses if each != address],
        "is_unreachable": room.is_local_only(address),
    }
    return render(request, "workshops/poster.html", context)


@login_required
@never_cache
@page_with_form
def participant_page(request: HttpRequest, workshop_id: UUID, participant_id: UUID) -> HttpResponse:
    workshop, user = _workshop(request, workshop_id), user_of(request)
    participant = get_object_or_404(workshop.participants, pk=participant_id)
    action = request.POST.get("action")
    if action == "remove":
        training.remove_participant(participant, by=user)
        return redirect(workshop)
    code = training.renew_return_code(participant, by=user) if action == "code" else ""
    context = {
        "workshop": workshop,
        "participant": participant,
        "runs": Run.objects.kept_in(own_workspace(participant.user))[:100],
        "return_code": codes.spaced(code),
    }
    return render(request, "workshops/participant.html", context)


@login_required
@page_with_form
def clear(request: HttpRequest, workshop_id: UUID) -> HttpResponse:
    user = user_of(request)
    training.require_trainer(user)
    workshop = get_object_or_404(_clearable_by(user), pk=workshop_id)
    if request.method != "POST":
        return render(request, "workshops/clear.html", {"workshop": workshop})
    training.clear_workshop(workshop, by=user)
    messages.success(request, _("The workshop was cleared."))
    return redirect("workshops:index")
