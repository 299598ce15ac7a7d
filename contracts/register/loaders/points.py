"""Files of supply points and of receiving points, with a row for each set of terms."""

from collections import Counter
from collections.abc import Callable
from datetime import date
from typing import Any

from django.db.models import F, OuterRef, Subquery

from contracts.core import database
from contracts.files.layouts import Column, Layout, optional
from contracts.files.tables import Choices, Row
from contracts.imports.bulk import Upsert, Values, batches, optional_columns
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders import lookups
from contracts.register.loaders.reach import ChangedPoints
from contracts.register.models import Point, ReceivingTerms, SupplyTerms
from contracts.register.services import link_terms, problems_with
from contracts.terms.calendar import DAY
from contracts.terms.messages import phrase, say
from contracts.terms.services import METHOD_NAMES, SERVICES

HIGHEST_VOLTS = 1_000_000

SERVICE_NAMES = Choices({code: [each.name, f"{each.name}接続送電サービス"] for code, each in SERVICES.items()})
METHODS = Choices({method.value: [name, f"{name}契約", f"{name}制"] for method, name in METHOD_NAMES.items()})
PLANTS = Choices(
    {
        ReceivingTerms.Plant.GENERAL.value: ["一般"],
        ReceivingTerms.Plant.STORAGE.value: ["揚水・蓄電", "揚水", "蓄電", "蓄電池"],
        ReceivingTerms.Plant.TRANSITIONAL.value: ["FIT・FIP経過措置", "FIT/FIP経過措置"],
        ReceivingTerms.Plant.ISLAND.value: ["離島"],
    }
)
_DISCOUNTS_A = Choices({name: [name] for name in ("A-1", "A-2", "A-3")})
_DISCOUNTS_B = Choices({name: [name] for name in ("B-1", "B-2")})


def store_supply_points(loading: Loading) -> int:
    parties = lookups.parties()
    optional = optional_columns(
        loading, {"customer_name": Row.optional_text, "holder_id": lambda row, name: parties.get(row, name).pk}
    )

    def own_values(rows: list[Row]) -> list[Values]:
        return [
            {
                "service": row.choice("service", SERVICE_NAMES),
                "method": row.choice("method", METHODS) if row.has("method") else "",
                "contract_value": row.optional_decimal("contract_value"),
                "standby_a_kw": row.optional_decimal("standby_a_kw"),
                "standby_b_kw": row.optional_decimal("standby_b_kw"),
                "peak_shift_kw": row.optional_decimal("peak_shift_kw"),
                "equipment": row.optional_text("equipment"),
                **optional(row),
            }
            for row in rows
        ]

    return _TermsFile(loading, SupplyTerms, Point.Kind.SUPPLY).store(own_values)


def store_receiving_points(loading: Loading) -> int:
    optional = optional_columns(loading, {"generator_name": Row.optional_text, "rated_kw": Row.optional_decimal})

    def own_values(rows: list[Row]) -> list[Values]:
        sites = lookups.stored_points(row.point_number("supply_point") for row in rows if row.has("supply_point"))
        return [
            {
                "volts": _volts(row),
                "maximum_kw": row.decimal("maximum_kw"),
                "supply_point_id": _site(row, sites) if row.has("supply_point") else None,
                "discount_a": row.choice("discount_a", _DISCOUNTS_A) if row.has("discount_a") else "",
                "discount_b": row.choice("discount_b", _DISCOUNTS_B) if row.has("discount_b") else "",
                "plant": row.choice("plant", PLANTS) if row.has("plant") else ReceivingTerms.Plant.GENERAL.value,
                **optional(row),
            }
            for row in rows
        ]

    return _TermsFile(loading, ReceivingTerms, Point.Kind.RECEIVING).store(own_values)


def _volts(row: Row) -> int:
    volts = row.integer("volts")
    if not 100 <= volts <= HIGHEST_VOLTS:
        raise row.refuse("volts", say("Give the voltage in volts, such as 200 or 6000."))
    return volts


def _site(row: Row, sites: dict[str, tuple[int, str]]) -> int:
    pk, kind = sites.get(row.point_number("supply_point"), (0, ""))
    if kind != Point.Kind.SUPPLY:
        raise row.refuse("supply_point", say("No supply point has this number. Load the supply points first."))
    return pk


