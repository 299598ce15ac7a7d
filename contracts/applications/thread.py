"""An application's messages and attachments."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from contracts.applications import workflow
from contracts.applications.models import Application, Attachment, Comment, State
from contracts.core import audit
from contracts.core.models import User
from contracts.core.roles import Role, has_role
from contracts.terms.messages import Refused, phrase, say

MOST_MEGABYTES = 10
MOST_ATTACHMENTS = 20
LONGEST_MESSAGE = 5000

WROTE = phrase("application.wrote", "A message was sent")
NOTED = phrase("application.noted", "Wrote an internal note")
ATTACHED = phrase("application.attached", "Attached %(name)s")
DETACHED = phrase("application.detached", "Removed the attachment %(name)s")


@transaction.atomic
def write(application: Application, text: str, *, by: User, is_internal: bool = False) -> Comment:
    is_official = has_role(by, Role.REVIEWER, Role.APPROVER)
    if not (is_official or (workflow.may_edit(by, application.party, application.kind) and not is_internal)):
        raise PermissionDenied
    text = text.replace("\0", "").strip()
    if not 0 < len(text) <= LONGEST_MESSAGE:
        raise Refused(say("Write a message of up to %(most)s characters.", most=LONGEST_MESSAGE))
    audit.log(NOTED if is_internal else WROTE, application, by=by)
    if is_official and not is_internal:
        workflow.tell(application, WROTE)
    return application.comments.create(author=by, text=text, is_internal=is_internal)


@transaction.atomic
def attach(application: Application, upload: Any, *, by: User) -> Attachment:
    application = workflow.lock_for_editing(application, by)
    if not upload or not upload.size:
        raise Refused(say("Choose a file that is not empty."))
    if upload.size > MOST_MEGABYTES * 2**20:
        raise Refused(say("An attachment may have up to %(most)s MB.", most=MOST_MEGABYTES))
    if application.attachments.count() >= MOST_ATTACHMENTS:
        raise Refused(say("An application may have up to %(most)s attachments.", most=MOST_ATTACHMENTS))
    name = "".join(filter(str.isprintable, upload.name.replace("\u3000", " ")))[-255:]
    _edited(application, by)
    audit.log(ATTACHED(name=name), application, by=by)
    return application.attachments.create(name=name, size=upload.size, content=upload.read(), added_by=by)


@transaction.atomic
def detach(attachment: Attachment, *, by: User) -> None:
    application = workflow.lock_for_editing(attachment.application, by)
    _edited(application, by)
    audit.log(DETACHED(name=attachment.name), application, by=by)
    attachment.delete()


def _edited(application: Application, by: User) -> None:
    """Other evidence needs another review."""
    if application.state == State.IN_REVIEW:
        application.forget_review()
        application.save()
    application.handlers.add(by)
