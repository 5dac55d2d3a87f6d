"""Where the first release had `methods.mortality.labels`."""

from methods.mortality.labels import *  # noqa: F403
