"""Files of single meters' readings, dial readings, and a split supply's notified energy."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError

from contracts.core import changes, clock
from contracts.files.errors import BadFile
from contracts.files.halfhours import Day, read_days
from contracts.files.layouts import Column, HalfHourLayout, Layout
from contracts.files.tables import Row
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders import lookups
from contracts.register.loaders.reach import ChangedPoints
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import phrase, say, verbatim
from settlement.special.models import Meter, MeterDay, NotifiedDay, RegisterReading, Split

_METER = Column("meter", "計器番号")
_ENERGY_KIND = "通告電力量"


def _meters(*roles: str) -> Any:
    find = cache(lambda serial: Meter.objects.filter(serial=serial, role__in=roles).first())

    def meter_of(row: Row) -> Meter:
        if not (meter := find(row.code("meter"))):
            raise row.refuse("meter", say("No meter with this number takes this kind of reading."))
        return meter

    return meter_of


def _store_days(loading: Loading, model: Any, key: str, days: Iterable[Day[Any]]) -> int:
    """Each day's key is the meter or the split that it is for."""
    reach, rows = ChangedPoints(), []
    for owner, day, values, _ in days:
        reach.add([owner.point_id], day)
        own = {f"{key}_id": owner.pk if key == "meter" else owner.point_id}
        rows.append(model(date=day, half_hours=values.tolist(), loaded_file=loading.record, **own))
    replaced = {"update_fields": ["half_hours", "loaded_file"], "unique_fields": [key, "date"]}
    changes.hold_still()
    model.objects.bulk_create(rows, batch_size=500, update_conflicts=True, **replaced)
    reach.record()
    return len(rows)


def _store_meter_days(loading: Loading) -> int:
    roles = set(Meter.Role.values) - {Meter.Role.POINT, Meter.Role.REGISTER}
    days = list(read_days(loading.table, _meters(*roles)))
    for day in days:
        if day.date >= clock.today():
            raise BadFile(
                loading.file.name, say("This day has not ended yet."), row=day.row_number, value=str(day.date)
            )
    return _store_days(loading, MeterDay, "meter", days)


def _store_notified(loading: Loading) -> int:
    def split_of(row: Row) -> Split:
        if row.text("energy_kind") != _ENERGY_KIND:
            raise row.refuse("energy_kind", say("Write 通告電力量."))
        found = Split.objects.filter(point=lookups.point_ids([row])[0], form=Split.Form.NOTIFIED).order_by("pk").first()
        if not found:
            raise row.refuse(lookups.POINT.name, say("The point has no split supply by notified energy."))
        return found

    return _store_days(loading, NotifiedDay, "point", read_days(loading.table, split_of))


def _store_dials(loading: Loading) -> int:
    meter_of, count = _meters(Meter.Role.REGISTER), 0
    seen: dict[object, object] = {}
    for count, row in enumerate(loading.table, 1):  # noqa: B007
        key = {"meter": meter_of(row), "date": row.date("date")}
        dial = RegisterReading.objects.filter(**key).first() or RegisterReading(**key)
        values: tuple[Any, Any] = row.decimal("total"), row.optional_decimal("daytime")
        dial.total, dial.daytime = values
        if seen.setdefault((dial.meter_id, dial.date), values) != values:
            raise row.refuse("total", say("An earlier row gives this meter another reading on this day."))
        try:
            dial.full_clean(exclude=["loaded_file"])
        except ValidationError as error:
            raise row.refuse("total", verbatim(error.messages[0])) from error
        dial.loaded_file = loading.record
        dial.save()
    return count


LOADERS = (
    Loader(
        kind="meter_readings",
        label=phrase("special.file.meter", "Half-hours of single meters"),
        order=Order.MEASUREMENTS,
        store=_store_meter_days,
        layout=HalfHourLayout(_METER),
        example=[("M0001", "2025/04/01", *[10] * SLOTS)],
    ),
    Loader(
        kind="dial_readings",
        label=phrase("special.file.dials", "Dial readings of meters without half-hours"),
        order=Order.MEASUREMENTS,
        store=_store_dials,
        layout=Layout(
            _METER, Column("date", "検針日"), Column("total", "指示数"), Column("daytime", "昼間指示数", required=False)
        ),
        example=[("M0002", "2025/04/01", 12000), ("M0002", "2025/05/01", 12310)],
    ),
    Loader(
        kind="notified_energy",
        label=phrase("special.file.notified", "Notified energy of split supplies"),
        order=Order.MEASUREMENTS,
        store=_store_notified,
        layout=HalfHourLayout(lookups.POINT, Column("energy_kind", "電力量区分")),
        example=[("0399990000000000000002", _ENERGY_KIND, "2025/04/01", *[20] * SLOTS)],
    ),
)
