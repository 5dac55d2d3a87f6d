import uuid
from typing import Self, TypeVar

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy


class User(AbstractUser):
    pass


class Workspace(models.Model):
    """Owns datasets and runs. Only its members can tell that they exist."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=200)
    owner = models.OneToOneField(User, models.PROTECT, null=True, related_name="+")
    """The user whose own workspace this is."""
    members = models.ManyToManyField(User, through="Membership", related_name="workspaces")
    minimum_count = models.PositiveSmallIntegerField(default=3)
    """Input counts above zero and below this are pointed out before they leave the site."""

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    """Each role may do all that those before it may."""

    VIEWER = "viewer", gettext_lazy("Viewer")
    ANALYST = "analyst", gettext_lazy("Analyst")
    ADMIN = "admin", gettext_lazy("Admin")


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE)
    workspace = models.ForeignKey(Workspace, models.CASCADE)
    role = models.CharField(max_length=10, choices=Role, default=Role.ADMIN)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["user", "workspace"], name="member_once"),)

    def __str__(self) -> str:
        return f"{self.user} in {self.workspace}"


class Secret(models.Model):
    """A random secret that stands for a user. Only its SHA-256 is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.user}, {self.created_at:%Y-%m-%d}"


class ApiToken(Secret):
    pass


class SignInLink(Secret):
    pass


class Owned(models.Model):
    """Something that a user made in a workspace."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    workspace = models.ForeignKey(Workspace, models.PROTECT, related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    binned_at = models.DateTimeField(null=True)
    """When it was put in the bin, from which it can be restored."""

    class Meta:
        abstract = True


OwnedT = TypeVar("OwnedT", bound=Owned)


class OwnedQuerySet(models.QuerySet[OwnedT]):
    def visible_to(self, user: User) -> Self:
        return self.filter(workspace__members=user, binned_at=None)
