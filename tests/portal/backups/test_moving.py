"""The demo's data goes from SQLite into the tests' database, which is PostgreSQL when DATABASE_URL is set."""

import json
import os
import subprocess
import sys
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command

MANAGE = Path(__file__).parents[3] / "manage.py"


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_a_restored_demo_gives_the_same_exports_and_passes_the_audit(tmp_path):
    def there(*arguments):
        environment = {"PATH": os.environ["PATH"], "TAKUSO_HOME": str(tmp_path / "home")}
        return subprocess.check_output([sys.executable, MANAGE, *arguments], env=environment)

    there("demo", "--no-serve")
    there("backup", file := tmp_path / "demo.zip")
    call_command("restore", file, stdout=StringIO())

    for what in ("charges", "invoices"):
        call_command("export", what, "--format=json", f"--output={tmp_path / what}", stdout=StringIO())
        restored = json.loads((tmp_path / what).read_text())
        assert restored
        assert restored == json.loads(there("export", what, "--format=json"))
    call_command("audit", stdout=StringIO())
