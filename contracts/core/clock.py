"""The one place that reads the time. Dates are Japan's, whatever the machine's zone."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime

from django.utils import timezone

from contracts.terms.calendar import JAPAN

_pretended: ContextVar[datetime | None] = ContextVar("pretended", default=None)


def now() -> datetime:
    return (_pretended.get() or timezone.now()).astimezone(JAPAN)


def today() -> date:
    return now().date()


@contextmanager
def pretend(instant: datetime) -> Iterator[None]:
    """Act at another time. The demo makes its history this way."""
    token = _pretended.set(instant)
    try:
        yield
    finally:
        _pretended.reset(token)
