"""Files from a page: checked by a worker, shown as a preview, and loaded when their sender confirms."""

from collections.abc import Sequence
from datetime import timedelta

import msgspec
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from contracts.core import background, clock, tries
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.files import limits
from contracts.files.errors import printable
from contracts.files.sources import File
from contracts.imports.loaders import loaders
from contracts.imports.models import Upload, UploadedContent
from contracts.imports.services import Outcome, State, load_files, preview_files
from contracts.terms.messages import Refused, phrase, say

STALLED_AFTER = timedelta(minutes=5)
KEPT_FOR = timedelta(days=1)

_WAITING = (Upload.State.CHECKING, Upload.State.LOADING)
_GAVE_UP = phrase("imports.gave_up", "The work on these files stopped several times. Nothing was stored.")


def uploading_roles() -> set[Role]:
    return {role for loader in loaders().values() for role in loader.roles}


@transaction.atomic
def receive(files: Sequence[UploadedFile], *, by: User, again: bool = False) -> Upload:
    require_role(by, *uploading_roles())
    names = printable(", ".join(file.name or "" for file in files))
    limits.check_size(names, sum(file.size or 0 for file in files), limits.UPLOAD_BYTES)
    upload = Upload.objects.create(names=names, uploaded_by=by, again=again)
    for file in files:
        upload.contents.create(name=printable(file.name or ""), content=file.read())
    _queue(upload, Upload.State.CHECKING)
    return upload


@transaction.atomic
def confirm(upload: Upload, *, by: User) -> None:
    _queue(_awaiting(upload, by), Upload.State.LOADING)


@transaction.atomic
def discard(upload: Upload, *, by: User) -> None:
    _close(_awaiting(upload, by), Upload.State.DISCARDED)


def outcomes_of(upload: Upload) -> list[Outcome]:
    return msgspec.convert(upload.outcomes, list[Outcome])


def work_on(upload_id: int) -> None:
    """Safe to repeat: the files and the upload's new state are committed together."""
    waiting = Upload.objects.filter(pk=upload_id, state__in=_WAITING)
    tries.count(waiting)
    with transaction.atomic():
        if not (upload := waiting.select_for_update(skip_locked=True).first()):
            return
        if upload.is_hopeless:
            upload.outcomes = msgspec.to_builtins([Outcome(upload.names, State.REFUSED, reason=_GAVE_UP)])
            _close(upload, Upload.State.REFUSED)
            return
        files = [File.from_bytes(each.name, bytes(each.content)) for each in upload.contents.order_by("pk")]
        is_preview = upload.state == Upload.State.CHECKING
        outcomes = list((preview_files if is_preview else load_files)(files, by=upload.uploaded_by, again=upload.again))
        upload.outcomes, states = msgspec.to_builtins(outcomes), {outcome.state for outcome in outcomes}
        if State.LOADED not in states:
            _close(upload, Upload.State.REFUSED if State.REFUSED in states else Upload.State.DISCARDED)
        elif is_preview:
            upload.state = Upload.State.CHECKED
            upload.save()
        else:
            _close(upload, Upload.State.LOADED)


def sweep() -> None:
    """Queue again what no worker finished, and drop the bytes of a preview that no one confirmed."""
    with transaction.atomic():
        uploads = Upload.objects.select_for_update(skip_locked=True)
        for upload in uploads.filter(state__in=_WAITING, queued_at__lt=clock.now() - STALLED_AFTER):
            _queue(upload, upload.state)
        for upload in uploads.filter(state=Upload.State.CHECKED, queued_at__lt=clock.now() - KEPT_FOR):
            _close(upload, Upload.State.DISCARDED)


def _awaiting(upload: Upload, by: User) -> Upload:
    upload = Upload.objects.select_for_update().get(pk=upload.pk)
    if upload.uploaded_by_id != by.pk:
        raise PermissionDenied
    if upload.state != Upload.State.CHECKED:
        raise Refused(say("This upload is not awaiting confirmation."))
    upload.tries = 0
    return upload


def _queue(upload: Upload, state: str) -> None:
    from contracts.imports.tasks import work_on_upload

    upload.state, upload.queued_at = state, clock.now()
    upload.save()
    background.after_commit(lambda: work_on_upload.delay(upload.pk))


def _close(upload: Upload, state: Upload.State) -> None:
    upload.state = state
    upload.save()
    UploadedContent.objects.filter(upload=upload).delete()
