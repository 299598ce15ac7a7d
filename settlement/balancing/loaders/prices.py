"""Published prices: imbalance, JEPX's day-ahead results, and those of the FIT special groups."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from contracts.files import cells
from contracts.files.errors import BadFile, BadValue
from contracts.files.layouts import Column, HalfHourLayout, Layout
from contracts.files.sources import File
from contracts.files.tables import Choices, Row, Unique, conflict_with
from contracts.files.writers import csv_chunks
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.models import Operator
from contracts.register.queries import operator
from contracts.terms.calendar import JAPAN, SLOTS, slot_label
from contracts.terms.messages import phrase, say
from settlement.balancing import prices
from settlement.balancing.models import PriceDay, PriceInputs
from settlement.rules.balancing.price import Signal

Kind = PriceDay.Kind
Days = dict[tuple[str, date], prices.Prices]

MOST_PRICE = 10**6
AREA_NAMES = dict(
    zip(
        Operator.Area.values,
        ["北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州", "沖縄"],
        strict=True,
    )
)

_NO_PRICE = phrase("prices.blank", "%(count)s prices are blank. Groups that need them are held back.")
_OLDER = phrase("prices.older", "A later issue of these prices is already loaded, and it still holds.")


def _no_days() -> Days:
    return defaultdict(lambda: [None] * SLOTS)


def _price(text: str) -> Decimal | None:
    """A dash or a blank is no price, which is not zero."""
    if not cells.plain(text).strip("-*"):
        return None
    if abs(price := cells.decimal(text, signed=True)) >= MOST_PRICE:
        raise BadValue(say("This number is too large."))
    return price


def _slot(text: str) -> int:
    if not 1 <= (number := cells.whole(text)) <= SLOTS:
        raise BadValue(say("A half-hour's number is from 1 to 48."))
    return number - 1


def _is_imbalance_file(file: File) -> bool:
    first = [cells.plain(cell) for row in file.first_rows[:1] for cell in row.cells[:2]]
    return len(first) == 2 and first[0] == "H" and first[1].startswith("インバランス料金単価")


def _published_at(file: File) -> datetime:
    for number, values, _ in file.first_rows[2:3]:
        if len(values) > 2 and (at := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?", values[2].strip())):
            try:
                return datetime.combine(cells.day(values[1]), time(int(at[1]), int(at[2]), int(at[3] or 0)), JAPAN)
            except BadValue as fault:
                raise BadFile(file.name, fault.cause, row=number, column="ファイル更新日", value=values[1]) from None
    raise BadFile(file.name, say("The third row must give ファイル更新日 and ファイル更新時刻."), row=3)


def _imbalance_rows(file: File) -> Iterator[tuple[int, date, int, Decimal | None, Decimal | None]]:
    """Row number, day, slot, and the area's surplus and shortage prices, which the file gives in that order."""
    area = AREA_NAMES[operator().area]
    titles = next((row.cells for row in file.first_rows if row.cells[0].strip() == "T"), [])
    columns = [index for index, title in enumerate(titles) if cells.plain(title) == area]
    if len(columns) != 2:
        raise BadFile(
            file.name, say("It has no surplus and shortage prices for the operator's area, %(area)s.", area=area)
        )
    for number, values, is_ended in file.rows():
        if values[0].strip() in ("H", "T"):
            continue
        if values[0].strip() != "D" or len(values) <= columns[1] + (not is_ended):
            raise BadFile(file.name, say("This is not a whole row of prices. The file may be cut off."), row=number)
        read: list[Any] = []
        for index, reader in ((1, cells.day), (2, _slot), (columns[0], _price), (columns[1], _price)):
            try:
                read.append(reader(values[index]))
            except BadValue as fault:
                raise BadFile(file.name, fault.cause, row=number, column=titles[index], value=values[index]) from None
        yield number, read[0], read[1], read[2], read[3]


def _store_imbalance(loading: Loading) -> int:
    published_at, days = _published_at(loading.file), _no_days()
    seen: dict[tuple[date, int], tuple[int, Decimal | None, Decimal | None]] = {}
    for number, day, slot, surplus, shortage in _imbalance_rows(loading.file):
        first, *given = seen.setdefault((day, slot), (number, surplus, shortage))
        if given != [surplus, shortage]:
            raise BadFile(loading.file.name, conflict_with(first or 0), row=number)
        days[Kind.SURPLUS, day][slot], days[Kind.SHORTAGE, day][slot] = surplus, shortage
    if blanks := sum(values.count(None) for values in days.values()):
        loading.warn(_NO_PRICE(count=blanks))
    same_days = PriceDay.objects.filter(kind=Kind.SHORTAGE, date__in={day for _, day in days})
    if same_days.filter(published_at__gt=published_at).exists():
        loading.warn(_OLDER)
    prices.store(days, published_at=published_at, loaded_file=loading.record)
    return len(seen)


def _imbalance_example() -> bytes:
    titles = [title for area in list(AREA_NAMES.values())[:9] for title in (area, "変更S")]
    rows: list[list[object]] = [
        ["H", "ファイル更新日", "ファイル更新時刻", "対象年月"],
        ["H", "20250507", "09:00:00", "202504"],
        ["T", "日付", "時間帯コマ", "時間帯_自", "時間帯_至", *titles, *titles],
        *(["D", "20250401", s + 1, slot_label(s), slot_label(s + 1), *["12.00", 0] * 18] for s in range(SLOTS)),
    ]
    return b"".join(csv_chunks(["H", "インバランス料金単価(円/kWh)"], rows))


