"""Files of what a meter recorded for a whole period."""

from datetime import date

from contracts.core import database
from contracts.files.errors import BadFile
from contracts.files.layouts import Column, Layout
from contracts.files.tables import Row
from contracts.imports.bulk import Upsert, batches, optional_columns
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders.lookups import POINT, point_ids
from contracts.register.loaders.reach import ChangedPoints
from contracts.register.models import ReadingDay, ReceivingTerms, SupplyTerms
from contracts.terms.messages import phrase, say
from settlement.metering.models import MonthlyValue

_VALUES = (
    Column("maximum_kw", "最大需要電力", ("maximum_demand", "peak_kw", "max_demand"), required=False),
    Column("active_kwh", "有効電力量", ("active_energy",), required=False),
    Column("reactive_kvarh", "無効電力量", ("reactive_energy",), required=False),
)


def store_monthly_values(loading: Loading) -> int:
    table = loading.table
    if not any(column.name in table.positions for column in _VALUES):
        cause = say("These columns are missing: %(names)s.", names=", ".join(column.header for column in _VALUES))
        raise BadFile(loading.file.name, cause, row=table.first_line - 1)
    upsert, reach = Upsert(loading, MonthlyValue, key=["point_id", "metering_date"]), ChangedPoints()
    optional = optional_columns(loading, {column.name: Row.optional_decimal for column in _VALUES})
    metering_dates: dict[int, set[date]] = {}
    for district_id, day in ReadingDay.objects.values_list("district", "metering_date"):
        metering_dates.setdefault(district_id, set()).add(day)
    for rows in batches(table):
        entries = [
            (row, {"point_id": point_id, "metering_date": row.date("metering_date"), **optional(row)})
            for row, point_id in zip(rows, point_ids(rows), strict=True)
        ]
        if changed := upsert.write(entries):
            reach.add((values["point_id"] for values in changed), min(values["metering_date"] for values in changed))
        if upsert.rows == len(rows):
            database.refresh_statistics(MonthlyValue)
        districts = _districts_of({values["point_id"] for _, values in entries})
        for row, values in entries:
            day = values["metering_date"]
            if not any(day in metering_dates.get(each, ()) for each in districts.get(values["point_id"], ())):
                text = say("Row %(row)s: %(day)s opens no metering period of this point.", row=str(row.number), day=day)
                loading.warn(text)
    database.refresh_statistics(MonthlyValue)
    reach.record()
    return upsert.rows


def _districts_of(ids: set[int]) -> dict[int, list[int]]:
    found: dict[int, list[int]] = {}
    for terms in (SupplyTerms.objects.all(), ReceivingTerms.objects.all()):
        if wanted := ids - found.keys():
            for point_id, district_id in terms.filter(point__among=wanted).values_list("point", "district"):
                found.setdefault(point_id, []).append(district_id)
    return found


MONTHLY_VALUES = Loader(
    kind="monthly_values",
    label=phrase("file.monthly_values", "Monthly meter values"),
    order=Order.MEASUREMENTS,
    store=store_monthly_values,
    layout=Layout(POINT, Column("metering_date", "計量日"), *_VALUES),
    example=[["0399990000000000000002", date(2025, 4, 1), 120, 50400, 12600]],
)
