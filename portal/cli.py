"""The `takuso` command, which is also manage.py."""

import gc
import os
import sys


def main() -> None:
    gc.disable()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Nothing here multiplies floats, and its idle threads spin.
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    import django
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    try:
        settings.INSTALLED_APPS  # noqa: B018 (reading one setting loads them all)
    except (ImproperlyConfigured, OSError, ValueError) as error:
        sys.exit(f"takuso: check the environment variables: {error}")
    django.setup()
    # What start-up made stays to the end. Searching it for cycles would add half a second to every command.
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
    execute_from_command_line(["takuso", *sys.argv[1:]])
