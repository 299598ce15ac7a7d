"""What staff would do in the admin, for a scene's `shell`."""

from datetime import date
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile

from contracts.imports import uploads
from contracts.imports.models import Upload
from contracts.register.models import PriceRevision
from settlement.ratemaking import impact
from tests import factories


def start_impact():
    day = date(2026, 4, 1)
    PriceRevision.objects.create(effective_date=day, service="lighting_standard", item="basic_breaker", unit_price=999)
    impact.start_for_revision(day, date(2025, 7, 1), by=factories.staff("analyst"))


def upload(path):
    """As the upload page does. The file is then deleted, so only the database has it."""
    uploads.receive([SimpleUploadedFile("readings.csv", Path(path).read_bytes())], by=factories.staff("clerk"))
    Path(path).unlink()


def confirm_upload():
    waiting = Upload.objects.get()
    uploads.confirm(waiting, by=waiting.uploaded_by)
