"""One timeline for an object: its edits, the file that it came from, and what was done to it."""

from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib.admin.models import LogEntry
from django.contrib.admin.options import get_content_type_for_model
from django.db.models import Field, Model
from django.utils.translation import gettext as _

from contracts.core import audit, formats
from contracts.core.models import User

MOST_EVENTS = 200


class Event(NamedTuple):
    happened_at: datetime
    user: User | None
    what: object
    changes: tuple[tuple[object, str, str], ...] = ()
    """Each field's label, its value before and its value after."""


def timeline(item: Model) -> list[Event]:
    """Newest first."""
    events = list(_versions(item) if hasattr(item, "history") else _admin_edits(item))
    events += [Event(e.recorded_at, e.user, e.message) for e in audit.entries_for(item).reverse()[:MOST_EVENTS]]
    return sorted(events, key=lambda event: event.happened_at, reverse=True)


def keep_loaded_version(stored: Any) -> None:
    """A row written in bulk has no version of its own. Make one before an edit overwrites what the file said."""
    if hasattr(stored, "history") and (file := _unrecorded_file(stored)):
        type(stored).history.bulk_history_create([stored], default_user=file.loaded_by, default_date=file.loaded_at)


def _unrecorded_file(item: Any) -> Any:
    file = getattr(item, "loaded_file", None)
    return file if file and not item.history.filter(loaded_file=file).exists() else None


def _versions(item: Any) -> Iterator[Event]:
    versions = list(item.history.select_related("history_user").order_by("-history_id")[:MOST_EVENTS])
    if file := _unrecorded_file(item):
        yield Event(
            file.loaded_at, file.loaded_by, _loaded(file), _changes(item, versions[0] if versions else None, item)
        )
    for version, before in zip(versions, [*versions[1:], None], strict=False):
        what = {"+": _("Record added"), "~": _("Record changed"), "-": _("Record deleted")}[version.history_type]
        if version.history_type == "+" and (file := getattr(version, "loaded_file", None)):
            what = _loaded(file)
        yield Event(version.history_date, version.history_user, what, _changes(item, before, version))


def _admin_edits(item: Model) -> Iterator[Event]:
    if file := getattr(item, "loaded_file", None):
        yield Event(file.loaded_at, file.loaded_by, _loaded(file))
    entries = LogEntry.objects.filter(content_type=get_content_type_for_model(item), object_id=str(item.pk))
    for entry in entries.select_related("user")[:MOST_EVENTS]:
        yield Event(entry.action_time, entry.user, entry.get_change_message())


def _loaded(file: Any) -> str:
    return _("Loaded from the file %(name)s") % {"name": file.name}


def _changes(item: Model, before: Any, after: Any) -> tuple[tuple[object, str, str], ...]:
    fields = [field for field in item._meta.fields if field.editable and not field.primary_key]
    return tuple(
        (field.verbose_name, _shown(field, before), _shown(field, after))
        for field in fields
        if getattr(before, field.attname, None) != getattr(after, field.attname, None)
        and (before or _shown(field, after))
    )


def _shown(field: "Field[Any, Any]", version: Any) -> str:
    value = getattr(version, field.attname, None)
    if value is None:
        return ""
    if field.is_relation:
        related: Any = field.related_model
        return str(related._base_manager.filter(pk=value).first() or value)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, date):
        return formats.day(value)
    return (
        formats.exact(value)
        if isinstance(value, Decimal)
        else str(dict(field.flatchoices).get(value, value) if field.choices else value)
    )
