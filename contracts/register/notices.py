"""Telling a party something."""

from contracts.register.models import Notice, Party
from contracts.terms.messages import Message


def notify(party: Party, message: Message, *, path: str = "") -> None:
    """Show the message in the party's portal and e-mail it. `path` is the page that it is about."""
    Notice.objects.create(party=party, message=message, path=path)
