"""Checks against the reference material in ../shared. They share the tests' set-up."""

from tests.conftest import *  # noqa: F403
from tests.conftest import _without_the_users_settings  # noqa: F401