class _TermsFile:
    def __init__(self, loading: Loading, model: Any, kind: Point.Kind) -> None:
        self.loading, self.model, self.kind = loading, model, kind
        self.contracts, self.districts, self.groups = lookups.contracts(), lookups.districts(), lookups.groups()
        self.optional = optional_columns(loading, {"address": Row.optional_text})
        self.sound: set[tuple[Any, ...]] = set()

    def store(self, own_values: Callable[[list[Row]], list[Values]]) -> int:
        upsert, reach = Upsert(self.loading, self.model, key=["point_id", "start_date"]), ChangedPoints()
        for rows in batches(self.loading.table):
            point_ids, new_ids = self._points(rows)
            entries = [
                (row, self._values(row, point_id, own))
                for row, point_id, own in zip(rows, point_ids, own_values(rows), strict=True)
            ]
            if changed := upsert.write(entries):
                reach.add((values["point_id"] for values in changed), min(v["start_date"] for v in changed) - DAY)
            if upsert.rows == len(rows):
                database.refresh_statistics(Point, self.model)
            # A new point's only row needs no linking unless it ends, and most of a large file is such rows.
            counts = Counter(point_ids)
            link_terms(
                self.model,
                {
                    v["point_id"]
                    for v in changed
                    if v["end_date"] or counts[v["point_id"]] > 1 or v["point_id"] not in new_ids
                },
            )
        database.refresh_statistics(Point, self.model)
        self._check_overlaps()
        reach.record()
        return upsert.rows

    def _points(self, rows: list[Row]) -> tuple[list[int], set[int]]:
        """Each row's point, and which of them were made just now."""
        numbers = [row.point_number("point") for row in rows]
        found = lookups.stored_points(numbers)
        new = [number for number in dict.fromkeys(numbers) if number not in found]
        database.insert_rows(Point, ["number", "kind"], ((number, self.kind.value) for number in new))
        found |= lookups.stored_points(new)
        for row, number in zip(rows, numbers, strict=True):
            if found[number][1] != self.kind:
                raise row.refuse("point", say("A number cannot be both a supply point and a receiving point."))
        return [found[number][0] for number in numbers], {found[number][0] for number in new}

    def _values(self, row: Row, point_id: int, own: Values) -> Values:
        contract = self.contracts.get(row, "contract")
        group = self.groups.get(row, "group") if row.has("group") else None
        dates = {"start_date": row.date("start_date"), "end_date": row.optional_date("end_date")}
        priced = (value for name, value in own.items() if not name.endswith("_name"))
        likeness = (contract.pk, group, dates["end_date"] and tuple(dates.values()), *priced)
        if likeness not in self.sound:
            for name, problem in problems_with(self.model(contract=contract, group=group, **dates, **own)).items():
                raise row.refuse(name, problem)
            if len(self.sound) < 10_000:
                self.sound.add(likeness)
        district = self.districts.get(row, "district")
        values = {"point_id": point_id, "contract_id": contract.pk, "district_id": district.pk, **dates, **own}
        if "group" in row.table.positions:
            values["group_id"] = group and group.pk
        return values | self.optional(row)

    def _check_overlaps(self) -> None:
        """A 消滅日 past the file's next row for the point claims days twice, unless both rows state the one ending."""
        rows = self.model.objects.filter(loaded_file=self.loading.record)
        later = rows.filter(point=OuterRef("point"), start_date__gt=OuterRef("start_date")).order_by("start_date")
        following = {
            f"next_{name}": Subquery(later.values(name)[:1]) for name in ("start_date", "end_date", "contract")
        }
        cut_short = rows.filter(end_date__gt=F("until_date")).annotate(**following)
        for terms in cut_short.filter(end_date__gt=F("next_start_date")).iterator():
            if (terms.contract_id, terms.end_date) != (terms.next_contract, terms.next_end_date):
                key = (terms.point.number, terms.start_date)
                row = next(r for r in self.loading.table if (r.point_number("point"), r.date("start_date")) == key)
                cause = say(
                    "These terms overlap the next terms of point %(point)s, which apply from %(day)s.",
                    point=key[0],
                    day=terms.next_start_date,
                )
                raise row.refuse("end_date", cause)


_CONTRACT = Column("contract", "契約番号", ("contract_number",))
_PLACE_AND_DAYS = (
    Column("district", "検針区域", ("reading_district", "district_code")),
    Column("start_date", "適用開始日", ("applies_from",)),
    optional("end_date", "消滅日"),
)
_ADDED = (optional("address", "住所", "需要場所", "発電場所"), optional("group", "BGコード", "bg_code"))

SUPPLY_POINTS = Loader(
    kind="supply_points",
    label=phrase("file.supply_points", "Supply points"),
    order=Order.POINTS,
    store=store_supply_points,
    layout=Layout(
        Column(
            "point",
            "供給地点特定番号",
            ("地点特定番号", "supply_point_number", "supply_point", "point_number", "number"),
        ),
        _CONTRACT,
        optional("customer_name", "需要者名", "需要家名", "customer"),
        *_PLACE_AND_DAYS,
        Column("service", "サービス", ("接続送電サービス",)),
        optional("method", "契約決定方法"),
        optional("contract_value", "契約値"),
        optional("standby_a_kw", "予備A電力", "standby_a"),
        optional("standby_b_kw", "予備B電力", "standby_b"),
        optional("peak_shift_kw", "ピークシフト電力", "peak_shift"),
        optional("equipment", "契約負荷設備"),
        *_ADDED,
        optional("holder", "共同契約者コード"),
    ),
    example=[
        ["0399990000000000000001", "EX-001", "架空商店", "EX", date(2025, 4, 1), None, "電灯標準", "電流", 30],
        ["0399990000000000000002", "EX-001", "架空工場", "EX", date(2025, 4, 1), None, "高圧標準", "実量"],
    ],
)
RECEIVING_POINTS = Loader(
    kind="receiving_points",
    label=phrase("file.receiving_points", "Receiving points"),
    order=Order.POINTS + 1,
    store=store_receiving_points,
    layout=Layout(
        Column(
            "point",
            "受電地点特定番号",
            ("地点特定番号", "receiving_point_number", "receiving_point", "point_number", "number"),
        ),
        _CONTRACT,
        optional("generator_name", "発電者名", "generator"),
        *_PLACE_AND_DAYS,
        Column("volts", "受電電圧", ("voltage",)),
        Column("maximum_kw", "同時最大受電電力"),
        optional("supply_point", "供給地点特定番号", "supply_point_number"),
        optional("discount_a", "割引A"),
        optional("discount_b", "割引B"),
        optional("plant", "電源区分"),
        optional("rated_kw", "定格出力"),
        *_ADDED,
    ),
    example=[
        [
            "0399990000000000000003",
            "EX-002",
            "架空太陽光",
            "EX",
            date(2025, 4, 1),
            None,
            6000,
            500,
            None,
            "A-2",
            None,
            "一般",
        ]
    ],
)
