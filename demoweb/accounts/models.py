import uuid
from typing import Self, TypeVar

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy


class User(AbstractUser):
    """`is_staff` marks an administrator of the server, which opens no workspace to them."""

    is_guest = models.BooleanField(default=False)
    """A guest may use their own workspace and nothing else on the server."""
    last_workspace_id = models.UUIDField(null=True, blank=True)
    """Where the next session begins."""


class Identity(models.Model):
    """Who a user is to an OpenID Connect provider. Names and addresses change; this does not."""

    user = models.ForeignKey(User, models.CASCADE, related_name="identities")
    issuer = models.CharField(max_length=500)
    subject = models.CharField(max_length=255)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["issuer", "subject"], name="identity_once"),)

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"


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

    def covers(self, other: "Role") -> bool:
        return Role.values.index(self) >= Role.values.index(other)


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
    name = models.CharField(max_length=100, blank=True)
    last_used_at = models.DateTimeField(null=True)


class SignInLink(Secret):
    pass


class ResetLink(Secret):
    """Lets its bearer set the user's password."""


class Invitation(models.Model):
    """Lets its bearer join a workspace. It never stands for an account."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    role = models.CharField(max_length=10, choices=Role)
    invitee = models.CharField(max_length=254)
    """A name or a mail address, by which admins tell invitations apart."""
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.invitee


class Action(models.TextChoices):
    UPLOAD = "upload", gettext_lazy("Uploaded")
    CREATE = "create", gettext_lazy("Created")
    CHANGE = "change", gettext_lazy("Changed")
    RUN = "run", gettext_lazy("Started a run")
    CANCEL = "cancel", gettext_lazy("Cancelled a run")
    DOWNLOAD = "download", gettext_lazy("Downloaded")
    BIN = "bin", gettext_lazy("Put in the bin")
    RESTORE = "restore", gettext_lazy("Restored")
    DELETE = "delete", gettext_lazy("Deleted for good")
    SUBMIT = "submit", gettext_lazy("Submitted for review")
    WITHDRAW = "withdraw", gettext_lazy("Withdrew from review")
    COMMENT = "comment", gettext_lazy("Commented")
    APPROVE = "approve", gettext_lazy("Approved")
    INVITE = "invite", gettext_lazy("Invited")
    ROLE = "role", gettext_lazy("Changed a role")
    REVOKE = "revoke", gettext_lazy("Revoked")
    RESET = "reset", gettext_lazy("Made a reset link")
    PASSWORD = "password", gettext_lazy("Set a password")


class AuditEntry(models.Model):
    """Who did what. It holds names and ids, not foreign keys, so it outlives what it tells of."""

    at = models.DateTimeField(auto_now_add=True)
    action = models.CharField(max_length=20, choices=Action)
    workspace_id = models.UUIDField(null=True)
    """Empty for what concerns an account or the whole server."""
    actor = models.CharField(max_length=150, blank=True)
    """The user's name. Empty for the command line."""
    subject_kind = models.CharField(max_length=100, blank=True)
    subject_id = models.CharField(max_length=100, blank=True)
    subject_name = models.TextField(blank=True)
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ("-id",)
        indexes = (models.Index(fields=["workspace_id", "-id"]),)

    def __str__(self) -> str:
        return f"{self.actor} {self.action} {self.subject_name}"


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

    def kept_in(self, workspace: Workspace) -> Self:
        """Those of one workspace that are not in the bin."""
        return self.filter(workspace=workspace, binned_at=None)
