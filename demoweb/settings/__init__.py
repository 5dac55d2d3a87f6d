"""Django's settings. Everything that differs between installations comes from the environment."""

from demoweb.settings.accounts import *  # noqa: F403
from demoweb.settings.deployment import *  # noqa: F403
from demoweb.settings.site import *  # noqa: F403
