"""`{% load access %}`: what the user may do, in the current workspace unless another is given."""

from django import template
from django.http import HttpRequest

from demoweb.accounts import access
from demoweb.accounts.models import Role, Workspace
from demoweb.accounts.services import user_of

register = template.Library()


@register.filter
def current_workspace(request: HttpRequest) -> Workspace:
    return access.current_workspace(request)


@register.filter
def role(request: HttpRequest, workspace: Workspace | None = None) -> Role | None:
    return access.role_of(user_of(request), workspace or access.current_workspace(request))


@register.filter
def can_edit(request: HttpRequest, workspace: Workspace | None = None) -> bool:
    held = role(request, workspace)
    return held is not None and held.covers(Role.ANALYST)


@register.filter
def can_manage(request: HttpRequest, workspace: Workspace | None = None) -> bool:
    return role(request, workspace) == Role.ADMIN
