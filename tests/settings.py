"""The real settings, in a home folder that the tests own."""

import atexit
import os
import shutil
import tempfile

os.environ["TAKUSO_HOME"] = tempfile.mkdtemp(prefix="takuso-tests-")
for name in ("CELERY_BROKER_URL", "EMAIL_URL", "TAKUSO_ENV", "TAKUSO_URL"):
    os.environ.pop(name, None)
atexit.register(shutil.rmtree, os.environ["TAKUSO_HOME"], ignore_errors=True)

from portal.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# The tests of these three turn them on again.
TAKUSO_SECOND_FACTOR = AXES_ENABLED = False
TAKUSO_RATE_LIMITS = {}
# A test may look into the admin before anything has loaded the URLs.
INSTALLED_APPS = ["django.contrib.admin" if "LateAdmin" in app else app for app in INSTALLED_APPS]  # noqa: F405
WHITENOISE_AUTOREFRESH = True
if "sqlite" in DATABASES["default"]["ENGINE"]:  # noqa: F405
    # A file, as in real use, so that a live server's threads get connections of their own.
    DATABASES["default"]["TEST"] = {"NAME": str(TAKUSO_HOME / "test.sqlite3")}  # noqa: F405
    DATABASES["default"]["OPTIONS"]["init_command"] += "PRAGMA synchronous=OFF;"  # noqa: F405
