"""The `takuso` command, which is also manage.py."""

import os
import sys


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    try:
        settings.INSTALLED_APPS  # noqa: B018 (reading one setting loads them all)
    except (ImproperlyConfigured, OSError, ValueError) as error:
        sys.exit(f"takuso: check the environment variables: {error}")
    execute_from_command_line(["takuso", *sys.argv[1:]])