def _store_spot(loading: Loading) -> int:
    area, days, unique, count = operator().area, _no_days(), Unique("slot"), 0
    column = area if area != Operator.Area.OKINAWA else "system_price"
    if column not in loading.table.positions:
        raise BadFile(
            loading.file.name, say("These columns are missing: %(names)s.", names=loading.table.header_of(column))
        )
    for count, row in enumerate(loading.table, 1):  # noqa: B007
        day, slot = row.date("delivery_date"), row.read("slot", _slot)
        price = row.read(column, _price) if row.has(column) else None
        if unique.is_new(row, (day, slot), price):
            days[Kind.SPOT, day][slot] = price
    prices.store(days, loaded_file=loading.record)
    return count


_FIT_KINDS = Choices(
    {
        Kind.AVOIDED: ["回避可能費用"],
        Kind.AVOIDED_OWN: ["回避可能費用(附則3条)"],
        Kind.RISK: ["インバランスリスク"],
        Kind.FORECAST: ["予測誤差対応"],
    }
)


def _store_fit(loading: Loading) -> int:
    table, days, unique = loading.table, _no_days(), Unique("price_kind")
    if not table.slots:
        raise BadFile(loading.file.name, say("Give each day on one row, with a column for each half-hour."))
    for row in table:
        key, values = (row.choice("price_kind", _FIT_KINDS), row.date("date")), []
        for index in table.slots:
            try:
                values.append(_price(row.cells[index]))
            except BadValue as fault:
                where = {"column": table.header[index], "value": row.cells[index]}
                raise BadFile(table.file.name, fault.cause, row=row.number, **where) from None
        if unique.is_new(row, key, values):
            days[key] = values
    prices.store(days, loaded_file=loading.record)
    return len(days)


_SIGNALS = Choices({signal: [signal.value, signal.name] for signal in Signal})


def _input(row: Row) -> list[object]:
    signal = row.choice("signal", _SIGNALS)
    is_called = signal in (Signal.UP, Signal.DOWN)
    has_price = is_called or signal in (Signal.UP_IDLE, Signal.DOWN_IDLE)
    price = row.decimal("unit_price", signed=True) if has_price else 0
    quantity = row.decimal("quantity", signed=not is_called) if is_called or signal is Signal.MARGIN else 0
    interval = row.integer("interval") if row.has("interval") else 1
    return [row.read("slot", _slot), signal, str(price), str(quantity), interval]


def _store_inputs(loading: Loading) -> int:
    days, margins = defaultdict(list), Unique("quantity")
    for row in loading.table:
        day, values = row.date("date"), _input(row)
        if values[1] is not Signal.MARGIN or margins.is_new(row, (day, values[0]), values[3]):
            days[day].append(values)
    for day, rows in days.items():
        PriceInputs.objects.update_or_create(date=day, defaults={"rows": rows, "loaded_file": loading.record})
    return sum(map(len, days.values()))


_SPOT_VOLUMES = (
    "売り入札量",
    "買い入札量",
    "約定総量",
    "売りブロック入札総量",
    "売りブロック約定総量",
    "買いブロック入札総量",
    "買いブロック約定総量",
)

LOADERS = (
    Loader(
        kind="imbalance_prices",
        label=phrase("files.imbalance_prices", "published imbalance prices"),
        order=Order.PRICES,
        store=_store_imbalance,
        recognises=_is_imbalance_file,
        example=_imbalance_example,
    ),
    Loader(
        kind="spot_prices",
        label=phrase("files.spot_prices", "JEPX day-ahead results"),
        order=Order.PRICES,
        store=_store_spot,
        layout=Layout(
            Column("delivery_date", "受渡日"),
            Column("slot", "時刻コード"),
            Column("system_price", "システムプライス"),
            *(Column(area, f"エリアプライス{name}", required=False) for area, name in list(AREA_NAMES.items())[:9]),
            *(Column(f"volume_{index}", name, required=False) for index, name in enumerate(_SPOT_VOLUMES)),
        ),
        example=[["2025/04/01", slot + 1, *["12.00"] * 10] for slot in range(SLOTS)],
    ),
    Loader(
        kind="fit_prices",
        label=phrase("files.fit_prices", "prices for FIT special groups"),
        order=Order.PRICES,
        store=_store_fit,
        layout=HalfHourLayout(Column("price_kind", "単価種別")),
        example=[["回避可能費用", "2025/04/01", *["11.50"] * SLOTS], ["予測誤差対応", "2025/04/01", *["0.11"] * SLOTS]],
    ),
    Loader(
        kind="price_inputs",
        label=phrase("files.price_inputs", "balancing instructions and reserve margins"),
        order=Order.PRICES,
        store=_store_inputs,
        layout=Layout(
            Column("date", "年月日"),
            Column("slot", "コマ"),
            Column("signal", "算定項目"),
            Column("unit_price", "単価"),
            Column("quantity", "数量"),
            Column("interval", "指令時間帯", required=False),
        ),
        example=[
            ["2025/04/01", 1, "上げ", "14.20", 30000, 1],
            ["2025/04/01", 1, "上げ", "15.10", 10000, 2],
            ["2025/04/01", 1, "予備率", None, "12.5"],
        ],
    ),
)
