"""Files of reading days and of price revisions."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from contracts.core import changes
from contracts.files.layouts import Column, Layout
from contracts.files.tables import Choices, Row
from contracts.imports.bulk import Upsert, batches
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register import queries
from contracts.register.loaders import lookups
from contracts.register.models import District, PriceRevision, ReadingDay
from contracts.terms.calendar import add_months, months_between
from contracts.terms.messages import phrase, say
from contracts.terms.tariff import Tariff

FURTHEST_FROM_BASE_DAYS = 31


def store_reading_days(loading: Loading) -> int:
    upsert, districts = Upsert(loading, ReadingDay, key=["district_id", "base_date"]), lookups.districts()
    changed, rows_by_day = [], {}
    for rows in batches(loading.table):
        entries = []
        for row in rows:
            base, metering, reading = (row.date(name) for name in ("base_date", "metering_date", "reading_date"))
            if reading < metering:
                raise row.refuse("reading_date", say("The reading date cannot come before the metering date."))
            if abs((metering - base).days) > FURTHEST_FROM_BASE_DAYS:
                raise row.refuse("metering_date", say("The metering date is more than a month from the base date."))
            district = districts.find(row.code("district")) or _new_district(row, districts)
            rows_by_day[district.pk, base] = row
            entries.append(
                (
                    row,
                    {"district_id": district.pk, "base_date": base, "metering_date": metering, "reading_date": reading},
                )
            )
        changed += upsert.write(entries)
    _check_order(rows_by_day)
    if changed:
        changes.record(since_date=add_months(min(values["base_date"] for values in changed), -2))
    return upsert.rows


def _new_district(row: Row, districts: lookups.Codes[District]) -> District:
    code, longest = row.code("district"), District._meta.get_field("code").max_length or 0
    if len(code) > longest:
        raise row.refuse("district", say("This can have at most %(count)s characters.", count=longest))
    district = District.objects.create(code=code)
    districts.add(code, district)
    return district


def _check_order(rows_by_day: dict[tuple[int, date], Row]) -> None:
    """Otherwise a metering period would have no days, or share them with another."""
    days = ReadingDay.objects.order_by("district", "base_date").values_list("district", "base_date", "metering_date")
    for earlier, later in pairwise(days):
        row = rows_by_day.get(later[:2]) or rows_by_day.get(earlier[:2])
        if row and earlier[0] == later[0] and earlier[2] >= later[2]:
            raise row.refuse("metering_date", say("Each metering date must come after that of the base date before."))


def store_price_revision(loading: Loading) -> int:
    upsert, tariff = Upsert(loading, PriceRevision, key=["effective_date", "service", "item"]), queries.tariff()
    entries = [(row, _price(row, tariff)) for row in loading.table]
    changed = [values for batch in batches(entries) for values in upsert.write(batch)]
    if changed:
        changes.record(since_date=min(values["effective_date"] for values in changed))
    stored = set(PriceRevision.objects.values_list("effective_date", "service", "item"))
    editions = queries.tariff().editions
    for _, values in entries:
        day, service, item, price = values.values()
        for edition in (edition for edition in editions if edition.effective_date > day):
            if (edition.effective_date, service, item) in stored:
                break
            if edition.price(service, item) != price:
                warning = say(
                    "The edition of %(day)s undoes the new %(item)s of %(service)s. "
                    "If the price goes on, add a row with that date.",
                    day=edition.effective_date,
                    service=tariff.names.get(service, service),
                    item=tariff.names.get(item, item),
                )
                loading.warn(warning)
                break
    return upsert.rows


def _price(row: Row, tariff: Tariff) -> dict[str, Any]:
    day = row.date("effective_date")
    if not (edition := tariff.on(day)):
        cause = say("No edition covers this date. The first begins on %(day)s.", day=tariff.editions[0].effective_date)
        raise row.refuse("effective_date", cause)
    names = {code: tariff.names.get(code, code) for code in edition.prices}
    services = Choices({code: [name, f"{name}接続送電サービス", f"{name}サービス"] for code, name in names.items()})
    service = row.choice("service", services)
    item = row.choice("item", Choices({code: [tariff.names.get(code, code)] for code in edition.prices[service]}))
    return {"effective_date": day, "service": service, "item": item, "unit_price": row.decimal("unit_price")}


READING_DAYS = Loader(
    kind="reading_days",
    label=phrase("file.reading_days", "Reading days"),
    order=Order.SCHEDULES,
    store=store_reading_days,
    layout=Layout(
        Column("district", "検針区域", ("reading_district", "district_code")),
        Column("base_date", "基準日", ("基準検針日",)),
        Column("metering_date", "計量日"),
        Column("reading_date", "検針日"),
    ),
    example=[["EX", month, month, month] for month in months_between(date(2025, 4, 1), date(2025, 6, 1))],
)
PRICE_REVISION = Loader(
    kind="price_revision",
    label=phrase("file.price_revision", "Price revision"),
    order=Order.PRICES,
    store=store_price_revision,
    layout=Layout(
        Column("effective_date", "実施日"),
        Column("service", "サービス"),
        Column("item", "項目"),
        Column("unit_price", "単価", ("price",)),
    ),
    example=[
        [date(2030, 4, 1), "電灯標準", "基本料金(主開閉器)", Decimal("160.00")],
        [date(2030, 4, 1), "電灯標準", "電力量料金", Decimal("7.00")],
    ],
)
