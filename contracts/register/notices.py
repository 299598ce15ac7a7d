"""Telling a party something."""

from collections.abc import Iterable

from django.db.models import QuerySet

from contracts.core import clock
from contracts.core.hooks import Hook
from contracts.register.models import Notice, Party
from contracts.terms.messages import Message

notice_added: Hook[[], object] = Hook()
"""Called in the transaction that stores a notice. The portal sends its e-mail once that commits."""


def notify(party: Party, message: Message, *, path: str = "") -> None:
    """Show the message in the party's portal and e-mail it. `path` is the page that it is about."""
    send([Notice(party=party, message=message, path=path)])


def send(notices: Iterable[Notice]) -> None:
    if Notice.objects.bulk_create(notices, batch_size=500):
        notice_added()


def mark_read(notices: QuerySet[Notice]) -> None:
    """For the whole party: once one colleague has opened a notice, the company has."""
    notices.filter(read_at=None).update(read_at=clock.now())
