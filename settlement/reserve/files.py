"""The files of a reserve contract. Staff load any of them, and a provider uploads the first three."""

from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from contracts.core.models import User
from contracts.files.errors import BadFile
from contracts.files.sources import File, reading, unpack
from contracts.files.tables import Row, Table
from contracts.imports.loaders import Loader, Loading, Order, recognise
from contracts.register.scope import visible
from contracts.terms.messages import Refused, say
from settlement.reserve import operations, submissions
from settlement.reserve.formats import FORMATS, Entries, Find
from settlement.reserve.models import Instruction, MarketAward, Resource

MOST_UPLOAD_BYTES = 2 * 2**20
MOST_UPLOAD_ENTRIES = 1000


def _finder(resources: QuerySet[Resource]) -> Find:
    by_code = cache(lambda code: resources.select_related("contract").filter(code=code).first())

    def find(row: Row) -> Resource:
        if not (resource := by_code(row.code("resource"))):
            raise row.refuse("resource", say("No reserve resource has this code."))
        return resource

    return find


def _store_each(name: str, entries: list[tuple[int, Any]], store: Callable[[Any], object]) -> int:
    for row_number, entry in entries:
        try:
            store(entry)
        except Refused as refusal:
            raise BadFile(name, refusal.message, row=row_number) from None
    return len(entries)


def _load(read: Callable[[Table, Find], Entries], loading: Loading) -> int:
    def store(entry: Any) -> None:
        entry.loaded_file, entry.recorded_by = loading.record, loading.by
        if isinstance(entry, Instruction | MarketAward):
            # A later file replaces the entry that starts at the same time.
            same = type(entry).objects.filter(resource=entry.resource, starts_at=entry.starts_at)
            same.exclude(loaded_file=loading.record).delete()
            operations.record(entry, by=loading.by)
        else:
            submissions.store(entry)

    return _store_each(loading.file.name, list(read(loading.table, _finder(Resource.objects.all()))), store)


LOADERS = {
    kind: Loader(
        kind=kind, label=label, order=Order.MEASUREMENTS, store=partial(_load, read), layout=layout, example=example
    )
    for kind, (label, read, layout, example) in FORMATS.items()
}
PROVIDERS_OWN = {kind: LOADERS[kind] for kind in ("reserve_prices", "reserve_plans", "reserve_baselines")}


@transaction.atomic
def upload(file: File, *, by: User) -> list[Any]:
    """A provider's file, under the deadlines, stored whole or not at all."""
    _check_size(file)
    stored: list[Any] = []
    for part in unpack(file):
        entries = _entries_in(part, by, most=MOST_UPLOAD_ENTRIES - len(stored))
        _store_each(part.name, entries, partial(submissions.submit, by=by))
        stored += [entry for _, entry in entries]
    return stored


def _entries_in(file: File, by: User, *, most: int) -> list[tuple[int, Any]]:
    _check_size(file)
    with reading(file.name):
        loader = recognise(file)
        if loader.kind not in PROVIDERS_OWN or not loader.layout:
            raise BadFile(file.name, say("This is not a file of reserve prices, plans or baselines."))
        read = FORMATS[loader.kind].read(Table(file, loader.layout), _finder(visible(by, Resource.objects.all())))
        entries = list(islice(read, most + 1))
    if not 0 < len(entries) <= most:
        raise BadFile(file.name, say("A reserve file holds from 1 to 1,000 entries."))
    return entries


def _check_size(file: File) -> None:
    if file.size > MOST_UPLOAD_BYTES:
        raise BadFile(file.name, say("A reserve file can be at most 2 MB."))
