"""Who may use each route. Every module here has the `RULES` of one app."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum


class Who(Enum):
    """The visitors who may, of those in `tests.access.world`."""

    ANYONE = ("anonymous", "guest", "outsider", "staff", "viewer", "analyst", "admin")
    ANYONE_BUT_GUEST = ("anonymous", "outsider", "staff", "viewer", "analyst", "admin")
    SIGNED_IN = ("guest", "outsider", "staff", "viewer", "analyst", "admin")
    NO_GUEST = ("outsider", "staff", "viewer", "analyst", "admin")
    GUEST = ("guest",)
    STAFF = ("staff",)
    VIEWER = ("viewer", "analyst", "admin")
    ANALYST = ("analyst", "admin")
    ADMIN = ("admin",)


def nothing(world):
    return {}


@dataclass(frozen=True)
class Rule:
    """A request that succeeds for `who`. The functions take the `World`."""

    request: str
    """The method and the route as Django has it: "GET runs/<uuid:run_id>/"."""
    who: Who
    status: int = 200
    path: Callable = nothing
    """The route's parameters, where `World.parameter` lacks them or has others."""
    query: Callable = nothing
    data: Callable = nothing
    """The form of a POST. It is called anew for each visitor."""
    json: Callable | None = None
    logs: str | None = None
    """The action that the audit log must gain. A download must be logged without being told."""
    writes: bool = True
    """Whether a POST that succeeds changes the database, as proof that it did succeed."""
    sees_bin: bool = False

    @property
    def method(self):
        return self.request.partition(" ")[0]

    @property
    def route(self):
        return self.request.partition(" ")[2]
