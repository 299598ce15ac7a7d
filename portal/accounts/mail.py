"""E-mail. What is still to be sent is a row with no `mailed_at`, so a rollback sends nothing and a crash loses nothing.

A row stays locked while its message goes out, so two workers never send the same one.
"""

import logging
import smtplib
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from contracts.core import clock
from contracts.register.models import Notice
from contracts.register.queries import operator
from portal.accounts import members
from portal.accounts.models import INVITATION_LIFE, Invitation, SignUp

logger = logging.getLogger(__name__)

BATCH = 20
MOST_BATCHES = 50
"""Keeps one task short. Beat sends the rest."""


def send_waiting() -> None:
    for waiting, compose in _outboxes():
        for _batch in range(MOST_BATCHES):
            if not (waiting.exists() and _send_batch(waiting, compose)):
                break


def is_waiting() -> bool:
    return any(waiting.exists() for waiting, _compose in _outboxes())


def _outboxes() -> list[tuple[QuerySet[Any], Callable[[Any, str], list[EmailMessage]]]]:
    return [
        (Invitation.objects.filter(mailed_at=None).select_related("party"), _invitation),
        (SignUp.objects.filter(mailed_at=None, state=SignUp.State.DECLINED), _refusal),
        (Notice.objects.filter(mailed_at=None).select_related("party"), _notice),
    ]


@transaction.atomic
def _send_batch(waiting: QuerySet[Any], compose: Callable[[Any, str], list[EmailMessage]]) -> bool:
    """Whether a whole batch went, so that there may be more."""
    rows = list(waiting.select_for_update(skip_locked=True, of=["self"]).order_by("pk")[:BATCH])
    sender, sent = operator().name or "Takuso", []
    try:
        with get_connection() as server:
            for row in rows:
                with translation.override(getattr(row, "language", settings.LANGUAGE_CODE)):
                    for message in compose(row, sender):
                        _send(server, message)
                sent.append(row.pk)
    except OSError as error:
        logger.warning("E-mail will be tried again: %s", error)
    waiting.filter(pk__in=sent).update(mailed_at=clock.now())
    return len(sent) == BATCH


def _send(server: Any, message: EmailMessage) -> None:
    """A message that can never be delivered is given up, so that it does not hold back those behind it."""
    try:
        server.send_messages([message])
    except smtplib.SMTPRecipientsRefused as error:
        if all(code < 500 for code, _text in error.recipients.values()):
            raise
        logger.error("E-mail to %s was refused: %s", message.to, error)
    except smtplib.SMTPDataError as error:
        if error.smtp_code < 500:
            raise
        logger.error("E-mail to %s was refused: %s", message.to, error)
    except ValueError as error:
        logger.error("E-mail to %s cannot be addressed: %s", message.to, error)


def _letter(to: list[str], sender: str, subject: str, template: str, **context: object) -> EmailMessage:
    body = render_to_string(f"accounts/mail/{template}.txt", {"sender": sender, **context})
    subject = Truncator(" ".join(f"[{sender}] {subject}".split())).chars(100)
    return EmailMessage(subject, body.strip() + "\n", to=to)


def _link(path: str) -> str:
    return (settings.TAKUSO_URL or "http://127.0.0.1:8000") + path


def _notice(notice: Notice, sender: str) -> list[EmailMessage]:
    people = members.people(notice.party).filter(user__is_active=True).values_list("user__email", flat=True)
    if not (to := sorted({notice.party.email, *people} - {""})):
        return []
    # `reverse` imports every page, and with them every phrase that the message may use. So it comes first.
    link = _link(reverse("notice", args=[notice.pk]))
    return [_letter(to, sender, str(notice.message), "notice", notice=notice, link=link)]


def _invitation(invitation: Invitation, sender: str) -> list[EmailMessage]:
    link = _link(reverse("invitation-accept", args=[members.new_secret(invitation)]))
    subject = _("Set up your account for %(party)s") % {"party": invitation.party.name}
    context = {"invitation": invitation, "link": link, "days": INVITATION_LIFE.days}
    return [_letter([invitation.email], sender, subject, "invitation", **context)]


def _refusal(sign_up: SignUp, sender: str) -> list[EmailMessage]:
    return [_letter([sign_up.email], sender, _("About your sign-up request"), "declined", sign_up=sign_up)]
