"""The user's file as validated objects."""

from strainwave.application.application import Application
from strainwave.application.loading import (
    Applications,
    application_from_keys,
    load_application,
    load_applications,
    parse_toml,
    read_toml,
)
from strainwave.application.sections import Conditions

__all__ = [
    "Application",
    "Applications",
    "Conditions",
    "application_from_keys",
    "load_application",
    "load_applications",
    "parse_toml",
    "read_toml",
]
