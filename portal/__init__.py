"""The site: settings, sign-in, applicants' pages, the REST API and the commands."""

from portal.celery import app as celery_app

__all__ = ["celery_app"]
