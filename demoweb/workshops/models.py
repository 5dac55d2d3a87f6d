import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone

from demoweb.accounts.models import User
from demoweb.runs.models import Run
from demoweb.workshops.codes import spaced
from methods.core.problems import Finding


class Workshop(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    title = models.CharField(max_length=200)
    trainer = models.ForeignKey(User, models.PROTECT, related_name="+")
    lesson = models.CharField(max_length=50)
    """The one that the room is working on."""
    code = models.CharField(max_length=20, unique=True)
    code_expires_at = models.DateTimeField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-created_at",)

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("workshops:board", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.code_expires_at > timezone.now()

    @property
    def shown_code(self) -> str:
        return spaced(self.code)


class Participant(models.Model):
    """A guest, whose own workspace the trainer may look into."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    workshop = models.ForeignKey(Workshop, models.PROTECT, related_name="participants")
    user = models.OneToOneField(User, models.CASCADE, related_name="participant")
    name = models.CharField(max_length=100)
    folded_name = models.TextField()
    return_digest = models.CharField(max_length=64, unique=True)
    """The SHA-256 of the code with which they come back."""
    lesson = models.CharField(max_length=50, blank=True)
    step = models.CharField(max_length=50, blank=True)
    arrived_at = models.DateTimeField(default=timezone.now)
    """When they came to that step."""

    class Meta:
        ordering = ("folded_name",)
        constraints = (
            models.UniqueConstraint(fields=["workshop", "folded_name"], name="participant_once"),
        )

    def __str__(self) -> str:
        return self.name


class Handout(models.Model):
    """A copy of a dataset that the trainer sent, kept for those who join later."""

    workshop = models.ForeignKey(Workshop, models.CASCADE, related_name="handouts")
    name = models.CharField(max_length=255)
    source = models.TextField(blank=True)
    file = models.FileField(max_length=200)
    recipe = models.JSONField()

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return self.name


class Progress(models.Model):
    """How anyone, in a workshop or alone, has fared in one step of a lesson."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    lesson = models.CharField(max_length=50)
    step = models.CharField(max_length=50)
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")
    wrong_answers = models.PositiveIntegerField(default=0)
    done = models.BooleanField(default=False)
    answer_shown = models.BooleanField(default=False)

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["user", "lesson", "step"], name="progress_once"),
        )

    def __str__(self) -> str:
        return f"{self.user}: {self.lesson}, {self.step}"


class Mistake(models.Model):
    """A wrong answer, or with no step a run that was refused."""

    participant = models.ForeignKey(Participant, models.CASCADE, related_name="+")
    lesson = models.CharField(max_length=50, blank=True)
    step = models.CharField(max_length=50, blank=True)
    typed = models.CharField(max_length=50, blank=True)
    stored_finding = models.JSONField()

    def __str__(self) -> str:
        return self.finding.code

    @property
    def finding(self) -> Finding:
        return Finding(*self.stored_finding)


class Guess(models.Model):
    """A code that was tried and did not fit."""

    address = models.CharField(max_length=64)
    browser = models.CharField(max_length=64)
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"{self.address}, {self.at}"
