"""Where the first release had `methods.mortality.arrays`."""

from methods.mortality.arrays import *  # noqa: F403
