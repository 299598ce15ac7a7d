"""The `takuso` command, which is also manage.py."""

import gc
import os
import sys


def main() -> None:
    gc.set_threshold(50_000)  # Start-up makes many objects that all stay, so frequent sweeps only slow it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Nothing here multiplies floats, and its idle threads spin.
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    try:
        settings.INSTALLED_APPS  # noqa: B018 (reading one setting loads them all)
    except (ImproperlyConfigured, OSError, ValueError) as error:
        sys.exit(f"takuso: check the environment variables: {error}")
    execute_from_command_line(["takuso", *sys.argv[1:]])
