"""The world's `staff` is the trainer, and its `guest` the one participant."""

from demoweb.workshops.models import Participant, Workshop
from demoweb.workshops.training import FIRST_LESSON, open_workshop
from tests.access.rules import Rule, Who

WORKSHOP = "workshops/<uuid:workshop_id>/"
PARTICIPANT = f"{WORKSHOP}<uuid:participant_id>/"
STEP = "lessons/<slug:lesson_id>/<slug:step_id>/"


def room(world):
    workshop = Workshop.objects.first() or open_workshop(title="Lima", by=world.users["staff"])
    participant, _ = Participant.objects.get_or_create(
        workshop=workshop, user=world.users["guest"], name="Guest"
    )
    return {
        "workshop_id": workshop.pk,
        "participant_id": participant.pk,
        "lesson_id": FIRST_LESSON,
        "step_id": "build",
    }


def joining(world):
    return {"code": Workshop.objects.get().code, "name": "Newcomer"}


def action(name):
    return lambda world: {"action": name}


RULES = [
    Rule("GET join/", Who.ANYONE),
    Rule("POST join/", Who.ANYONE, 302, path=room, data=joining),
    Rule("GET lessons/", Who.SIGNED_IN),
    Rule("GET lessons/work.zip", Who.GUEST, path=room, logs="download"),
    Rule("GET lessons/<slug:lesson_id>/", Who.SIGNED_IN, 302, path=room),
    Rule(f"GET {STEP}", Who.SIGNED_IN, path=room),
    Rule(f"POST {STEP}", Who.SIGNED_IN, 302, path=room, data=action("run"), logs="run"),
    Rule("GET workshops/", Who.STAFF),
    Rule("POST workshops/", Who.STAFF, 302, data=lambda w: {"title": "x", "lesson": FIRST_LESSON}),
    Rule(
        "POST workshops/trainers/",
        Who.STAFF,
        302,
        data=lambda w: {"user": w.author.pk},
        logs="role",
    ),
    Rule(f"GET {WORKSHOP}", Who.STAFF, path=room),
    Rule(f"POST {WORKSHOP}", Who.STAFF, 302, path=room, data=action("renew")),
    Rule(f"GET {WORKSHOP}live/", Who.STAFF, path=room),
    Rule(f"GET {WORKSHOP}poster/", Who.STAFF, path=room),
    Rule(f"GET {WORKSHOP}clear/", Who.STAFF, path=room),
    Rule(f"POST {WORKSHOP}clear/", Who.STAFF, 302, path=room, logs="delete"),
    Rule(f"GET {PARTICIPANT}", Who.STAFF, path=room),
    Rule(f"POST {PARTICIPANT}", Who.STAFF, path=room, data=action("code"), logs="reset"),
]
